//! What the cursor is on.

use crate::program::Program;
use crate::resolve::{Extent, GlobalId, Lookup, Module, TermId, TermKind, Variables};
use crate::source::Span;
use crate::syntax::TokenKind;

#[derive(Clone, Copy)]
pub enum Target {
    /// Where it is declared, matched or called. Only a call is a term.
    Global(GlobalId, Option<TermId>),
    /// Where it is bound or used. For a binder, the term is its first use.
    Variable { binder: Span, term: Option<TermId> },
    /// The name of a named argument.
    Parameter(GlobalId, usize),
    /// A hole, a literal, or the keyword of a match or comatch.
    Term(TermId),
}

/// A cursor stands between characters, so it is on a span at either of its ends too.
pub fn touches(span: Span, offset: u32) -> bool {
    span.contains(Span::at(offset))
}

pub fn overlaps(one: Span, other: Span) -> bool {
    one.start <= other.end && other.start <= one.end
}

/// The word at an offset. Between two, it is the one that starts there.
pub fn target(program: &Program, module: &Module, offset: u32) -> Option<(Span, Target)> {
    let extent = &module.extents[module.extent_at(offset)?];
    let mut all = names(module, extent);
    all.extend(terms(module, extent));
    all.extend(
        unfinished_calls(program, module).map(|(name, id)| (name, Target::Global(id, None))),
    );
    all.retain(|(span, _)| !span.is_empty() && touches(*span, offset));
    let variable = variable(module, extent, offset);
    all.into_iter().chain(variable).min_by_key(|(span, _)| span.end == offset)
}

/// The names of the calls whose arguments do not fit, and what they mean. Such a call keeps only
/// its parts, so its name is the one before the first part, or else the one after that.
pub fn unfinished_calls(
    program: &Program,
    module: &Module,
) -> impl Iterator<Item = (Span, GlobalId)> {
    module.invalid_call_parts.iter().filter_map(|(&call, parts)| {
        let (call, tokens) = (module.term(call).span, module.parsed.tokens());
        let first = parts.first().map_or(Span::at(call.end), |&it| module.term(it).span);
        let name_in = |span| tokens.within(span).code().find(|it| it.kind == TokenKind::Name);
        let name = name_in(Span::new(call.start, first.start))
            .or_else(|| name_in(Span::new(first.end, call.end)))
            .filter(|name| parts.iter().all(|&it| !module.term(it).span.contains(name.span)))?;
        match module.lookup(program, tokens.spelling(name)) {
            Lookup::Found(id) => Some((name.span, id)),
            _ => None,
        }
    })
}

/// The names that are no terms.
fn names(module: &Module, extent: &Extent) -> Vec<(Span, Target)> {
    let global = |index: u32| &module.globals[index as usize];
    let declared = extent.globals.clone().map(|at| (global(at).name, Some(module.global_id(at))));
    let defined = module.globals_of(extent).iter().filter_map(|global| global.cases());
    let lists = defined.chain(extent.locals.clone().map(|at| &module.locals[at as usize].cases));
    let matched = lists.flat_map(|cases| &cases.items).map(|case| (case.name, case.member));
    let operators = module
        .operators
        .iter()
        .flat_map(|it| [(it.symbol, it.target), (it.target_name, it.target)]);
    let globals = declared.chain(matched).chain(operators);
    let labels = module.named_args.iter();
    (globals.filter_map(|(span, id)| Some((span, Target::Global(id?, None)))))
        .chain(labels.map(|it| (it.span, Target::Parameter(it.head, it.param as usize))))
        .collect()
}

/// Outer ones first, since all the terms of a numeral have one span.
fn terms(module: &Module, extent: &Extent) -> impl Iterator<Item = (Span, Target)> {
    extent.terms.clone().rev().map(TermId).filter_map(|id| {
        let term = module.term(id);
        match term.kind {
            TermKind::Call { head, name, .. } if !name.is_empty() => {
                Some((name, Target::Global(head, Some(id))))
            }
            TermKind::Call { .. } | TermKind::Literal { .. } | TermKind::Hole(_) => {
                Some((term.span, Target::Term(id)))
            }
            TermKind::Local { index, .. } => {
                let span = module.locals[index as usize].span;
                let mut openings = ["match", "comatch", "\\"].into_iter();
                let opening = openings.find(|it| module.text(span).starts_with(it))?;
                Some((Span::new(span.start, span.start + opening.len() as u32), Target::Term(id)))
            }
            _ => None,
        }
    })
}

fn variable(module: &Module, extent: &Extent, offset: u32) -> Option<(Span, Target)> {
    let Variables { binders, uses } = Variables::of(module, extent);
    if let Some(&(id, binder)) = uses.iter().find(|(id, _)| touches(module.term(*id).span, offset))
    {
        return Some((module.term(id).span, Target::Variable { binder, term: Some(id) }));
    }
    let binder = binders.into_iter().find(|&it| !it.is_empty() && touches(it, offset))?;
    let term = uses.iter().find(|(_, of)| *of == binder).map(|(id, _)| *id);
    Some((binder, Target::Variable { binder, term }))
}
