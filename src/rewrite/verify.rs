//! The tests that the result of a rewrite must pass.

use super::refusal::Refusal;
use super::workspace::Stage;
use crate::compare::{Hazard, Renaming, compare_renamed, hazards, unmatched_comment};
use crate::program::Program;
use crate::source::{Code, Diagnostic};

/// It is well typed, it is the same program but for the `renaming`, it has the same comments, and
/// `pol` runs it alike.
pub fn verify(
    refusal: &Refusal,
    before: &Program,
    result: &Stage,
    renaming: &Renaming,
) -> Result<(), Vec<Diagnostic>> {
    verify_despite(refusal, before, result, renaming, &|_| false)
}

/// Like [`verify`], where some hazards are `accepted`.
pub fn verify_despite(
    refusal: &Refusal,
    before: &Program,
    result: &Stage,
    renaming: &Renaming,
    accepted: &dyn Fn(&Hazard) -> bool,
) -> Result<(), Vec<Diagnostic>> {
    let after = &result.program;
    let mut faults = after.diagnostics();
    if faults.iter().any(Diagnostic::is_error) {
        // A name that hides another is often the cause of the errors.
        let is_news =
            |fault: &Diagnostic| fault.code == Code::HiddenImport && !was_hidden(before, fault);
        faults.retain(|fault| fault.is_error() || is_news(fault));
        return Err(refusal.ill_typed(result, &faults));
    }
    let (comparison, comment) = rayon::join(
        || compare_renamed([before, after], &|_, module| module.source().path.clone(), renaming),
        || unmatched_comment([before, after], renaming),
    );
    let mut hazards = hazards([before, after], &comparison);
    hazards.retain(|hazard| !hazard.is_repair() && !accepted(hazard));
    let clashes = hazards.iter().map(|hazard| hazard.diagnostic.clone());
    let clashes: Vec<_> = clashes.filter(|it| it.code == Code::HiddenImport).collect();
    match (comparison.differences.first(), comment) {
        _ if !clashes.is_empty() => Err(refusal.ill_typed(result, &clashes)),
        (Some(difference), _) => Err(vec![refusal.changed(before, after, *difference)]),
        (None, Some(comment)) => Err(vec![refusal.comment(comment)]),
        (None, None) if hazards.is_empty() => Ok(()),
        (None, None) => Err(refusal.hazardous([before, after], &hazards)),
    }
}

/// Whether the module had this warning about a name before the rewrite.
fn was_hidden(before: &Program, warning: &Diagnostic) -> bool {
    let name = |it: &Diagnostic| it.primary().map(|at| at.source.slice(at.span).to_owned());
    let module = warning.primary().and_then(|label| before.at(&label.source.path));
    let mut earlier = module.into_iter().flat_map(|module| &module.diagnostics);
    earlier.any(|it| it.code == warning.code && name(it) == name(warning))
}
