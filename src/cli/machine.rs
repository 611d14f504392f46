//! The formats that give each diagnostic one line.

use serde::Serialize;

use super::snippet::{has_place, one_line};
use crate::project::display;
use crate::source::{Diagnostic, Label, Severity};

fn severity_name(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    }
}

#[derive(Serialize)]
struct Region<'a> {
    file: String,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    text: &'a str,
}

impl<'a> Region<'a> {
    fn of(label: &'a Label) -> Self {
        let span = label.range();
        let [start, end] = [span.start, span.end].map(|at| label.source.position(at as u32));
        Self {
            file: display(&label.source.path),
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            text: &label.text,
        }
    }

    fn start(&self) -> String {
        format!("{}:{}:{}", self.file, self.line, self.column)
    }
}

/// `file:line:column: severity[code]: message`, which editors know from other compilers.
pub fn short(diagnostic: &Diagnostic) -> String {
    let Diagnostic { severity, code, message, labels, .. } = diagnostic;
    let line = format!("{}[{}]: {message}", severity_name(*severity), code.name());
    one_line(&match labels.first() {
        None => line,
        Some(label) if !has_place(label) => format!("{}: {line}", display(&label.source.path)),
        Some(label) if label.text.is_empty() => format!("{}: {line}", Region::of(label).start()),
        Some(label) => format!("{}: {line}: {}", Region::of(label).start(), label.text),
    })
}

pub fn json(diagnostic: &Diagnostic) -> String {
    #[derive(Serialize)]
    struct Json<'a> {
        severity: &'a str,
        code: &'a str,
        message: &'a str,
        labels: Vec<Region<'a>>,
        notes: &'a [String],
        help: Option<&'a str>,
    }
    let json = Json {
        severity: severity_name(diagnostic.severity),
        code: diagnostic.code.name(),
        message: &diagnostic.message,
        labels: diagnostic.labels.iter().map(Region::of).collect(),
        notes: &diagnostic.notes,
        help: diagnostic.help.as_deref(),
    };
    serde_json::to_string(&json).expect("strings and numbers always serialize")
}

/// A workflow command that GitHub Actions shows as an annotation.
pub fn github(diagnostic: &Diagnostic) -> String {
    let command = match diagnostic.severity {
        Severity::Note => "notice",
        other => severity_name(other),
    };
    let places: Vec<Region> = diagnostic.labels.iter().map(Region::of).collect();
    let mut properties = format!("title=polar ({})", diagnostic.code.name());
    // The job's log shows only the text, so that names the place too.
    let mut lines = vec![diagnostic.message.clone()];
    if let Some(first @ Region { file, line, column, end_line, end_column, .. }) = places.first() {
        let file = escape(file).replace(':', "%3A").replace(',', "%2C");
        properties += &format!(",file={file},line={line},endLine={end_line}");
        // GitHub refuses columns on a range of several lines.
        if line == end_line {
            properties += &format!(",col={column},endColumn={end_column}");
        }
        lines[0] = format!("{}: {}", first.start(), diagnostic.message);
    }
    let explained = places.iter().filter(|place| !place.text.is_empty());
    lines.extend(explained.map(|place| format!("{}: {}", place.start(), place.text)));
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.help.iter().map(|help| format!("help: {help}")));
    format!("::{command} {properties}::{}", escape(&lines.join("\n")))
}

/// Keeps text from ending the command or starting another.
fn escape(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}
