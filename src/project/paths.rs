//! Paths are absolute inside the program, and relative to the working folder when shown.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::source::{Code, Diagnostic, Encoding, Settings, Source, Span};

static WORKING_FOLDER: LazyLock<PathBuf> = LazyLock::new(|| absolute(Path::new(".")));

pub(super) fn working_folder() -> &'static Path {
    &WORKING_FOLDER
}

/// The path without links or `..`, as far as it exists.
pub fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved = path.ancestors().find_map(|ancestor| {
        let mut resolved = ancestor.canonicalize().ok()?;
        resolved.extend(path.strip_prefix(ancestor).ok()?);
        Some(resolved)
    });
    resolved.unwrap_or(path)
}

pub fn relative(path: &Path) -> PathBuf {
    relative_to(working_folder(), path)
}

/// It has `/` between its parts on every system, as diffs, annotations and editors expect.
pub(super) fn relative_to(folder: &Path, path: &Path) -> PathBuf {
    // No relative path leads from one drive to another.
    let is_near = folder.components().next() == path.components().next();
    plain(&match pathdiff::diff_paths(path, folder).filter(|_| is_near) {
        Some(relative) if relative.as_os_str().is_empty() => PathBuf::from("."),
        Some(relative) => relative,
        None => path.to_owned(),
    })
}

/// A path of Windows as people and other programs write it: with `/`, and without `\\?\`.
pub fn plain(path: &Path) -> PathBuf {
    let Some(text) = path.to_str().filter(|_| cfg!(windows)) else { return path.to_owned() };
    let text = match text.strip_prefix(r"\\?\UNC\") {
        Some(share) => format!("//{share}"),
        None => text.strip_prefix(r"\\?\").unwrap_or(text).to_owned(),
    };
    text.replace('\\', "/").into()
}

pub fn display(path: &Path) -> String {
    relative(path).to_string_lossy().into_owned()
}

/// Points a diagnostic at a file rather than at a place in it.
pub fn whole_file(diagnostic: Diagnostic, path: &Path) -> Diagnostic {
    let unread = Source::new(path.to_owned(), String::new(), Encoding::Utf8, Settings::default());
    diagnostic.label(&unread, Span::default(), "")
}

/// "cannot `verb` the file", with the cause and without its error number.
pub fn io_error(verb: &str, path: &Path, cause: &io::Error) -> Diagnostic {
    let cause = cause.to_string();
    let cause = cause.split(" (os error").next().unwrap_or_default();
    let mut letters = cause.chars();
    let first = letters.next().map(|first| first.to_lowercase().to_string()).unwrap_or_default();
    let message = format!("cannot {verb} `{}`: {first}{}", display(path), letters.as_str());
    whole_file(Diagnostic::error(Code::Io, message), path)
}
