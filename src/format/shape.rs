//! What the layout around an expression needs to know of it.

use super::document::Mark;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A match, comatch or `do`, or lambdas that lead to one.
    Block,
    /// A name with arguments.
    Call,
    /// A method chain, or lambdas that lead to one or to a call.
    Chain,
    Other,
}

/// How a written expression can start on one line and go on in the next. A mark is `None` where
/// all of the expression has to fit.
#[derive(Clone, Copy)]
pub struct Shape {
    pub kind: Kind,
    /// The end of what should be on its first line, such as `x.f(y).match {`.
    pub head: Option<Mark>,
    /// The end of the least that can be, such as `x`.
    pub start: Option<Mark>,
}

impl Shape {
    pub const WHOLE: Self = Self { kind: Kind::Other, head: None, start: None };

    pub fn opened(kind: Kind, opening: Option<Mark>) -> Self {
        Self { kind, head: opening, start: opening }
    }

    pub fn block_head(self) -> Option<Mark> {
        self.head.filter(|_| self.kind == Kind::Block)
    }

    /// The shape of a lambda with this body.
    pub fn under_lambda(self) -> Self {
        match self.kind {
            Kind::Block => self,
            Kind::Call | Kind::Chain => Self { kind: Kind::Chain, ..self },
            Kind::Other => Self::WHOLE,
        }
    }
}
