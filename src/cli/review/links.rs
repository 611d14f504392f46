//! A search does not follow links to folders, but a review must, or it would miss what is there.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use super::opened::Opened;
use crate::cli::outcome::Failure;
use crate::project::{Search, display};
use crate::review::{Doubt, DoubtKind};

#[derive(Default)]
pub struct Links {
    /// The files whose path from the top leads through a link on some side.
    pub aliases: Vec<PathBuf>,
    pub doubts: Vec<Doubt>,
}

/// Adds the files behind each side's links to those that it has found.
pub fn follow(sides: &mut [Opened; 2], search: &Search) -> Result<Links, Failure> {
    let names = sides.iter().flat_map(|side| renamed(&side.found.links, &side.top, Path::new("")));
    let mut pending = VecDeque::from_iter(names.collect::<BTreeSet<_>>());
    let (mut links, mut followed) = (Links::default(), BTreeSet::new());
    while let Some(name) = pending.pop_front() {
        let targets = sides.each_ref().map(|side| side.revision.resolve(&side.top.join(&name)));
        if name.extension().is_some_and(|it| it == "pol") {
            links.aliases.push(name.clone());
        }
        links.doubts.extend(dangling(sides, &name, &targets));
        // A folder is followed only once, which ends a cycle of links.
        if is_covered(sides, &targets) || !followed.insert(targets.clone()) {
            continue;
        }
        let mut inner = BTreeSet::new();
        for (side, target) in sides.iter_mut().zip(&targets) {
            let Some(folder) = target.as_ref().filter(|it| side.revision.is_folder(it)) else {
                continue;
            };
            if side.top.starts_with(folder) {
                if targets.iter().all(Option::is_some) {
                    let message = "it leads to another folder than before, around what is reviewed";
                    links.doubts.push(doubt(side, &name, message.to_owned()));
                }
                continue;
            }
            let found = side.search(search, folder)?;
            links.aliases.extend(renamed(&found.files, folder, &name));
            inner.extend(renamed(&found.links, folder, &name));
            side.found.files.extend(found.files);
        }
        pending.extend(inner);
    }
    Ok(links)
}

/// The paths in `folder`, as they are called when it has another `name`.
fn renamed(paths: &BTreeSet<PathBuf>, folder: &Path, name: &Path) -> Vec<PathBuf> {
    paths.iter().filter_map(|path| Some(name.join(path.strip_prefix(folder).ok()?))).collect()
}

/// Whether both sides lead to one place on the disk, or to places that are compared anyway.
fn is_covered(sides: &[Opened; 2], targets: &[Option<PathBuf>; 2]) -> bool {
    let [Some(old), Some(new)] = targets else { return false };
    let is_on_disk = sides.iter().all(|side| side.revision.is_from_disk(old));
    let is_near = |side: &Opened, it: &Path| it.starts_with(&side.top) || side.top.starts_with(it);
    let is_alike =
        pathdiff::diff_paths(old, &sides[0].top) == pathdiff::diff_paths(new, &sides[1].top);
    (old == new && is_on_disk) || (is_alike && is_near(&sides[0], old) && is_near(&sides[1], new))
}

/// A link that leads nowhere here may lead to a program elsewhere, so it must not change.
fn dangling(sides: &[Opened; 2], name: &Path, targets: &[Option<PathBuf>; 2]) -> Option<Doubt> {
    let texts = sides.each_ref().map(|side| side.revision.link_text(&side.top.join(name)));
    let at = (0..2).rfind(|&at| targets[at].is_none() && texts[at].is_some())?;
    // Emacs marks a file that is being edited with such a link.
    let is_lock = name.file_name()?.as_encoded_bytes().starts_with(b".#");
    let is_source = name.extension().is_some_and(|it| it == "pol") && !is_lock;
    let was_there = texts[1 - at].is_some() || targets[1 - at].is_some();
    if texts[0] == texts[1] || is_lock || !(is_source || was_there) {
        return None;
    }
    let (version, text) = (["old", "new"][at], texts[at].as_ref()?.display());
    let message = format!("in the {version} version it leads to `{text}`, which is not there");
    Some(doubt(&sides[at], name, message))
}

fn doubt(side: &Opened, name: &Path, message: String) -> Doubt {
    Doubt { kind: DoubtKind::Link, file: display(&side.top.join(name)), line: None, message }
}
