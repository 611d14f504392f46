//! Filling a `?` with a match on a variable, or with a comatch.

use super::cases;
use super::offer::{Action, Offer};
use crate::check::{Head, Situation};
use crate::ide::analysis::Analysis;
use crate::ide::cursor::touches;
use crate::program::Program;
use crate::resolve::{HoleKind, Module, Modules, TermId, TermKind};
use crate::source::{Change, Memory, Span};
use crate::syntax::Polarity;

pub fn offers(analysis: Analysis, module: &Module, selection: Span) -> Vec<Offer> {
    let Some((hole, situation)) = hole_at(analysis.program, module, selection.start) else {
        return Vec::new();
    };
    let is = |head: Head, polarity| matches!(head, Head::Global(ty) if analysis.program.polarity(ty) == Some(polarity));
    // Neither a match nor a comatch can stand where its type would have to be inferred.
    let Some(goal) = situation.expected else { return Vec::new() };
    let comatch = is(goal.head, Polarity::Codata)
        .then(|| Action::StartComatch { start: hole.start }.titled("Start a comatch".to_owned()));
    let variables = situation.variables.into_iter().filter(|it| is(it.ty.head, Polarity::Data));
    let splits = variables.map(|variable| {
        let title = format!("Split on `{}`", variable.name);
        Action::Split { start: hole.start, variable: variable.name }.titled(title)
    });
    comatch.into_iter().chain(splits).collect()
}

/// A match does not refine its scrutinee, so a goal that mentions the variable becomes the motive.
pub fn split(analysis: Analysis, module: &Module, start: u32, name: &str) -> Option<Change> {
    let (hole, situation) = hole_at(analysis.program, module, start)?;
    let variable = situation.variables.iter().find(|it| it.name == name)?;
    let plain = filled(analysis, module, hole, &format!("{name}.match"))?;
    let goal = situation.expected.as_ref().filter(|_| variable.is_in_goal);
    let refining = goal.and_then(|goal| {
        filled(analysis, module, hole, &format!("{name}.match as {name} => {}", goal.text))
    });
    // A goal cannot always be written down: it may mention what has no name here.
    Some(refining.filter(|it| it.errors <= plain.errors).unwrap_or(plain).change)
}

pub fn start_comatch(analysis: Analysis, module: &Module, start: u32) -> Option<Change> {
    let (hole, _) = hole_at(analysis.program, module, start)?;
    Some(filled(analysis, module, hole, "comatch")?.change)
}

fn hole_at(program: &Program, module: &Module, offset: u32) -> Option<(Span, Situation)> {
    let terms = module.extents[module.extent_at(offset)?].terms.clone();
    let id = terms.map(TermId).find(|&id| {
        let term = module.term(id);
        matches!(term.kind, TermKind::Hole(at) if matches!(module.holes[at as usize].kind, HoleKind::Open))
            && !term.span.is_empty()
            && touches(term.span, offset)
    })?;
    Some((module.term(id).span, program.world(module.id).situation(id)?))
}

struct Filled {
    change: Change,
    /// How many the module has while the braces are still empty.
    errors: usize,
}

/// Puts `opening` and empty braces in the hole, and lets the checker say which cases they need.
fn filled(analysis: Analysis, module: &Module, hole: Span, opening: &str) -> Option<Filled> {
    let before = module.source().clone();
    let mut text = before.text.clone();
    text.replace_range(hole.range(), &format!("{opening} {{}}"));
    let files = Memory::over(analysis.files).with([before.with_text(text)]);
    let program = &analysis.program.reload(&files, &files.paths());
    let module = program.at(&before.path)?;
    let syntax_errors = module.parsed.errors.len();
    Analysis { program, ..analysis }.mended(module, |analysis, module| {
        let added = cases::add(analysis, module, hole.start + opening.len() as u32 + 1);
        let after = added.map_or_else(|| module.source().text.clone(), |change| change.after);
        let found = analysis.program.diagnostics_of(module.id);
        let errors = syntax_errors + found.iter().filter(|it| it.is_error()).count();
        Some(Filled { change: Change { before, after }, errors })
    })
}
