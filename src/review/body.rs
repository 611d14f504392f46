//! Quoting a body. The old side's variables take the names of the new side's where they can.

use std::ops::Range;
use std::path::PathBuf;

use super::fragment::{Fragment, Names};
use super::parts::{Content, Excerpt, Location};
use crate::format::format;
use crate::source::{Dialect, Encoding, Settings, Source};
use crate::syntax::parse;

/// Leaves room for a diff's signs and indentation.
const WIDTH: usize = 88;

const INDENT: &str = "    ";

/// A cell, the body of a `let` or a main expression, before its variables are named.
pub struct Body<'a> {
    pub place: Location,
    pub dialect: Dialect,
    pub fragment: Fragment<'a>,
    pub content: Content,
    /// The producer and the consumer, or the `let`, each with the variables that it binds.
    pub heads: Vec<(&'a str, Range<usize>)>,
}

impl<'a> Body<'a> {
    /// As written, but with `_` for each parameter that it does not use.
    pub fn own_names(&self) -> Names<'a> {
        let mut names = self.fragment.names.clone();
        let params = self.heads.iter().flat_map(|(_, variables)| variables.clone());
        params.filter(|&at| !self.fragment.used[at]).for_each(|at| names[at] = "_");
        names
    }

    /// Without its pattern.
    pub fn code(&self, names: &[&str]) -> String {
        let text = self.fragment.spell(names);
        match self.dialect {
            _ if self.content == Content::Absurd => "absurd".to_owned(),
            _ if self.content == Content::Missing => "has no case".to_owned(),
            Dialect::Paper => laid_out("", &text, "", self.dialect),
            Dialect::Current => {
                let block = laid_out("let x: X {", &text, "}", self.dialect);
                let lines = block.trim().lines().map(|it| it.strip_prefix(INDENT).unwrap_or(it));
                lines.collect::<Vec<_>>().join("\n")
            }
        }
    }

    /// `Producer(a, b).consumer(c)`
    fn pattern(&self, names: &[&str]) -> String {
        let calls =
            self.heads.iter().map(|(name, variables)| call(name, &names[variables.clone()]));
        calls.collect::<Vec<_>>().join(".")
    }

    pub fn quote(&self) -> Excerpt {
        let names = self.own_names();
        let (pattern, code) = (self.pattern(&names), self.code(&names));
        self.join(&pattern, &code, fits(&pattern, &code))
    }

    /// Two versions of one body, with the same names and in the same shape.
    pub fn quote_both(bodies: [&Self; 2]) -> [Excerpt; 2] {
        let names = shared_names(bodies);
        let parts = [0, 1].map(|at| (bodies[at].pattern(&names[at]), bodies[at].code(&names[at])));
        let flat = parts.iter().all(|(pattern, code)| fits(pattern, code));
        [0, 1].map(|at| bodies[at].join(&parts[at].0, &parts[at].1, flat))
    }

    fn join(&self, pattern: &str, code: &str, flat: bool) -> Excerpt {
        let text = match () {
            () if pattern.is_empty() => code.to_owned(),
            () if self.content != Content::Code => format!("{pattern} {code}"),
            () if flat => format!("{pattern} => {code}"),
            () => format!("{pattern} =>\n{code}").replace('\n', &format!("\n{INDENT}")),
        };
        Excerpt { place: self.place.clone(), text, dialect: self.dialect }
    }
}

pub fn call(name: &str, arguments: &[&str]) -> String {
    match arguments {
        [] => name.to_owned(),
        _ => format!("{name}({})", arguments.join(", ")),
    }
}

fn fits(pattern: &str, code: &str) -> bool {
    !code.contains('\n') && pattern.chars().count() + " => ".len() + code.chars().count() <= WIDTH
}

/// One name for each pair of variables that correspond, as far as that captures none. A captured
/// variable is the very kind of change that has to show.
fn shared_names<'a>(bodies: [&Body<'a>; 2]) -> [Names<'a>; 2] {
    let [old, new] = bodies;
    let heads = old.heads.iter().zip(&new.heads).filter(|(old, new)| old.1.len() == new.1.len());
    let params = heads.flat_map(|(old, new)| old.1.clone().zip(new.1.clone())).map(Into::into);
    let params: Vec<[usize; 2]> = params.collect();
    let inner = Fragment::corresponding([&old.fragment, &new.fragment]);
    let own = bodies.map(Body::own_names);
    let attempts = [[params.as_slice(), &inner].concat(), params].map(|pairs| {
        let mut names = own.clone();
        for [before, after] in pairs {
            let name = if own[1][after] == "_" { own[0][before] } else { own[1][after] };
            (names[0][before], names[1][after]) = (name, name);
        }
        names
    });
    let is_faithful =
        |names: &[Names; 2]| [0, 1].iter().all(|&at| bodies[at].fragment.allows(&names[at]));
    attempts.into_iter().find(is_faithful).unwrap_or(own)
}

/// Formats `text`, which is a whole file once it stands between `before` and `after`.
pub fn laid_out(before: &str, text: &str, after: &str, dialect: Dialect) -> String {
    let settings = Settings { dialect: Some(dialect), width: WIDTH, ..Settings::default() };
    let whole = format!("{before}{text}{after}");
    let formatted = format(&parse(&Source::new(PathBuf::new(), whole, Encoding::Utf8, settings)));
    let inner = formatted.as_deref().ok().and_then(|whole| {
        let rest = whole.strip_prefix(before)?;
        match after.trim_start().starts_with('{') {
            true => Some(&rest[..rest.rfind('{')?]),
            false => rest.trim_end().strip_suffix(after),
        }
    });
    inner.unwrap_or(text).trim_end().to_owned()
}
