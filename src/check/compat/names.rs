//! The names that `pol run` gives to variables. It calls a wildcard `x`, and counts up the name of a
//! parameter or a pattern's binder until no variable in scope has it. That of a `let` or `<-` stays.

use crate::source::Span;

/// Looking only at this many of the innermost variables keeps deep nests linear.
pub(super) const MOST_VARIABLES: usize = 64;

/// `x12''` is the stem `x`, the number 12 and two primes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name<'a> {
    number: Option<u32>,
    primes: usize,
    stem: &'a str,
}

impl<'a> Name<'a> {
    pub fn of(text: &'a str) -> Self {
        let unprimed = text.trim_end_matches('\'');
        let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
        let number = unprimed[stem.len()..].parse().ok();
        let stem = if number.is_some() { stem } else { unprimed };
        Self { number, primes: text.len() - unprimed.len(), stem }
    }

    fn next(self) -> Self {
        match self.primes {
            0 => Self { number: Some(self.number.map_or(0, |it| it.wrapping_add(1))), ..self },
            primes => Self { primes: primes + 1, ..self },
        }
    }
}

impl std::fmt::Display for Name<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let number = self.number.map(|number| number.to_string()).unwrap_or_default();
        write!(out, "{}{number}{}", self.stem, "'".repeat(self.primes))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Compiled<'a> {
    pub name: Name<'a>,
    pub binder: Span,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A parameter or a binder of a pattern.
    Passed,
    /// One of those that is a type, and so is left out.
    Erased,
    /// The variable of a `let` or a statement.
    Bound,
}

/// The name of a parameter or a binder that is written as `text`.
pub(super) fn name_apart<'a>(text: &'a str, scope: &[Compiled<'a>]) -> Name<'a> {
    let mut name = Name::of(if text == "_" { "x" } else { text });
    while scope.len() < MOST_VARIABLES && scope.iter().any(|other| other.name == name) {
        name = name.next();
    }
    name
}

/// The variable that a name means in the compiled program, if any, with its level.
pub(super) fn meaning<'a>(name: Name, scope: &[Compiled<'a>]) -> Option<(usize, Compiled<'a>)> {
    let mut innermost = scope.iter().copied().enumerate().rev().take(MOST_VARIABLES);
    innermost.find(|(_, it)| it.name == name && it.kind != Kind::Erased)
}
