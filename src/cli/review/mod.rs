//! `polar review`.

mod links;
mod opened;
mod sides;
mod submodules;

use std::fs;
use std::path::{Path, PathBuf};

use super::options::{Checking, Externs, Presentation};
use super::outcome::{Failure, Status};
use super::report::MessageFormat;
use super::session::Session;
use crate::project::{WithFetched, absolute, display, no_files, project_root};
use crate::review::render::{self, Format};
use crate::review::{Version, review};
use crate::source::{Diagnostic, Files, Severity};
use links::Links;
pub use opened::Opened;
use sides::sides;
pub use sides::{Side, side};

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A file, a folder, a git revision or REVISION:PATH; or A...B, from the merge base to B
    old: PathBuf,

    /// A file, a folder, a git revision or REVISION:PATH [default: the working tree]
    new: Option<PathBuf>,

    /// Count a program as the same although types, their members or other globals have new names
    #[arg(long)]
    allow_renames: bool,

    #[command(flatten)]
    externs: Externs,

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
    Session::run(common, args.externs.added_to(args.checking.overrides()), |session| {
        let sides = sides(&args.old, args.new.as_deref())?;
        let (opened, links) = open(session, &sides, &fallback(args, &sides))?;
        // An ignored file that the other side has committed or reviews is one that this side lacks.
        let owners = [1, 0].map(|other| {
            let (side, is_commit) = (&opened[other], sides[other].commit.is_some());
            move |path: &Path| {
                side.found.files.contains(path)
                    || (is_commit && side.revision.locate(path).is_some())
            }
        });
        let whole = [0, 1].map(|at| {
            let repository = sides[at].commit.as_ref().map(|(repository, _)| repository);
            WithFetched::new(&opened[at], session.disk, repository).except(&owners[at])
        });
        let readers = [0, 1].map(|at| {
            let (side, whole) = (&opened[at], &whole[at]);
            move |path: &Path| match whole.is_fetched(path) {
                true => fs::read(path).ok(),
                false => side.revision.bytes(path).ok(),
            }
        });
        let versions = [0, 1].map(|at| Version {
            name: sides[at].name.clone(),
            files: &whole[at],
            top: opened[at].top.clone(),
            roots: opened[at].found.files.iter().cloned().collect(),
            aliases: links.aliases.clone(),
            bytes: &readers[at],
        });
        let format = args.presentation.format(session.reporter);
        let mut report = (session.reporter)
            .progress("Comparing", 1, |_| review(versions, &display, format == Format::Html))?;
        report.add_doubts(links.doubts.into_iter().chain(submodules::doubts(&opened)));
        if args.allow_renames {
            report.allow_renames();
        }
        session.reporter.print(render::review(&report, format).as_bytes())?;
        if common.message_format == MessageFormat::Github {
            session.reporter.diagnostics(&render::annotations(&report));
        }
        Ok(if report.same { Status::Done } else { Status::No })
    })
}

/// Where a side without a path is: at that of the other if one is a revision, or else the project.
fn fallback(args: &Args, sides: &[Side; 2]) -> PathBuf {
    let here = absolute(Path::new("."));
    let mut paths =
        sides.iter().zip([Some(&args.old), args.new.as_ref()]).filter_map(|pair| match pair {
            // A link in the path may lead elsewhere in the revision, so it is not resolved yet.
            (Side { commit: None, .. }, Some(argument)) => Some(here.join(argument)),
            (side, _) => side.path.clone(),
        });
    let shared = paths.next().filter(|_| sides.iter().any(|side| side.commit.is_some()));
    shared.unwrap_or_else(|| project_root(&here).unwrap_or(&here).to_owned())
}

/// Opens both sides, and finds all that is to be compared.
fn open<'a>(
    session: &Session<'a>,
    sides: &[Side; 2],
    fallback: &Path,
) -> Result<([Opened<'a>; 2], Links), Failure> {
    let [old, new] = sides.each_ref().map(|side| Opened::new(session, side, fallback));
    let mut opened = [old?, new?];
    let is_empty = |opened: &[Opened; 2]| opened.iter().all(|side| side.found.files.is_empty());
    let mut links = links::follow(&mut opened, &session.search)?;
    if is_empty(&opened)
        && sides.iter().any(|side| side.path.is_some())
        && let Some(search) = session.search.unfiltered()
    {
        // Whoever names a folder in which everything is ignored wants it compared all the same.
        for side in &mut opened {
            side.found = side.search(&search, &side.top)?;
        }
        links = links::follow(&mut opened, &search)?;
    }
    opened.iter().for_each(|side| session.reporter.diagnostics(&side.found.problems));
    if is_empty(&opened) {
        let warning = no_files(&[opened[1].top.clone()]);
        session.reporter.diagnostics(&[Diagnostic { severity: Severity::Warning, ..warning }]);
    }
    submodules::leave_out(&mut opened);
    Ok((opened, links))
}
