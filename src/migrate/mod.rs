//! From the paper's dialect to the current one. `docs/migration.md` lists what changes.
//!
//! Each difference is an edit to the source text, so comments stay where they are. The result is
//! formatted, checked as the current dialect and compared with the original.

mod edits;
mod names;
mod stuck;
mod translate;
mod verify;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::check::{Place, Printer};
use crate::format::format;
use crate::program::Program;
use crate::resolve::{Draft, Module};
use crate::source::{Change, Code, Diagnostic, Dialect, Memory, Settings, Source};
use crate::syntax::parse;
use edits::Edits;
use names::Names;
pub use names::Renaming;

#[derive(Debug)]
pub struct Migration {
    pub change: Change,
    pub renamings: Vec<Renaming>,
    /// The declarations that lifting has added.
    pub lifted: Vec<String>,
}

/// `None` if the file is in the current dialect already.
pub fn migrate(source: &Arc<Source>) -> Result<Option<Migration>, Vec<Diagnostic>> {
    let parsed = parse(source);
    if !parsed.errors.is_empty() {
        // A project that is set to the paper's dialect may be half migrated.
        let is_current = parse(&as_current(source, source.text.clone())).errors.is_empty();
        return if is_current { Ok(None) } else { Err(parsed.errors) };
    }
    if parsed.dialect == Dialect::Current {
        return Ok(None);
    }
    let mut old = Checked::new(source.clone())?;
    let (mut lifted, mut first_refusal) = (Vec::new(), None);
    // Each round lifts a match, so they run out.
    let (new, renamings) = loop {
        let names = Names::choose(old.module());
        let errors = match translated(&old, &names) {
            Ok(new) => break (new, names.renamings),
            Err(errors) => errors,
        };
        // Later refusals point into text that the user has never seen.
        let Some((next, names)) = stuck::lift_blamed_match(&old, &errors) else {
            return Err(first_refusal.unwrap_or(errors));
        };
        first_refusal.get_or_insert(errors);
        lifted.extend(names);
        old = next;
    };
    let after = format(&new.module().parsed).map_err(|error| vec![error])?;
    let new = Checked::new(as_current(source, after.clone()))?;
    verify::same_program(&old, &new).map_err(|error| vec![error])?;
    let change = Change { before: source.clone(), after };
    Ok(Some(Migration { change, renamings, lifted }))
}

/// A file that imports nothing and has no errors.
struct Checked {
    program: Program,
    source: Arc<Source>,
}

impl Checked {
    fn new(source: Arc<Source>) -> Result<Self, Vec<Diagnostic>> {
        let files = Memory::default().with([source.clone()]);
        let program = Program::load(&files, &files.paths());
        let errors = program.errors();
        if errors.is_empty() { Ok(Self { program, source }) } else { Err(errors) }
    }

    fn module(&self) -> &Module {
        self.program.at(&self.source.path).expect("a file in memory can be read")
    }
}

fn as_current(source: &Source, text: String) -> Arc<Source> {
    let settings = Settings { dialect: Some(Dialect::Current), ..source.settings };
    Source::new(source.path.clone(), text, source.encoding, settings)
}

/// The type of `main` is first left to inference, and then written out if it can be.
fn translated(old: &Checked, names: &Names) -> Result<Checked, Vec<Diagnostic>> {
    let attempt = |main_type: &str| {
        let edits = translate::edits(old, names, main_type);
        Checked::new(as_current(&old.source, edits.apply(&old.source.text)))
            .map_err(|errors| refusal(old, &edits, errors))
    };
    if old.module().main.is_none() {
        return attempt("");
    }
    let inferred = attempt("_").or_else(|errors| attempt("?").map_err(|_| errors))?;
    Ok(main_type(&inferred).and_then(|ty| attempt(&ty).ok()).unwrap_or(inferred))
}

/// `None` for a type with a comatch in it, since a copy of its text would be another comatch.
fn main_type(checked: &Checked) -> Option<String> {
    let module = checked.module();
    let ty = checked.program.world(module.id).describe(verify::main_of(module)?)?.tree;
    let mut draft = Draft::default();
    Printer::new(&checked.program, module, &|_| None).write(&mut draft, &ty, Place::Anywhere);
    ty.locals().is_empty().then(|| draft.finish())
}

/// The errors of the translation, at the places that they come from.
fn refusal(old: &Checked, edits: &Edits, errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let in_original = |mut error: Diagnostic| {
        for label in &mut error.labels {
            (label.source, label.span) = (old.source.clone(), edits.origin(label.span));
        }
        let message = format!("the current dialect would reject this: {}", error.message);
        Diagnostic { code: Code::Refused, message, ..error }
    };
    errors.into_iter().map(in_original).collect()
}
