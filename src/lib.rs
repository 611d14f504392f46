//! A formatter, checker and refactoring tool for the Polarity language.

mod cli;
mod format;
mod project;
mod source;
mod syntax;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::{Binary, main};
