//! From text to a compact typed tree, by way of tree-sitter.

mod chars;
mod chunks;
mod conflicts;
mod decls;
mod detect;
mod engine;
mod errors;
mod keywords;
mod lexer;
mod literal;
mod long_lists;
mod lower;
pub mod marker;
mod mend;
mod mixed;
mod moved;
mod nesting;
mod nodes;
mod parse;
mod parsed;
mod recognize;
mod renamed;
mod skim;
#[cfg(test)]
mod tests;
mod token;
mod tree;

pub use decls::Decls;
pub use keywords::{KeywordKind, keywords};
pub use lexer::{Lexer, is_name, is_upper, lex};
pub use literal::quote;
pub use mixed::{lex_mixed, misread_implicit};
pub use parse::{parse, parse_again, parse_expr};
pub use parsed::Parsed;
pub use skim::{apparent_use_lines, declared_types, leading_use_lines, may_declare_type};
pub use token::{BLANK_LINE, Token, TokenKind, Tokens};
pub use tree::*;
