//! Renaming: one name changes wherever it means one thing, and nothing else does.

mod clashes;
mod edits;
mod objections;
mod scopes;

pub use clashes::rename_clashes;
pub use edits::rename;
