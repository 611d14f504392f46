//! The type checker. It accepts what the reference compiler of each dialect accepts, apart from
//! the differences in `docs/language.md`.
//!
//! The [`machine`] computes with values: it evaluates, compares, unifies and quotes them. The
//! [`checker`] walks the terms of one declaration, asks the machine, and reports. Both leave the
//! defects of the reference compiler to [`compat`].

mod cases;
mod checker;
mod compat;
mod convert;
mod coverage;
mod declaration;
mod eval;
mod explain;
mod facts;
mod fuel;
mod holes;
mod machine;
mod probe;
mod quote;
mod record;
mod replay;
mod report;
mod show;
mod signatures;
mod situation;
mod solution;
mod spending;
mod surroundings;
mod terms;
#[cfg(test)]
mod tests;
mod unify;
mod unit;
mod value;

pub use compat::CompiledName;
pub use declaration::{check, check_again};
pub use probe::{Capture, Parameters, Surroundings};
pub use probe::{Head, Situation, VariableInScope};
pub use report::MissingCases;
pub use unit::{Unit, Units, World};
