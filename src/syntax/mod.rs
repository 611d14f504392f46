//! From text to a compact typed tree, by way of tree-sitter.

mod token;
mod tree;

pub use token::{Token, TokenKind};
pub use tree::*;
