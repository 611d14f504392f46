//! The typed tree, shared by both dialects. It keeps all that was written, sugar and parentheses
//! included. Names are spans, and a node's span runs from its first token to its last.

use crate::source::{Span, deep};

#[derive(Clone, Debug)]
pub struct Use {
    pub span: Span,
    /// The string's value, with escapes replaced.
    pub path: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Polarity {
    Data,
    Codata,
}

impl Polarity {
    pub fn flipped(self) -> Self {
        match self {
            Self::Data => Self::Codata,
            Self::Codata => Self::Data,
        }
    }

    /// Whichever of the two belongs to this polarity.
    pub fn pick<T>(self, data: T, codata: T) -> T {
        match self {
            Self::Data => data,
            Self::Codata => codata,
        }
    }

    pub fn keyword(self) -> &'static str {
        self.pick("data", "codata")
    }
}

/// A comma-separated list. The span includes its brackets.
#[derive(Debug)]
pub struct List<T> {
    pub span: Span,
    pub items: Vec<T>,
}

/// The items of a list that may be left out.
pub fn items<T>(list: &Option<List<T>>) -> &[T] {
    list.as_ref().map_or(&[], |list| &list.items)
}

#[derive(Debug)]
pub struct Decl {
    /// From the first doc comment or the attribute, if there is one.
    pub span: Span,
    pub docs: Vec<Span>,
    /// `#[a, b]` with the `#`, or `@hidden`, which has no items.
    pub attribute: Option<List<Span>>,
    pub keyword: Span,
    pub form: Form,
}

#[derive(Debug)]
pub enum Form {
    /// `data` or `codata`. The signature has only a name and parameters.
    Type {
        polarity: Polarity,
        signature: Signature,
        members: List<Member>,
    },
    /// `def`, which is of a data type, or `codef`, which is of a codata type.
    Definition {
        polarity: Polarity,
        signature: Signature,
        cases: Cases,
    },
    Let {
        signature: Signature,
        body: Expr,
    },
    Extern {
        signature: Signature,
    },
    /// `infix pattern := target`, where the pattern is [`ExprKind::Operators`].
    Infix {
        pattern: Expr,
        target: Call,
    },
    Note {
        name: Span,
    },
}

impl Form {
    pub fn signature(&self) -> Option<&Signature> {
        match self {
            Self::Type { signature, .. }
            | Self::Definition { signature, .. }
            | Self::Let { signature, .. }
            | Self::Extern { signature } => Some(signature),
            Self::Infix { .. } | Self::Note { .. } => None,
        }
    }
}

/// A constructor or destructor.
#[derive(Debug)]
pub struct Member {
    /// From the first doc comment, if there is one.
    pub span: Span,
    pub docs: Vec<Span>,
    pub signature: Signature,
}

/// `receiver.name(params): result`, with whichever parts were written.
#[derive(Debug)]
pub struct Signature {
    /// With a destructor's leading dot, and without a declaration's keyword.
    pub span: Span,
    pub receiver: Option<Box<Receiver>>,
    pub name: Span,
    pub params: Option<List<Param>>,
    pub result: Option<Expr>,
}

impl Signature {
    /// All but a consumer's receiver or a producer's result, which a member may leave out.
    pub fn without_subject(&self, is_consumer: bool) -> Span {
        match is_consumer {
            true => self.name.to(self.span),
            false => self.span.to(self.params.as_ref().map_or(self.name, |params| params.span)),
        }
    }
}

/// `T(args)` or `(binder: T(args))`.
#[derive(Debug)]
pub struct Receiver {
    pub span: Span,
    pub binder: Option<Span>,
    /// Always an [`ExprKind::Call`].
    pub ty: Expr,
}

/// `implicit a b: T`. A binder, here and elsewhere, is a name or `_`.
#[derive(Debug)]
pub struct Param {
    pub implicit: bool,
    pub binders: Vec<Span>,
    pub ty: Expr,
}

/// The braces of a definition, match or comatch.
#[derive(Debug)]
pub struct Cases {
    pub span: Span,
    pub items: Vec<Case>,
    /// The paper dialect's `..absurd`.
    pub rest_absurd: Option<Span>,
}

/// A case or cocase.
#[derive(Debug)]
pub struct Case {
    /// With a cocase's leading dot, and without a lambda's backslash.
    pub span: Span,
    /// All of `a::b`, if the name is qualified.
    pub name: Span,
    pub binders: Option<List<Span>>,
    /// `None` is `absurd`.
    pub body: Option<Expr>,
}

#[derive(Debug)]
pub struct Call {
    /// All of `a::b`, if the name is qualified.
    pub name: Span,
    pub args: Option<List<Arg>>,
}

#[derive(Debug)]
pub struct Arg {
    /// The `x` of `x := e`.
    pub name: Option<Span>,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Debug)]
pub enum ExprKind {
    /// A name with or without arguments: variables and `Type` too.
    Call(Call),
    Method(Box<Method>),
    Match(Box<Match>),
    Comatch(Box<Comatch>),
    /// `\d(x) => e`
    Lambda(Box<Case>),
    /// The paper dialect's `\x. e`.
    PaperLambda {
        binder: Span,
        body: Box<Expr>,
    },
    /// `let x: T := e; body`
    Let {
        binding: Box<Binding>,
        body: Box<Expr>,
    },
    Do {
        statements: Vec<Statement>,
        last: Box<Expr>,
    },
    /// `e : T`
    Annotated {
        value: Box<Expr>,
        ty: Box<Expr>,
    },
    /// `a op b op c`, flat. The paper dialect's `a -> b -> c` is flat too, and there the last
    /// operand can be a lambda or an annotated expression.
    Operators {
        first: Box<Expr>,
        rest: Vec<(Span, Expr)>,
    },
    Parens(Box<Expr>),
    Literal(Literal),
    /// `_`
    Infer,
    /// `?`
    Hole,
}

/// `receiver.call`
#[derive(Debug)]
pub struct Method {
    pub receiver: Expr,
    pub call: Call,
}

#[derive(Debug)]
pub struct Match {
    pub scrutinee: Expr,
    pub keyword: Span,
    pub label: Option<Span>,
    /// `as binder => type`
    pub motive: Option<(Span, Expr)>,
    pub cases: Cases,
}

#[derive(Debug)]
pub struct Comatch {
    pub label: Option<Span>,
    pub cases: Cases,
}

/// `let binder: ty := value`, without the semicolon.
#[derive(Debug)]
pub struct Binding {
    pub binder: Span,
    pub ty: Option<Expr>,
    pub value: Expr,
}

#[derive(Debug)]
pub enum Statement {
    Let(Binding),
    /// `binder <- value`, or a bare `value`.
    Bind {
        binder: Option<Span>,
        value: Expr,
    },
}

/// A literal's value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Integer(i64),
    /// The bits of an `f64`.
    Float(u64),
    Char(char),
    String(Box<str>),
    /// The paper dialect's `3`. The parser refuses one above the nesting limit.
    Numeral(u32),
}

impl Drop for Expr {
    fn drop(&mut self) {
        // The drop that the compiler writes would recurse on the thread's own stack.
        deep(|| self.kind = ExprKind::Hole);
    }
}
