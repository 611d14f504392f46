//! The text of a merge. Each item is written into the frame of the side that hosts it, so whatever
//! neither side has changed keeps its bytes.

mod cases;
mod cells;
mod files;
mod formatting;
mod items;
mod lists;
mod notes;
mod terms;
mod writer;

pub use files::files;
pub use items::{ItemText, items};
pub use writer::{IN_DOUBT, NEW_CELL};
