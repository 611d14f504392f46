//! What kind of thing a piece of text is, for its colour or its icon.

use crate::program::Program;
use crate::resolve::{GlobalId, Modules, Role, TermKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Type,
    /// A constructor or codefinition.
    Producer,
    /// A destructor or definition.
    Consumer,
    /// A `let` or an `extern` that is no type.
    Function,
    Variable,
    /// The name of a named argument.
    Parameter,
    Keyword,
    Operator,
    Comment,
    Number,
    /// A string, a character or a path.
    Text,
}

impl Category {
    /// `None` for a note.
    pub fn of(program: &Program, id: GlobalId) -> Option<Self> {
        let (home, global) = (program.module(id.module), program.global(id));
        let yields_type =
            global.result.is_none_or(|it| matches!(home.term(it).kind, TermKind::Type));
        Some(match &global.role {
            Role::Note => return None,
            role if role.is_consumer() => Self::Consumer,
            role if role.is_producer() => Self::Producer,
            _ if yields_type => Self::Type,
            _ => Self::Function,
        })
    }
}
