//! Inlay hints: the implicit arguments that the checker has found, where one would write them.

use rustc_hash::FxHashMap;

use super::analysis::Analysis;
use super::cursor::{overlaps, touches};
use crate::program::Program;
use crate::resolve::{HoleKind, Module, Modules, Term, TermId, TermKind};
use crate::source::{Order, Span};

/// A longer argument is cut off, since it would push the code out of sight.
const MOST_LETTERS: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: u32,
    /// With the commas and parentheses that it would need.
    pub text: String,
}

/// The hints in a span, in order.
pub fn hints(analysis: Analysis, module: &Module, span: Span) -> Vec<Hint> {
    analysis.mended(module, |Analysis { program, .. }, module| {
        let mut hints = Vec::new();
        let extents = module.extents.iter();
        for extent in extents.filter(|it| overlaps(it.span, span) && !it.holes.is_empty()) {
            let solutions = program.world(module.id).shown_solutions(extent).into_iter().collect();
            for term in module.terms_of(extent) {
                hints.extend(of_call(program, module, term, &solutions));
            }
        }
        hints.retain(|hint| touches(span, hint.offset));
        // The type of `a b: T` can be read once for each parameter.
        hints.order_by_key(|hint| hint.offset);
        hints.dedup();
        hints
    })
}

fn of_call(
    program: &Program,
    module: &Module,
    term: &Term,
    solutions: &FxHashMap<TermId, String>,
) -> Vec<Hint> {
    let TermKind::Call { head, name, args, .. } = term.kind else { return Vec::new() };
    // An operator has no place for a further argument.
    if module.text(name) != program.name(head) {
        return Vec::new();
    }
    // The solutions that come before each written argument, and after the last.
    let mut gaps = vec![Vec::new()];
    for (at, &arg) in module.args(args).iter().enumerate() {
        let last = gaps.len() - 1;
        match module.term(arg).kind {
            TermKind::Hole(hole)
                if matches!(module.holes[hole as usize].kind, HoleKind::Implicit { .. }) =>
            {
                let label = program.param_name(head, at);
                gaps[last].extend(solutions.get(&arg).map(|it| format!("{label} := {}", cut(it))));
            }
            _ => gaps.push(Vec::new()),
        }
    }
    if gaps.iter().all(Vec::is_empty) {
        return Vec::new();
    }
    let (starts, end) = written_arguments(module, Span::new(name.end, term.span.end));
    let hints = gaps.iter().enumerate().filter(|(_, gap)| !gap.is_empty()).map(|(at, gap)| {
        let (offset, text) = match (starts.get(at), gap.join(", ")) {
            (Some(&start), text) => (start, format!("{text}, ")),
            (None, text) if end == name.end => (end, format!("({text})")),
            (None, text) if starts.is_empty() => (end, text),
            (None, text) => (end, format!(", {text}")),
        };
        Hint { offset, text }
    });
    hints.collect()
}

/// Where each argument of a list in parentheses starts, and where a further one would go.
fn written_arguments(module: &Module, list: Span) -> (Vec<u32>, u32) {
    let tokens = module.parsed.tokens().within(list);
    let (mut starts, mut end, mut depth, mut is_between) = (Vec::new(), list.start, 0, false);
    for token in tokens.code() {
        match (tokens.spelling(token), depth) {
            (")", 1) => break,
            (",", 1) => {
                is_between = true;
                continue;
            }
            ("(" | "{", _) => depth += 1,
            (")" | "}", _) => depth -= 1,
            _ => {}
        }
        starts.extend(is_between.then_some(token.span.start));
        (is_between, end) = (end == list.start, token.span.end);
    }
    (starts, end)
}

fn cut(text: &str) -> String {
    match text.char_indices().nth(MOST_LETTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
