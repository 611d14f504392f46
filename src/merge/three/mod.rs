//! Three versions of anything: values, sets, sequences and lines. Nothing here knows Polarity.

mod alignment;
mod hunks;
mod order;
mod values;

pub use alignment::Alignment;
pub use hunks::{Hunk, both_sides, hunks, merge_lines, with_markers};
pub use order::{insert_missing, merge_order};
pub use values::{Three, Version};
