//! Numbers in messages.

/// A number such as "25,941".
pub(crate) fn with_commas(number: usize) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", with_commas(number / 1000), number % 1000),
    }
}

/// The first few names, and how many more there are.
pub(crate) fn some_of<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    const MOST: usize = 12;
    let mut names = names.into_iter();
    let first = Vec::from_iter(names.by_ref().take(MOST).map(|name| name.as_ref().to_owned()));
    match names.count() {
        0 if first.is_empty() => "nothing".to_owned(),
        0 => first.join(", "),
        more => format!("{} and {} more", first.join(", "), with_commas(more)),
    }
}

/// As much of a text as a message shows.
pub(crate) fn shortened(text: &str) -> String {
    text.chars().take(40).collect()
}
