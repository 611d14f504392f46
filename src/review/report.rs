//! A review as plain data. Serialized, it is the JSON format that `docs/review.md` promises.

use std::sync::Arc;

use serde::Serialize;

use super::Table;
use super::diff::Diff;
use crate::source::{Code, Diagnostic, Dialect, Severity, Source, Span};

#[derive(Debug, Serialize)]
pub struct Report {
    pub old: String,
    pub new: String,
    pub same: bool,
    pub changes: Vec<Change>,
    pub unchecked: Vec<Unchecked>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<Doubt>,
    pub rearrangements: Vec<Rearrangement>,
    pub comments: Vec<Change>,
    /// The files that do not check, but that nothing has touched.
    pub skipped: Vec<String>,
    #[serde(skip)]
    pub matrices: Vec<Table>,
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

#[derive(Debug, Serialize)]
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
        Self { action, kind, name, old, new, diff, cells: Vec::new() }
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
        changes.sort_by(|one, other| key(one).cmp(&key(other)));
    }
}

impl Report {
    pub fn add_doubts(&mut self, doubts: impl IntoIterator<Item = Doubt>) {
        self.doubts.extend(doubts);
        self.doubts.sort();
        self.doubts.dedup();
        self.same &= self.doubts.is_empty();
    }

    /// A note on each change to the program, at its place if that still exists.
    pub fn annotations(&self) -> Vec<Diagnostic> {
        let annotation = |change: &Change| {
            let title = super::render::title(change).to_string();
            let note = Diagnostic::new(Severity::Note, Code::Changed, title);
            let places = change.new.iter().map(|excerpt| &excerpt.place);
            let placed = places.fold(note, |note, at| note.label(&at.source, at.span, ""));
            placed.note(format!("the change is\n{}", change.diff.abridged()))
        };
        self.changes.iter().map(annotation).collect()
    }
}
