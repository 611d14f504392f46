//! Where a command's changes go: into a diff, over the files, or to `-o`.

use std::path::{Path, PathBuf};

use super::outcome::usage;
use super::report::Reporter;
use super::session::Session;
use crate::project::{absolute, display, encode, relative, unified_diff, write_all, write_to};
use crate::source::{Change, Diagnostic, Files, count, parallel};

// The flags of a command that prints a diff unless it is told to write.
#[derive(clap::Args)]
pub struct Destination {
    /// Write the change instead of printing its diff
    #[arg(long, short, alias = "inplace")]
    in_place: bool,

    /// Write the one resulting file to FILE instead; - prints it
    #[arg(long, short, value_name = "FILE", conflicts_with = "in_place")]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn is_in_place(&self) -> bool {
        self.in_place
    }

    pub fn is_one_file(&self) -> bool {
        self.output.is_some()
    }

    /// If nothing changes, the result for `-o` is the one `named` file as it is.
    pub fn deliver(
        &self,
        session: &Session,
        changes: &[Change],
        named: &[PathBuf],
    ) -> Result<(), Diagnostic> {
        let reporter = session.reporter;
        match (&self.output, changes, named) {
            (None, ..) if self.in_place => write_all(changes),
            (None, ..) => {
                if changes.iter().any(|it| relative(&it.before.path).starts_with("..")) {
                    reporter.summary("this diff has `..` in a path, which `git apply` and `patch` refuse; make it from the top of the project");
                }
                let style = reporter.diff_style;
                let diffs = parallel::map(changes, |it| unified_diff(it, style));
                diffs.iter().try_for_each(|diff| reporter.print(diff))
            }
            (Some(output), [change], _) => write_result(reporter, output, change),
            (Some(output), [], [file]) => {
                let before = session.disk.read(file)?;
                write_result(reporter, output, &Change { after: before.text.clone(), before })
            }
            (Some(_), [], _) => Err(not_one_result(named.iter())),
            (Some(_), ..) => Err(not_one_result(changes.iter().map(|it| &it.before.path))
                .help("use `--in-place`, or apply the diff")),
        }
    }

    pub fn summarize(&self, reporter: &Reporter, changes: &[Change]) {
        let files = count(changes.len(), "file");
        match self {
            _ if changes.is_empty() => reporter.summary("nothing to change"),
            Self { in_place: true, .. } => reporter.summary(&format!("{files} changed")),
            Self { output: Some(_), .. } => {}
            _ => reporter.summary(&format!("{files} would change; `--in-place` writes this")),
        }
    }
}

pub fn not_one_result<'a>(files: impl ExactSizeIterator<Item = &'a PathBuf>) -> Diagnostic {
    let error = usage(format!("`-o` takes one file, but the result is {} files", files.len()));
    files.take(10).fold(error, |error, file| error.note(display(file)))
}

/// Writes the whole new file for `-o`, encoded as the old one was.
pub fn write_result(reporter: &Reporter, output: &Path, change: &Change) -> Result<(), Diagnostic> {
    if absolute(output) == change.before.path {
        write_all(std::slice::from_ref(change))
    } else {
        write_bytes(reporter, output, &encode(&change.after, change.before.encoding))
    }
}

pub fn write_bytes(reporter: &Reporter, output: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    if output == Path::new("-") { reporter.print(bytes) } else { write_to(output, bytes) }
}
