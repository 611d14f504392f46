//! What the lexer alone can tell about a text's dialect.

use super::lexer::Lexer;
use super::token::TokenKind;
use crate::source::Dialect;

/// The dialect that the text is in if it parses in both, and the other one.
///
/// Such a text has no `use` and no `infix`. So it is of the paper dialect if it has an operator
/// (a paper comment reads as one), or a numeral and no type `I64`.
pub fn by_preference(text: &str) -> [Dialect; 2] {
    const CURRENT_FIRST: [Dialect; 2] = [Dialect::Current, Dialect::Paper];
    let (mut operator, mut numeral, mut numeral_type) = (false, false, false);
    let mut after_keyword = false;
    for token in Lexer::new(text, Dialect::Paper) {
        match token.kind {
            TokenKind::Invalid => return CURRENT_FIRST,
            TokenKind::Operator | TokenKind::Comment | TokenKind::Doc => operator = true,
            TokenKind::Literal => numeral = true,
            TokenKind::Name if after_keyword => numeral_type |= &text[token.span.range()] == "I64",
            _ => {}
        }
        after_keyword = token.kind == TokenKind::Keyword;
    }
    if operator || (numeral && !numeral_type) {
        [Dialect::Paper, Dialect::Current]
    } else {
        CURRENT_FIRST
    }
}

/// Whether a parser of this dialect has tokens to read beyond `offset`.
pub fn lexes_past(text: &str, offset: u32, dialect: Dialect) -> bool {
    Lexer::new(text, dialect)
        .take_while(|token| token.span.start <= offset)
        .all(|token| token.kind != TokenKind::Invalid)
}
