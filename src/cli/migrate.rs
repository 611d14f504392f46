//! `polar migrate`.

use std::cell::LazyCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::destination::Destination;
use super::options::Checking;
use super::outcome::Status;
use super::session::Session;
use crate::migrate::{Migration, Outcome, Renaming, migrate_all};
use crate::project::{Disk, display, project_root, whole_file};
use crate::source::{Code, Diagnostic, Dialect};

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

/// A file that fails stops only those that import it.
pub fn run(args: &Args) -> Status {
    Session::run(&args.checking.common, args.checking.overrides(), |session| {
        let Session { disk, reporter, .. } = *session;
        let (files, mut status) = session.find(&args.paths);
        let is_named = |path: &Path| files.binary_search_by_key(&path, PathBuf::as_path).is_ok();
        let outcomes = reporter.progress("Migrating", 1, |_| {
            let roots: BTreeSet<_> = files.iter().map(|file| project_root(file)).collect();
            let projects = LazyCell::new(|| {
                let found = roots.iter().flatten().map(|root| session.search.project(root).files);
                found.flatten().collect::<BTreeSet<_>>()
            });
            let may_change = |path: &Path| {
                is_named(path)
                    || (roots.contains(&None) && project_root(path).is_none())
                    || projects.contains(path)
            };
            migrate_all(disk, &files, &may_change)
        });
        let mut changes = Vec::new();
        for (path, outcome) in outcomes {
            let file = display(&path);
            match outcome {
                Outcome::Current if !is_named(&path) => {}
                Outcome::Current => {
                    reporter.summary(&format!("{file} is already in the current dialect"));
                }
                Outcome::Migrated(migration) => {
                    if !is_named(&path) {
                        reporter.summary(&format!("{file} is migrated too, since it is imported"));
                    }
                    describe(session, &migration);
                    changes.push(migration.change);
                }
                Outcome::Faulty(errors) => {
                    reporter.diagnostics(&errors);
                    reporter.summary(&format!("{file} has nothing to migrate, but does not check"));
                    status = Status::Failed;
                }
                Outcome::Failed(errors) => {
                    reporter.diagnostics(&errors);
                    reporter.summary(&format!("{file} was not migrated"));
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
    session.reporter.diagnostics(&migration.warnings);
}

fn stale_setting(file: &Path) -> Option<Diagnostic> {
    let configured = Disk::default().settings(file).ok()?.dialect;
    let warning = Diagnostic::warning(Code::Config, "polar.toml still says `dialect = \"paper\"`")
        .help("remove that line, or the migrated files will not parse");
    (configured == Some(Dialect::Paper)).then(|| whole_file(warning, file))
}
