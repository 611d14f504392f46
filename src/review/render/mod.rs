//! The formats of a review and of a matrix. They share their wording, and each has its own way to
//! keep the user's text from being anything but text.

mod grid;
mod highlight;
mod html;
mod markdown;
mod text;
pub mod wording;

use serde::Serialize;

use super::{Report, Table};

pub(super) use wording::title;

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

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("strings and numbers always serialize") + "\n"
}

/// One line, with nothing that moves the cursor or reorders the text around it.
fn visible(line: &str) -> String {
    let shown = line.chars().map(|letter| match letter {
        '\t' => ' ',
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    });
    shown.collect()
}

/// At most `width` columns of a line, ending in `…` if that is not all.
fn clipped(line: &str, width: usize) -> String {
    let (mut used, mut kept) = (0, 0);
    for (at, letter) in line.char_indices() {
        // Counting each mark as a column also bounds the length.
        used += unicode_width::UnicodeWidthChar::width(letter).unwrap_or(1).max(1);
        if used > width {
            return visible(&line[..kept]) + "…";
        } else if used < width {
            kept = at + letter.len_utf8();
        }
    }
    visible(line)
}
