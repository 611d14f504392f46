//! One view of both what was written and what the checker inferred, with variables replaced by
//! symbols that the two sides share.

use bumpalo::Bump;

use super::Side;
use crate::resolve::{
    Frame, GlobalId, HoleId, HoleKind, Level, Levels, LocalId, Module, Normal, TermId, TermKind,
};
use crate::source::deep;

#[derive(Clone, Copy)]
pub enum Expr<'a> {
    Symbol(u32),
    Written(Side, &'a Module, TermId, Scope<'a>),
    Inferred(&'a Shape<'a>),
}

/// The outermost form of an [`Expr`].
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Symbol(u32),
    Type,
    /// As text, with its type if it was written.
    Literal(&'a str, Option<(Side, GlobalId)>),
    Call(Call<'a>),
    Local(Local<'a>),
    Hole(Hole<'a>),
    /// A hole with no solution, inside the solution of another.
    Unsolved,
    /// Stands for the body of a case that should be there and is not.
    Missing,
    /// Any other form: its parts, of which the last is under one more binder if it `binds`.
    Other {
        form: Form,
        parts: &'a [Expr<'a>],
        binds: bool,
    },
    /// Equal to nothing.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Let,
    Do,
    Bind,
    Annotated,
}

#[derive(Clone, Copy)]
pub struct Call<'a> {
    pub side: Side,
    pub head: GlobalId,
    pub receiver: Option<Expr<'a>>,
    pub args: &'a [Expr<'a>],
}

#[derive(Clone, Copy)]
pub struct Hole<'a> {
    pub side: Side,
    pub id: HoleId,
    pub scope: Scope<'a>,
    /// Whether it is `?`, and not `_` or an implicit argument.
    pub is_open: bool,
}

#[derive(Clone, Copy)]
pub struct Local<'a> {
    pub side: Side,
    pub id: LocalId,
    pub scrutinee: Option<Expr<'a>>,
    pub scope: Scope<'a>,
    /// Whether this is the place where it stands in the text.
    pub is_written: bool,
}

/// What the variables stand for, by level.
#[derive(Clone, Copy, Default)]
pub struct Scope<'a>(Option<&'a Frame<'a, Expr<'a>>>);

pub const UNKNOWN: Expr = Expr::Inferred(&Shape::Unknown);

impl<'a> Scope<'a> {
    pub fn with(self, arena: &'a Bump, values: &'a [Expr<'a>]) -> Self {
        if values.is_empty() {
            return self;
        }
        let first = self.0.map_or(0, |frame| frame.levels.depth());
        Self(Some(arena.alloc(Frame::new(Levels { first, values, outer: self.0 }))))
    }

    pub fn get(self, level: Level) -> Expr<'a> {
        self.0.and_then(|frame| frame.levels.at(level)).copied().unwrap_or(UNKNOWN)
    }
}

impl<'a> Expr<'a> {
    /// The same text, with more variables in scope.
    pub fn under(self, arena: &'a Bump, values: &'a [Self]) -> Self {
        match self {
            Self::Written(side, module, term, scope) => {
                Self::Written(side, module, term, scope.with(arena, values))
            }
            _ => self,
        }
    }

    pub fn shape(self, arena: &'a Bump) -> Shape<'a> {
        let (side, module, term, scope) = match self {
            Self::Symbol(symbol) => return Shape::Symbol(symbol),
            Self::Inferred(shape) => return *shape,
            Self::Written(side, module, term, scope) => (side, module, term, scope),
        };
        let part = |term| Self::Written(side, module, term, scope);
        let parts =
            |terms: &[TermId]| &*arena.alloc_slice_fill_iter(terms.iter().map(|&term| part(term)));
        let other =
            |form, terms: &[TermId], binds| Shape::Other { form, parts: parts(terms), binds };
        match module.term(term).kind {
            TermKind::Type => Shape::Type,
            TermKind::Var(level) => deep(|| scope.get(level).shape(arena)),
            TermKind::Literal { ref value, ty } => {
                Shape::Literal(arena.alloc_str(&value.to_string()), Some((side, ty)))
            }
            TermKind::Call { head, receiver, args, .. } => Shape::Call(Call {
                side,
                head,
                receiver: receiver.map(part),
                args: parts(module.args(args)),
            }),
            TermKind::Local { index, scrutinee } => {
                let id = LocalId { module: module.id, index };
                Shape::Local(Local {
                    side,
                    id,
                    scrutinee: scrutinee.map(part),
                    scope,
                    is_written: true,
                })
            }
            TermKind::Let { ty: Some(ty), value, body, .. } => {
                other(Form::Let, &[ty, value, body], true)
            }
            TermKind::Let { ty: None, value, body, .. } => other(Form::Let, &[value, body], true),
            TermKind::Do { body } => other(Form::Do, &[body], false),
            TermKind::Bind { value, body, .. } => other(Form::Bind, &[value, body], true),
            TermKind::Annotated { value, ty } => other(Form::Annotated, &[value, ty], false),
            TermKind::Hole(index) => {
                let is_open = matches!(module.holes[index as usize].kind, HoleKind::Open);
                Shape::Hole(Hole { side, id: HoleId { module: module.id, index }, scope, is_open })
            }
            TermKind::Invalid => Shape::Unknown,
        }
    }

    pub fn inferred(arena: &'a Bump, side: Side, normal: &Normal, scope: Scope<'a>) -> Self {
        let part = |normal: &Normal| deep(|| Self::inferred(arena, side, normal, scope));
        Self::Inferred(arena.alloc(match normal {
            Normal::Var(level) => return scope.get(*level),
            Normal::Type => Shape::Type,
            Normal::Literal(literal) => Shape::Literal(arena.alloc_str(&literal.to_string()), None),
            Normal::Call { head, receiver, args } => {
                let args: Vec<Self> = args.iter().map(part).collect();
                Shape::Call(Call {
                    side,
                    head: *head,
                    receiver: receiver.as_deref().map(part),
                    args: arena.alloc_slice_copy(&args),
                })
            }
            Normal::Local { id, scrutinee, captured } => {
                let depth =
                    captured.iter().map(|(level, _)| *level as usize + 1).max().unwrap_or(0);
                let values = arena.alloc_slice_fill_copy(depth, UNKNOWN);
                for (level, value) in captured {
                    values[*level as usize] = part(value);
                }
                let scope = Scope::default().with(arena, values);
                Shape::Local(Local {
                    side,
                    id: *id,
                    scrutinee: scrutinee.as_deref().map(part),
                    scope,
                    is_written: false,
                })
            }
            Normal::Hole { .. } => Shape::Unsolved,
            Normal::Bind { .. } | Normal::Cases { .. } | Normal::Unknown => Shape::Unknown,
        }))
    }
}

impl<'a> Local<'a> {
    /// The scope in which its cases bind their variables, given that it stands at `depth`.
    pub fn scope_at(&self, arena: &'a Bump, depth: Level) -> Scope<'a> {
        if self.is_written {
            return self.scope;
        }
        Scope::default()
            .with(arena, arena.alloc_slice_fill_iter((0..depth).map(|level| self.scope.get(level))))
    }
}
