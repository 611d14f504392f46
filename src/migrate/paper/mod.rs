//! A file that is wholly in the paper's dialect, and checks in it.
//!
//! The result is formatted, checked as the current dialect and compared with the original.

mod checked;
mod names;
mod stuck;
mod translate;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::outcome::Migration;
use super::spelling::{as_current, changed_program, main_type};
use crate::compare::{self, Difference, Side, compare_renamed, disturbed_runs, unmatched_comment};
use crate::format::{Continued, format_edited};
use crate::resolve::Modules;
use crate::rewrite::Edits;
use crate::source::{Change, Code, Diagnostic, Source};
use checked::Checked;
use names::Names;

pub struct Migrated {
    pub migration: Migration,
    /// Whether the checker warns of the result, which is then not the last word.
    pub has_warnings: bool,
}

pub fn migrate(source: &Arc<Source>) -> Result<Migrated, Vec<Diagnostic>> {
    let mut old = Checked::new(source.clone())?;
    let parsed = old.module().parsed.clone();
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
    let continued = Continued::of([&*parsed]);
    let after = format_edited(&new.module().parsed, &|_| true, &continued);
    let after = after.map_err(|error| vec![error])?;
    let new = Checked::new(as_current(source, after.clone()))?;
    same_program(&old, &new).map_err(|error| vec![error])?;
    let change = Change { before: source.clone(), after };
    let migration = Migration { change, renamings, lifted, warnings: Vec::new() };
    let is_about_pol = |it: &Diagnostic| {
        matches!(it.code, Code::HiddenName | Code::PolDefect | Code::AssumedEqual)
    };
    let has_warnings = new.program.diagnostics().iter().any(is_about_pol)
        || !disturbed_runs(&new.program).is_empty();
    Ok(Migrated { migration, has_warnings })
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
    if comparison.differences.iter().all(is_arrow)
        && unmatched_comment(programs, &renaming).is_none()
    {
        return Ok(());
    }
    Err(changed_program(&old.source))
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
    let ty = main_type(&inferred.program, inferred.module());
    Ok(ty.and_then(|ty| attempt(&ty).ok()).unwrap_or(inferred))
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
