//! What a module declares: its globals and its operators.

use super::{Cases, GlobalId, TermId};
use crate::source::Span;
use crate::syntax::Polarity;

#[derive(Debug)]
pub struct Global {
    pub name: Span,
    /// An index into `parsed.decls` and `extents`. A member has its type's.
    pub decl: u32,
    pub role: Role,
    /// These are the first variables of the signature and of the body.
    pub params: Box<[Param]>,
    /// Only a consumer has one. Its variable follows the parameters, in the result type only.
    pub receiver: Option<Receiver>,
    /// `None` for types and notes.
    pub result: Option<TermId>,
}

#[derive(Debug)]
pub enum Role {
    /// Its members are the globals that follow it.
    Type {
        polarity: Polarity,
        members: u32,
    },
    /// A constructor or destructor, which only a signature declares.
    Member {
        polarity: Polarity,
        of: GlobalId,
    },
    /// A `def` or `codef`, which has a case for each member of its type.
    Definition {
        polarity: Polarity,
        cases: Cases,
    },
    Let {
        transparent: bool,
        body: TermId,
    },
    Extern,
    Note,
}

#[derive(Debug)]
pub struct Param {
    pub binder: Span,
    pub implicit: bool,
    /// The binders of `a b: T` share one term, unless that could mean two things.
    pub ty: TermId,
    /// Whether the rest of the signature can depend on the argument.
    pub needed_by_types: bool,
}

#[derive(Debug)]
pub struct Receiver {
    /// Empty if there is no self parameter.
    pub binder: Span,
    pub ty: TermId,
    pub needed_by_types: bool,
}

#[derive(Debug)]
pub struct Operator {
    pub symbol: Span,
    pub decl: u32,
    pub target_name: Span,
    /// What the name means where the operator is declared. `None` if the declaration is in error.
    pub target: Option<GlobalId>,
}

impl Role {
    /// Whether it is called after a dot.
    pub fn is_consumer(&self) -> bool {
        matches!(
            self,
            Self::Member { polarity: Polarity::Codata, .. }
                | Self::Definition { polarity: Polarity::Data, .. }
        )
    }

    pub fn is_producer(&self) -> bool {
        matches!(self, Self::Member { .. } | Self::Definition { .. }) && !self.is_consumer()
    }

    pub fn noun(&self) -> &'static str {
        match self {
            Self::Type { polarity, .. } => polarity.pick("data type", "codata type"),
            Self::Member { polarity, .. } => member_noun(*polarity),
            Self::Definition { polarity, .. } => polarity.pick("definition", "codefinition"),
            Self::Let { .. } => "let",
            Self::Extern => "extern",
            Self::Note => "note",
        }
    }
}

pub fn member_noun(polarity: Polarity) -> &'static str {
    polarity.pick("constructor", "destructor")
}

impl Global {
    /// The type that a producer yields or a consumer receives.
    pub fn subject(&self) -> Option<TermId> {
        match &self.receiver {
            Some(receiver) => Some(receiver.ty),
            None => self.result.filter(|_| self.role.is_producer()),
        }
    }

    pub fn cases(&self) -> Option<&Cases> {
        match &self.role {
            Role::Definition { cases, .. } => Some(cases),
            _ => None,
        }
    }
}
