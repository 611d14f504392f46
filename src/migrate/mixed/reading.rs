//! The files with their edits so far, loaded as a program of the current dialect.

use std::path::Path;

use super::file::{Edited, OldFile};
use crate::program::Program;
use crate::resolve::{Module, ModuleId, Modules};
use crate::source::{Diagnostic, Files, Memory, parallel};

/// Files are known by their positions, which are in the order of their paths.
#[derive(Clone, Default)]
pub struct Reading {
    pub program: Program,
    pub texts: Vec<Edited>,
}

impl Reading {
    /// Modules that are as they were in this reading are not checked again.
    pub fn again(&self, disk: &dyn Files, files: &[OldFile]) -> Self {
        let texts: Vec<Edited> = parallel::map(files, OldFile::edited);
        let memory = Memory::over(disk).with(texts.iter().map(|it| it.source.clone()));
        Self { program: self.program.reload(&memory, &memory.paths()), texts }
    }

    pub fn module(&self, file: usize) -> &Module {
        self.program.at(&self.texts[file].source.path).expect("a file in memory can be read")
    }

    pub fn modules(&self) -> impl Iterator<Item = (usize, &Module)> {
        (0..self.texts.len()).map(|file| (file, self.module(file)))
    }

    pub fn file_of(&self, module: ModuleId) -> usize {
        let path = &self.program.module(module).source().path;
        self.file_at(path).expect("all imports have been read")
    }

    fn file_at(&self, path: &Path) -> Option<usize> {
        self.texts.binary_search_by_key(&path, |it| &it.source.path).ok()
    }

    /// A diagnostic of this reading, at the places that it comes from.
    pub fn in_original(&self, files: &[OldFile], mut diagnostic: Diagnostic) -> Diagnostic {
        for label in &mut diagnostic.labels {
            if let Some(file) = self.file_at(&label.source.path) {
                label.span = self.texts[file].origin(label.span);
                label.source = files[file].source.clone();
            }
        }
        diagnostic
    }
}
