//! The cases that a definition, match or comatch still lacks.

use super::item::{Completion, case_snippet};
use crate::ide::category::Category;
use crate::ide::nesting::{Contents, Nesting};
use crate::ide::signature::docs;
use crate::ide::sketch::Sketch;
use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules, Role};
use crate::source::{Dialect, Span};

/// `None` unless the word at the cursor starts a pattern.
pub fn completions(program: &Program, host: &Module, nesting: &Nesting) -> Option<Vec<Completion>> {
    let bracket = nesting.innermost();
    let is_lambda = nesting.back(1) == "\\";
    let lead = usize::from(is_lambda || nesting.back(1) == ".");
    let starts_case =
        bracket.contents == Contents::Cases && bracket.last_item() + lead == nesting.before;
    if is_lambda && host.dialect() == Dialect::Paper {
        return Some(Vec::new());
    } else if !is_lambda && !starts_case {
        return None;
    }
    let sketch =
        Sketch::new(program, host, nesting, lead, if is_lambda { "comatch {}" } else { "" });
    let others = if is_lambda { Vec::new() } else { nesting.other_cases() };
    let Some(missing) = sketch.missing_cases() else { return Some(guesses(&sketch, &others)) };
    let items = missing.iter().filter_map(|case| {
        let name = case.trim_start_matches('.').split(['(', ' ']).next()?;
        let item = member(&sketch, sketch.lookup(name).filter(|_| !others.contains(&name))?)?;
        let case = if lead > 0 { case.trim_start_matches('.') } else { case };
        Some(whole_case(nesting, item, case, is_lambda))
    });
    Some(items.collect())
}

/// Writes out the pattern and a body, unless the text goes on with its own.
fn whole_case(nesting: &Nesting, item: Completion, case: &str, is_lambda: bool) -> Completion {
    let item = Completion { detail: Some(case.to_owned()), ..item };
    let next = nesting.text(nesting.after());
    if matches!(next, "(" | "=>" | "absurd") {
        return item;
    }
    let next_start = nesting.tokens.get(nesting.after()).map_or(0, |token| token.span.start);
    let gap =
        nesting.parsed.source.slice(Span::new(nesting.word.end, next_start.max(nesting.word.end)));
    let is_last_on_line = next == "}" && !gap.contains('\n');
    let comma = if is_lambda || is_last_on_line || next == "," { "" } else { "," };
    let snippet = Some(case_snippet(0, case) + comma);
    Completion { text: format!("{case}{comma}"), snippet, ..item }
}

/// When an error hides the type, the other cases may tell it. If not, any member could be meant.
fn guesses(sketch: &Sketch, others: &[&str]) -> Vec<Completion> {
    let owner = |id: GlobalId| match sketch.program.global(id).role {
        Role::Member { of, .. } => Some(of),
        _ => None,
    };
    let ty = others.iter().find_map(|name| owner(sketch.lookup(name)?));
    let members = sketch.globals(|name| !others.contains(&name));
    let members = members.filter(|&id| owner(id).is_some_and(|of| ty.is_none_or(|ty| ty == of)));
    members.filter_map(|id| member(sketch, id)).collect()
}

fn member(sketch: &Sketch, id: GlobalId) -> Option<Completion> {
    let program = &sketch.program;
    let item = Completion::word(program.name(id), Category::of(program, id)?);
    Some(Completion { docs: docs(program, id), ..item })
}
