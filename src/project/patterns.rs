//! A list of patterns in the syntax of `.gitignore`, and the folder that they start from.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::glob::{Case, Glob};

#[derive(Clone, Debug, Default)]
pub struct Patterns {
    folder: PathBuf,
    list: Vec<Pattern>,
}

#[derive(Clone, Debug)]
struct Pattern {
    glob: Glob,
    /// Whether it starts with `!`, and so brings back what it matches.
    is_negated: bool,
    is_for_folders: bool,
    /// With a `/` before its end, it matches the whole path and not just the last name.
    is_anchored: bool,
}

impl Patterns {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.to_owned(), list: Vec::new() }
    }

    /// Reads an ignore file. Like git, this passes over a pattern that it cannot read.
    pub fn of_git(folder: &Path, file: &[u8], case: Case) -> Self {
        let mut patterns = Self::new(folder);
        let file = file.strip_prefix("\u{feff}".as_bytes()).unwrap_or(file);
        for line in file.split(|&byte| byte == b'\n') {
            let line = line.strip_suffix(b"\r").unwrap_or(line);
            patterns.add(line, case, |glob| Ok(vec![glob.to_owned()])).ok();
        }
        patterns
    }

    /// Adds a pattern of `exclude`. Beyond git's syntax, it may start with `./` and have `{a,b}`.
    pub fn add_exclude(&mut self, pattern: &str) -> Result<(), &'static str> {
        let anchored = pattern.strip_prefix('.').filter(|rest| rest.starts_with('/'));
        self.add(anchored.unwrap_or(pattern).as_bytes(), Case::Exact, alternatives)
    }

    fn add(&mut self, line: &[u8], case: Case, expand: Expansion) -> Result<(), &'static str> {
        let mut glob = without_trailing_spaces(line);
        if glob.is_empty() || glob.starts_with(b"#") {
            return Ok(());
        }
        let is_negated = glob.strip_prefix(b"!").map(|rest| glob = rest).is_some();
        let is_for_folders = glob.strip_suffix(b"/").map(|rest| glob = rest).is_some();
        let is_anchored = glob.contains(&b'/');
        for glob in expand(glob.strip_prefix(b"/").unwrap_or(glob))? {
            let glob = Glob::new(&glob, case)?;
            self.list.push(Pattern { glob, is_negated, is_for_folders, is_anchored });
        }
        Ok(())
    }

    /// Whether the last pattern that matches leaves the entry out, if any matches.
    pub fn excludes(&self, entry: &Path, is_folder: bool) -> Option<bool> {
        let name = entry.file_name().filter(|_| !self.list.is_empty())?.as_encoded_bytes();
        let path = with_slashes(entry.strip_prefix(&self.folder).unwrap_or(entry));
        let matches = |pattern: &&Pattern| {
            (is_folder || !pattern.is_for_folders)
                && pattern.glob.matches(if pattern.is_anchored { &path } else { name })
        };
        self.list.iter().rfind(matches).map(|pattern| !pattern.is_negated)
    }
}

fn with_slashes(path: &Path) -> Cow<'_, [u8]> {
    let bytes = path.as_os_str().as_encoded_bytes();
    match cfg!(windows) {
        true => bytes.iter().map(|&byte| if byte == b'\\' { b'/' } else { byte }).collect(),
        false => bytes.into(),
    }
}

/// The positions and bytes of a pattern, without those that a backslash quotes.
fn unquoted(pattern: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let mut bytes = pattern.iter().copied().enumerate();
    std::iter::from_fn(move || {
        let (at, byte) = bytes.next()?;
        let quoted = if byte == b'\\' { bytes.next() } else { None };
        Some((quoted.map_or(at, |(at, _)| at), byte))
    })
}

fn without_trailing_spaces(line: &[u8]) -> &[u8] {
    &line[..unquoted(line).filter(|&(_, byte)| byte != b' ').last().map_or(0, |(at, _)| at + 1)]
}

/// From a pattern to the globs that it stands for.
type Expansion = fn(&[u8]) -> Result<Vec<Vec<u8>>, &'static str>;

/// Multiplies out each `{a,b}`, the innermost first.
fn alternatives(pattern: &[u8]) -> Result<Vec<Vec<u8>>, &'static str> {
    const MOST_GLOBS: usize = 10_000;
    let (mut pending, mut globs) = (vec![pattern.to_owned()], Vec::new());
    while let Some(pattern) = pending.pop() {
        let Some(marks) = innermost_braces(&pattern)? else {
            globs.push(pattern);
            continue;
        };
        let (before, after) = (&pattern[..marks[0]], &pattern[marks[marks.len() - 1] + 1..]);
        pending.extend(
            marks.windows(2).map(|at| [before, &pattern[at[0] + 1..at[1]], after].concat()),
        );
        if globs.len() + pending.len() > MOST_GLOBS {
            return Err("its braces stand for more than 10,000 patterns");
        }
    }
    Ok(globs)
}

/// The positions of the first `}`, of its `{`, and of the commas between them, in order.
fn innermost_braces(pattern: &[u8]) -> Result<Option<Vec<usize>>, &'static str> {
    let (mut marks, mut is_in_class) = (Vec::new(), false);
    for (at, byte) in unquoted(pattern) {
        match byte {
            b'[' | b']' => is_in_class = byte == b'[',
            _ if is_in_class => {}
            b'{' => marks = vec![at],
            b'}' if marks.is_empty() => return Err("a `}` has no `{`"),
            b'}' => return Ok(Some([marks, vec![at]].concat())),
            b',' if !marks.is_empty() => marks.push(at),
            _ => {}
        }
    }
    if marks.is_empty() { Ok(None) } else { Err("a `{` is never closed") }
}
