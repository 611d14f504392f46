//! `polar migrate`.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::destination::Destination;
use super::guard::guarded;
use super::options::Checking;
use super::outcome::{Failure, Status};
use super::session::Session;
use crate::migrate::{Migration, Renaming, migrate};
use crate::project::{Disk, display, whole_file};
use crate::source::{Code, Diagnostic, Dialect, Files};

/// Rewrite files from the paper's dialect to the current one
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Files and folders
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    checking: Checking,
}

const EXAMPLES: &str = "\
Examples:
  polar migrate figure.pol               Show the diff
  polar migrate figure.pol -o new.pol    Write the result to another file
  polar migrate --in-place               Migrate every .pol file under this folder";

/// Files of the paper's dialect import nothing, so one that fails does not stop the others.
pub fn run(args: &Args) -> Status {
    Session::run(&args.checking.common, args.checking.overrides(), |session| {
        let Session { disk, reporter, .. } = *session;
        let (files, mut status) = session.find(&args.paths);
        let outcomes: Vec<_> = reporter.progress("Migrating", files.len(), |step| {
            let one = |file: &PathBuf| guarded(Some(file), || Ok(migrate(&disk.read(file)?)?));
            files.par_iter().map(one).inspect(|_| step()).collect()
        });
        let mut changes = Vec::new();
        for (file, outcome) in files.iter().zip(outcomes) {
            match outcome {
                Ok(Some(migration)) => {
                    describe(session, &migration);
                    changes.push(migration.change);
                }
                Ok(None) => reporter
                    .summary(&format!("{} is already in the current dialect", display(file))),
                Err(Failure(errors)) => {
                    reporter.diagnostics(&errors);
                    status = Status::Failed;
                }
            }
        }
        if changes.is_empty() && status == Status::Failed {
            return Ok(status);
        }
        args.destination.deliver(session, &changes, &files)?;
        let stale = changes.iter().find_map(|change| stale_setting(&change.before.path));
        reporter.diagnostics(stale.as_slice());
        args.destination.summarize(reporter, &changes);
        Ok(status)
    })
}

fn describe(session: &Session, migration: &Migration) {
    let file = display(&migration.change.before.path);
    for name in &migration.lifted {
        let reason = "only the paper's dialect can compare matches that are stuck";
        session.reporter.summary(&format!("{file}: lifted `{name}`: {reason}"));
    }
    for Renaming { old, new, reason } in &migration.renamings {
        session.reporter.summary(&format!("{file}: `{old}` becomes `{new}`: {reason}"));
    }
}

fn stale_setting(file: &Path) -> Option<Diagnostic> {
    let configured = Disk::default().settings(file).ok()?.dialect;
    let warning = Diagnostic::warning(Code::Config, "polar.toml still says `dialect = \"paper\"`")
        .help("remove that line, or the migrated files will not parse");
    (configured == Some(Dialect::Paper)).then(|| whole_file(warning, file))
}
