//! Filling a `?` with a match on a variable, or with a comatch.

use super::cases;
use super::offer::{Action, Failure, Offer, Outcome, only};
use crate::check::{Head, Situation};
use crate::ide::analysis::Analysis;
use crate::ide::cursor::touches;
use crate::program::Program;
use crate::resolve::{HoleKind, Module, Modules, TermId, TermKind};
use crate::source::{Change, Diagnostic, Memory, Span};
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
pub fn split(analysis: Analysis, module: &Module, start: u32, name: &str) -> Outcome {
    let (hole, situation) = hole_at(analysis.program, module, start).ok_or(Failure::Outdated)?;
    let variable =
        situation.variables.iter().find(|it| it.name == name).ok_or(Failure::Outdated)?;
    let short_goal = situation.expected.map(|goal| goal.text);
    let mut goals = Vec::from_iter(short_goal.into_iter().chain(situation.explicit_goal));
    goals.dedup();
    let motives = goals.iter().filter(|_| variable.is_in_goal);
    let mut refining = motives
        .map(|goal| filled(analysis, module, hole, &format!("{name}.match as {name} => {goal}")));
    // A goal cannot always be written down: it may mention what has no name here.
    let plain = || filled(analysis, module, hole, &format!("{name}.match"));
    refining.find(Result::is_ok).unwrap_or_else(plain)
}

pub fn start_comatch(analysis: Analysis, module: &Module, start: u32) -> Outcome {
    let (hole, _) = hole_at(analysis.program, module, start).ok_or(Failure::Outdated)?;
    filled(analysis, module, hole, "comatch")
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

/// Puts `opening` and empty braces in the hole, and lets the checker say which cases they need.
/// A result with a new error is refused.
fn filled(analysis: Analysis, module: &Module, hole: Span, opening: &str) -> Outcome {
    let before = module.source().clone();
    let mut text = before.text.clone();
    text.replace_range(hole.range(), &format!("{opening} {{}}"));
    let braces = hole.start + opening.len() as u32 + 1;
    let added = with_text(analysis, module, &text, |analysis, module| {
        cases::add(analysis, module, braces)
    })?;
    let after = added.map_or(text, |change| change.after);
    let added = new_errors(errors(analysis, module), with_text(analysis, module, &after, errors)?);
    match added.is_empty() {
        true => only(Some(Change { before, after })),
        false => Err(Failure::Refused(added)),
    }
}

/// Runs a feature on the module as it would be with another text.
fn with_text<T>(
    analysis: Analysis,
    module: &Module,
    text: &str,
    feature: impl FnOnce(Analysis, &Module) -> T,
) -> Result<T, Failure> {
    let source = module.source();
    let files = Memory::over(analysis.files).with([source.with_text(text.to_owned())]);
    let program = &analysis.program.reload(&files, &files.paths());
    let module = program.at(&source.path).ok_or(Failure::Outdated)?;
    Ok(Analysis { program, ..analysis }.mended(module, feature))
}

fn errors(analysis: Analysis, module: &Module) -> Vec<Diagnostic> {
    analysis.program.diagnostics_of(module.id).into_iter().filter(Diagnostic::is_error).collect()
}

/// An edit moves the old errors and may reword them, so each one excuses an error of its kind.
fn new_errors(old: Vec<Diagnostic>, mut new: Vec<Diagnostic>) -> Vec<Diagnostic> {
    for error in old {
        let same = new.iter().position(|it| it.code == error.code && it.message == error.message);
        if let Some(at) = same.or_else(|| new.iter().position(|it| it.code == error.code)) {
            new.remove(at);
        }
    }
    new
}
