//! Copying a tree to where its text now stands, after edits before it or inside it.

use super::tree::*;
use crate::source::{Span, deep};

/// How many bytes further on each offset lies.
#[derive(Clone, Copy, Default)]
pub struct Shift<'a> {
    pub first: i32,
    /// The offsets from which on another distance holds, in order.
    pub later: &'a [(u32, i32)],
}

impl Shift<'_> {
    /// The same for the offsets in a span, which is quicker to ask.
    pub fn within(self, span: Span) -> Self {
        let (start, end) = (self.passed(span.start), self.passed(span.end));
        Self { first: self.after(start), later: &self.later[start..end] }
    }

    fn of(self, offset: u32) -> u32 {
        offset.wrapping_add_signed(self.after(self.passed(offset)))
    }

    /// How many of the `later` distances have begun at an offset.
    fn passed(self, offset: u32) -> usize {
        self.later.partition_point(|&(from, _)| from <= offset)
    }

    /// The distance that holds once so many have begun.
    fn after(self, passed: usize) -> i32 {
        self.later[..passed].last().map_or(self.first, |&(_, by)| by)
    }
}

pub trait Moved {
    /// A copy with every span shifted.
    fn moved(&self, by: Shift) -> Self;
}

impl Moved for Span {
    fn moved(&self, by: Shift) -> Self {
        Self::new(by.of(self.start), by.of(self.end))
    }
}

impl<T: Moved> Moved for Option<T> {
    fn moved(&self, by: Shift) -> Self {
        self.as_ref().map(|inner| inner.moved(by))
    }
}

impl<T: Moved> Moved for Box<T> {
    fn moved(&self, by: Shift) -> Self {
        Box::new((**self).moved(by))
    }
}

impl<T: Moved> Moved for Vec<T> {
    fn moved(&self, by: Shift) -> Self {
        self.iter().map(|item| item.moved(by)).collect()
    }
}

impl<T: Moved> Moved for List<T> {
    fn moved(&self, by: Shift) -> Self {
        Self { span: self.span.moved(by), items: self.items.moved(by) }
    }
}

impl Moved for (Span, Expr) {
    fn moved(&self, by: Shift) -> Self {
        (self.0.moved(by), self.1.moved(by))
    }
}

impl Moved for Expr {
    fn moved(&self, by: Shift) -> Self {
        Self { span: self.span.moved(by), kind: deep(|| self.kind.moved(by)) }
    }
}

macro_rules! without_spans {
    ($($name:ty),*) => {$(
        impl Moved for $name {
            fn moved(&self, _: Shift) -> Self {
                self.to_owned()
            }
        }
    )*};
}

macro_rules! structs {
    ($($name:ident { $($field:ident),* })*) => {$(
        impl Moved for $name {
            fn moved(&self, by: Shift) -> Self {
                Self { $($field: self.$field.moved(by)),* }
            }
        }
    )*};
}

macro_rules! enums {
    ($($name:ident { $($variant:ident $(($inner:ident))? $({ $($field:ident),* })?,)* })*) => {$(
        impl Moved for $name {
            fn moved(&self, by: Shift) -> Self {
                match self {$(
                    Self::$variant $(($inner))? $({ $($field),* })? => {
                        Self::$variant $(($inner.moved(by)))? $({ $($field: $field.moved(by)),* })?
                    }
                )*}
            }
        }
    )*};
}

without_spans!(bool, Polarity, Literal);

structs! {
    Decl { span, docs, attribute, keyword, form }
    Member { span, docs, signature }
    Signature { span, receiver, name, params, result }
    Receiver { span, binder, ty }
    Param { implicit, binders, ty }
    Cases { span, items, rest_absurd }
    Case { span, name, binders, body }
    Call { name, args }
    Arg { name, value }
    Method { receiver, call }
    Match { scrutinee, keyword, label, motive, cases }
    Comatch { label, cases }
    Binding { binder, ty, value }
}

enums! {
    Form {
        Type { polarity, signature, members },
        Definition { polarity, signature, cases },
        Let { signature, body },
        Extern { signature },
        Infix { pattern, target },
        Note { name },
    }
    ExprKind {
        Call(call),
        Method(method),
        Match(local),
        Comatch(local),
        Lambda(case),
        PaperLambda { binder, body },
        Let { binding, body },
        Do { statements, last },
        Annotated { value, ty },
        Operators { first, rest },
        Parens(inner),
        Literal(literal),
        Infer,
        Hole,
    }
    Statement {
        Let(binding),
        Bind { binder, value },
    }
}
