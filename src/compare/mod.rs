//! Whether two well-typed programs are the same, whatever their text.
//!
//! It sees through layout, order, bound names, sugar, polarity, lifting and moves between modules.
//! It never calls two different programs the same: where it cannot tell, it finds a difference.

mod declarations;
mod pairing;
mod salvage;
mod shape;
mod terms;

#[cfg(test)]
mod tests;

use crate::resolve::{GlobalId, LocalId, ModuleId};
use crate::source::Span;

pub use declarations::compare;
pub use pairing::Pairing;

/// Also an index into each `[old, new]` pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Old = 0,
    New = 1,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Old, Self::New];

    /// Something of this side and something of the other, as `[old, new]`.
    pub fn ordered<T>(self, own: T, other: T) -> [T; 2] {
        if self == Self::Old { [own, other] } else { [other, own] }
    }
}

#[derive(Debug)]
pub struct Comparison {
    pub pairing: Pairing,
    /// Empty if the programs are the same.
    pub differences: Vec<Difference>,
    pub liftings: Vec<Lifting>,
    /// The cases of local matches and comatches whose member only one side has.
    pub local_cells: Vec<(Side, LocalId, GlobalId)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Difference {
    /// Removed or added, along with its cells.
    Only(Side, GlobalId),
    /// Also a change of kind, such as from a `let` to an `extern`, or in `#[transparent]`.
    Signature([GlobalId; 2]),
    /// Of a `let`.
    Body([GlobalId; 2]),
    Cell {
        producer: [Party; 2],
        consumer: [Party; 2],
    },
    /// An `infix` declaration, by its symbol, that the other side lacks.
    Operator(Side, ModuleId, Span),
    /// The modules whose main expressions differ. `None` has none.
    Main([Option<ModuleId>; 2]),
}

/// A producer or a consumer. It is local on one side if it is lifted on the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Party {
    Global(GlobalId),
    Local(LocalId),
}

/// A match or comatch of one side that is a global on the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Lifting {
    /// The side that has the global.
    pub side: Side,
    pub local: LocalId,
    pub global: GlobalId,
}
