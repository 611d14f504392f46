//! The core counts bytes of UTF-8, and JavaScript counts units of UTF-16.

use std::path::Path;

use polar::internal::ide::wording;
use polar::internal::source::{Diagnostic, Label, Severity, Source, Span};
use serde_json::{Value, json};

pub fn display(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}

/// The length of a text in JavaScript.
pub fn units(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

pub fn byte_offset(text: &str, unit_offset: usize) -> u32 {
    let mut passed = 0;
    let is_past = |letter: char| {
        passed += letter.len_utf16();
        passed > unit_offset
    };
    text.find(is_past).unwrap_or(text.len()) as u32
}

pub fn unit_offset(text: &str, byte_offset: u32) -> usize {
    units(&text[..text.floor_char_boundary(byte_offset as usize)])
}

pub fn place(source: &Source, span: Span) -> Value {
    let offset = |at: u32| unit_offset(&source.text, at);
    json!({
        "path": display(&source.path),
        "line": source.line(span.start),
        "from": offset(span.start),
        "to": offset(span.end),
    })
}

pub fn problems(diagnostics: &[Diagnostic]) -> Vec<Value> {
    const MOST_PROBLEMS: usize = 200;
    diagnostics.iter().take(MOST_PROBLEMS).map(problem).collect()
}

fn problem(diagnostic: &Diagnostic) -> Value {
    let primary = diagnostic.primary();
    let others = diagnostic.labels.iter().filter(|it| Some(it.kind) != primary.map(|it| it.kind));
    let related = |it: &Label| json!({ "place": place(&it.source, it.span), "text": it.text });
    json!({
        "severity": match diagnostic.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "info",
        },
        "message": wording(diagnostic),
        "place": primary.map(|label| place(&label.source, label.span)),
        "related": Value::from_iter(others.map(related)),
    })
}
