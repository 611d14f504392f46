//! The tokens and the white space around a place in a module.

use crate::resolve::Module;
use crate::rewrite::Lexed;
use crate::source::Span;
use crate::syntax::Tokens;

/// The first token from an offset on that is no comment.
pub fn code_from(module: &Module, offset: u32) -> Span {
    module.parsed.tokens().code_from(offset).map_or(Span::at(offset), |token| token.span)
}

/// The last token before an offset that is no comment.
pub fn code_before(module: &Module, offset: u32) -> Span {
    module.parsed.tokens().code_before(offset).map_or(Span::at(offset), |token| token.span)
}

/// Where the comment that ends the line of some code ends, or else `end`.
pub fn after_comment_beside(module: &Module, end: u32) -> u32 {
    let mut next = module.parsed.tokens().from(end).all.iter().take(2);
    if next.any(|token| token.is_comment()) { Lexed::new(module).beside(end).1 } else { end }
}

/// The tokens and comments, but no separators. The formatter adds commas, and moves comments past
/// commas and semicolons.
pub fn words<'a>(tokens: Tokens<'a>) -> impl Iterator<Item = &'a str> {
    let all = tokens.all.iter().map(move |&token| tokens.spelling(token).trim_end());
    all.filter(|word| !matches!(*word, "," | ";"))
}

pub fn gap_before(module: &Module, offset: u32) -> &str {
    let before = module.text(Span::new(0, offset));
    &before[before.trim_end().len()..]
}
