//! A TIFF's tags and directories, in little-endian order.
//!
//! They are written here, after the tiles, because the `tiff` crate must be told before the first
//! byte whether the file will need BigTIFF.

use std::collections::BTreeMap;
use std::io::{self, Seek, SeekFrom, Write};

use tiff::tags::Tag;

/// The room kept at the start of the file for either kind of header.
pub(super) const HEADER_BYTES: usize = 16;

pub(super) enum Field {
    Text(String),
    Shorts(Vec<u16>),
    /// Of 32 bits where they all fit, and else of 64.
    Longs(Vec<u64>),
    Doubles(Vec<f64>),
}

impl Field {
    /// Its type's number, the size of one value, and its bytes.
    fn encode(&self) -> (u16, usize, Vec<u8>) {
        match self {
            Self::Text(text) => (2, 1, text.bytes().chain([0]).collect()),
            Self::Shorts(numbers) => (3, 2, numbers.iter().flat_map(|n| n.to_le_bytes()).collect()),
            Self::Longs(numbers) if numbers.iter().all(|&n| n <= u32::MAX.into()) => {
                (4, 4, numbers.iter().flat_map(|&n| (n as u32).to_le_bytes()).collect())
            }
            Self::Longs(numbers) => (16, 8, numbers.iter().flat_map(|n| n.to_le_bytes()).collect()),
            Self::Doubles(numbers) => {
                (12, 8, numbers.iter().flat_map(|n| n.to_le_bytes()).collect())
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Directory(BTreeMap<u16, Field>);

impl Directory {
    pub(super) fn set(&mut self, tag: Tag, field: Field) {
        self.0.insert(tag.to_u16(), field);
    }

    pub(super) fn set_short(&mut self, tag: Tag, number: u16) {
        self.set(tag, Field::Shorts(vec![number]));
    }

    /// Its values and then its table, to stand at byte `start`, and where in the file the table is.
    /// Offsets take `word` bytes.
    fn encode(&self, start: u64, next: u64, word: usize) -> (Vec<u8>, u64) {
        let number = |n: u64, size: usize| n.to_le_bytes().into_iter().take(size);
        let (mut values, mut table) = (
            Vec::new(),
            Vec::from_iter(number(self.0.len() as u64, if word == 8 { 8 } else { 2 })),
        );
        let align = |values: &mut Vec<u8>| {
            values.resize(((start + values.len() as u64).next_multiple_of(8) - start) as usize, 0)
        };
        for (tag, field) in &self.0 {
            let (kind, size, mut bytes) = field.encode();
            table.extend(
                tag.to_le_bytes()
                    .into_iter()
                    .chain(kind.to_le_bytes())
                    .chain(number((bytes.len() / size) as u64, word)),
            );
            if bytes.len() <= word {
                bytes.resize(word, 0);
                table.extend(bytes);
            } else {
                align(&mut values);
                table.extend(number(start + values.len() as u64, word));
                values.extend(bytes);
            }
        }
        align(&mut values);
        let place = start + values.len() as u64;
        values.extend(table.into_iter().chain(number(next, word)));
        (values, place)
    }
}

/// Appends the directories and fills in the header: BigTIFF's if the file passes 4 GB.
pub(super) fn finish(directories: &[Directory], out: &mut (impl Write + Seek)) -> io::Result<()> {
    let start = out.stream_position()?;
    let encode = |word: usize| {
        // The last comes first, so that each knows where the next one is.
        directories.iter().rev().fold((Vec::new(), 0), |(mut bytes, next), directory| {
            let (own, place) = directory.encode(start + bytes.len() as u64, next, word);
            bytes.extend(own);
            (bytes, place)
        })
    };
    let (bytes, header) = match encode(4) {
        (bytes, first) if start + bytes.len() as u64 <= u32::MAX.into() => {
            (bytes, [&b"II*\0"[..], &(first as u32).to_le_bytes()].concat())
        }
        _ => {
            let (bytes, first) = encode(8);
            (bytes, [*b"II+\0\x08\0\0\0", first.to_le_bytes()].concat())
        }
    };
    out.write_all(&bytes)?;
    out.seek(SeekFrom::Start(0))?;
    out.write_all(&header)?;
    out.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The file is sparse up to its one tile, so the test writes few bytes.
    #[test]
    fn a_file_past_4_gb_becomes_a_bigtiff_that_reads_back() {
        let mut file = tempfile::NamedTempFile::new().unwrap();
        file.seek(SeekFrom::Start(5 << 30)).unwrap();
        file.write_all(&[7; 256]).unwrap();
        let mut directory = Directory::default();
        for tag in [Tag::ImageWidth, Tag::ImageLength, Tag::TileWidth, Tag::TileLength] {
            directory.set_short(tag, 16);
        }
        directory.set_short(Tag::BitsPerSample, 8);
        directory.set_short(Tag::PhotometricInterpretation, 1);
        directory.set(Tag::TileOffsets, Field::Longs(vec![5 << 30]));
        directory.set(Tag::TileByteCounts, Field::Longs(vec![256]));
        directory.set(Tag::GdalNodata, Field::Text("255.00000".into()));
        finish(&[directory], &mut file).unwrap();
        let raster = crate::read(file.path()).unwrap();
        assert_eq!(
            (raster.labels.get(15, 15), raster.nodata),
            (Some(7), Some(crate::Number::Integer(255)))
        );
    }
}
