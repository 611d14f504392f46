//! What a change does to a program, whatever it does to the text.
//!
//! [`review`] turns what [`compare`] finds into a [`Report`], which is plain data, and [`render`]
//! writes that in each format. The program is the same if the comparison says so and nothing is in doubt.

mod body;
mod changed_tables;
mod changes;
mod comments;
mod compared;
mod diff;
mod doubts;
mod excerpt;
mod fragment;
mod parts;
mod rearranged;
pub mod render;
mod report;
mod table;
mod triage;
mod versions;

#[cfg(test)]
mod tests;

use std::path::PathBuf;

use crate::compare::{Renaming, compare, compare_renamed, renamed_globals};
use crate::resolve::Module;
use crate::source::Diagnostic;
use compared::Compared;
use excerpt::Quoter;
use versions::Versions;

pub use diff::Sign;
pub use parts::{Content, Doubt, DoubtKind, Naming};
pub use report::Report;
pub use table::{Entry, Heading, Table, matrix};
pub use versions::Version;

/// Compares `[old, new]`. The matrices quote unchanged cells too, so they are built on request.
pub fn review(
    versions: [Version; 2],
    naming: Naming,
    with_matrices: bool,
) -> Result<Report, Diagnostic> {
    let loaded = Versions::load(&versions);
    let triage = loaded.triage(naming)?;
    let [old, new] = &triage.programs;
    let key = |side, module: &Module| -> PathBuf { loaded.key(side, &module.source().path) };
    let mut comparison = compare([old, new], &key);
    let renaming = match comparison.has_lost_and_gained() {
        true => renamed_globals([old, new], &key),
        false => Renaming::default(),
    };
    let has_renames = !renaming.globals.is_empty() || !renaming.operators.is_empty();
    if has_renames {
        comparison = compare_renamed([old, new], &key, &renaming);
    }
    let sides = [old, new].map(|program| Quoter { program, naming });
    let compared = Compared { sides, comparison: &comparison, renaming: &renaming };

    let changes = compared.changes();
    let comments = compared.comments();
    let rearrangements = compared.rearrangements(&changes, &comments);
    let matrices = if with_matrices { compared.tables() } else { Vec::new() };
    let is_same_but_for_names = comparison.differences.is_empty()
        && triage.unchecked.is_empty()
        && triage.errors.is_empty();
    let mut report = Report {
        old: versions[0].name.clone(),
        new: versions[1].name.clone(),
        same: is_same_but_for_names && !has_renames,
        changes,
        errors: triage.errors,
        unchecked: triage.unchecked,
        doubts: Vec::new(),
        rearrangements,
        comments,
        skipped: triage.skipped,
        matrices,
        is_same_but_for_names,
    };
    report.add_doubts(doubts::of_pol([old, new], &comparison, naming));
    report.add_doubts(doubts::redirected_links(&versions, &loaded, naming));
    Ok(report)
}
