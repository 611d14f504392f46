//! One version of a piece: its text, with marks where the text depends on the place that it has.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::catalog::EntityId;
use crate::resolve::{LocalId, Module};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct PieceId(pub u32);

/// A variable, which is the same in every version and for either polarity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    /// The piece that binds it, or whose signature or pattern does.
    pub piece: PieceId,
    pub name: Name,
}

/// Which variable of a piece it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    /// With its number from [`Entity::params`](super::catalog::Entity::params).
    Param(EntityId, u32),
    /// A self parameter, or the variable of a motive.
    Receiver,
    /// Bound by `let` or `<-`.
    Bound(u32),
}

#[derive(Clone, Copy, Debug)]
pub enum Mark {
    Binder(Span, Variable),
    Enter(Variable),
    Leave(usize),
    Use(Span, Variable),
    /// The name in a named argument.
    Label(Span, EntityId, u32),
    /// The name of a global. `call` runs to the end of its arguments, which have `marks` marks.
    Call {
        name: Span,
        callee: EntityId,
        call: Span,
        marks: usize,
    },
    /// A declaration that the text needs and does not name, as an operator does.
    Need(EntityId),
    /// A match without its scrutinee, or a comatch with its parentheses.
    Local(Span, LocalId),
}

/// A stretch of a template that is merged as a whole.
#[derive(Clone, Debug)]
pub struct Segment {
    pub span: Span,
    pub marks: Range<usize>,
}

pub struct Template<'a> {
    pub piece: PieceId,
    pub module: &'a Module,
    /// For a cell, what follows the `=>`. It is empty for an absurd one.
    pub span: Span,
    /// All of `span` but a receiver or result type that a member may leave out.
    pub kept: Span,
    /// In the order of the text. The variables that have not left stay in scope to the end.
    pub marks: Vec<Mark>,
    /// One for each statement, or else one for all that is kept.
    pub segments: Vec<Segment>,
    /// How many arguments it leaves to inference.
    pub inferred: usize,
    /// What this version calls the variables.
    pub names: FxHashMap<Name, &'a str>,
}

impl Mark {
    pub fn span(self) -> Option<Span> {
        match self {
            Self::Binder(span, _)
            | Self::Use(span, _)
            | Self::Label(span, ..)
            | Self::Call { name: span, .. }
            | Self::Local(span, _) => Some(span),
            Self::Enter(_) | Self::Leave(_) | Self::Need(_) => None,
        }
    }

    pub(super) fn variable_mut(&mut self) -> Option<&mut Variable> {
        match self {
            Self::Binder(_, variable) | Self::Enter(variable) | Self::Use(_, variable) => {
                Some(variable)
            }
            _ => None,
        }
    }
}

impl Template<'_> {
    pub fn is_absurd(&self) -> bool {
        self.span.is_empty()
    }

    pub fn whole(&self) -> Segment {
        Segment { span: self.span, marks: 0..self.marks.len() }
    }
}
