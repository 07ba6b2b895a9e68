//! Streaming decompressors behind one call.

use weezl::{BitOrder, LzwStatus};
use zlib_rs::{Inflate, InflateFlush};
use zstd::stream::raw::Operation;

use crate::read::source::DEFLATE_RATIO;
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    None,
    Deflate,
    Lzw,
    PackBits,
    Zstd,
}

impl Compression {
    pub(super) fn from_tag(tag: u16) -> Result<Self> {
        let name = match tag {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            50000 => return Ok(Self::Zstd),
            2..=4 => "CCITT fax".to_owned(),
            6 | 7 => "JPEG".to_owned(),
            34887 => "LERC".to_owned(),
            34925 => "LZMA".to_owned(),
            50001 => "WebP".to_owned(),
            _ => format!("type {tag}"),
        };
        Err(Error::unsupported(format!(
            "{name} compression cannot be read; convert it with \
             gdal_translate -co COMPRESS=DEFLATE in.tif out.tif"
        )))
    }

    /// The most bytes that one stored byte can stand for.
    pub(super) fn greatest_ratio(self) -> u64 {
        match self {
            Self::None => 1,
            Self::Deflate => DEFLATE_RATIO,
            Self::Lzw => 4096,
            Self::PackBits => 64,
            Self::Zstd => 1 << 16,
        }
    }
}

/// What one call of [`Codec::decode`] did.
pub(super) struct Step {
    pub read: usize,
    pub written: usize,
    /// Whether the stream's own end mark was reached.
    pub ended: bool,
}

pub(super) enum Codec {
    None,
    Deflate(Box<Inflate>),
    Lzw(weezl::decode::Decoder),
    PackBits(PackBits),
    Zstd(zstd::stream::raw::Decoder<'static>),
}

impl Codec {
    pub(super) fn new(compression: Compression) -> Result<Self> {
        Ok(match compression {
            Compression::None => Self::None,
            Compression::Deflate => Self::Deflate(Box::new(Inflate::new(true, 15))),
            Compression::Lzw => {
                let tiff = weezl::decode::Configuration::with_tiff_size_switch(BitOrder::Msb, 8);
                Self::Lzw(tiff.with_yield_on_full_buffer(true).build())
            }
            Compression::PackBits => Self::PackBits(PackBits::Header),
            Compression::Zstd => Self::Zstd(zstd::stream::raw::Decoder::new()?),
        })
    }

    /// Gets ready for another chunk, keeping the tables and windows already allocated.
    pub(super) fn reset(&mut self) -> Result<()> {
        match self {
            Self::None => {}
            Self::Deflate(inflate) => inflate.reset(true),
            Self::Lzw(decoder) => decoder.reset(),
            Self::PackBits(state) => *state = PackBits::Header,
            Self::Zstd(decoder) => decoder.reinit()?,
        }
        Ok(())
    }

    /// Whether a stream ends with a checksum, which is verified only if it is read to its end.
    pub(super) fn has_checksum(&self) -> bool {
        matches!(self, Self::Deflate(_) | Self::Zstd(_))
    }

    pub(super) fn decode(&mut self, input: &[u8], output: &mut [u8]) -> Result<Step> {
        let corrupt = |name: &str| Error::malformed(format!("its {name} data does not decode"));
        match self {
            Self::None => {
                let count = input.len().min(output.len());
                output[..count].copy_from_slice(&input[..count]);
                Ok(Step { read: count, written: count, ended: false })
            }
            Self::Deflate(inflate) => {
                let before = (inflate.total_in(), inflate.total_out());
                let status = inflate.decompress(input, output, InflateFlush::NoFlush);
                Ok(Step {
                    ended: status.map_err(|_| corrupt("Deflate"))? == zlib_rs::Status::StreamEnd,
                    read: (inflate.total_in() - before.0) as usize,
                    written: (inflate.total_out() - before.1) as usize,
                })
            }
            Self::Lzw(decoder) => {
                let result = decoder.decode_bytes(input, output);
                let ended = matches!(result.status.map_err(|_| corrupt("LZW"))?, LzwStatus::Done);
                Ok(Step { read: result.consumed_in, written: result.consumed_out, ended })
            }
            Self::PackBits(state) => Ok(state.decode(input, output)),
            Self::Zstd(decoder) => {
                let status = decoder.run_on_buffers(input, output).map_err(|_| corrupt("ZSTD"))?;
                let (read, written) = (status.bytes_read, status.bytes_written);
                Ok(Step { read, written, ended: status.remaining == 0 })
            }
        }
    }
}

/// Where a PackBits stream stands between calls. The numbers count bytes still to write.
#[derive(Clone, Copy)]
pub(super) enum PackBits {
    Header,
    Literal(usize),
    RunOfNextByte(usize),
    Run(usize, u8),
}

impl PackBits {
    fn decode(&mut self, input: &[u8], output: &mut [u8]) -> Step {
        let (mut read, mut written) = (0, 0);
        while written < output.len() {
            let room = output.len() - written;
            let (next, taken, made) = match (*self, input.get(read)) {
                (Self::Literal(0) | Self::Run(0, _), _) => (Self::Header, 0, 0),
                (Self::Run(left, byte), _) => {
                    let count = left.min(room);
                    output[written..][..count].fill(byte);
                    (Self::Run(left - count, byte), 0, count)
                }
                (_, None) => break,
                (Self::Header, Some(&n @ ..128)) => (Self::Literal(usize::from(n) + 1), 1, 0),
                (Self::Header, Some(128)) => (Self::Header, 1, 0),
                (Self::Header, Some(&n)) => (Self::RunOfNextByte(257 - usize::from(n)), 1, 0),
                (Self::RunOfNextByte(left), Some(&byte)) => (Self::Run(left, byte), 1, 0),
                (Self::Literal(left), Some(_)) => {
                    let count = left.min(room).min(input.len() - read);
                    output[written..][..count].copy_from_slice(&input[read..][..count]);
                    (Self::Literal(left - count), count, count)
                }
            };
            (*self, read, written) = (next, read + taken, written + made);
        }
        Step { read, written, ended: false }
    }
}
