//! Values. They live in an arena that is emptied after each declaration, and are freely shared.

use std::cell::Cell;

use crate::resolve::{GlobalId, HoleId, Level, Levels, LocalId, ModuleId, TermId};
use crate::syntax::Literal;

pub type Value<'a> = &'a Node<'a>;

/// Arguments are filled in one by one, while the types of later parameters see the earlier ones.
pub type Values<'a> = &'a [Cell<Value<'a>>];

#[derive(Clone, Copy)]
pub enum Node<'a> {
    Type,
    Literal(&'a Literal),
    Var(&'a Var<'a>),
    /// A type, a producer, an extern or an opaque `let`.
    Call {
        head: GlobalId,
        args: Values<'a>,
    },
    Comatch(&'a Closure<'a>),
    Stuck(&'a Stuck<'a>),
    /// `var <- action; rest`. Nothing ever runs it, so `var` is never replaced.
    Bind {
        var: &'a Var<'a>,
        action: Value<'a>,
        rest: Value<'a>,
    },
    /// A metavariable, applied to the variables in its scope.
    Hole {
        id: HoleId,
        env: &'a Env<'a>,
    },
    /// A call that the user wrote, beside what it reduces to, so that it can be shown as written.
    Unfolded {
        folded: Value<'a>,
        result: Value<'a>,
    },
    Wrapped(&'a Wrapper<'a>),
    /// Follows from an error that is reported elsewhere, or is an argument that no type needs.
    Unknown,
}

impl<'a> Node<'a> {
    pub fn as_var(&self) -> Option<&'a Var<'a>> {
        if let Node::Var(var) = self { Some(var) } else { None }
    }

    pub fn is_stuck_match(&self) -> bool {
        matches!(self, Node::Stuck(stuck) if matches!(stuck.consumer, Callee::Local(_)))
    }

    /// The receiver, if there is one, and the call or closure, on whichever side of a cell it is.
    pub fn as_application(&self) -> Option<(Option<Value<'a>>, Callee<'a>)> {
        match *self {
            Node::Call { head, args } => Some((None, Callee::Global { head, args })),
            Node::Comatch(closure) => Some((None, Callee::Local(closure))),
            Node::Stuck(stuck) => Some((Some(stuck.receiver), stuck.consumer)),
            _ => None,
        }
    }
}

/// An annotation or a `do` around a value. It means nothing, but `pol` can stumble over it.
#[derive(Clone, Copy)]
pub struct Wrapper<'a> {
    pub value: Value<'a>,
    pub is_block: bool,
    pub module: ModuleId,
    pub term: TermId,
    pub env: Env<'a>,
}

/// A variable. Two are the same only if they have the same address.
pub struct Var<'a> {
    /// `_` if it has none.
    pub name: &'a str,
    /// What to call it if it has no name.
    pub hint: &'a str,
    /// Its de Bruijn level in the scope that it was last added to. Quoting tests that it is still there.
    pub level: Cell<Level>,
    /// The value that the unifiers of the enclosing cases give it. Every value that mentions the
    /// variable sees this, so nothing is substituted.
    pub refinement: Cell<Option<Refinement<'a>>>,
}

#[derive(Clone, Copy)]
pub struct Refinement<'a> {
    pub value: Value<'a>,
    /// It takes a function to be injective, so it need not hold when the program runs.
    pub assumed: bool,
}

/// Makes some refinements hold, until they are given to [`undo`].
pub fn apply<'a>(refinements: &[(&'a Var<'a>, Refinement<'a>)]) {
    for (var, refinement) in refinements {
        debug_assert!(var.refinement.get().is_none(), "a unifier solves only unsolved variables");
        var.refinement.set(Some(*refinement));
    }
}

pub fn undo<'a>(refinements: &[(&'a Var<'a>, Refinement<'a>)]) {
    for (var, _) in refinements {
        var.refinement.set(None);
    }
}

/// A local match or comatch: its identity, and the values that it captures.
#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pub id: LocalId,
    pub env: Env<'a>,
}

/// A neutral value: a consumer whose receiver is no producer yet. The chain of receivers is its spine.
#[derive(Clone, Copy)]
pub struct Stuck<'a> {
    pub receiver: Value<'a>,
    pub consumer: Callee<'a>,
    /// The head of the spine. Only refining it can make progress.
    pub blocker: Value<'a>,
}

/// One side of a cell: a global with its arguments, or a local match or comatch.
#[derive(Clone, Copy)]
pub enum Callee<'a> {
    Global { head: GlobalId, args: Values<'a> },
    Local(&'a Closure<'a>),
}

/// The values of the variables in scope.
pub type Env<'a> = Levels<'a, Cell<Value<'a>>>;

impl<'a> Env<'a> {
    pub fn get(&self, level: Level) -> Value<'a> {
        self.at(level).map_or(&Node::Unknown, Cell::get)
    }

    /// Every value, the innermost first.
    pub fn all(self) -> impl Iterator<Item = Value<'a>> {
        let frames = std::iter::successors(Some(self), |env| Some(env.outer?.levels));
        frames.flat_map(|env| env.values.iter().rev().map(Cell::get))
    }
}
