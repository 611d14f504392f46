//! From the paper's dialect to the current one. `docs/migration.md` lists what changes.
//!
//! Each difference is an edit to the source text, so comments stay where they are. The result is
//! formatted, checked as the current dialect and compared with the original.

mod checked;
mod names;
mod stuck;
mod translate;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::compare::{self, Difference, Side, compare_renamed, unmatched_comment};
use crate::format::{Continued, format_edited};
use crate::print::{Draft, Precedence, Printer};
use crate::resolve::{Modules, Role};
use crate::rewrite::Edits;
use crate::source::{Change, Code, Diagnostic, Dialect, Settings, Source, Span};
use crate::syntax::parse;
use checked::Checked;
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
    let continued = Continued::of([&parsed]);
    let after = format_edited(&new.module().parsed, &|_| true, &continued);
    let after = after.map_err(|error| vec![error])?;
    let new = Checked::new(as_current(source, after.clone()))?;
    same_program(&old, &new).map_err(|error| vec![error])?;
    let change = Change { before: source.clone(), after };
    Ok(Some(Migration { change, renamings, lifted }))
}

/// A captured variable is often well typed, so checking the result is not enough.
fn same_program(old: &Checked, new: &Checked) -> Result<(), Diagnostic> {
    let (programs, module) = ([&old.program, &new.program], old.module());
    let names = Names::choose(module);
    let new_name = |id| (id, names.at(module, old.program.global(id).name).to_owned());
    let globals = module.global_ids().map(new_name).collect();
    let renaming = compare::Renaming { globals, main: Some("main"), ..Default::default() };
    let comparison = compare_renamed(programs, &|_, it| it.source().path.clone(), &renaming);
    // The arrow was built in, and now has to be declared.
    let is_arrow = |difference: &Difference| matches!(*difference, Difference::Operator(Side::New, _, symbol) if new.module().text(symbol) == "->");
    if comparison.differences.iter().all(is_arrow) && unmatched_comment(programs).is_none() {
        return Ok(());
    }
    let message = "migrating would change the program or its comments, so nothing was done";
    let error = Diagnostic::error(Code::Internal, message).label(&old.source, Span::at(0), "");
    Err(error.help("this is a bug in polar; please report it"))
}

fn as_current(source: &Source, text: String) -> Arc<Source> {
    let settings = Settings { dialect: Some(Dialect::Current), ..source.settings };
    Source::new(source.path.clone(), text, source.encoding, settings)
}

/// The type of `main` is first left to inference, and then written out if it can be.
fn translated(old: &Checked, names: &Names) -> Result<Checked, Vec<Diagnostic>> {
    let attempt = |main_type: &str| {
        let edits = translate::edits(old, names, main_type);
        Checked::new(as_current(&old.source, edits.text(&old.program, old.module().id)))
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
    let Role::Let { body, .. } = module.globals.last()?.role else { return None };
    let ty = checked.program.world(module.id).describe(body)?.tree;
    let mut draft = Draft::default();
    Printer::new(&checked.program, module, &|_| None).write(&mut draft, &ty, Precedence::Anywhere);
    ty.locals().is_empty().then(|| draft.finish())
}

/// The errors of the translation, at the places that they come from.
fn refusal(old: &Checked, edits: &Edits, errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let in_original = |mut error: Diagnostic| {
        for label in &mut error.labels {
            (label.source, label.span) =
                (old.source.clone(), edits.origin(&old.program, old.module().id, label.span));
        }
        let message = format!("the current dialect would reject this: {}", error.message);
        Diagnostic { code: Code::Refused, message, ..error }
    };
    errors.into_iter().map(in_original).collect()
}
