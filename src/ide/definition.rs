//! Go to definition.

use super::analysis::{Analysis, Location};
use super::cursor::{Target, target, touches};
use crate::program::Program;
use crate::resolve::{Module, Modules};
use crate::source::{Files, Span};

pub fn definition(analysis: Analysis, module: &Module, offset: u32) -> Option<Location> {
    imported(analysis.files, module, offset).or_else(|| {
        analysis.mended(module, |analysis, module| declared(analysis.program, module, offset))
    })
}

fn imported(files: &dyn Files, module: &Module, offset: u32) -> Option<Location> {
    let import = module.parsed.uses.iter().find(|import| touches(import.span, offset))?;
    let path = files.locate(&module.source().path.parent()?.join(&import.path))?;
    Some(Location { source: files.read(&path).ok()?, span: Span::default() })
}

fn declared(program: &Program, module: &Module, offset: u32) -> Option<Location> {
    let (home, span) = match target(program, module, offset)?.1 {
        Target::Global(id, _) => (id.module, program.global(id).name),
        Target::Parameter(id, at) => (id.module, program.global(id).params[at].binder),
        Target::Variable { binder, .. } => (module.id, binder),
        Target::Term(_) => return None,
    };
    Some(Location { source: program.module(home).source().clone(), span })
}
