//! Applying edits in memory.

use std::path::PathBuf;

use super::Step;
use super::edits::Edits;
use super::respell::respell;
use super::unhide::newly_hiding;
use crate::program::Program;
use crate::source::{Code, Diagnostic, Files, Memory};

const MOST_RESPELLINGS: usize = 4;

pub struct Workspace<'f> {
    pub files: &'f dyn Files,
    /// The modules that the rewrite can affect.
    pub roots: Vec<PathBuf>,
}

/// The program after some edits, and what they were for.
#[derive(Clone)]
pub struct Stage {
    pub program: Program,
    pub summary: Vec<Step>,
}

impl<'f> Workspace<'f> {
    pub fn new(files: &'f dyn Files, roots: Vec<PathBuf>) -> Self {
        Self { files, roots }
    }

    /// A stage with more and more of its inferred arguments written out, made as they are asked for.
    /// Writing out one hole gives the later ones other numbers, which `pol` may confuse in turn.
    pub fn respellings(&self, stage: &Stage) -> impl Iterator<Item = Stage> {
        let mut last = stage.clone();
        let next = move || {
            let edits = Some(respell(&last.program)).filter(|edits| !edits.is_empty())?;
            last = self.apply(&last, edits);
            Some(last.clone())
        };
        std::iter::from_fn(next).take(MOST_RESPELLINGS)
    }

    /// Also adds the `use` lines that checking turns out to need, and renames the variables
    /// that turn out to hide something from `pol run`. The result may have errors.
    pub fn apply(&self, before: &Stage, mut edits: Edits) -> Stage {
        let (mut stage, renaming) = (before.clone(), std::mem::take(&mut edits.renaming));
        while !edits.is_empty() {
            let files = Memory::over(self.files)
                .with(stage.program.sources().cloned())
                .with(edits.sources(&stage.program));
            let program = stage.program.reload(&files, &self.roots);
            stage.summary.append(&mut edits.summary);
            edits = Edits::default();
            edits.import_missing(&program);
            // A `use` line that does not work would be added for ever.
            let is_bad_use =
                |error: &Diagnostic| matches!(error.code, Code::MissingModule | Code::ImportCycle);
            if !edits.is_empty() && program.errors().iter().any(is_bad_use) {
                edits = Edits::default();
            }
            if edits.is_empty() {
                edits = newly_hiding(&before.program, &program, &renaming);
            }
            stage.program = program;
        }
        stage
    }
}
