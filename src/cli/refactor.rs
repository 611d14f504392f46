//! What the refactorings share: finding the project, making a plan and carrying it out.

use std::path::PathBuf;

use super::clashes::with_renames;
use super::destination::Destination;
use super::history::Like;
use super::options::Checking;
use super::outcome::{Failure, Status};
use super::session::Session;
use crate::project::{Inclusion, Overrides, display, left_out};
use crate::rewrite::{self, Request, Scope};
use crate::source::{Code, Diagnostic};

// The flags of every refactoring.
#[derive(clap::Args)]
pub struct Refactoring {
    #[command(flatten)]
    destination: Destination,

    /// Also update this file or folder, though it is excluded or outside the project; may be repeated
    #[arg(long, value_name = "PATH")]
    include: Vec<PathBuf>,

    #[command(flatten)]
    checking: Checking,
}

impl Refactoring {
    /// `paths` say where the request's subject is.
    pub fn run(&self, paths: &[PathBuf], request: &Request) -> Status {
        self.run_with(self.overrides(), None, paths, request)
    }

    pub fn overrides(&self) -> Overrides {
        self.checking.overrides()
    }

    /// Like [`Self::run`], for a command that has more flags, for the settings and for a history.
    pub fn run_with(
        &self,
        overrides: Overrides,
        like: Option<&Like>,
        paths: &[PathBuf],
        request: &Request,
    ) -> Status {
        Session::run(&self.checking.common, overrides, |session| {
            let Session { disk, reporter, .. } = *session;
            let mut scope = scope(session, paths)?;
            let inclusion = Inclusion::widen(&mut scope, &self.include)?;
            let plan = reporter.progress("Rewriting", 1, |_| match like {
                Some(like) => like.plan(session, paths, &scope, request),
                None => Ok(rewrite::plan(disk, &scope, request)),
            })?;
            let plan = plan.map_err(|errors| {
                with_way_out(with_renames(errors, disk, &scope, request), &scope)
            })?;
            inclusion.allows(&plan.changes)?;
            reporter.diagnostics(&plan.warnings);
            reporter.diagnostics(&left_out(disk, &scope, &plan.changes));
            self.destination.deliver(session, &plan.changes, &scope.named)?;
            for line in rewrite::summary_lines(&plan.summary, &display) {
                reporter.summary(&line);
            }
            self.destination.summarize(reporter, &plan.changes);
            Ok(Status::Done)
        })
    }
}

const WAY_OUT: &str = "\
the change covers the whole project. `--exclude` leaves out tests or examples
that nothing imports, which are then not updated";

/// What stops a rewrite may be a test or an example that the user never meant to touch.
fn with_way_out(mut errors: Vec<Diagnostic>, scope: &Scope) -> Vec<Diagnostic> {
    let is_unnamed = |path| scope.project.contains(path) && !scope.named.contains(path);
    let about_modules = errors
        .iter()
        .filter(|error| !matches!(error.code, Code::UnknownType | Code::UnknownTarget));
    let mut paths = about_modules.flat_map(|error| &error.labels).map(|label| &label.source.path);
    if paths.any(is_unnamed)
        && let Some(last) = errors.last_mut()
    {
        last.notes.push(WAY_OUT.to_owned());
    }
    errors
}

pub fn scope(session: &Session, paths: &[PathBuf]) -> Result<Scope, Failure> {
    let (scope, warnings) = session.search.scope(paths)?;
    session.reporter.diagnostics(&warnings);
    Ok(scope)
}
