//! Streaming decompressors behind one call.

use lzma_rust2::{Action, Status, XzStream};
use tiff::tags::Tag;
use weezl::{BitOrder, LzwStatus};
use zlib_rs::{Inflate, InflateFlush};
use zstd::stream::raw::Operation;

use super::fax::{Fax, Scheme};
use super::image::Image;
use super::lerc::{Lerc, Wrapping};
use super::tags::Tags;
use crate::decode::{DEFLATE_RATIO, jpeg, lossy};
use crate::{Error, Result};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compression {
    None,
    Deflate,
    Lzw,
    PackBits,
    Zstd,
    Lzma,
    Jpeg,
    Fax(Scheme),
    Lerc(Wrapping),
}

const GROUP_3_OPTIONS: Tag = Tag::Unknown(292);
const LERC_PARAMETERS: Tag = Tag::Unknown(50_674);

impl Compression {
    pub(super) fn of(tags: &mut Tags<'_>) -> Result<Self> {
        Ok(match tags.layout_integer::<u16>(Tag::Compression, 1)? {
            1 => Self::None,
            2 => Self::Fax(Scheme::Huffman),
            3 => Self::Fax(Scheme::Group3 {
                is_mixed: tags.integer::<u32>(GROUP_3_OPTIONS, 0)? & 1 == 1,
            }),
            4 => Self::Fax(Scheme::Group4),
            5 => Self::Lzw,
            8 | 32946 => Self::Deflate,
            32773 => Self::PackBits,
            34887 => Self::Lerc(match tags.integers::<u32>(LERC_PARAMETERS)?.get(1) {
                Some(1) => Wrapping::Deflate,
                Some(2) => Wrapping::Zstd,
                _ => Wrapping::None,
            }),
            50000 => Self::Zstd,
            7 => Self::Jpeg,
            34925 => Self::Lzma,
            6 => return Err(lossy("old-style JPEG")),
            50001 => return Err(lossy("WebP")),
            other => return Err(lossy(&format!("type {other}"))),
        })
    }

    /// The most bytes that one stored byte can stand for.
    pub(super) fn greatest_ratio(self) -> u64 {
        match self {
            Self::None => 1,
            Self::Deflate => DEFLATE_RATIO,
            Self::Lzw => 4096,
            Self::PackBits => 64,
            Self::Zstd | Self::Lzma => 1 << 16,
            Self::Jpeg => jpeg::GREATEST_RATIO,
            Self::Fax(_) | Self::Lerc(_) => 1 << 28,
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
    Lzma(Box<XzStream>),
    /// These three see the whole chunk at each call, and hand out what they have decoded of it.
    Fax(Fax, Waiting),
    Lerc(Lerc, Waiting),
    Jpeg(Jpeg, Waiting),
}

/// What the JPEG streams of an image's chunks share.
pub(super) struct Jpeg {
    tables: Vec<u8>,
    size: [u32; 2],
    samples: jpeg::Samples,
}

impl Jpeg {
    fn decode(&self, chunk: &[u8]) -> Result<Vec<u8>> {
        // The tables are a stream with no image. Its end mark and the chunk's start mark are dropped.
        let whole = match self.tables.len().checked_sub(2).filter(|&end| end >= 2) {
            Some(end) => [&self.tables[..end], chunk.get(2..).unwrap_or_default()].concat(),
            None => chunk.to_vec(),
        };
        jpeg::decode(&whole, self.size, self.samples)
    }
}

/// The largest dictionary of the usual presets is 64 MiB.
fn xz_stream() -> Box<XzStream> {
    Box::new(XzStream::new_mem_limit(false, 80 << 10))
}

/// Decoded bytes that wait to be handed out.
#[derive(Default)]
pub(super) struct Waiting {
    bytes: Vec<u8>,
    handed_out: usize,
}

impl Waiting {
    fn hand_out(&mut self, output: &mut [u8]) -> Step {
        let rest = &self.bytes[self.handed_out..];
        let written = output.len().min(rest.len());
        output[..written].copy_from_slice(&rest[..written]);
        self.handed_out += written;
        Step { read: 0, written, ended: false }
    }
}

impl Codec {
    pub(super) fn new(image: &Image) -> Result<Self> {
        Ok(match image.compression {
            Compression::Fax(scheme) => {
                Self::Fax(Fax::new(scheme, image.chunk_width), Waiting::default())
            }
            Compression::Lerc(wrapping) => {
                Self::Lerc(Lerc::new(wrapping, image), Waiting::default())
            }
            Compression::Jpeg => {
                let size = [image.chunk_width, image.chunk_height];
                let samples = match image.packing.samples_per_pixel {
                    3 if image.is_ycbcr => jpeg::Samples::Rgb,
                    count => jpeg::Samples::AsStored(count),
                };
                Self::Jpeg(
                    Jpeg { tables: image.jpeg_tables.clone(), size, samples },
                    Waiting::default(),
                )
            }
            Compression::Lzma => Self::Lzma(xz_stream()),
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
            Self::Fax(fax, waiting) => {
                fax.reset();
                waiting.handed_out = waiting.bytes.len();
            }
            Self::Lzma(stream) => *stream = xz_stream(),
            Self::Lerc(_, waiting) | Self::Jpeg(_, waiting) => *waiting = Waiting::default(),
        }
        Ok(())
    }

    pub(super) fn needs_whole_chunk(&self) -> bool {
        matches!(self, Self::Fax(..) | Self::Lerc(..) | Self::Jpeg(..))
    }

    /// Whether a stream ends with a checksum, which is verified only if it is read to its end.
    pub(super) fn has_checksum(&self) -> bool {
        matches!(self, Self::Deflate(_) | Self::Zstd(_) | Self::Lzma(_))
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
                let read_before = inflate.total_in();
                let written_before = inflate.total_out();
                let status = inflate.decompress(input, output, InflateFlush::NoFlush);
                Ok(Step {
                    ended: status.map_err(|_| corrupt("Deflate"))? == zlib_rs::Status::StreamEnd,
                    read: (inflate.total_in() - read_before) as usize,
                    written: (inflate.total_out() - written_before) as usize,
                })
            }
            Self::Lzw(decoder) => {
                let result = decoder.decode_bytes(input, output);
                let ended = matches!(result.status.map_err(|_| corrupt("LZW"))?, LzwStatus::Done);
                Ok(Step { read: result.consumed_in, written: result.consumed_out, ended })
            }
            Self::Fax(fax, waiting) => {
                if waiting.handed_out == waiting.bytes.len() {
                    fax.row(input, &mut waiting.bytes).ok_or_else(|| corrupt("fax"))?;
                    waiting.handed_out = 0;
                }
                Ok(waiting.hand_out(output))
            }
            Self::Lerc(lerc, waiting) => {
                if waiting.bytes.is_empty() {
                    waiting.bytes = lerc.decode(input)?;
                }
                Ok(waiting.hand_out(output))
            }
            Self::Jpeg(jpeg, waiting) => {
                if waiting.bytes.is_empty() {
                    waiting.bytes = jpeg.decode(input)?;
                }
                Ok(waiting.hand_out(output))
            }
            Self::Lzma(stream) => {
                let result =
                    stream.process(input, output, Action::Run).map_err(|_| corrupt("LZMA"))?;
                let ended = result.status == Status::StreamEnd;
                Ok(Step { read: result.bytes_consumed, written: result.bytes_produced, ended })
            }
            Self::PackBits(state) => Ok(state.decode(input, output)),
            Self::Zstd(decoder) => {
                let status = decoder.run_on_buffers(input, output).map_err(|_| corrupt("ZSTD"))?;
                Ok(Step {
                    read: status.bytes_read,
                    written: status.bytes_written,
                    ended: status.remaining == 0,
                })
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
    /// A header `n` below 128 is followed by `n + 1` bytes to copy, and one above 128 by a byte to
    /// repeat `257 - n` times. 128 means nothing.
    fn decode(&mut self, input: &[u8], output: &mut [u8]) -> Step {
        let mut read = 0;
        let mut written = 0;
        while written < output.len() {
            let room = output.len() - written;
            *self = match (*self, input.get(read)) {
                (Self::Literal(0) | Self::Run(0, _), _) => Self::Header,
                (Self::Run(left, byte), _) => {
                    let count = left.min(room);
                    output[written..][..count].fill(byte);
                    written += count;
                    Self::Run(left - count, byte)
                }
                // Every other state needs input.
                (_, None) => break,
                (Self::Header, Some(&header)) => {
                    read += 1;
                    match header {
                        0..128 => Self::Literal(usize::from(header) + 1),
                        128 => Self::Header,
                        _ => Self::RunOfNextByte(257 - usize::from(header)),
                    }
                }
                (Self::RunOfNextByte(left), Some(&byte)) => {
                    read += 1;
                    Self::Run(left, byte)
                }
                (Self::Literal(left), Some(_)) => {
                    let count = left.min(room).min(input.len() - read);
                    output[written..][..count].copy_from_slice(&input[read..][..count]);
                    read += count;
                    written += count;
                    Self::Literal(left - count)
                }
            };
        }
        Step { read, written, ended: false }
    }
}
