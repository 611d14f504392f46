//! Code actions. Whether one applies is cheap to ask, and its edit is worked out once it is chosen.

mod cases;
mod flips;
mod holes;
mod imports;
mod offer;
mod refactor;

use super::analysis::Analysis;
use crate::resolve::Module;
use crate::source::Span;
use offer::{Outcome, only};

pub use flips::{Committed, Earlier, Flips};
pub use offer::{Action, ActionKind, Failure, Offer};
pub use refactor::type_at;

type Finder = fn(Analysis, &Module, Span) -> Vec<Offer>;

const FINDERS: &[(ActionKind, Finder)] = &[
    (ActionKind::Fix, cases::offers),
    (ActionKind::Fix, imports::offers),
    (ActionKind::Rewrite, holes::offers),
    (ActionKind::Rewrite, refactor::transpositions),
    (ActionKind::Extract, refactor::liftings),
    (ActionKind::Extract, refactor::liftings_of_type),
    (ActionKind::Inline, refactor::inlinings),
];

/// The actions of the wanted kinds that apply to a selection, which may be empty.
pub fn offers(
    analysis: Analysis,
    module: &Module,
    selection: Span,
    is_wanted: &dyn Fn(ActionKind) -> bool,
) -> Vec<Offer> {
    let selection = without_margins(module, selection);
    let finders = FINDERS.iter().filter(|(kind, _)| is_wanted(*kind));
    analysis.mended(module, |analysis, module| {
        finders.flat_map(|(_, find)| find(analysis, module, selection)).collect()
    })
}

/// Works out the changes, which the front end then makes.
pub fn apply(analysis: Analysis, module: &Module, action: &Action) -> Outcome {
    apply_remembering(analysis, module, action, &mut Flips::default(), &|_| None)
}

/// Like [`apply`], but a type that is flipped back is written as it was before.
pub fn apply_remembering(
    analysis: Analysis,
    module: &Module,
    action: &Action,
    flips: &mut Flips,
    committed: Committed,
) -> Outcome {
    analysis.mended(module, |analysis, module| match action {
        Action::AddCases { start } => only(cases::add(analysis, module, *start)),
        Action::AddUse { line } => only(Some(imports::add(module, line))),
        Action::Transpose { cursor } => {
            refactor::transpose(analysis, module, *cursor, flips, committed)
        }
        Action::Lift { start } => refactor::lift(analysis, module, *start),
        Action::LiftAll { cursor } => refactor::lift_all(analysis, module, *cursor),
        Action::Inline { cursor } => refactor::inline(analysis, module, *cursor),
        Action::Split { start, variable } => holes::split(analysis, module, *start, variable),
        Action::StartComatch { start } => holes::start_comatch(analysis, module, *start),
    })
}

/// A selection of whole lines starts before the code that it means.
fn without_margins(module: &Module, span: Span) -> Span {
    let text = module.text(span);
    match text.trim().len() as u32 {
        0 => Span::at(span.start),
        length => {
            let start = span.end - text.trim_start().len() as u32;
            Span::new(start, start + length)
        }
    }
}
