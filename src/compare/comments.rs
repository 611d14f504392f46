//! Whether two programs have the same comments, wherever those stand and in whichever dialect.

use rustc_hash::FxHashMap;

use super::pairing::Renaming;
use crate::program::Program;
use crate::resolve::{GlobalId, Module};
use crate::source::{Dialect, parallel};
use crate::syntax::marker::attribute_in;
use crate::syntax::{Token, TokenKind, lex};

/// What a comment says, whatever the dialect.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gist<'a> {
    Plain(&'a str),
    Doc(&'a str),
    /// An attribute, or the comment that stands for one, by the names in it.
    Attribute(Vec<&'a str>),
}

impl<'a> Gist<'a> {
    pub fn of(module: &'a Module, comment: Token) -> Self {
        let (text, dialect) = (module.text(comment.span).trim_end(), module.dialect());
        let after = |mark: &str| text.strip_prefix(mark).unwrap_or(text).trim_start();
        match (comment.kind, dialect) {
            (TokenKind::Doc, Dialect::Current) => Self::Doc(after("///")),
            (TokenKind::Doc, Dialect::Paper) => Self::Doc(after("-- |")),
            _ => attribute_in(text, dialect)
                .map_or_else(|| Self::Plain(after(dialect.comment_mark())), Self::of_attribute),
        }
    }

    pub fn of_attribute(attribute: &'a str) -> Self {
        let text = if attribute == "@hidden" { "omit_print" } else { attribute };
        let tokens = lex(text, Dialect::Current).into_iter();
        let names = tokens.filter(|token| token.kind == TokenKind::Name);
        Self::Attribute(names.map(|token| &text[token.span.range()]).collect())
    }
}

/// A comment that one of two programs has more often than the other. Those that stand for
/// attributes do not count, since a transposition turns the one into the other.
pub fn unmatched_comment<'p>([old, new]: [&'p Program; 2], renaming: &Renaming) -> Option<&'p str> {
    let changed = |program: &'p Program, other: &'p Program, sign: isize| {
        program.modules().filter(move |it| !other.shares(it)).map(move |module| (module, sign))
    };
    let modules: Vec<_> = changed(old, new, 1).chain(changed(new, old, -1)).collect();
    let comments = parallel::map(&modules, |&(module, sign)| {
        comments(module, &|id| sign > 0 && renaming.inlined.contains(&id))
    });
    let mut balance: FxHashMap<Gist, (isize, &str)> = FxHashMap::default();
    for ((_, sign), comments) in modules.iter().zip(comments) {
        for (gist, text) in comments {
            balance.entry(gist).or_insert((0, text)).0 += sign;
        }
    }
    balance.into_values().filter(|(surplus, _)| *surplus != 0).map(|(_, text)| text).min()
}

fn comments<'m>(
    module: &'m Module,
    is_inlined: &dyn Fn(GlobalId) -> bool,
) -> Vec<(Gist<'m>, &'m str)> {
    let gist = |token: Token| match Gist::of(module, token) {
        Gist::Doc(text)
            if let Some(at) = module.extent_at(token.span.start)
                && is_inlined(module.global_id(module.extents[at].globals.start)) =>
        {
            Gist::Plain(text)
        }
        gist => gist,
    };
    let comments = module.parsed.tokens().comments();
    let all = comments.map(|token| (gist(token), module.text(token.span).trim_end()));
    all.filter(|(gist, _)| !matches!(gist, Gist::Attribute(_))).collect()
}
