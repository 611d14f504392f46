//! Which binder or declaration each name means.
//!
//! The result is the core language: the checker checks and evaluates these terms as they are, and
//! the rewriter reads their spans. Data and codata share one representation from here on.

mod calls;
mod copy;
mod declare;
mod expr;
mod find;
mod global;
mod ids;
mod levels;
mod matrix;
mod module;
mod names;
mod normal;
mod resolver;
mod reuse;
mod revision;
mod signatures;
mod stale;
mod sugar;
mod term;
mod variables;
mod walk;

pub use global::*;
pub use ids::*;
pub use levels::{Frame, Levels};
pub use matrix::{Cell, Matrix};
pub use module::*;
pub use names::{Imports, Lookup};
pub use normal::{Captured, Normal};
pub use resolver::resolve;
pub use reuse::resolve_again;
pub use revision::{Fate, Fates, Revision, Translation};
pub use term::*;
pub use variables::Variables;
pub use walk::Visit;
