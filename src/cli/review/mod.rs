//! `polar review`.

mod sides;

use std::path::{Path, PathBuf};

use super::options::{Checking, Presentation};
use super::outcome::{Failure, Status, usage};
use super::report::MessageFormat;
use super::session::Session;
use crate::project::{Revision, absolute, display, no_files, project_root, read_file};
use crate::review::render::{self, Format};
use crate::review::{Version, review};
use crate::source::{Diagnostic, Severity};
use sides::{Side, sides};

/// Say what a change does to the program, whatever it does to the text
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A file, a folder, a git revision or REVISION:PATH; or A...B, from the merge base to B
    old: PathBuf,

    /// A file, a folder, a git revision or REVISION:PATH [default: the working tree]
    new: Option<PathBuf>,

    #[command(flatten)]
    presentation: Presentation,

    #[command(flatten)]
    checking: Checking,
}

const EXAMPLES: &str = "\
Examples:
  polar review HEAD                                   What has changed since the last commit
  polar review main...HEAD --format html > out.html   What this branch does, as a page
  polar review HEAD~3 src                             Only one folder
  polar review before.pol after.pol                   Two files

Exit status: 0 when the program is the same, 1 when it is not, 2 when there is no answer.";

pub fn run(args: &Args) -> Status {
    let common = &args.checking.common;
    Session::run(common, args.checking.overrides(), |session| {
        let sides = sides(&args.old, args.new.as_deref())?;
        let here = absolute(Path::new("."));
        let shared = sides.iter().filter(|_| sides.iter().any(|side| side.commit.is_some()));
        let fallback = shared.filter_map(|side| side.path.clone()).next();
        let fallback = fallback.unwrap_or_else(|| project_root(&here).unwrap_or(&here).to_owned());
        let [old, new] = sides.each_ref().map(|side| open(session, side, &fallback));
        let opened = [old?, new?];
        if opened.iter().all(|side| side.roots.is_empty()) {
            let warning = no_files(&[opened[1].top.clone()]);
            session.reporter.diagnostics(&[Diagnostic { severity: Severity::Warning, ..warning }]);
        }

        let readers = opened.each_ref().map(|side| {
            |path: &Path| {
                side.revision.as_ref().map_or_else(|| read_file(path), |it| it.bytes(path)).ok()
            }
        });
        let versions = [0, 1].map(|at| Version {
            name: sides[at].name.clone(),
            files: match &opened[at].revision {
                Some(revision) => revision,
                None => session.disk,
            },
            top: opened[at].top.clone(),
            roots: opened[at].roots.clone(),
            bytes: &readers[at],
        });
        let format = args.presentation.format(session.reporter);
        let report = (session.reporter)
            .progress("Comparing", 1, |_| review(versions, &display, format == Format::Html))?;
        session.reporter.print(render::review(&report, format).as_bytes())?;
        if common.message_format == MessageFormat::Github {
            session.reporter.diagnostics(&report.annotations());
        }
        Ok(if report.same { Status::Done } else { Status::No })
    })
}

struct Opened<'a> {
    revision: Option<Revision<'a>>,
    top: PathBuf,
    roots: Vec<PathBuf>,
}

fn open<'a>(session: &Session<'a>, side: &Side, fallback: &Path) -> Result<Opened<'a>, Failure> {
    let top = side.path.as_deref().unwrap_or(fallback);
    let Some((repository, commit)) = &side.commit else {
        // What the revision has may since have been deleted.
        let top = absolute(top);
        let found = session.search.find(top.exists().then(|| top.clone()).as_slice());
        if found.problems.iter().any(Diagnostic::is_error) {
            return Err(found.problems.into());
        }
        session.reporter.diagnostics(&found.problems);
        return Ok(Opened { revision: None, top, roots: found.files.into_iter().collect() });
    };
    let revision = Revision::new(session.disk, repository, commit.clone())?;
    let resolved = revision.resolve(top);
    if resolved.is_none() && side.path.is_some() {
        return Err(usage(format!("`{}` names nothing in that revision", side.name)).into());
    }
    let top = resolved.unwrap_or_else(|| top.to_owned());
    if !top.starts_with(&repository.top) {
        return Err(usage(format!("`{}` is outside the repository", display(&top))).into());
    }
    Ok(Opened { roots: revision.find(&session.search, &top), revision: Some(revision), top })
}
