//! Merging three versions of a project piece by piece, whatever their polarities. The way back from
//! a transposition is such a merge too. `docs/merging.md` says what both guarantee.
//!
//! [`model`] takes the versions apart, [`decide`] finds out whose changes the result has, and
//! [`write`] puts those into the text of the side that arranged each item.

mod back;
mod base;
mod branches;
mod combine;
mod decide;
mod detour;
mod model;
mod renames;
mod three;
mod verify;
mod wording;
mod write;

#[cfg(test)]
mod tests;

pub use back::{History, transpose_like, transpose_loaded};
pub use branches::{Branch, Conflict, Merged};
pub use detour::merge_branches;
pub use three::{Three, Version, both_sides, merge_lines};
