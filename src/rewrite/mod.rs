//! The refactorings. `docs/rewrites.md` says what they guarantee.
//!
//! A rewrite is a few rounds of [`edits`] to source text. The [`workspace`] checks the program again
//! after each, and [`verify`] compares its result with its start before anything is handed out.

mod comments;
mod copier;
mod edits;
mod guess;
mod inline;
mod labels;
mod layout;
mod lift;
mod locate;
mod plan;
mod refusal;
mod remarks;
mod rename;
mod respell;
mod stages;
mod summary;
mod symbol;
mod target;
mod transpose;
mod unhide;
mod verify;
mod workspace;

#[cfg(test)]
mod tests;

use std::path::PathBuf;

use crate::source::{Change, Diagnostic, Position};
use crate::syntax::Polarity;

pub use comments::Lexed;
pub use edits::{Edits, with_use_line};
pub use guess::{guess_flip, needs_repair};
pub use inline::can_inline;
pub use locate::{Loaded, load, load_beside, load_type};
pub use plan::{plan, plan_loaded};
pub use refusal::is_clash;
pub use stages::{lift_as, settled, verify_flip, verify_stage};
pub use summary::{Step, summary_lines};
pub use symbol::{Occurrence, OccurrenceKind, Symbol};
pub use target::Target;
pub use workspace::{Stage, Workspace};

/// The files that a rewrite is about, as [`Files::locate`](crate::source::Files::locate) names them.
#[derive(Clone, Debug)]
pub struct Scope {
    /// Where to look for the type.
    pub named: Vec<PathBuf>,
    /// The other files that may import it.
    pub project: Vec<PathBuf>,
    /// No file outside this folder is changed.
    pub root: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub enum Request {
    /// Does nothing if the type already has the polarity `to`.
    Transpose {
        ty: String,
        to: Option<Polarity>,
        /// Whether things that would meet under one name get new names, or are a reason to refuse.
        rename_clashes: bool,
    },
    Lift {
        ty: String,
    },
    /// Lifts the innermost match or comatch at a place.
    LiftAt {
        path: PathBuf,
        position: Position,
        name: Option<String>,
    },
    Rename {
        target: Target,
        to: String,
    },
    /// The target is a `def` or `codef`, or a type for all of its own that can be inlined.
    Inline {
        target: Target,
    },
}

impl Request {
    /// The flip that goes through if any does, whatever has to be renamed for it.
    pub fn transposition(ty: &str) -> Self {
        Self::Transpose { ty: ty.to_owned(), to: None, rename_clashes: true }
    }

    fn target(&self) -> Option<&Target> {
        match self {
            Self::Rename { target, .. } | Self::Inline { target } => Some(target),
            Self::Transpose { .. } | Self::Lift { .. } | Self::LiftAt { .. } => None,
        }
    }
}

/// A rewrite that has been verified.
#[derive(Debug, Default)]
pub struct Plan {
    /// By path.
    pub changes: Vec<Change>,
    pub summary: Vec<Step>,
    pub warnings: Vec<Diagnostic>,
}
