//! `polar merge`.

mod delivery;
mod stopped;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::destination::Destination;
use super::options::Checking;
use super::outcome::{Failure, Status, usage};
use super::review::{Opened, Side, side};
use super::session::Session;
use crate::merge::{Branch, Merged, Three, Version, merge_branches};
use crate::project::{Relocated, WithFetched, absolute, project_root};
use crate::source::{Files, Source};
use crate::syntax::parse;
use delivery::Delivery;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "polar merge [OPTIONS] [BASE OURS THEIRS]")]
pub struct Args {
    /// Three files, folders or git revisions [default: those of the merge, rebase, cherry-pick or
    /// revert that git has stopped in]
    #[arg(value_names = ["BASE", "OURS", "THEIRS"], num_args = 3)]
    versions: Vec<PathBuf>,

    /// The file that three files are versions of, from which their imports are found
    #[arg(long, value_name = "FILE", requires = "versions")]
    path: Option<PathBuf>,

    /// Also overwrite the files that were edited since git stopped
    #[arg(long, conflicts_with = "versions")]
    force: bool,

    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    checking: Checking,
}

const EXAMPLES: &str = "\
Examples:
  polar merge                                  After git has stopped: print the diff
  polar merge --in-place                       Write it
  polar merge -i base.pol ours.pol theirs.pol  Three files; the result replaces ours.pol
  polar merge -i --path %P %O %A %B            As a git merge driver

Exit status: 0 when the result has no conflict and checks, 1 when conflicts or errors are left,
2 when the job could not be done.";

pub fn run(args: &Args) -> Status {
    Session::run(&args.checking.common, args.checking.overrides(), |session| {
        match &args.versions[..] {
            [base, ours, theirs] => {
                named(args, session, &[side(base)?, side(ours)?, side(theirs)?])
            }
            [] => stopped::run(session, &args.destination, args.force),
            _ => Err(usage("name three versions: BASE, OURS and THEIRS").into()),
        }
    })
}

fn named(args: &Args, session: &Session, sides: &[Side; 3]) -> Result<Status, Failure> {
    let here = absolute(Path::new("."));
    let named = [1, 2, 0].into_iter().find_map(|at| sides[at].path.as_deref());
    let fallback = named.or(project_root(&here)).unwrap_or(&here);
    let [base, ours, theirs] = sides.each_ref().map(|side| Opened::new(session, side, fallback));
    let opened = Three([base?, ours?, theirs?]);
    let (own, is_folder) = (&opened[Version::Ours], |it: &Opened| it.revision.is_folder(&it.top));
    let is_one_file = !opened.0.iter().any(is_folder);
    if !is_one_file && opened.0.iter().any(|it| it.locate(&it.top).is_some()) {
        return Err(usage("a file cannot be merged with a folder").into());
    }
    if args.path.is_some() && !is_one_file {
        return Err(usage("`--path` is for three files").into());
    }
    if args.destination.is_in_place() && sides[1].commit.is_some() {
        return Err(usage(format!(
            "`{}` is a revision, which `--in-place` cannot change",
            sides[1].name
        ))
        .help("name the working tree as OURS, as in `polar merge -i BASE . THEIRS`")
        .into());
    }

    let place = args.path.as_deref().map_or_else(|| own.top.clone(), absolute);
    let repository = |it: Version| sides[it as usize].commit.as_ref().map(|it| &it.0);
    let whole = Three::of(|it| WithFetched::new(&opened[it], session.disk, repository(it)));
    let views = Three::of(|it| Relocated {
        files: &whole[it],
        disk: session.disk,
        from: opened[it].top.clone(),
        to: place.clone(),
    });
    let paths: Three<Vec<PathBuf>> = Three::of(|it| match is_one_file {
        true => vec![place.clone()],
        false => opened[it].found.files.iter().map(|path| views[it].seen(path)).collect(),
    });
    let branches = Three::of(|it| Branch { files: &views[it], paths: &paths[it] });
    let mut merged: Merged =
        session.reporter.progress("Merging", 1, |_| merge_branches(branches, None))?;
    // The imports of a single file are not those of its three versions, so its errors may be unreal.
    let has_imports = |it: &Arc<Source>| !parse(it).uses.is_empty();
    if is_one_file
        && !merged.by_lines.is_empty()
        && merged.files.values().flatten().any(has_imports)
    {
        merged.errors.clear();
    }
    let back =
        Relocated { files: own, disk: session.disk, from: place.clone(), to: own.top.clone() };
    let mut delivery =
        Delivery::new(&merged, own, |path| path.starts_with(&place).then(|| back.seen(path)))?;
    if !is_one_file && sides[1].commit.is_none() {
        merged.conflicts.extend(delivery.spare_ignored(&session.search, &own.top));
    }
    delivery.deliver(
        session,
        &args.destination,
        &Vec::from_iter(own.found.files.iter().cloned()),
        &merged,
    )
}
