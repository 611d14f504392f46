//! What every command starts from: threads, files and a reporter, set up by the common flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use super::guard::guarded;
use super::options::Common;
use super::outcome::{Failure, Status};
use super::report::Reporter;
use crate::project::{Disk, Overrides, Search};
use crate::source::{Code, Diagnostic};

pub struct Session<'a> {
    pub disk: &'a Disk,
    pub search: Search<'a>,
    pub reporter: &'a Reporter,
}

impl Session<'_> {
    /// Runs a command, and reports its failure or its panic.
    pub fn run(
        common: &Common,
        overrides: Overrides,
        command: impl FnOnce(&Session) -> Result<Status, Failure>,
    ) -> Status {
        let reporter = &Reporter::new(common.message_format, common.color, common.quiet);
        let disk = &Disk::new(overrides);
        reporter.conclude(guarded(None, || {
            start_threads(common.jobs)?;
            let search = Search::new(disk, &common.exclude, common.force_exclude)?;
            command(&Session { disk, search, reporter })
        }))
    }

    /// The files that the paths mean, in order, and whether any path could not be searched.
    pub fn find(&self, paths: &[PathBuf]) -> (Vec<PathBuf>, Status) {
        let found = self.search.inputs(paths);
        let failed = found.problems.iter().any(Diagnostic::is_error);
        self.reporter.diagnostics(&found.problems);
        (found.files.into_iter().collect(), if failed { Status::Failed } else { Status::Done })
    }
}

/// This thread is one of the workers, so one job starts no thread.
fn start_threads(jobs: Option<NonZeroUsize>) -> Result<(), Diagnostic> {
    const MOST_THREADS: usize = 128;
    let jobs = jobs.or_else(|| std::thread::available_parallelism().ok()).map_or(1, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs.min(MOST_THREADS));
    pool.use_current_thread().build_global().map_err(|error| {
        Diagnostic::error(Code::Io, format!("cannot start {jobs} threads: {error}"))
            .help("ask for fewer with `--jobs`")
    })
}
