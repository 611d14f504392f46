//! What the refactorings share: finding the project, making a plan and carrying it out.

use std::path::PathBuf;

use super::Status;
use super::destination::Destination;
use super::options::Checking;
use super::session::{Failure, Session};
use crate::project::display;
use crate::rewrite::{self, Request, Scope};

/// The flags of every refactoring.
#[derive(clap::Args)]
pub struct Refactoring {
    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    checking: Checking,
}

impl Refactoring {
    /// `paths` say where the request's subject is.
    pub fn run(&self, paths: &[PathBuf], request: &Request) -> Status {
        Session::run(&self.checking.common, self.checking.overrides(), |session| {
            let Session { disk, reporter, .. } = *session;
            let scope = scope(session, paths)?;
            let plan =
                reporter.progress("Rewriting", 1, |_| rewrite::plan(disk, &scope, request))?;
            reporter.diagnostics(&plan.warnings);
            self.destination.deliver(session, &plan.changes, &scope.named)?;
            for step in &plan.summary {
                reporter.summary(&step.describe(&display));
            }
            self.destination.summarize(reporter, &plan.changes);
            Ok(Status::Done)
        })
    }
}

pub fn scope(session: &Session, paths: &[PathBuf]) -> Result<Scope, Failure> {
    let (scope, warnings) = session.search.scope(paths)?;
    session.reporter.diagnostics(&warnings);
    Ok(scope)
}
