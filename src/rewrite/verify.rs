//! The tests that the result of a rewrite must pass.

use std::cell::LazyCell;
use std::path::PathBuf;

use rustc_hash::FxHashSet;

use super::refusal::Refusal;
use super::workspace::Stage;
use crate::compare::{compare, unmatched_comment};
use crate::program::Program;
use crate::source::{Code, Diagnostic};

/// It is well typed, it is the same program, and it has the same comments.
pub fn verify(refusal: &Refusal, before: &Program, result: &Stage) -> Result<(), Vec<Diagnostic>> {
    let after = &result.program;
    let already_hidden = LazyCell::new(|| hidden_names(before));
    let is_defect = |diagnostic: &Diagnostic| diagnostic.code == Code::PolDefect;
    let had_defect = LazyCell::new(|| before.diagnostics().iter().any(is_defect));
    let mut faults = after.diagnostics();
    // These two warnings say that `pol` may reject the result.
    faults.retain(|fault| {
        fault.is_error()
            || (is_defect(fault) && !*had_defect)
            || hidden_name(fault).is_some_and(|name| !already_hidden.contains(&name))
    });
    if !faults.is_empty() {
        return Err(refusal.ill_typed(result, &faults));
    }
    let (comparison, comment) = rayon::join(
        || compare([before, after], &|_, module| module.source().path.clone()),
        || unmatched_comment([before, after]),
    );
    match (comparison.differences.first(), comment) {
        (Some(difference), _) => Err(vec![refusal.changed(before, after, *difference)]),
        (None, Some(comment)) => Err(vec![refusal.comment(comment)]),
        (None, None) => Ok(()),
    }
}

/// `pol` takes such a name to mean either declaration, so a rewrite must not make a new one.
fn hidden_name(diagnostic: &Diagnostic) -> Option<(PathBuf, String)> {
    let label = diagnostic.primary().filter(|_| diagnostic.code == Code::HiddenImport)?;
    Some((label.source.path.clone(), label.source.slice(label.span).to_owned()))
}

fn hidden_names(program: &Program) -> FxHashSet<(PathBuf, String)> {
    program.modules().flat_map(|module| &module.diagnostics).filter_map(hidden_name).collect()
}
