//! The syntax of well-known text, in either version.

/// Real definitions nest about 7 deep.
const MAX_DEPTH: usize = 24;

/// `KEYWORD["name", 1, 2, OTHER[…]]`, with its items sorted by kind.
#[derive(Default)]
pub(super) struct Element<'a> {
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
        let below = || self.children.iter().find_map(|child| child.find(keywords));
        Some(self).filter(|_| self.is(keywords)).or_else(below)
    }

    pub(super) fn has_west_axis(&self) -> bool {
        self.children.iter().any(|axis| axis.is(&["AXIS"]) && axis.child(&["WEST"]).is_some())
    }

    pub(super) fn epsg(&self) -> Option<u32> {
        let id =
            self.child(&["AUTHORITY", "ID"]).filter(|id| id.name().eq_ignore_ascii_case("EPSG"))?;
        id.texts
            .get(1)
            .map_or(id.numbers.first().map(|&code| code as u32), |code| code.parse().ok())
    }
}
