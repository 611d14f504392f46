//! The parse of a file that differs from an earlier version only in its names.
//!
//! The grammar does not tell one name from another, so the earlier trees fit once their spans allow
//! for the new lengths. That is several times as quick as parsing.

use std::sync::Arc;

use super::decls::DeclsBuilder;
use super::lexer::{Lexer, is_upper};
use super::moved::{Moved, Shift};
use super::parsed::Parsed;
use super::token::{Token, TokenKind};
use super::tree::Use;
use crate::source::{Dialect, Source};

/// `None` also if the change is so local that parsing it takes less than lexing the file.
pub fn parse(source: &Arc<Source>, earlier: &Parsed) -> Option<Parsed> {
    let (text, old_text) = (&source.text, &earlier.source.text);
    if !earlier.errors.is_empty() || is_local(old_text.as_bytes(), text.as_bytes()) {
        return None;
    }
    let mut later = Vec::new();
    let tokens = match earlier.known_tokens() {
        Some(old) => renamed_tokens(text, earlier, &mut old.iter().copied(), &mut later),
        None => {
            renamed_tokens(text, earlier, &mut Lexer::new(old_text, earlier.dialect), &mut later)
        }
    }?;
    let (shift, mut decls) = (Shift { first: 0, later: &later }, DeclsBuilder::default());
    decls.reserve(earlier.decls.len(), earlier.decls.len());
    for at in 0..earlier.decls.len() {
        let old = earlier.decls.span(at);
        let (span, shift) = (old.moved(shift), shift.within(old));
        match source.slice(span) == earlier.source.slice(old) {
            true => decls.share(&earlier.decls, at, span),
            false => decls.push(earlier.decls.read_once(at, |decl| decl.moved(shift))),
        }
    }
    let mut parsed = Parsed::lexed(source.clone(), earlier.dialect, tokens);
    parsed
        .uses
        .extend(earlier.uses.iter().map(|it| Use { span: it.span.moved(shift), ..it.clone() }));
    (parsed.decls, parsed.main) = (decls.finish(), earlier.main.moved(shift));
    Some(parsed)
}

/// Whether two texts have the same ends, and at most about an eighth between those.
fn is_local(old: &[u8], new: &[u8]) -> bool {
    let size = new.len() / 32 + 1;
    let head = old.chunks(size).zip(new.chunks(size)).take_while(|(old, new)| old == new);
    let tail = old.rchunks(size).zip(new.rchunks(size)).take_while(|(old, new)| old == new);
    head.count() + tail.count() >= 28
}

/// The tokens of `text`. `later` is told how far the text has moved from the end of each changed name on.
fn renamed_tokens(
    text: &str,
    earlier: &Parsed,
    old_tokens: &mut dyn Iterator<Item = Token>,
    later: &mut Vec<(u32, i32)>,
) -> Option<Vec<Token>> {
    let (mut tokens, mut by) = (Vec::with_capacity(text.len() / 2), 0);
    for new in Lexer::new(text, earlier.dialect) {
        let old = old_tokens.next().filter(|it| it.span.shifted(by).start == new.span.start)?;
        let (before, now) = (earlier.source.slice(old.span), &text[new.span.range()]);
        tokens.push(new);
        if before == now {
            continue;
        }
        let keeps_case = earlier.dialect == Dialect::Current || is_upper(before) == is_upper(now);
        if [old.kind, new.kind] != [TokenKind::Name; 2] || !keeps_case {
            return None;
        }
        by = new.span.end.wrapping_sub(old.span.end) as i32;
        later.push((old.span.end, by));
    }
    old_tokens.next().is_none().then_some(tokens)
}
