//! What the refactorings share: finding the project, making a plan and carrying it out.

use std::path::{Path, PathBuf};

use super::Status;
use super::destination::Destination;
use super::options::Checking;
use super::session::{Failure, Session, no_files, usage};
use crate::project::{absolute, display, project_root};
use crate::rewrite::{self, Request, Scope};
use crate::source::{Diagnostic, Severity};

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
    let named = session.search.find(paths);
    if named.problems.iter().any(Diagnostic::is_error) {
        return Err(named.problems.into());
    }
    if named.files.is_empty() {
        return Err(no_files(paths).into());
    }
    let root = root(paths)?;
    let mut problems = named.problems;
    let mut project = Vec::new();
    if let Some(root) = &root {
        let mut found = session.search.project(root);
        found.files.extend(named.files.iter().cloned());
        project.extend(found.files);
        problems.extend(found.problems);
    }
    // What cannot be read elsewhere in the project does not stop the change.
    problems.iter_mut().for_each(|problem| problem.severity = Severity::Warning);
    session.reporter.diagnostics(&problems);
    Ok(Scope { named: named.files.into_iter().collect(), project, root })
}

/// The project that holds all the paths. Where one lies inside another, it is the outer one.
fn root(paths: &[PathBuf]) -> Result<Option<PathBuf>, Diagnostic> {
    let paths: Vec<PathBuf> = paths.iter().map(|path| absolute(path)).collect();
    let roots = paths.iter().filter_map(|path| project_root(path));
    let Some(root) = roots.min_by_key(|root| root.components().count()) else { return Ok(None) };
    match paths.iter().find(|path| !path.starts_with(root)) {
        None => Ok(Some(Path::to_owned(root))),
        Some(outside) => Err(usage("the paths are not all in one project")
            .note(format!("`{}` is outside `{}`", display(outside), display(root)))
            .help("name only the file that declares the type")),
    }
}
