//! Submodules whose files cannot be read. One that stays at its commit has not changed.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::opened::Opened;
use crate::project::{Unread, absolute, display};
use crate::review::{Doubt, DoubtKind};

/// A submodule that some side cannot read, as its path on each side.
fn unread(sides: &[Opened; 2]) -> BTreeSet<[PathBuf; 2]> {
    let on_side = |at: usize| {
        let (own, other) = (&sides[at], &sides[1 - at]);
        own.revision.unread().keys().map(move |path| {
            let partner = match pathdiff::diff_paths(path, &own.top) {
                _ if own.top == other.top => path.clone(),
                Some(way) if !way.starts_with("..") => other.top.join(way),
                _ if other.revision.unread().contains_key(path) => path.clone(),
                way => absolute(&other.top.join(way.unwrap_or_default())),
            };
            if at == 0 { [path.clone(), partner] } else { [partner, path.clone()] }
        })
    };
    on_side(0).chain(on_side(1)).collect()
}

/// Leaves out the files that only one side can read, which would look added or removed.
pub fn leave_out(sides: &mut [Opened; 2]) {
    for paths in unread(sides) {
        for (side, path) in sides.iter_mut().zip(&paths) {
            side.found.files.retain(|file| !file.starts_with(path));
        }
    }
}

/// To be asked after the comparison, which shows what is imported.
pub fn doubts(sides: &[Opened; 2]) -> Vec<Doubt> {
    let doubt = |paths: [PathBuf; 2]| {
        let states = [0, 1].map(|at| sides[at].revision.unread().get(&paths[at]));
        let matters = |at: usize| states[at].is_some() && matters(&sides[at], &paths[at]);
        let at = (0..2).rfind(|&at| matters(at))?;
        let [old, new] = states.map(|state| state.map(|it| &it.commit));
        let Unread { commit, is_checked_out } = states[at]?;
        let message = match is_checked_out {
            _ if old == new => return None,
            true => format!(
                "its clone lacks the commit {commit}; `git fetch --unshallow` in it gets that"
            ),
            false => "it is not checked out; `git submodule update --init` does that".to_owned(),
        };
        Some(Doubt { kind: DoubtKind::Submodule, file: display(&paths[at]), line: None, message })
    };
    unread(sides).into_iter().filter_map(doubt).collect()
}

fn matters(side: &Opened, submodule: &Path) -> bool {
    side.found.submodules.contains(submodule)
        || side.top.starts_with(submodule)
        || side.has_missed_something_in(submodule)
}
