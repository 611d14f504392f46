//! What the result of a merge holds: whose version of each piece, and in which arrangement.

mod arrangement;
mod changes;
mod decisions;
mod homes;
mod repurposed;

pub use arrangement::{Form, Reason};
pub use changes::Choice;
pub use decisions::{Decisions, Dispute};
pub use homes::{Homes, Purpose};
