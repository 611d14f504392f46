//! The parts of a review, as plain data.

use std::path::Path;
use std::sync::Arc;

use serde::Serialize;

use super::diff::Diff;
use crate::source::{Dialect, Order, Source, Span};

/// How a file is named to the reader.
pub type Naming<'a> = &'a (dyn Fn(&Path) -> String + Sync);

/// What is written for a cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Code,
    Absurd,
    /// Only a program with errors has such a cell.
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    Added,
    Removed,
    Edited,
}

#[derive(Debug, Serialize)]
pub struct Change {
    pub action: Action,
    /// `cell`, `signature`, `constructor`, `comment` and so on.
    pub kind: &'static str,
    /// Empty for a main expression, and for a comment that describes nothing in particular.
    pub name: String,
    pub old: Option<Excerpt>,
    pub new: Option<Excerpt>,
    pub diff: Diff,
    /// Those that come or go with a producer or consumer.
    pub cells: Vec<Change>,
    /// Only for the kind `rename`.
    #[serde(flatten)]
    pub rename: Option<Rename>,
}

#[derive(Debug, Serialize)]
pub struct Rename {
    /// `constructor`, `operator` and so on.
    pub what: &'static str,
    pub from: String,
    pub to: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Excerpt {
    #[serde(flatten)]
    pub place: Location,
    pub text: String,
    #[serde(skip)]
    pub dialect: Dialect,
}

#[derive(Clone, Debug, Serialize)]
pub struct Location {
    pub file: String,
    pub line: usize,
    #[serde(skip)]
    pub source: Arc<Source>,
    #[serde(skip)]
    pub span: Span,
}

/// A file that could be compared only as text.
#[derive(Debug, Serialize)]
pub struct Unchecked {
    pub file: String,
    /// Empty if the fault is in a file that this one imports.
    pub errors: Vec<Error>,
    pub diff: Diff,
}

/// A reason beside the declarations why the two sides may not behave alike.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Doubt {
    pub kind: DoubtKind,
    pub file: String,
    pub line: Option<usize>,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum DoubtKind {
    Submodule,
    Link,
    Warning,
    Running,
}

#[derive(Debug, PartialEq, Eq, Serialize)]
pub struct Error {
    pub side: &'static str,
    pub file: String,
    pub line: usize,
    pub message: String,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Rearrangement {
    Transposed { name: String, from: &'static str, to: &'static str, unchanged_cells: usize },
    Renamed(Rename),
    Lifted(Lifted),
    Inlined(Lifted),
    Moved { names: Vec<String>, from: String, to: String },
    Respelled { names: Vec<String>, file: String },
    Reordered { file: String },
    Imports { file: String },
    Reformatted { file: String },
}

#[derive(Debug, Serialize)]
pub struct Lifted {
    pub name: String,
    /// `match` or `comatch`.
    pub form: &'static str,
    /// What holds the local form. Empty for a main expression.
    pub within: String,
}

impl Change {
    pub fn new(kind: &'static str, name: String, [old, new]: [Option<Excerpt>; 2]) -> Self {
        let action = match (&old, &new) {
            (None, _) => Action::Added,
            (_, None) => Action::Removed,
            _ => Action::Edited,
        };
        let diff = Diff::of_excerpts([&old, &new].map(|it| it.as_ref().map_or("", |it| &it.text)));
        Self { action, kind, name, old, new, diff, cells: Vec::new(), rename: None }
    }

    /// Where it is now, or else where it was.
    pub fn place(&self) -> Option<&Location> {
        Some(&self.new.as_ref().or(self.old.as_ref())?.place)
    }

    /// Orders changes by place.
    pub fn sort(changes: &mut [Self]) {
        fn key(change: &Change) -> Option<(&str, u32)> {
            change.place().map(|place| (place.file.as_str(), place.span.start))
        }
        changes.order_by(|one, other| key(one).cmp(&key(other)));
    }
}
