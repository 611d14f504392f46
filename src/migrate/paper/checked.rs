//! One file as a program of its own.

use std::sync::Arc;

use crate::program::Program;
use crate::resolve::Module;
use crate::source::{Diagnostic, Memory, Source};

/// A file that imports nothing and has no errors.
pub struct Checked {
    pub program: Program,
    pub source: Arc<Source>,
}

impl Checked {
    pub fn new(source: Arc<Source>) -> Result<Self, Vec<Diagnostic>> {
        let files = Memory::default().with([source.clone()]);
        let program = Program::load(&files, &files.paths());
        let errors = program.errors();
        if errors.is_empty() { Ok(Self { program, source }) } else { Err(errors) }
    }

    pub fn module(&self) -> &Module {
        self.program.at(&self.source.path).expect("a file in memory can be read")
    }
}
