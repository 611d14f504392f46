//! Inlining, the inverse of lifting: a `codef` or `def` that has one use becomes a comatch or match
//! there.

mod call;
mod comments;
mod copying;
mod hosts;
mod search;
mod site;
mod uses;

pub use search::inline;
pub use uses::can_inline;
