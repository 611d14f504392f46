use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Code, Source, Span};

/// How much a diagnostic matters. Only an error changes the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// A place that matters to a diagnostic, and why. The text may be empty.
#[derive(Clone, Debug)]
pub struct Label {
    pub source: Arc<Source>,
    pub span: Span,
    pub text: String,
    pub kind: LabelKind,
}

/// What a label points at, for code that acts on a diagnostic and must not read its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelKind {
    /// Where the problem is.
    Primary,
    /// Something that helps to understand it.
    Context,
    /// A local match that cannot be reduced, which keeps two types from being equal.
    StuckMatch,
    /// The name of a case whose unifier would replace another variable if its type were transposed.
    DirectedCase,
    /// The binder of a variable that hides a name from the compiled program.
    Hider,
    /// Another declaration of the name, which a rewrite would bring into one module with the first.
    Clash,
}

impl Label {
    /// The span, made safe to slice by.
    pub fn range(&self) -> Range<usize> {
        let Self { source, span, .. } = self;
        let start = source.text.floor_char_boundary(span.start as usize);
        start..source.text.ceil_char_boundary(span.end as usize).max(start)
    }
}

/// Something to tell the user, as plain data. The front ends decide how it looks.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    /// One line, in lower case, with no full stop.
    pub message: String,
    /// In the order in which they are shown, so the primary one comes first.
    pub labels: Vec<Label>,
    /// Explanations, which may have several lines.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// For mismatched types, the names of the globals in those types.
    pub mentions: Box<[String]>,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: Code, message: impl Into<String>) -> Self {
        let message = message.into();
        let (labels, notes, mentions) = Default::default();
        Self { severity, code, message, labels, notes, help: None, mentions }
    }

    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message)
    }

    pub fn warning(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message)
    }

    /// The first label of a diagnostic is its primary one.
    pub fn label(self, source: &Arc<Source>, span: Span, text: impl Into<String>) -> Self {
        let kind = if self.labels.is_empty() { LabelKind::Primary } else { LabelKind::Context };
        self.label_as(kind, source, span, text)
    }

    pub fn label_as(
        mut self,
        kind: LabelKind,
        source: &Arc<Source>,
        span: Span,
        text: impl Into<String>,
    ) -> Self {
        self.labels.push(Label { source: source.clone(), span, text: text.into(), kind });
        self
    }

    /// Where the problem is, if it has a place.
    pub fn primary(&self) -> Option<&Label> {
        self.labels.iter().find(|label| label.kind == LabelKind::Primary)
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Each diagnostic once. A broken `polar.toml` is met by every file under it.
pub fn distinct(diagnostics: &[Diagnostic]) -> impl Iterator<Item = &Diagnostic> {
    let mut seen = FxHashSet::default();
    diagnostics.iter().filter(move |it| {
        let places: Vec<_> = it.labels.iter().map(|at| (&at.source.path, at.span)).collect();
        seen.insert((&it.message, &it.notes, places))
    })
}
