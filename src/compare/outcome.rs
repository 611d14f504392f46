//! What a comparison finds.

use super::pairing::Pairing;
use super::side::Side;
use crate::resolve::{GlobalId, LocalId, ModuleId};
use crate::source::Span;

#[derive(Debug)]
pub struct Comparison {
    pub pairing: Pairing,
    /// Empty if the programs are the same.
    pub differences: Vec<Difference>,
    pub liftings: Vec<Lifting>,
    /// The cases of local matches and comatches whose member only one side has.
    pub local_cells: Vec<(Side, LocalId, GlobalId)>,
}

impl Comparison {
    /// Whether each side has a global or an operator that the other lacks, as after a rename.
    pub fn has_lost_and_gained(&self) -> bool {
        Side::BOTH.into_iter().all(|side| {
            self.differences.iter().any(|difference| {
                matches!(*difference, Difference::Only(it, _) | Difference::Operator(it, ..) if it == side)
            })
        })
    }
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
