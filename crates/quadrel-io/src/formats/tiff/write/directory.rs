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
    /// As a quotient of two numbers of 32 bits.
    Fraction(f64),
}

/// A field as the file holds it.
struct StoredField {
    /// TIFF's number for its type.
    kind: u16,
    /// How many values it has.
    count: usize,
    bytes: Vec<u8>,
}

impl StoredField {
    fn new<const N: usize>(kind: u16, values: impl Iterator<Item = [u8; N]>) -> Self {
        let bytes: Vec<u8> = values.flatten().collect();
        Self { kind, count: bytes.len() / N, bytes }
    }
}

impl Field {
    fn encode(&self) -> StoredField {
        const ASCII: u16 = 2;
        const SHORT: u16 = 3;
        const LONG: u16 = 4;
        const RATIONAL: u16 = 5;
        const DOUBLE: u16 = 12;
        const LONG8: u16 = 16;
        match self {
            Self::Text(text) => StoredField::new(ASCII, text.bytes().chain([0]).map(|byte| [byte])),
            Self::Shorts(numbers) => {
                StoredField::new(SHORT, numbers.iter().map(|n| n.to_le_bytes()))
            }
            Self::Longs(numbers) if numbers.iter().all(|&n| n <= u32::MAX.into()) => {
                StoredField::new(LONG, numbers.iter().map(|&n| (n as u32).to_le_bytes()))
            }
            Self::Longs(numbers) => {
                StoredField::new(LONG8, numbers.iter().map(|n| n.to_le_bytes()))
            }
            Self::Fraction(number) => {
                let denominator = (4e9 / number.max(1.0)).floor().max(1.0);
                let parts = [(number * denominator).round(), denominator]
                    .map(|it| (it as u32).to_le_bytes());
                StoredField::new(RATIONAL, [bytemuck::cast::<_, [u8; 8]>(parts)].into_iter())
            }
            Self::Doubles(numbers) => {
                StoredField::new(DOUBLE, numbers.iter().map(|n| n.to_le_bytes()))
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
}

/// The directories at the end of a file. Each is its long values, and then a table:
///
/// ```text
/// │ entries │ tag │ type │ count │ value, or its offset │ … │ next table's offset │
///   2 or 8    2     2      word    word                       word
/// ```
struct Tail {
    /// Where it starts in the file.
    start: u64,
    /// The bytes in an offset: 4 in TIFF, and 8 in BigTIFF.
    word: usize,
    bytes: Vec<u8>,
    /// Where in the file the chain of tables starts, or 0 while there is none.
    first_table: u64,
}

impl Tail {
    fn new(directories: &[Directory], start: u64, word: usize) -> Self {
        let mut tail = Self { start, word, bytes: Vec::new(), first_table: 0 };
        // The last is written first, so that each knows where the next one is.
        for directory in directories.iter().rev() {
            tail.add(directory);
        }
        tail
    }

    fn end(&self) -> u64 {
        self.start + self.bytes.len() as u64
    }

    /// Appends bytes at the next multiple of 8 in the file, and gives that offset.
    fn append(&mut self, bytes: &[u8]) -> u64 {
        let offset = self.end().next_multiple_of(8);
        self.bytes.resize((offset - self.start) as usize, 0);
        self.bytes.extend_from_slice(bytes);
        offset
    }

    /// Puts a directory at the head of the chain.
    fn add(&mut self, Directory(fields): &Directory) {
        let word = self.word;
        let number = |n: u64, size: usize| n.to_le_bytes().into_iter().take(size);
        let mut table = Vec::from_iter(number(fields.len() as u64, if word == 8 { 8 } else { 2 }));
        for (tag, field) in fields {
            let StoredField { kind, count, mut bytes } = field.encode();
            table.extend(tag.to_le_bytes());
            table.extend(kind.to_le_bytes());
            table.extend(number(count as u64, word));
            if bytes.len() <= word {
                bytes.resize(word, 0);
                table.extend(bytes);
            } else {
                table.extend(number(self.append(&bytes), word));
            }
        }
        table.extend(number(self.first_table, word));
        self.first_table = self.append(&table);
    }
}

/// Appends the directories and fills in the header: BigTIFF's if the file passes 4 GB.
pub(super) fn finish(directories: &[Directory], out: &mut (impl Write + Seek)) -> io::Result<()> {
    let start = out.stream_position()?;
    let mut tail = Tail::new(directories, start, 4);
    let header = if tail.end() <= u32::MAX.into() {
        [*b"II*\0", (tail.first_table as u32).to_le_bytes()].concat()
    } else {
        tail = Tail::new(directories, start, 8);
        [*b"II+\0\x08\0\0\0", tail.first_table.to_le_bytes()].concat()
    };
    out.write_all(&tail.bytes)?;
    out.seek(SeekFrom::Start(0))?;
    out.write_all(&header)?;
    out.flush()
}

#[cfg(test)]
mod tests {
    use tiff::decoder::{Decoder, DecodingResult};

    use super::*;

    /// The file is sparse up to its one tile, so the test writes few bytes. Another crate reads it,
    /// since our readers would be compiled once more for this test alone.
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
        file.rewind().unwrap();
        let mut decoder = Decoder::new(file).unwrap();
        assert_eq!(decoder.get_tag_ascii_string(Tag::GdalNodata).unwrap(), "255.00000");
        assert!(
            matches!(decoder.read_image(), Ok(DecodingResult::U8(pixels)) if pixels == [7; 256])
        );
    }
}
