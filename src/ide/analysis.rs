//! What a front end hands to a feature.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::program::Program;
use crate::resolve::{Module, Modules};
use crate::rewrite::Scope;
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

impl Analysis<'_> {
    /// The files for a rewrite of something in `subject`, asked for by a user who is in `module`.
    pub fn scope(self, module: &Module, subject: &Module) -> Scope {
        let Project { root, files } = (self.project)(&module.source().path);
        Scope { named: vec![subject.source().path.clone()], project: files, root }
    }

    /// Runs a feature on a module whose unfinished declarations have been read as far as they go.
    pub fn mended<T>(self, module: &Module, feature: impl FnOnce(Analysis, &Module) -> T) -> T {
        if module.parsed.broken.is_empty() {
            return feature(self, module);
        }
        let program = &self.program.mended(module.id);
        feature(Analysis { program, ..self }, program.module(module.id))
    }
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
