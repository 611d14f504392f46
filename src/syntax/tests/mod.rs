mod advice;
mod dialects;
mod limits;
mod recovery;
mod slips;
mod splitting;
mod tokens;
mod tree;

use std::sync::Arc;

use super::{Parsed, parse};
use crate::source::{Diagnostic, Dialect, Encoding, Settings, Source};

const AUTO: Option<Dialect> = None;
const CURRENT: Option<Dialect> = Some(Dialect::Current);
const PAPER: Option<Dialect> = Some(Dialect::Paper);

fn source(dialect: Option<Dialect>, text: &str) -> Arc<Source> {
    let settings = Settings { dialect, ..Settings::default() };
    Source::new("test.pol".into(), text.into(), Encoding::Utf8, settings)
}

fn read(dialect: Option<Dialect>, text: &str) -> Parsed {
    parse(&source(dialect, text))
}

fn messages(parsed: &Parsed) -> Vec<&str> {
    parsed.errors.iter().map(|error| error.message.as_str()).collect()
}

#[track_caller]
fn accepted(dialect: Option<Dialect>, text: &str) -> Parsed {
    let parsed = read(dialect, text);
    assert_eq!(messages(&parsed), [""; 0], "in {text:.300}");
    parsed
}

fn unmarked(marked: &str) -> String {
    marked.replace(['«', '»', '‹', '›'], "")
}

/// The text with `«…»` around the place of the error, and `‹…›` around its other labels.
fn marked(error: &Diagnostic) -> String {
    let mut marks = Vec::new();
    for (index, label) in error.labels.iter().enumerate() {
        let (open, close) = if index == 0 { ('«', '»') } else { ('‹', '›') };
        marks.extend([(label.span.start, label.span, open), (label.span.end, label.span, close)]);
    }
    marks.sort_by_key(|&(offset, span, _)| (offset, span));
    let mut text = error.labels[0].source.text.clone();
    for &(offset, _, mark) in marks.iter().rev() {
        text.insert(offset as usize, mark);
    }
    text
}

/// The text has one error, in the marked places and with this message.
#[track_caller]
fn fails(dialect: Option<Dialect>, text: &str, message: &str) -> Diagnostic {
    let mut parsed = read(dialect, &unmarked(text));
    assert_eq!(messages(&parsed), [message], "in {text}");
    let error = parsed.errors.remove(0);
    assert_eq!(marked(&error), text);
    error
}

/// The text has one error, in the marked place and with these words in its help.
#[track_caller]
fn helps(dialect: Option<Dialect>, text: &str, words: &str) {
    let parsed = read(dialect, &unmarked(text));
    let [error] = &parsed.errors[..] else { panic!("{:?} in {text}", messages(&parsed)) };
    assert_eq!(marked(error), text);
    let help = error.help.as_deref().unwrap_or_default();
    assert!(help.contains(words), "{}, with the help {help:?}, in {text}", error.message);
}

/// A declaration of the current dialect with this body.
fn body(expression: &str) -> String {
    format!("let it: T {{ {expression} }}")
}
