//! Terms and values as source text, and the names that their variables get.

mod draft;
pub mod fresh;
mod printer;

pub use draft::{Draft, Priority, Variable};
pub use printer::{Meaning, Precedence, Printer, parenthesized};
