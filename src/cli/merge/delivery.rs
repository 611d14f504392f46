//! Printing or writing the result of a merge, and saying what is left to do.

use std::path::{Path, PathBuf};

use crate::cli::destination::Destination;
use crate::cli::outcome::{Failure, Status, usage};
use crate::cli::session::Session;
use crate::merge::{Conflict, Merged};
use crate::project::{Existence, Search, create_and_remove, display, whole_file, whole_file_diff};
use crate::source::{Change, Code, Diagnostic, Files, Severity, Source, count};

#[derive(Default)]
pub struct Delivery {
    pub changes: Vec<Change>,
    /// The files that come or go. Their other side is empty.
    pub whole: Vec<(Existence, Change)>,
}

impl Delivery {
    /// `target` gives the path in `present` of a merged file, unless that is not to be changed.
    pub fn new(
        merged: &Merged,
        present: &dyn Files,
        target: impl Fn(&Path) -> Option<PathBuf>,
    ) -> Result<Self, Diagnostic> {
        let mut delivery = Self::default();
        for (path, result) in merged.files.iter().filter_map(|(path, it)| Some((target(path)?, it)))
        {
            // A link that has taken the place of a removed file stays, and so does what it leads to.
            let found = present.locate(&path).filter(|it| result.is_some() || *it == path);
            match (found.map(|path| present.read(&path)).transpose()?, result) {
                (Some(before), Some(result)) => {
                    let after = result.text.clone();
                    delivery
                        .changes
                        .extend((after != before.text).then_some(Change { before, after }));
                }
                (Some(before), None) => delivery
                    .whole
                    .push((Existence::Removed, Change { before, after: String::new() })),
                (None, Some(result)) => {
                    let before = Source::new(path, String::new(), result.encoding, result.settings);
                    delivery
                        .whole
                        .push((Existence::Created, Change { before, after: result.text.clone() }));
                }
                (None, None) => {}
            }
        }
        Ok(delivery)
    }

    /// Leaves alone the files under `top` that git ignores, since it could not bring them back.
    pub fn spare_ignored(&mut self, search: &Search, top: &Path) -> Vec<Conflict> {
        let is_ignored = |change: &Change| search.is_ignored(top, &change.before.path);
        let removed = self.whole.extract_if(.., |(existence, change)| {
            matches!(existence, Existence::Removed) && is_ignored(change)
        });
        let edited = self.changes.extract_if(.., |change| is_ignored(change));
        let conflicts = edited.chain(removed.map(|(_, change)| change)).map(|change| Conflict {
            path: change.before.path.clone(),
            message: "the merge would change it, but git ignores it, so it is left as it is".into(),
        });
        conflicts.collect()
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.changes
            .iter()
            .chain(self.whole.iter().map(|it| &it.1))
            .map(|change| change.before.path.as_path())
    }

    /// `named` are the files of ours.
    pub fn deliver(
        &self,
        session: &Session,
        destination: &Destination,
        named: &[PathBuf],
        merged: &Merged,
    ) -> Result<Status, Failure> {
        let (reporter, deliver) =
            (session.reporter, || destination.deliver(session, &self.changes, named));
        let obstacles = merged
            .obstacles
            .iter()
            .map(|it| Diagnostic { severity: Severity::Warning, ..it.clone() });
        reporter.diagnostics(&Vec::from_iter(obstacles));
        if destination.is_in_place() {
            create_and_remove(&self.whole, deliver)?;
        } else if destination.is_one_file() && !self.whole.is_empty() {
            return Err(usage("`-o` takes one file, but the merge adds or removes files").into());
        } else {
            deliver()?;
            self.whole.iter().try_for_each(|(existence, it)| {
                reporter.print(&whole_file_diff(*existence, it, reporter.diff_style))
            })?;
        }
        merged.summary.iter().for_each(|step| reporter.summary(&step.describe(&display)));
        for path in &merged.by_lines {
            let cause = if merged.obstacles.is_empty() {
                ", since it or an import does not check in some version"
            } else {
                ""
            };
            reporter.summary(&format!("{} is merged by lines{cause}", display(path)));
        }
        let conflicts = merged.conflicts.iter().map(|it| {
            whole_file(
                Diagnostic::error(Code::Conflict, format!("{}: {}", display(&it.path), it.message)),
                &it.path,
            )
        });
        reporter.diagnostics(&Vec::from_iter(conflicts.chain(merged.errors.iter().cloned())));
        let all: Vec<Change> =
            self.changes.iter().chain(self.whole.iter().map(|it| &it.1)).cloned().collect();
        destination.summarize(reporter, &all);
        match (merged.conflicts.len(), merged.errors.len()) {
            (0, 0) => return Ok(Status::Done),
            (0, errors) => reporter
                .summary(&format!("no conflict, but the result has {}", count(errors, "error"))),
            (conflicts, _) => {
                reporter.summary(&format!("{} left to resolve", count(conflicts, "conflict")))
            }
        }
        Ok(Status::No)
    }
}
