//! What the library has to say, and how it fails.

use std::fmt;
use std::path::Path;

use crate::cli::render;
use crate::source;

/// An error, a warning or a note. It displays as on the command line, without colour.
///
/// ```
/// let error = polar::format("data Bit { Off On }", &polar::Style::default()).unwrap_err();
/// let diagnostic = &error.diagnostics()[0];
/// assert_eq!((diagnostic.code(), diagnostic.line_and_column()), ("syntax", Some((1, 15))));
/// assert!(diagnostic.to_string().contains("1 | data Bit { Off On }"));
/// ```
#[derive(Clone)]
pub struct Diagnostic(source::Diagnostic);

impl Diagnostic {
    pub(super) fn all(inner: impl IntoIterator<Item = source::Diagnostic>) -> Vec<Self> {
        source::distinct(&Vec::from_iter(inner)).cloned().map(Self).collect()
    }

    /// Whether this is an error, and not a warning or a note.
    pub fn is_error(&self) -> bool {
        self.0.is_error()
    }

    /// The stable name of the kind of problem, such as `type-mismatch`.
    pub fn code(&self) -> &str {
        self.0.code.name()
    }

    /// What is wrong, in one line. Its wording may change.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file that has the problem, if it is in one.
    pub fn path(&self) -> Option<&Path> {
        Some(&self.0.primary()?.source.path)
    }

    /// Where in that file it starts, counted from 1 and in characters. A problem with the whole
    /// file is at 1, 1.
    pub fn line_and_column(&self) -> Option<(usize, usize)> {
        let label = self.0.primary()?;
        let start = label.source.position(label.range().start as u32);
        Some((start.line, start.column))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(render(&self.0, false).trim_end())
    }
}

/// The private type would print the whole text of each file.
impl fmt::Debug for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Diagnostic")
            .field("code", &self.code())
            .field("message", &self.message())
            .field("path", &self.path())
            .field("line_and_column", &self.line_and_column())
            .finish_non_exhaustive()
    }
}

/// Why a job could not be done. It displays all its diagnostics.
#[derive(Clone, Debug)]
pub struct Error(Vec<Diagnostic>);

impl Error {
    pub(super) fn of(inner: impl IntoIterator<Item = source::Diagnostic>) -> Self {
        Self(Diagnostic::all(inner))
    }

    /// The reasons, of which at least one is an error.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}

impl std::error::Error for Error {}
