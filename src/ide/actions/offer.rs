//! An action between being offered and being chosen.

use serde::{Deserialize, Serialize};

use crate::rewrite::Plan;
use crate::source::{Change, Diagnostic};

/// What to do. Its offsets hold only for the text for which it was offered.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Action {
    AddCases { start: u32 },
    AddUse { line: String },
    Split { start: u32, variable: String },
    StartComatch { start: u32 },
    Transpose { cursor: u32 },
    Lift { start: u32 },
    LiftAll { cursor: u32 },
    Inline { cursor: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    Fix,
    Rewrite,
    Extract,
    Inline,
}

#[derive(Clone, Debug)]
pub struct Offer {
    pub title: String,
    pub action: Action,
}

#[derive(Debug)]
pub enum Failure {
    /// What was offered is no longer there.
    Outdated,
    Refused(Vec<Diagnostic>),
}

pub type Outcome = Result<Plan, Failure>;

impl Action {
    pub fn kind(&self) -> ActionKind {
        match self {
            Self::AddCases { .. } | Self::AddUse { .. } => ActionKind::Fix,
            Self::Split { .. } | Self::StartComatch { .. } | Self::Transpose { .. } => {
                ActionKind::Rewrite
            }
            Self::Lift { .. } | Self::LiftAll { .. } => ActionKind::Extract,
            Self::Inline { .. } => ActionKind::Inline,
        }
    }

    pub fn titled(self, title: String) -> Offer {
        Offer { title, action: self }
    }
}

/// The outcome of an action that changes one file, and has nothing to say about it.
pub fn only(change: Option<Change>) -> Outcome {
    Ok(Plan { changes: vec![change.ok_or(Failure::Outdated)?], ..Plan::default() })
}
