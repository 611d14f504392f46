//! What a hole stands for, or why nothing can be found for it.

use crate::resolve::{Level, Normal};

/// Each use of a hole goes over all variables in its scope, which is cheap for each.
pub const VARIABLES_IN_A_STEP: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsolvable {
    /// It is an open hole of another module.
    Imported,
    /// A variable in its scope has been replaced by a term.
    NotAVariable,
    /// Two variables in its scope have become one, which the solution needs.
    Repeated,
    OutOfScope,
    Cyclic,
}

#[derive(Debug)]
pub struct Solution {
    /// Its variables are those in scope at the hole.
    pub term: Normal,
    pub variables: Vec<Level>,
    /// It holds no unsolved hole and no closure, so other solutions need not look inside it.
    pub settled: bool,
    /// Whether it was found while the hole's own declaration was checked.
    pub is_by_owner: bool,
    /// Whether it has a call or a closure that other arguments might set going.
    pub may_reduce: bool,
    pub blemish: Option<Blemish>,
}

/// What `pol` has in its form of a solution, and stumbles over when it uses that.
#[derive(Clone, Copy, Debug)]
pub enum Blemish {
    Redex,
    AnnotatedVariable,
}
