//! What a front end hands to a feature.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::program::Program;
use crate::source::{Files, Source, Span};

/// The files at one moment. A feature also takes a module of `program`, and an offset in it.
#[derive(Clone, Copy)]
pub struct Analysis<'a> {
    pub files: &'a dyn Files,
    /// The open files and their imports, loaded from `files`.
    pub program: &'a Program,
    /// Finds the project around a file. That is costly, so few features ask.
    pub project: &'a dyn Fn(&Path) -> Project,
}

/// The files that may import one another, open or not.
#[derive(Clone, Debug, Default)]
pub struct Project {
    /// No file outside this folder is changed.
    pub root: Option<PathBuf>,
    pub files: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct Location {
    pub source: Arc<Source>,
    pub span: Span,
}
