//! What becomes of a file.

use crate::source::{Change, Diagnostic};

#[derive(Debug)]
pub enum Outcome {
    /// It has no old feature, and checks.
    Current,
    /// It has no old feature, and has these errors.
    Faulty(Vec<Diagnostic>),
    Migrated(Migration),
    /// It has old features, and keeps them for these reasons.
    Failed(Vec<Diagnostic>),
}

#[derive(Debug)]
pub struct Migration {
    pub change: Change,
    pub renamings: Vec<Renaming>,
    /// The declarations that lifting has added.
    pub lifted: Vec<String>,
    /// Where `pol` may fail on the result.
    pub warnings: Vec<Diagnostic>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Renaming {
    pub old: String,
    pub new: String,
    pub reason: &'static str,
}
