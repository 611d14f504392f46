//! Unified diffs that `git apply` and `patch -p1` accept.

use std::borrow::Cow;
use std::path::Path;

use anstyle::{AnsiColor, Style};
use similar::{DiffOp, group_diff_ops};

use super::encode;
use super::paths::{relative_to, working_folder};
use crate::source::{Change, Encoding, align, hunk_header};

const CONTEXT_LINES: usize = 3;

#[derive(Clone, Copy, Debug, Default)]
pub struct DiffStyle {
    pub colored: bool,
    /// Compare the texts and not the files' bytes. For UTF-16, only the former can be read, and
    /// only the latter can be applied.
    pub decoded: bool,
}

/// What becomes of a file. One that comes or goes is an empty text on the other side of its change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existence {
    Kept,
    Created,
    Removed,
}

/// The diff to apply in the working folder. Empty if nothing changes.
pub fn unified_diff(change: &Change, style: DiffStyle) -> Vec<u8> {
    unified_diff_from(working_folder(), change, style)
}

pub fn whole_file_diff(existence: Existence, change: &Change, style: DiffStyle) -> Vec<u8> {
    patch(working_folder(), existence, change, style)
}

/// There is no `diff --git` line, since git would then take the paths from the top of the
/// repository and not from `folder`.
pub fn unified_diff_from(folder: &Path, change: &Change, style: DiffStyle) -> Vec<u8> {
    patch(folder, Existence::Kept, change, style)
}

fn patch(folder: &Path, existence: Existence, change: &Change, style: DiffStyle) -> Vec<u8> {
    let Change { before, after } = change;
    if before.text == *after {
        return Vec::new();
    }
    let encoding = if style.decoded { Encoding::Utf8 } else { before.encoding };
    let (old, new) = (encode(&before.text, encoding), encode(after, encoding));
    let (old, new) = (lines(&old), lines(&new));

    let mut out = Patch { bytes: Vec::new(), colored: style.colored };
    let path = relative_to(folder, &before.path);
    let name = |side, absent| {
        if existence == absent { b"/dev/null".to_vec() } else { file_name(side, &path) }
    };
    out.line(Style::new().bold(), b"--- ", &name("a", Existence::Created));
    out.line(Style::new().bold(), b"+++ ", &name("b", Existence::Removed));
    for hunk in group_diff_ops(align(&old, &new), CONTEXT_LINES) {
        let header = hunk_header(&hunk);
        out.line(AnsiColor::Cyan.on_default(), b"", header.as_bytes());
        for op in hunk {
            if let DiffOp::Equal { .. } = op {
                out.lines(Style::new(), b" ", &old[op.old_range()]);
            } else {
                out.lines(AnsiColor::Red.on_default(), b"-", &old[op.old_range()]);
                out.lines(AnsiColor::Green.on_default(), b"+", &new[op.new_range()]);
            }
        }
    }
    out.bytes
}

/// Only a line feed ends a line for the tools that apply a diff.
fn lines(bytes: &[u8]) -> Vec<&[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').collect()
}

struct Patch {
    bytes: Vec<u8>,
    colored: bool,
}

impl Patch {
    fn lines(&mut self, style: Style, sign: &[u8], lines: &[&[u8]]) {
        for line in lines {
            self.line(style, sign, line.strip_suffix(b"\n").unwrap_or(line));
            if !line.ends_with(b"\n") {
                self.line(Style::new(), b"\\ ", b"No newline at end of file");
            }
        }
    }

    fn line(&mut self, style: Style, sign: &[u8], text: &[u8]) {
        let [start, end]: [Cow<str>; 2] = match self.colored {
            true => [format!("{style}").into(), format!("{style:#}").into()],
            false => Default::default(),
        };
        for part in [start.as_bytes(), sign, text, end.as_bytes(), b"\n"] {
            self.bytes.extend_from_slice(part);
        }
    }
}

/// A name as git writes it: ended by a tab if it has a space, and quoted if that is not enough.
fn file_name(side: &str, path: &Path) -> Vec<u8> {
    let mut name = Vec::from(side);
    for part in path {
        name.push(b'/');
        name.extend(part.as_encoded_bytes());
    }
    let is_special = |byte: &u8| byte.is_ascii_control() || b"\"\\".contains(byte);
    if name.iter().any(is_special) || name.ends_with(b" ") || str::from_utf8(&name).is_err() {
        let escaped = name.iter().map(|byte| match byte.is_ascii() && !is_special(byte) {
            true => char::from(*byte).to_string(),
            false => format!("\\{byte:03o}"),
        });
        return format!("\"{}\"", escaped.collect::<String>()).into();
    }
    if name.contains(&b' ') {
        name.push(b'\t');
    }
    name
}
