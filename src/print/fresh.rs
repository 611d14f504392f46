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
