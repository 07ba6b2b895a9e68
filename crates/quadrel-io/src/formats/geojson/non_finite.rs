//! The numbers that JSON lacks, and that Python's `json` and other writers put in it anyway.

use std::borrow::Cow;

const WORDS: [&str; 3] = ["nan", "infinity", "inf"];

/// The text with `null` for each `NaN`, `Infinity` and `-Infinity` that is not inside a string.
pub(crate) fn as_null(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    let mut replaced = String::new();
    let mut copied = 0;
    let mut at = 0;
    while at < bytes.len() {
        if bytes[at] == b'"' {
            at = end_of_string(bytes, at);
            continue;
        }
        let letters = bytes[at..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
        let word = &bytes[at..at + letters];
        if WORDS.iter().any(|known| word.eq_ignore_ascii_case(known.as_bytes())) {
            let before = &text[copied..at];
            replaced.push_str(before.strip_suffix(['-', '+']).unwrap_or(before));
            replaced.push_str("null");
            copied = at + letters;
        }
        at += letters.max(1);
    }
    if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(replaced + &text[copied..]) }
}

/// The position after the quote that closes the one at `start`.
fn end_of_string(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    while at < bytes.len() && bytes[at] != b'"' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at + 1
}
