//! `polar check`.

use std::path::PathBuf;

use super::guard::guarded;
use super::options::Checking;
use super::outcome::{Failure, Status};
use super::session::Session;
use super::staged::{Interest, Staged};
use crate::program::Program;
use crate::project::findings;
use crate::source::{Code, Diagnostic, Files, Severity, count, distinct};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// Check the files as they are in git's index, if a change to a program is staged
    #[arg(long)]
    staged: bool,

    #[command(flatten)]
    checking: Checking,
}

const EXAMPLES: &str = "\
Examples:
  polar check                                    Check every .pol file under this folder
  polar check main.pol --message-format short    One line for each error";

pub fn run(args: &Args) -> Status {
    Session::run(&args.checking.common, args.checking.overrides(), |session| {
        if args.staged {
            let staged = Staged::open(session, &args.paths, Interest::Imports)?;
            return Ok(staged.map_or(Status::Done, |it| report(session, &it.revision, &it.files)));
        }
        let (files, status) = session.find(&args.paths);
        Ok(status.max(report(session, session.disk, &files)))
    })
}

fn report(Session { reporter, .. }: &Session, files: &dyn Files, roots: &[PathBuf]) -> Status {
    if roots.is_empty() {
        return Status::Done;
    }
    let diagnostics = reporter.progress("Checking", 1, |_| check(files, roots));
    reporter.diagnostics(&diagnostics);
    reporter.summary(&summary(roots.len(), &diagnostics));
    diagnostics.iter().map(status_of).fold(Status::Done, Status::max)
}

/// After a panic, each half is checked alone, to find the file behind it and to finish the rest.
fn check(disk: &dyn Files, files: &[PathBuf]) -> Vec<Diagnostic> {
    let only = files.first().filter(|_| files.len() == 1);
    let outcome = guarded(only.map(PathBuf::as_path), || {
        let program = Program::load(disk, files);
        let diagnostics = findings(&program);
        // The process is about to end, which frees it faster.
        std::mem::forget(program);
        Ok(diagnostics)
    });
    outcome.unwrap_or_else(|Failure(errors)| match files.split_at(files.len() / 2) {
        ([], _) => errors,
        (left, right) => [check(disk, left), check(disk, right)].concat(),
    })
}

fn status_of(diagnostic: &Diagnostic) -> Status {
    match diagnostic.code {
        _ if !diagnostic.is_error() => Status::Done,
        Code::Io | Code::Encoding | Code::Config | Code::Usage | Code::Internal => Status::Failed,
        _ => Status::No,
    }
}

fn summary(files: usize, diagnostics: &[Diagnostic]) -> String {
    let of = |severity| distinct(diagnostics).filter(|it| it.severity == severity).count();
    let mut line = format!("{} checked: ", count(files, "file"));
    line += &match of(Severity::Error) {
        0 => "no errors".to_owned(),
        errors => count(errors, "error"),
    };
    match of(Severity::Warning) {
        0 => line,
        warnings => format!("{line}, {}", count(warnings, "warning")),
    }
}
