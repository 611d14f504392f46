//! Applying edits in memory.

use std::path::PathBuf;

use super::Step;
use super::edits::Edits;
use super::unhide::newly_hiding;
use crate::program::Program;
use crate::source::{Code, Diagnostic, Files, Memory};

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

impl Workspace<'_> {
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
            // Each is reachable from the module already, so importing it makes no cycle.
            for module in program.modules() {
                for (global, _) in &program.unit(module.id).report.missing_imports {
                    edits.import(&program, module.id, global.module);
                }
            }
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
