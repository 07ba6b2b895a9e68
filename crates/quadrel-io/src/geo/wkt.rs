//! The syntax of well-known text, in either version.

use super::system::DEGREE;

pub(super) const UNITS: [&str; 4] = ["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];

/// Real definitions nest about 7 deep.
const MAX_DEPTH: usize = 24;

/// `KEYWORD["name", 1, 2, OTHER[…]]`, with its items sorted by kind.
#[derive(Default)]
pub(super) struct Element<'a> {
    /// All of its text.
    pub source: &'a str,
    pub keyword: &'a str,
    /// With any quote in them still doubled.
    pub texts: Vec<&'a str>,
    pub numbers: Vec<f64>,
    pub children: Vec<Element<'a>>,
}

impl<'a> Element<'a> {
    /// `None` unless the text is one element.
    pub(super) fn parse(mut text: &'a str) -> Option<Self> {
        Self::take(&mut text, 0).filter(|_| text.trim().is_empty())
    }

    /// A bare word, such as `EAST`, is an element with no items.
    fn take(rest: &mut &'a str, depth: usize) -> Option<Self> {
        let start = *rest;
        let end = rest.find(['[', '(', ',', ']', ')', '"']).unwrap_or(rest.len());
        let mut element = Self { keyword: rest[..end].trim(), ..Self::default() };
        *rest = &rest[end..];
        let Some(mut inside) = rest.strip_prefix(['[', '(']) else { return Some(element) };
        (depth < MAX_DEPTH).then_some(())?;
        loop {
            if let Some(quoted) = inside.trim_start().strip_prefix('"') {
                let mut end = quoted.find('"')?;
                while quoted[end + 1..].starts_with('"') {
                    end += 2 + quoted[end + 2..].find('"')?;
                }
                element.texts.push(&quoted[..end]);
                inside = quoted[end + 1..].trim_start();
            } else {
                let child = Self::take(&mut inside, depth + 1)?;
                match child.keyword.parse::<f64>() {
                    Ok(number) if number.is_finite() => element.numbers.push(number),
                    _ => element.children.push(child),
                }
                inside = inside.trim_start();
            }
            match inside.strip_prefix(',') {
                Some(next) => inside = next,
                None => {
                    *rest = inside.strip_prefix([']', ')'])?;
                    element.source = &start[..start.len() - rest.len()];
                    return Some(element);
                }
            }
        }
    }

    pub(super) fn is(&self, keywords: &[&str]) -> bool {
        keywords.iter().any(|keyword| keyword.eq_ignore_ascii_case(self.keyword))
    }

    pub(super) fn name(&self) -> &'a str {
        self.texts.first().copied().unwrap_or("unknown")
    }

    pub(super) fn child(&self, keywords: &[&str]) -> Option<&Self> {
        self.children.iter().find(|child| child.is(keywords))
    }

    /// The first such element at any depth, itself included.
    pub(super) fn find(&self, keywords: &[&str]) -> Option<&Self> {
        self.find_by(&|element| element.is(keywords))
    }

    /// Its children of one kind.
    pub(super) fn all(&self, keyword: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.is(&[keyword]))
    }

    /// The first element at any depth, itself included, that `is_wanted` accepts.
    pub(super) fn find_by(&self, is_wanted: &impl Fn(&Self) -> bool) -> Option<&Self> {
        if is_wanted(self) {
            return Some(self);
        }
        self.children.iter().find_map(|child| child.find_by(is_wanted))
    }

    /// The size of the unit that it, or else its first axis, names.
    pub(super) fn unit(&self) -> Option<f64> {
        let unit = self.child(&UNITS).or_else(|| self.child(&["AXIS"])?.child(&UNITS))?;
        let size = unit.numbers.first().copied().filter(|&size| size > 0.0)?;
        // Definitions print the degree with too few digits.
        Some(if (size / DEGREE - 1.0).abs() < 1e-6 { DEGREE } else { size })
    }

    pub(super) fn epsg(&self) -> Option<u32> {
        let id =
            self.child(&["AUTHORITY", "ID"]).filter(|id| id.name().eq_ignore_ascii_case("EPSG"))?;
        id.texts
            .get(1)
            .map_or(id.numbers.first().map(|&code| code as u32), |code| code.parse().ok())
    }
}

/// A definition with no spaces outside its quotes, and without the elements that `is_unwanted`
/// accepts. It is given each element and that one's parent.
pub(super) fn without(
    text: &str,
    is_unwanted: impl Fn(&Element<'_>, &Element<'_>) -> bool,
) -> String {
    let mut compact = String::new();
    let mut is_quoted = false;
    for character in text.chars() {
        is_quoted ^= character == '"';
        if is_quoted || !character.is_whitespace() {
            compact.push(character);
        }
    }
    let Some(whole) = Element::parse(&compact) else { return compact };

    // Elements are visited in the order of the text, and what lies between unwanted ones is copied.
    let mut kept = String::new();
    let mut copied = 0;
    let mut pending = vec![(&whole, &whole)];
    while let Some((element, parent)) = pending.pop() {
        if element.source.is_empty() || !is_unwanted(element, parent) {
            pending.extend(element.children.iter().rev().map(|child| (child, element)));
            continue;
        }
        let start = element.source.as_ptr().addr() - compact.as_ptr().addr();
        let before = &compact[copied..start];
        kept.push_str(before.strip_suffix(',').unwrap_or(before));
        copied = start + element.source.len();
    }
    kept + &compact[copied..]
}
