//! From text to a compact typed tree, by way of tree-sitter.

mod chars;
mod engine;
mod lexer;
mod literal;
mod lower;
mod nodes;
mod parse;
mod token;
mod tree;

pub use lexer::{is_name, is_upper, lex};
pub use literal::quote;
pub use parse::{parse, parse_expr};
pub use token::{Token, TokenKind};
pub use tree::*;
