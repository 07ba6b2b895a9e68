//! The unsigned integers in which readers and writers hold samples.

use bytemuck::Pod;

/// An unsigned integer that holds one sample's bits.
pub(crate) trait Word: Pod + quadrel::Sample {
    /// The low bits of `bits`.
    fn narrow(bits: u64) -> Self;

    fn widen(self) -> u64;
}

macro_rules! words {
    ($($word:ty),+) => {$(
        impl Word for $word {
            #[inline(always)]
            fn narrow(bits: u64) -> Self {
                bits as Self
            }

            #[inline(always)]
            fn widen(self) -> u64 {
                self.into()
            }
        }
    )+};
}

words!(u8, u16, u32, u64);

/// Evaluates an expression with `$word` as the [`Word`] type that has `$size` bytes.
macro_rules! with_word {
    ($size:expr, $word:ident => $body:expr) => {
        match $size {
            1 => {
                type $word = u8;
                $body
            }
            2 => {
                type $word = u16;
                $body
            }
            4 => {
                type $word = u32;
                $body
            }
            _ => {
                type $word = u64;
                $body
            }
        }
    };
}

pub(crate) use with_word;
