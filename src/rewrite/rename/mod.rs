//! Renaming: one name changes wherever it means one thing, and nothing else does.

mod edits;
mod objections;
mod scopes;

pub use edits::rename;
