//! What a change does to a program, whatever it does to the text.
//!
//! [`review`] turns what [`compare`] finds into a [`Report`], which is plain data, and [`render`]
//! writes that in each format. The program is the same if the comparison says so and nothing is in doubt.

mod body;
mod changes;
mod comments;
mod diff;
mod doubts;
mod excerpt;
mod fragment;
mod rearranged;
pub mod render;
mod report;
mod table;
mod versions;

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use crate::compare::{Comparison, Side, compare};
use crate::program::Program;
use crate::resolve::Module;
use crate::source::Diagnostic;
use excerpt::Quoter;
use versions::Versions;

pub use body::Content;
pub use diff::Sign;
pub use report::{Doubt, DoubtKind, Report};
pub use table::{Entry, Heading, Table, matrix};
pub use versions::Version;

/// How a file is named to the reader.
pub type Naming<'a> = &'a (dyn Fn(&Path) -> String + Sync);

/// The files that check on both sides, and how they compare.
struct Compared<'a> {
    sides: [Quoter<'a>; 2],
    comparison: &'a Comparison,
}

impl<'a> Compared<'a> {
    fn program(&self, side: Side) -> &'a Program {
        self.sides[side as usize].program
    }
}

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
    let comparison = compare([old, new], &key);
    let sides = [old, new].map(|program| Quoter { program, naming });
    let compared = Compared { sides, comparison: &comparison };

    let changes = compared.changes();
    let comments = compared.comments();
    let rearrangements = compared.rearrangements(&changes, &comments);
    let matrices = if with_matrices { compared.tables() } else { Vec::new() };
    let mut report = Report {
        old: versions[0].name.clone(),
        new: versions[1].name.clone(),
        same: comparison.differences.is_empty() && triage.unchecked.is_empty(),
        changes,
        unchecked: triage.unchecked,
        doubts: Vec::new(),
        rearrangements,
        comments,
        skipped: triage.skipped,
        matrices,
    };
    report.add_doubts(doubts::of_pol([old, new], &comparison, naming));
    report.add_doubts(doubts::redirected_links(&versions, &loaded, naming));
    Ok(report)
}
