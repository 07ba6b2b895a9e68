use super::kernel::Word;

/// A type in which pixels can be handed to a [`Builder`](crate::Builder): `bool`, the integers
/// of 8 to 64 bits, `f32` and `f64`.
///
/// Samples are told apart by their bits. The trait is sealed.
pub trait Sample: Bits + Default + PartialEq + Send + Sync {}

/// The unsigned integer with a sample's size, on which the kernels work.
pub trait Bits: bytemuck::NoUninit {
    type Word: Word;
}

macro_rules! samples {
    ($($word:ty: $($sample:ty),+;)+) => {$($(
        impl Sample for $sample {}
        impl Bits for $sample {
            type Word = $word;
        }
    )+)+};
}

samples! {
    u8: bool, u8, i8;
    u16: u16, i16;
    u32: u32, i32, f32;
    u64: u64, i64, f64;
}
