//! Core terms. Each module keeps its terms in one vector, so they are cheap to build and to drop.

use std::ops::Range;

use super::GlobalId;
use crate::source::{Order, Span};
use crate::syntax::{Literal, Polarity};

/// A de Bruijn level: a variable, counted from the outermost binder of its declaration.
pub type Level = u32;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TermId(pub u32);

/// One term for each parameter, the implicit ones too: a range of `Module::arguments`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Args {
    pub start: u32,
    pub len: u32,
}

#[derive(Debug)]
pub struct Term {
    /// Empty for a term that nobody wrote, such as an inserted implicit argument.
    pub span: Span,
    pub kind: TermKind,
}

#[derive(Debug)]
pub enum TermKind {
    Type,
    Var(Level),
    Literal {
        value: Box<Literal>,
        ty: GlobalId,
    },
    /// A global applied to arguments, with a receiver if it is a consumer. `name` covers the
    /// operator if one was used, and is empty in a numeral.
    Call {
        head: GlobalId,
        name: Span,
        receiver: Option<TermId>,
        args: Args,
    },
    /// A comatch, or a match on its scrutinee. `index` is into `Module::locals`.
    Local {
        index: u32,
        scrutinee: Option<TermId>,
    },
    Let {
        binder: Span,
        ty: Option<TermId>,
        value: TermId,
        body: TermId,
    },
    /// A `do` block, whose statements are nested `Let`s and `Bind`s.
    Do {
        body: TermId,
    },
    /// `binder <- value; body`. A bare statement has an empty binder.
    Bind {
        binder: Span,
        value: TermId,
        body: TermId,
    },
    Annotated {
        value: TermId,
        ty: TermId,
    },
    /// An index into `Module::holes`.
    Hole(u32),
    /// Stands where an error has been reported.
    Invalid,
}

/// One row or column of a type's matrix: the body of a definition, match or comatch.
#[derive(Debug, Default)]
pub struct Cases {
    pub span: Span,
    pub items: Vec<Case>,
    pub rest_absurd: Option<Span>,
    /// Positions in `items`, sorted by member.
    by_member: Box<[u32]>,
    /// The first member, if the others follow it without a gap or a repetition, as they usually do.
    complete_from: Option<GlobalId>,
}

impl Cases {
    pub fn new(span: Span, items: Vec<Case>, rest_absurd: Option<Span>) -> Self {
        let mut by_member: Box<[u32]> = (0..items.len() as u32).collect();
        by_member.order_by_key(|&at| items[at as usize].member);
        let members = || by_member.iter().map(|&at| items[at as usize].member);
        let complete_from = members().next().flatten().filter(|&first| {
            members()
                .zip(first.index..)
                .all(|(member, index)| member == Some(GlobalId { index, ..first }))
        });
        Self { span, items, rest_absurd, by_member, complete_from }
    }

    /// The first case for a constructor or destructor.
    #[inline]
    pub fn get(&self, member: GlobalId) -> Option<&Case> {
        match self.complete_from.filter(|first| first.module == member.module) {
            Some(first) => Some(
                &self.items[*self.by_member.get(member.index.wrapping_sub(first.index) as usize)?
                    as usize],
            ),
            None => self.search(member),
        }
    }

    fn search(&self, member: GlobalId) -> Option<&Case> {
        let at =
            self.by_member.partition_point(|&at| self.items[at as usize].member < Some(member));
        let case = &self.items[*self.by_member.get(at)? as usize];
        (case.member == Some(member)).then_some(case)
    }
}

#[derive(Debug)]
pub struct Case {
    pub span: Span,
    pub name: Span,
    /// `None` if the name is in error.
    pub member: Option<GlobalId>,
    /// Empty spans stand for the two wildcards that `\x. e` implies.
    pub binders: Box<[Span]>,
    /// Where the pattern ends and `=>` or `absurd` follows.
    pub pattern_end: u32,
    /// `None` is `absurd`.
    pub body: Option<TermId>,
}

/// How a local match or comatch was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Braces,
    Lambda,
    PaperLambda,
}

/// A local match (of data) or comatch (of codata). Its index is its identity.
#[derive(Debug)]
pub struct Local {
    pub polarity: Polarity,
    pub notation: Notation,
    /// From the keyword or backslash to the end, so without a match's scrutinee.
    pub span: Span,
    /// With the scrutinee, and the parentheses that hold nothing else.
    pub parenthesized: Span,
    pub label: Option<Span>,
    /// The binder and type of `as x => T`.
    pub motive: Option<(Span, TermId)>,
    pub cases: Cases,
    /// How many variables are in scope, and so the level of the first binder of a case.
    pub depth: Level,
    /// The variables in scope that the motive and the cases name, in order.
    pub free: Box<[Level]>,
    /// The holes inside, which may depend on variables that are not in `free`.
    pub holes: Range<u32>,
}

#[derive(Clone, Copy, Debug)]
pub enum HoleKind {
    /// `?`
    Open,
    /// `_`
    Infer,
    /// The argument for an implicit parameter that a call leaves out.
    Implicit { head: GlobalId, param: u32 },
}

/// A metavariable.
#[derive(Debug)]
pub struct Hole {
    pub kind: HoleKind,
    /// For an implicit argument, the name of the call.
    pub span: Span,
    /// How many variables are in scope.
    pub depth: Level,
}
