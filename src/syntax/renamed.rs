//! The tree of a declaration that differs from an earlier one only in its names.
//!
//! The grammar does not tell one name from another, so the earlier tree fits once its spans allow
//! for the new lengths. That is several times as quick as parsing.

use super::lexer::{Lexer, is_upper};
use super::moved::{Moved, Shift};
use super::parsed::Parsed;
use super::token::TokenKind;
use super::tree::Decl;
use crate::source::{Dialect, Span};

/// The declaration at `span`, if it is the `earlier` file's declaration `at` with other names.
pub fn tree(text: &str, span: Span, earlier: &Parsed, at: usize) -> Option<Decl> {
    let (old_text, dialect) = (&earlier.source.text, earlier.dialect);
    let (old_span, (decl, stored_shift)) = (earlier.decls.span(at), earlier.decls.stored(at));
    let mut old_tokens = Lexer::within(old_text, old_span, dialect);
    let mut by = span.start.wrapping_sub(old_span.start) as i32;
    let (first, mut later) = (stored_shift + by, Vec::new());
    for new in Lexer::within(text, span, dialect) {
        let old = old_tokens.next().filter(|it| it.span.shifted(by).start == new.span.start)?;
        let (before, now) = (&old_text[old.span.range()], &text[new.span.range()]);
        if before == now {
            continue;
        }
        let keeps_case = dialect == Dialect::Current || is_upper(before) == is_upper(now);
        if [old.kind, new.kind] != [TokenKind::Name; 2] || !keeps_case {
            return None;
        }
        by = new.span.end.wrapping_sub(old.span.end) as i32;
        later.push((old.span.shifted(-stored_shift).end, stored_shift + by));
    }
    old_tokens.next().is_none().then(|| decl.moved(Shift { first, later: &later }))
}
