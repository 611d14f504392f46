//! Whether two programs are the same, whatever their text. Their names must resolve.
//!
//! It sees through layout, order, bound names, sugar, polarity, lifting and moves between modules.
//! It never calls two different programs the same: where it cannot tell, it finds a difference.

mod cells;
mod comments;
mod comparer;
mod declarations;
mod facts;
mod hazards;
mod inlined;
mod jobs;
mod lifted;
mod outcome;
mod pairing;
mod renames;
mod salvage;
mod shape;
mod side;
mod substitution;
mod terms;

#[cfg(test)]
mod tests;

pub use comments::{Gist, unmatched_comment};
pub use declarations::{compare, compare_renamed};
pub use hazards::{
    BUILT_BY_EXTERNS, Hazard, HazardKind, Printed, compiled, compiles_to, disturbed_runs,
    extern_mentioning, hazards, hides_printing, is_needed_to_run, link_order, own_main,
};
pub use outcome::{Comparison, Difference, Lifting, Party};
pub use pairing::{ModuleKey, Pairing, Renaming};
pub use renames::renamed_globals;
pub use side::Side;
pub use substitution::{can_substitute, uses_of_parameter};
