//! A review as plain data. Serialized, it is the JSON format that `docs/json.md` promises.

use serde::Serialize;

use super::parts::{Change, Doubt, Error, Rearrangement, Unchecked};
use super::table::Table;
use crate::source::Order;

#[derive(Debug, Serialize)]
pub struct Report {
    pub old: String,
    pub new: String,
    pub same: bool,
    pub changes: Vec<Change>,
    /// The type errors of files that were compared all the same.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub errors: Vec<Error>,
    pub unchecked: Vec<Unchecked>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub doubts: Vec<Doubt>,
    pub rearrangements: Vec<Rearrangement>,
    pub comments: Vec<Change>,
    /// The files that do not check, but that nothing has touched.
    pub skipped: Vec<String>,
    #[serde(skip)]
    pub matrices: Vec<Table>,
    /// Whether the files were compared and found the same, if names do not count.
    #[serde(skip)]
    pub(super) is_same_but_for_names: bool,
}

impl Report {
    pub fn add_doubts(&mut self, doubts: impl IntoIterator<Item = Doubt>) {
        self.doubts.extend(doubts);
        self.doubts.order();
        self.doubts.dedup();
        self.same &= self.doubts.is_empty();
    }

    /// Counts the renames as rearrangements, and no longer as changes.
    pub fn allow_renames(&mut self) {
        let renames = self.changes.extract_if(.., |change| change.rename.is_some());
        let entries = renames.filter_map(|change| change.rename).map(Rearrangement::Renamed);
        self.rearrangements.splice(..0, entries);
        self.same = self.is_same_but_for_names && self.doubts.is_empty();
    }
}
