use std::io::{BufReader, Read};

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use serde_json::Value as Json;

use super::{END_OF_FIELDS, HEADER_BYTES};
use crate::base::bytes::{SharedBytes, Stream};
use crate::{Error, Result};

/// The code pages that byte 29 of the header names, as far as they are in use. Writers put 0x57 and
/// 3 there whatever they write, so those say nothing.
#[rustfmt::skip]
const CODE_PAGES: [(u8, &str); 14] = [
    (0x13, "932"), (0x26, "866"), (0x4d, "936"), (0x4e, "949"), (0x4f, "950"), (0x50, "874"),
    (0x65, "866"), (0x7d, "1255"), (0x7e, "1256"), (0xc8, "1250"), (0xc9, "1251"), (0xca, "1254"),
    (0xcb, "1253"), (0xcc, "1257"),
];

/// A table whose rows are read one after another.
pub(crate) struct Table {
    pub names: Vec<String>,
    fields: Vec<Field>,
    /// `None` if the file does not say.
    encoding: Option<&'static Encoding>,
    input: BufReader<Stream<SharedBytes>>,
    rows_left: u32,
    row: Vec<u8>,
}

struct Field {
    /// A letter: C for text, N and F for numbers, L for truth, D for a date.
    kind: u8,
    start: usize,
    width: usize,
}

impl Table {
    /// `code_page` is the text of the `.cpg` file beside it.
    pub(crate) fn open(bytes: SharedBytes, code_page: Option<&str>) -> Result<Self> {
        let header = bytes.to_vec(0, HEADER_BYTES as u64)?;
        let rows = u32::from_le_bytes([header[4], header[5], header[6], header[7]]);
        let [first_row, row_bytes] =
            [8, 10].map(|at| u16::from_le_bytes([header[at], header[at + 1]]));
        let marked = CODE_PAGES.iter().find(|(mark, _)| *mark == header[29]).map(|&(_, page)| page);
        let encoding = code_page.and_then(encoding_of).or(marked.and_then(encoding_of));
        let head = bytes.to_vec(0, first_row.into())?;
        let mut names = Vec::new();
        let mut fields = Vec::new();
        let mut start = 1;
        let descriptors = head.as_chunks::<HEADER_BYTES>().0.iter().skip(1);
        for descriptor in descriptors.take_while(|descriptor| descriptor[0] != END_OF_FIELDS) {
            names.push(decode(&descriptor[..11], encoding));
            fields.push(Field { kind: descriptor[11], start, width: descriptor[16].into() });
            start += usize::from(descriptor[16]);
        }
        if start > row_bytes.into() {
            return Err(Error::malformed("the fields of its table are wider than its rows"));
        }
        if !bytes.holds(first_row.into(), u64::from(rows) * u64::from(row_bytes)) {
            return Err(Error::truncated());
        }
        let input = BufReader::with_capacity(1 << 16, Stream::starting_at(bytes, first_row.into()));
        Ok(Self { names, fields, encoding, input, rows_left: rows, row: vec![0; row_bytes.into()] })
    }

    /// Moves to the next row, and says whether there is one.
    pub(crate) fn advance(&mut self) -> Result<bool> {
        let Some(left) = self.rows_left.checked_sub(1) else { return Ok(false) };
        self.rows_left = left;
        self.input.read_exact(&mut self.row)?;
        Ok(true)
    }

    pub(crate) fn is_deleted(&self) -> bool {
        self.row[0] == b'*'
    }

    pub(crate) fn is_text(&self, column: usize) -> bool {
        self.fields[column].kind == b'C'
    }

    pub(crate) fn text(&self, column: usize) -> String {
        let Field { start, width, .. } = self.fields[column];
        decode(&self.row[start..start + width], self.encoding)
    }

    /// A cell with its type. A blank one is null, and so is a number that did not fit.
    pub(crate) fn cell(&self, column: usize) -> Json {
        let text = self.text(column);
        match (self.fields[column].kind, text.as_bytes()) {
            (_, []) => Json::Null,
            (b'N' | b'F', _) => match text.parse::<i64>() {
                Ok(integer) => integer.into(),
                Err(_) => text.replace(',', ".").parse::<f64>().map_or(Json::Null, Json::from),
            },
            (b'L', [b'T' | b't' | b'Y' | b'y']) => true.into(),
            (b'L', [b'F' | b'f' | b'N' | b'n']) => false.into(),
            (b'L', _) | (b'D', b"00000000") => Json::Null,
            (b'D', _) if text.len() == 8 && text.is_ascii() => {
                format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]).into()
            }
            _ => text.into(),
        }
    }
}

/// The encoding in a `.cpg` file, such as `UTF-8`, `1252`, `ANSI 1251` or `88591`.
fn encoding_of(page: &str) -> Option<&'static Encoding> {
    let page = page.trim().to_lowercase();
    let number = page.trim_start_matches(|letter: char| !letter.is_ascii_digit());
    let label = match number {
        "65001" => "utf-8".to_owned(),
        "866" => "ibm866".to_owned(),
        "932" => "shift_jis".to_owned(),
        "936" => "gbk".to_owned(),
        "949" => "euc-kr".to_owned(),
        "950" => "big5".to_owned(),
        _ if let Some(part) = number.strip_prefix("8859") => {
            format!("iso-8859-{}", part.trim_start_matches(['-', '_']))
        }
        _ => format!("windows-{number}"),
    };
    Encoding::for_label(page.as_bytes()).or(Encoding::for_label(label.as_bytes()))
}

/// With no encoding, a text is UTF-8 if it can be, and else Windows-1252.
fn decode(bytes: &[u8], encoding: Option<&'static Encoding>) -> String {
    let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    let guess = || if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    encoding.unwrap_or_else(guess).decode_without_bom_handling(bytes).0.trim().to_owned()
}
