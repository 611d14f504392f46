//! A formatter, checker and refactoring tool for the Polarity language.

mod check;
mod cli;
mod compare;
mod format;
mod lsp;
mod migrate;
mod program;
mod project;
mod resolve;
mod review;
mod rewrite;
mod source;
mod syntax;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use cli::{fmt_main, polar_main, xfunc_main};
