//! What the place of a term allows: which forms need parentheses there, and which need a type.

use rustc_hash::FxHashSet;

use crate::program::Program;
use crate::resolve::{Module, Modules, Notation, TermId, TermKind};
use crate::source::Span;
use crate::syntax::TokenKind;

/// How loosely an expression holds together, in the order of the grammar.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Chain,
    Operation,
    /// An annotation too.
    Lambda,
    Let,
}

impl Form {
    pub fn of(program: &Program, module: &Module, term: TermId) -> Self {
        match module.term(term).kind {
            TermKind::Call { head, name, .. }
                if !name.is_empty() && module.text(name) != program.name(head) =>
            {
                Self::Operation
            }
            TermKind::Local { index, .. }
                if module.locals[index as usize].notation != Notation::Braces =>
            {
                Self::Lambda
            }
            TermKind::Annotated { .. } => Self::Lambda,
            TermKind::Let { .. } => Self::Let,
            _ => Self::Chain,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Site {
    /// The loosest form that can stand there without parentheses.
    pub allows: Form,
    /// Whether it is all that a pair of parentheses holds.
    pub is_enclosed: bool,
    /// Whether the checker has no type to give to the term.
    pub is_inferred: bool,
}

impl Site {
    /// A site of our own making, at which a type is known.
    pub const fn allowing(allows: Form) -> Self {
        Self { allows, is_enclosed: false, is_inferred: false }
    }

    /// The tokens on either side decide, since terms do not record their parentheses.
    pub fn of(module: &Module, span: Span, is_inferred: bool) -> Self {
        let tokens = module.parsed.tokens();
        let [before, after] =
            [tokens.code_before(span.start), tokens.code_from(span.end)].map(|token| match token {
                Some(token) if token.kind == TokenKind::Operator => "+",
                _ => token.map_or("", |token| tokens.spelling(token)),
            });
        let allows = match (before, after) {
            (_, "." | ":" | "+") => Form::Chain,
            ("+", _) => Form::Operation,
            // In a `do` block, the `let` would become a statement and cover the later ones.
            ("{" | ";", ";") => Form::Lambda,
            ("(" | "," | "=>" | "{" | ";", _) => Form::Let,
            _ => Form::Lambda,
        };
        Self { allows, is_enclosed: (before, after) == ("(", ")"), is_inferred }
    }
}

/// The terms of a declaration whose types are inferred. All others are checked against a type.
pub fn inferred_terms(module: &Module, at: usize) -> FxHashSet<TermId> {
    let extent = &module.extents[at];
    let consumers = module.globals_of(extent).iter().filter(|it| it.receiver.is_some());
    let mut inferred: FxHashSet<TermId> =
        consumers.filter_map(|it| it.result).chain(module.main).collect();
    // A term comes after its parts, so this meets it before them.
    for id in extent.terms.clone().rev().map(TermId) {
        let is_inferred = inferred.contains(&id);
        let (always, inherits) = match module.term(id).kind {
            TermKind::Local { scrutinee, .. } => (scrutinee, None),
            TermKind::Let { ty, value, body, .. } => (ty.is_none().then_some(value), Some(body)),
            TermKind::Bind { value, body, .. } => (Some(value), Some(body)),
            TermKind::Do { body } => (None, Some(body)),
            _ => (None, None),
        };
        inferred.extend(always.into_iter().chain(inherits.filter(|_| is_inferred)));
    }
    inferred
}
