//! Merging again what git has stopped on, without overwriting what the user has done since.

use std::path::{Path, PathBuf};

use super::delivery::Delivery;
use crate::cli::destination::Destination;
use crate::cli::outcome::{Failure, Status};
use crate::cli::session::Session;
use crate::merge::{Branch, Three, Version, both_sides, merge_branches, merge_lines};
use crate::project::{Repository, Revision, WithFetched, display};
use crate::source::{Code, Diagnostic, Files};

pub fn run(session: &Session, destination: &Destination, force: bool) -> Result<Status, Failure> {
    let repository = Repository::current()?;
    let (stopped, top) = (repository.stopped()?, &repository.top);
    let [base, ours, theirs] =
        stopped.commits.map(|commit| Revision::new(session.disk, &repository, commit));
    let revisions = Three([base?, ours?, theirs?]);
    let written =
        stopped.written.map(|tree| Revision::new(session.disk, &repository, tree)).transpose()?;
    let present = Revision::working_tree(session.disk, Some(repository.clone()));

    // A submodule is merged as one commit, by git.
    let found = Three::of(|version| revisions[version].search(&session.search, top));
    let submodules: Vec<&PathBuf> = found.0.iter().flat_map(|it| &it.submodules).collect();
    let is_own =
        |path: &Path| path.starts_with(top) && !submodules.iter().any(|it| path.starts_with(it));
    let paths: Three<Vec<PathBuf>> =
        Three::of(|it| found[it].files.iter().filter(|path| is_own(path)).cloned().collect());
    let whole = Three::of(|it| WithFetched::new(&revisions[it], session.disk, Some(&repository)));
    let branches = Three::of(|it| Branch { files: &whole[it], paths: &paths[it] });
    let merged =
        session.reporter.progress("Merging", 1, |_| merge_branches(branches, Some(&present)));
    let mut merged = merged.map_err(|mut errors| {
        errors
            .last_mut()
            .into_iter()
            .for_each(|error| error.notes.push("git's result is left as it is".to_owned()));
        errors
    })?;

    let text = |files: &dyn Files, path: &Path| {
        Some(files.read(&files.locate(path)?).ok()?.text.replace("\r\n", "\n"))
    };
    let by_git = |path: &Path| match &written {
        Some(written) => text(written, path),
        None => {
            let texts = Three::of(|version| text(&revisions[version], path));
            let exists = Three::of(|version| texts[version].as_deref()).survives();
            exists.then(|| {
                merge_lines(Three::of(|version| texts[version].as_deref().unwrap_or_default())).0
            })
        }
    };
    let is_edited = |path: &Path| {
        let [now, then] = [text(&present, path), by_git(path)];
        // The same conflicts can have other labels and cuts, as after `git checkout --conflict`.
        let [sides, earlier] = [&now, &then].map(|text| text.as_deref().map(both_sides));
        let has_markers = sides.as_ref().map(|it| &it[0]) != now.as_ref();
        // Staging a file that one side has removed keeps it, without a change to its text.
        let is_staged = stopped.resolved.iter().any(|it| it == path) && !has_markers;
        !force && (is_staged || sides != earlier || (now != then && !has_markers))
    };
    // Where we have nothing to add to git's result, the user's edits simply stay.
    let adds_nothing = |path: &Path| {
        merged
            .files
            .get(path)
            .is_some_and(|it| it.as_ref().map(|it| it.text.replace("\r\n", "\n")) == by_git(path))
    };
    // Git puts a side's new file into a folder that the other side has renamed.
    let followed = |path: &Path| {
        let written = written.as_ref().filter(|it| it.locate(path).is_none())?;
        let added = revisions.0.iter().find_map(|it| text(it, path));
        let added = added.filter(|_| revisions[Version::Base].locate(path).is_none())?;
        written.search(&session.search, top).files.into_iter().find(|it| {
            it.file_name() == path.file_name()
                && revisions.0.iter().all(|revision| revision.locate(it).is_none())
                && text(written, it).as_ref() == Some(&added)
        })
    };
    let target = |path: &Path| {
        let place = followed(path).unwrap_or_else(|| path.to_owned());
        (is_own(path) && !(is_edited(&place) && adds_nothing(path))).then_some(place)
    };
    let mut delivery = Delivery::new(&merged, &present, target)?;
    let spared = delivery.spare_ignored(&session.search, top);
    let edited: Vec<String> = delivery
        .paths()
        .filter(|path| is_edited(path))
        .map(|path| format!("`{}`", display(path)))
        .collect();
    if !edited.is_empty() {
        let (names, verb) = (edited.join(", "), if edited.len() == 1 { "has" } else { "have" });
        let verb = if written.is_some() { verb } else { "may have" };
        let error = Diagnostic::error(Code::Refused, format!("{names} {verb} been edited since git stopped"))
            .help("`polar merge --force` prints the diff from that, and with `--in-place` it overwrites the edits");
        return Err(error.into());
    }
    let is_left_out = |path: &&Path| !path.exists() && present.locate(path).is_some();
    if destination.is_in_place()
        && let Some(path) = delivery.paths().find(is_left_out)
    {
        let message =
            format!("the merge changes `{}`, which is outside the sparse checkout", display(path));
        let help = "check it out first, with `git sparse-checkout add` or `disable`";
        return Err(Diagnostic::error(Code::Refused, message).help(help).into());
    }
    let is_resolved = |path: &Path| {
        is_edited(path) && text(&present, path).is_none_or(|it| both_sides(&it)[0] == it)
    };
    merged.conflicts.retain(|conflict| !is_resolved(&conflict.path));
    merged.conflicts.extend(spared);
    let status = delivery.deliver(session, destination, &[], &merged)?;
    if status == Status::Done && destination.is_in_place() {
        session.reporter.summary(&format!(
            "nothing is staged: `git add` the files, then `git {} --continue`",
            stopped.command
        ));
    }
    Ok(status)
}
