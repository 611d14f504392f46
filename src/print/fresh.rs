//! New names, made from one that is taken. They are valid in both dialects if that one is.

/// After this many primes, a number is easier to read.
pub const MOST_PRIMES: usize = 3;

/// `x`, `x'`, `x''`, `x'''`, then `x4`, `x5` and so on.
pub fn variant(name: &str, attempt: usize) -> String {
    match attempt {
        ..=MOST_PRIMES => format!("{name}{}", "'".repeat(attempt)),
        _ => numbered(name, attempt),
    }
}

/// The number goes before any primes and subscripts, which end a name in the paper's dialect.
pub fn numbered(name: &str, number: usize) -> String {
    let stem = name.trim_end_matches(|c| "'⁺⁻₊₋".contains(c) || ('₀'..='₉').contains(&c));
    format!("{stem}{number}{}", &name[stem.len()..])
}

/// The name itself if it is free, or else its first [`variant`] that is.
pub fn primed(name: &str, mut is_free: impl FnMut(&str) -> bool) -> String {
    (0..).map(|attempt| variant(name, attempt)).find(|it| is_free(it)).unwrap_or_default()
}

pub fn snake_case<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for (c, starts_word) in names.into_iter().flat_map(letters) {
        text.extend((starts_word && !text.is_empty()).then_some('_'));
        text.extend(c.to_lowercase());
    }
    text
}

pub fn pascal_case<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for (c, starts_word) in names.into_iter().flat_map(letters) {
        if starts_word { text.extend(c.to_uppercase()) } else { text.push(c) }
    }
    text
}

/// The letters and digits of a name, each with whether it starts a word.
fn letters(name: &str) -> impl Iterator<Item = (char, bool)> {
    name.split(|c: char| !(c.is_alphabetic() || c.is_ascii_digit())).flat_map(|part| {
        let letters: Vec<char> = part.chars().collect();
        (0..letters.len()).map(move |at| {
            let is_upper = |at: usize| letters.get(at).map(|c| c.is_uppercase());
            // `TTrue` and `IsLT` are two words each.
            let starts_word = at == 0
                || (letters[at].is_uppercase()
                    && [at - 1, at + 1].map(is_upper).contains(&Some(false)));
            (letters[at], starts_word)
        })
    })
}
