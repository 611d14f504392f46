//! Where `pol`, the reference compiler, is weaker than its type system.
//!
//! A user needs `pol` to accept a program, so a well-typed program on which it fails is reported,
//! with a way around it. `docs/defects.md` shows each. The typing rules know nothing of
//! them: each rule makes at most one or two calls named `compat_*`, and all of those are in
//! [`rules`] and [`evaluation`]. The other files have one kind of defect each.

mod annotations;
mod assumptions;
mod blocks;
mod comatches;
mod evaluation;
mod foreign;
mod hiding;
mod holes;
mod imports;
mod names;
mod refinements;
mod rules;
mod search;
mod solutions;
pub mod state;

pub use imports::has_indirect_imports;
pub use names::Name as CompiledName;
