//! Which binder or declaration each name means.
//!
//! The result is the core language: the checker checks and evaluates these terms as they are, and
//! the rewriter reads their spans. Data and codata share one representation from here on.

mod calls;
mod declare;
mod expr;
mod find;
mod global;
mod levels;
mod matrix;
mod module;
mod names;
mod normal;
mod resolver;
mod signatures;
mod sugar;
mod term;
mod variables;
mod walk;

pub use global::*;
pub use levels::{Frame, Levels};
pub use matrix::{Cell, Matrix};
pub use module::*;
pub use names::{Imports, Lookup};
pub use normal::{Captured, Normal};
pub use resolver::resolve;
pub use term::*;
pub use variables::Variables;
pub use walk::Visit;
