//! What the tests of several folders share.

pub mod fuzz;
mod mutate;
mod texts;

pub use texts::{files, load};
pub mod programs;
