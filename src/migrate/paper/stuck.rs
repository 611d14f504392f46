//! Only the paper's dialect can tell that a match which is stuck equals itself. Both can tell that
//! of a call to a definition, so such a match is lifted before the file is translated.

use super::checked::Checked;
use crate::rewrite::{Request, Scope, Step, plan};
use crate::source::{Diagnostic, LabelKind, Memory};

/// Lifts the first match that the errors point out, and gives the names of the new declarations.
pub fn lift_blamed_match(old: &Checked, errors: &[Diagnostic]) -> Option<(Checked, Vec<String>)> {
    let mut labels = errors.iter().flat_map(|error| &error.labels);
    let blamed = labels.find(|label| label.kind == LabelKind::StuckMatch)?;

    let (path, position) = (old.source.path.clone(), old.source.position(blamed.span.start));
    let scope = Scope { named: vec![path.clone()], project: Vec::new(), root: None };
    let files = Memory::default().with([old.source.clone()]);
    let mut plan = plan(&files, &scope, &Request::LiftAt { path, position, name: None }).ok()?;
    let names = plan.summary.into_iter().filter_map(|step| match step {
        Step::Lifted { name, .. } => Some(name),
        _ => None,
    });
    let lifted = Checked::new(old.source.with_text(plan.changes.pop()?.after)).ok()?;
    Some((lifted, names.collect()))
}
