//! Projects written as one text.

use std::path::PathBuf;

use crate::program::Program;
use crate::source::{Encoding, Memory, Settings, Source};

/// A line `=== name` starts a file. Text before any such line is `main.pol`.
pub fn files(text: &str) -> Memory<'static> {
    let mut files: Vec<(&str, String)> = Vec::new();
    for line in text.split_inclusive('\n') {
        match (line.strip_prefix("=== "), files.last_mut()) {
            (Some(name), _) => files.push((name.trim(), String::new())),
            (None, Some((_, text))) => text.push_str(line),
            (None, None) if line.trim().is_empty() => {}
            (None, None) => files.push(("main.pol", line.to_owned())),
        }
    }
    let settings = Settings { fuel: 200_000, ..Settings::default() };
    let source = |(name, text): (&str, String)| {
        Source::new(PathBuf::from("/").join(name), text, Encoding::Utf8, settings)
    };
    Memory::default().with(files.into_iter().map(source))
}

pub fn load(text: &str) -> Program {
    let files = files(text);
    Program::load(&files, &files.paths())
}
