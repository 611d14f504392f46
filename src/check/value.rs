//! Values. They live in an arena that is emptied after each declaration, and are freely shared.

use std::cell::Cell;

use crate::resolve::{GlobalId, HoleId, Level, LocalId};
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
    Hole {
        id: HoleId,
        env: &'a Env<'a>,
    },
    /// A call that the user wrote, beside what it reduces to, so that it can be shown as written.
    Unfolded {
        folded: Value<'a>,
        result: Value<'a>,
    },
    /// Follows from an error that is reported elsewhere, or is an argument that no type needs.
    Unknown,
}

/// A variable is its address.
pub struct Var<'a> {
    /// `_` if it has none.
    pub name: &'a str,
    /// What to call it if it has no name.
    pub hint: &'a str,
    /// Where it probably is in the scope that it is looked for in.
    pub level: Cell<Level>,
    /// What the enclosing cases know it to be. Setting this applies a unifier to everything at once.
    pub refinement: Cell<Option<Refinement<'a>>>,
}

#[derive(Clone, Copy)]
pub struct Refinement<'a> {
    pub value: Value<'a>,
    /// It takes a function to be injective, so it need not hold when the program runs.
    pub assumed: bool,
}

/// A local match or comatch: its identity, and the values that it captures.
#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pub id: LocalId,
    pub env: Env<'a>,
}

/// A consumer whose receiver is no producer yet.
#[derive(Clone, Copy)]
pub struct Stuck<'a> {
    pub receiver: Value<'a>,
    pub consumer: Consumer<'a>,
    /// The innermost receiver. Only refining it can make progress.
    pub blocker: Value<'a>,
}

#[derive(Clone, Copy)]
pub enum Consumer<'a> {
    Method { head: GlobalId, args: Values<'a> },
    Match(&'a Closure<'a>),
}

/// The values of the variables in scope: a chain of frames, each a run of levels.
#[derive(Clone, Copy, Default)]
pub struct Env<'a> {
    pub first: Level,
    pub values: Values<'a>,
    pub outer: Option<&'a Env<'a>>,
}

impl<'a> Env<'a> {
    pub fn of(values: Values<'a>) -> Self {
        Self { first: 0, values, outer: None }
    }

    pub fn depth(&self) -> Level {
        self.first + self.values.len() as Level
    }

    pub fn get(&self, level: Level) -> Value<'a> {
        let mut frame = self;
        while let Some(outer) = frame.outer.filter(|_| level < frame.first) {
            frame = outer;
        }
        frame.values.get(level.wrapping_sub(frame.first) as usize).map_or(&Node::Unknown, Cell::get)
    }
}
