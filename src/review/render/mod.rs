//! The formats of a review and of a matrix. They share their wording, and each has its own way to
//! keep the user's text from being anything but text.

mod grid;
mod highlight;
mod html;
mod markdown;
mod plain;
mod text;
pub mod wording;

use super::parts::Change;
use super::report::Report;
use super::table::Table;
use crate::source::{Code, Diagnostic, Severity};
use plain::json;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The width matters only to a matrix.
    Text {
        colored: bool,
        width: usize,
    },
    Markdown,
    Json,
    Html,
}

pub fn review(report: &Report, format: Format) -> String {
    match format {
        Format::Text { colored, .. } => text::review(report, colored),
        Format::Markdown => markdown::review(report),
        Format::Json => json(report),
        Format::Html => html::review(report),
    }
}

pub fn matrix(table: &Table, format: Format) -> String {
    match format {
        Format::Text { colored, width } => text::matrix(table, colored, width),
        Format::Markdown => markdown::matrix(table),
        Format::Json => json(table),
        Format::Html => html::matrix(table),
    }
}

/// A note on each change to the program, at its place if that still exists.
pub fn annotations(report: &Report) -> Vec<Diagnostic> {
    let annotation = |change: &Change| {
        let title = wording::title(change).to_string();
        let note = Diagnostic::new(Severity::Note, Code::Changed, title);
        let places = change.new.iter().map(|excerpt| &excerpt.place);
        let placed = places.fold(note, |note, at| note.label(&at.source, at.span, ""));
        placed.note(format!("the change is\n{}", change.diff.abridged()))
    };
    report.changes.iter().map(annotation).collect()
}
