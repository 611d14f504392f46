//! Matching names against what the user has typed.

/// Whether the letters of `typed` occur in `name` in their order, in either case.
pub fn matches(typed: &str, name: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    typed.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|it| it == wanted))
}

/// Lower is closer, for a name that [`matches`].
pub fn distance(typed: &str, name: &str) -> u8 {
    match name.strip_prefix(typed) {
        Some("") => 0,
        Some(_) => 1,
        None => 2,
    }
}
