//! A formatter, checker and refactoring tool for the Polarity language.

mod source;
mod syntax;
