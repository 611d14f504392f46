//! A formatter, checker and refactoring tool for the Polarity language.

mod format;
mod source;
mod syntax;
