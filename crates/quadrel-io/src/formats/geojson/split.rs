//! Cuts a stream of GeoJSON into the texts of its features, so that it is never held whole.
//!
//! It knows only brackets, strings, and the list that is called `features`. Whether the text of an
//! item is JSON is left to whoever parses it.

use std::io::BufRead;
use std::ops::Range;

use super::object::Name;
use crate::{Error, MemoryLimit, Result};

/// About how much text is one thread's job.
const BATCH_BYTES: usize = 1 << 19;

/// About how many bytes a byte of an item takes while it is parsed.
const GROWTH: u64 = 6;

/// What may stand between values: JSON's spaces, the separator of a JSON sequence, and the Ctrl-Z
/// with which old DOS programs end a file.
const BLANKS: &[u8] = b" \t\n\r\x1e\x1a";

/// By byte, how it changes the depth of brackets.
static DEPTH_CHANGES: [i8; 256] = {
    let mut changes = [0; 256];
    changes[b'[' as usize] = 1;
    changes[b'{' as usize] = 1;
    changes[b']' as usize] = -1;
    changes[b'}' as usize] = -1;
    changes
};

/// Some items that follow each other.
#[derive(Default)]
pub(super) struct Batch {
    pub text: Vec<u8>,
    pub items: Vec<Item>,
}

pub(super) struct Item {
    pub span: Range<usize>,
    pub start: Position,
    /// Whether it is in no collection. If it is one itself, its features have come before it, and
    /// its own list is empty.
    pub is_outermost: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Position {
    /// From 1.
    pub line: usize,
    /// How many bytes of that line come before.
    pub column: usize,
}

impl Position {
    fn pass(&mut self, bytes: &[u8]) {
        self.line += memchr::memchr_iter(b'\n', bytes).count();
        self.column = match memchr::memrchr(b'\n', bytes) {
            Some(last) => bytes.len() - last - 1,
            None => self.column + bytes.len(),
        };
    }
}

/// An outermost object whose end has not come yet.
struct OpenObject {
    /// Its members so far, but for the items of its `features`.
    text: Vec<u8>,
    start: Position,
}

pub(super) struct Splitter<R> {
    input: R,
    memory_limit: MemoryLimit,
    position: Position,
    /// How many bytes have been read.
    pub length: u64,
    is_in_array: bool,
    /// The collection whose features are being read.
    collection: Option<OpenObject>,
    /// Whether the list that is being read has had an item, so that a comma must come.
    has_item: bool,
}

impl<R: BufRead> Splitter<R> {
    pub(super) fn new(input: R, memory_limit: MemoryLimit) -> Self {
        Self {
            input,
            memory_limit,
            position: Position { line: 1, column: 0 },
            length: 0,
            is_in_array: false,
            collection: None,
            has_item: false,
        }
    }

    /// Puts the next items into an empty batch. There are none at the end.
    pub(super) fn fill(&mut self, batch: &mut Batch) -> Result<()> {
        batch.text.reserve(2 * BATCH_BYTES);
        while batch.text.len() < BATCH_BYTES && self.step(batch)? {}
        Ok(())
    }

    /// Reads an item, or the start or the end of a list. It is false at the end of the stream.
    fn step(&mut self, batch: &mut Batch) -> Result<bool> {
        let is_in_list = self.is_in_array || self.collection.is_some();
        if is_in_list && self.take(b']')? {
            match self.collection.take() {
                Some(collection) => self.read_members(collection, true, batch)?,
                None => self.is_in_array = false,
            }
            return Ok(true);
        }
        if is_in_list && self.has_item && !self.take(b',')? {
            return Err(self.expected("a comma or the end of a list"));
        }
        if !is_in_list && self.peek()?.is_none() {
            return Ok(false);
        }
        if !is_in_list && self.take(b'[')? {
            self.is_in_array = true;
            self.has_item = false;
        } else if self.collection.is_none() && self.take(b'{')? {
            self.read_members(OpenObject { text: vec![b'{'], start: self.position }, false, batch)?;
        } else {
            self.peek()?;
            let start = batch.text.len();
            let position = self.position;
            self.copy_value(&mut batch.text)?;
            self.has_item = true;
            let is_outermost = self.collection.is_none();
            if !(is_outermost && is_in_list && batch.text[start..] == *b"null") {
                batch.items.push(Item {
                    span: start..batch.text.len(),
                    start: position,
                    is_outermost,
                });
            }
        }
        Ok(true)
    }

    /// Reads on in an outermost object, up to its end or into its list of features.
    fn read_members(
        &mut self,
        mut object: OpenObject,
        mut has_member: bool,
        batch: &mut Batch,
    ) -> Result<()> {
        while !self.take(b'}')? {
            if has_member {
                self.copy_mark(b',', "a comma or the end of an object", &mut object.text)?;
            }
            has_member = true;
            let start = object.text.len();
            self.copy_value(&mut object.text)?;
            let name = serde_json::from_slice(&object.text[start..]);
            let is_features = name.is_ok_and(|Name(name)| name == "features");
            self.copy_mark(b':', "a colon", &mut object.text)?;
            if is_features {
                self.copy_mark(b'[', "a list of features", &mut object.text)?;
                object.text.push(b']');
                self.collection = Some(object);
                self.has_item = false;
                return Ok(());
            }
            self.copy_value(&mut object.text)?;
        }
        let start = batch.text.len();
        batch.text.extend(object.text);
        batch.text.push(b'}');
        batch.items.push(Item {
            span: start..batch.text.len(),
            start: object.start,
            is_outermost: true,
        });
        self.has_item = true;
        Ok(())
    }

    fn copy_mark(&mut self, mark: u8, name: &str, out: &mut Vec<u8>) -> Result<()> {
        if !self.take(mark)? {
            return Err(self.expected(name));
        }
        out.push(mark);
        Ok(())
    }

    /// Appends the next value, whatever it holds, or as much as there is of it.
    fn copy_value(&mut self, out: &mut Vec<u8>) -> Result<()> {
        let first = self.peek()?.filter(|byte| !b",:]}".contains(byte));
        let mut scan = Scan::from(first.ok_or_else(|| self.expected("a value"))?);
        let line = self.position.line;
        let mut checked = BATCH_BYTES;
        loop {
            let bytes = self.input.fill_buf()?;
            let end = if bytes.is_empty() { Some(0) } else { scan.end_in(bytes) };
            let count = end.unwrap_or(bytes.len());
            out.extend_from_slice(&bytes[..count]);
            self.consume(&out[out.len() - count..]);
            if out.len() > checked + checked / 8 {
                checked = out.len();
                let work = format!("the value from line {line}");
                let remedy = "see that its quotes and brackets are closed";
                self.memory_limit.require(&work, GROWTH * checked as u64, remedy)?;
            }
            if end.is_some() {
                return Ok(());
            }
        }
    }

    /// The next byte that is not blank. It stays in the stream.
    fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.input.fill_buf()?.first().copied() {
                Some(byte) if BLANKS.contains(&byte) => self.consume(&[byte]),
                next => return Ok(next),
            }
        }
    }

    /// Passes the next byte if it is this one, and says whether it was.
    fn take(&mut self, byte: u8) -> Result<bool> {
        let is_next = self.peek()? == Some(byte);
        if is_next {
            self.consume(&[byte]);
        }
        Ok(is_next)
    }

    /// Passes these bytes, which are the next.
    fn consume(&mut self, bytes: &[u8]) {
        self.input.consume(bytes.len());
        self.length += bytes.len() as u64;
        self.position.pass(bytes);
    }

    fn expected(&self, what: &str) -> Error {
        let Position { line, column } = self.position;
        Error::invalid(format!(
            "it is not GeoJSON: expected {what} at line {line} column {}",
            column + 1
        ))
    }
}

/// The search for the end of one value, which may go on over many buffers.
struct Scan {
    /// Whether the value is a number or a word.
    is_bare: bool,
    depth: i64,
    is_in_string: bool,
    is_escaped: bool,
}

impl Scan {
    fn from(first: u8) -> Self {
        Self {
            is_bare: !b"[{\"".contains(&first),
            depth: 0,
            is_in_string: false,
            is_escaped: false,
        }
    }

    /// How many of these bytes the value still has, if it ends among them.
    fn end_in(&mut self, bytes: &[u8]) -> Option<usize> {
        if self.is_bare {
            return bytes.iter().position(|byte| BLANKS.contains(byte) || b",:]}".contains(byte));
        }
        let mut start = 0;
        for chunk in bytes.chunks(16) {
            if !self.skip(chunk)
                && let Some(count) = self.end_among(chunk)
            {
                return Some(start + count);
            }
            start += chunk.len();
        }
        None
    }

    /// Passes 16 bytes at once, if they have no string and too few brackets to end the value. Most
    /// of a feature is such coordinates.
    #[inline(always)]
    fn skip(&mut self, chunk: &[u8]) -> bool {
        let Ok(chunk) = <&[u8; 16]>::try_from(chunk) else { return false };
        // A brace differs from its bracket by this one bit, and a quote from a control character.
        let count = |mark: u8| chunk.iter().map(|byte| u8::from(byte | 0x20 == mark)).sum::<u8>();
        let closed = i64::from(count(b'}'));
        let can_skip = !self.is_in_string && count(b'"') == 0 && closed < self.depth;
        if can_skip {
            self.depth += i64::from(count(b'{')) - closed;
        }
        can_skip
    }

    #[inline(always)]
    fn end_among(&mut self, bytes: &[u8]) -> Option<usize> {
        for (index, &byte) in bytes.iter().enumerate() {
            if self.is_in_string && byte == b'\n' {
                // No string has one, so a quote is missing, and the parser will say where.
                return Some(index + 1);
            } else if self.is_in_string {
                self.is_in_string = self.is_escaped || byte != b'"';
                self.is_escaped = !self.is_escaped && byte == b'\\';
            } else {
                self.is_in_string = byte == b'"';
                self.depth += i64::from(DEPTH_CHANGES[usize::from(byte)]);
            }
            if self.depth == 0 && !self.is_in_string {
                return Some(index + 1);
            }
        }
        None
    }
}
