//! What the tests of several folders share.

pub mod fuzz;
mod mutate;
pub mod programs;
mod texts;

pub use mutate::mutate;
pub use texts::{files, load};
