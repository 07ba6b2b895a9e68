//! The text into which COCO packs a mask's run lengths.
//!
//! Each length after the third is first made small, by taking away the one two before it, which is
//! a run of the same colour. The signed number that is left is cut into groups of five bits, the
//! lowest first, and each group becomes a character:
//!
//! ```text
//!                     bit   5     4   3   2   1   0
//!                       ┌──────┬───────────────────┐
//! character = '0' +     │ more │     the group     │
//!                       └──────┴───────────────────┘
//! ```
//!
//! `more` is set in all but a number's last character. There, bit 4 is the sign, as in two's
//! complement, so a last group stands for −16 to 15.
//!
//! ```text
//!  100 = 00011 00100   →   1 00100, 0 00011   →   "T3"
//!   −3 =       11101   →            0 11101   →   "M"
//! ```

const GROUP_BITS: u32 = 5;
const GROUP_MASK: u8 = 0b1_1111;
const SIGN: u8 = 0b1_0000;
const MORE: u8 = 0b10_0000;

/// What is taken from the length that follows `earlier`: the one two before it, or 0 for each of
/// the first three.
fn base(earlier: &[u64]) -> u64 {
    match earlier {
        [_, .., two_before, _] => *two_before,
        _ => 0,
    }
}

/// The text for some lengths, each of which is less than 2^63.
pub(crate) fn pack(lengths: &[u64]) -> String {
    let mut text = String::new();
    for (index, &length) in lengths.iter().enumerate() {
        let difference = length.wrapping_sub(base(&lengths[..index])) as i64;
        push_number(difference, &mut text);
    }
    text
}

/// Appends a number's characters. The shift keeps the sign, so a negative number ends too.
fn push_number(mut number: i64, text: &mut String) {
    loop {
        let group = number as u8 & GROUP_MASK;
        let fits_in_group = (-16..16).contains(&number);
        if fits_in_group {
            text.push(char::from(b'0' + group));
            return;
        }
        text.push(char::from(b'0' + MORE + group));
        number >>= GROUP_BITS;
    }
}

/// The lengths in a text. It is `None` if a character is not COCO's, the last number is cut short,
/// or a length is negative or too large.
pub(crate) fn unpack(text: &str) -> Option<Vec<u64>> {
    let ends_number = |&character: &u8| character < b'0' + MORE;
    let mut lengths = Vec::new();
    for characters in text.as_bytes().split_inclusive(ends_number) {
        let difference = parse_number(characters)?;
        lengths.push(base(&lengths).checked_add_signed(difference)?);
    }
    Some(lengths)
}

/// The number that some characters spell, or `None` if they are not one whole number that fits.
///
/// It goes from the highest group down, so that the sign comes first and overflow is seen.
fn parse_number(characters: &[u8]) -> Option<i64> {
    let (&last, lower) = characters.split_last()?;
    let highest = group(last, 0)?;
    // In two's complement the sign bit counts as −16.
    let mut number = i64::from(highest & !SIGN) - i64::from(highest & SIGN);
    for &character in lower.iter().rev() {
        number = number.checked_mul(1 << GROUP_BITS)? + i64::from(group(character, MORE)?);
    }
    Some(number)
}

/// The five bits of a character, if the bits above them are `flag`.
fn group(character: u8, flag: u8) -> Option<u8> {
    let bits = character.checked_sub(b'0')?;
    (bits & !GROUP_MASK == flag).then_some(bits & GROUP_MASK)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_after_the_third_are_packed_as_differences() {
        let lengths = [100, 5, 16, 2, 16];
        assert_eq!(pack(&lengths), "T35`0M0");
        assert_eq!(unpack("T35`0M0").unwrap(), lengths);
    }

    #[test]
    fn unpacking_undoes_packing() {
        let edges = [0, 1, 15, 16, 17, 31, 32, 511, 512, 513, 1 << 32, 1 << 62];
        for before in edges {
            for after in edges {
                let lengths = [0, before, after, after, before];
                assert_eq!(unpack(&pack(&lengths)).unwrap(), lengths);
            }
        }
        assert_eq!(unpack(&pack(&[])), Some(Vec::new()));
    }

    #[test]
    fn other_text_is_refused() {
        let too_large = format!("{}1", "o".repeat(13));
        for text in ["T", "M", " ", "p0", "é0", &too_large] {
            assert_eq!(unpack(text), None, "{text}");
        }
    }
}
