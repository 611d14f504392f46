//! Two programs with their comparison, and what every part of a report asks of them.

use rustc_hash::FxHashMap;

use super::excerpt::Quoter;
use crate::compare::{Comparison, Renaming, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, Module, ModuleId, Modules};

/// For each type of a program, its `def`s or `codef`s.
pub type Definitions = FxHashMap<GlobalId, Vec<GlobalId>>;

/// The files whose names resolve on both sides, and how they compare.
pub struct Compared<'a> {
    pub sides: [Quoter<'a>; 2],
    pub comparison: &'a Comparison,
    pub renaming: &'a Renaming,
}

impl<'a> Compared<'a> {
    pub fn program(&self, side: Side) -> &'a Program {
        self.sides[side as usize].program
    }

    pub fn definitions(&self, side: Side) -> Definitions {
        let mut definitions = Definitions::default();
        for (id, ty) in self.program(side).modules().flat_map(Module::definitions) {
            definitions.entry(ty).or_default().push(id);
        }
        definitions
    }

    pub fn type_of(&self, side: Side, id: GlobalId) -> Option<GlobalId> {
        self.program(side).subject_of(id)
    }

    /// Whether a producer or consumer has the same place in the same type's matrix on both sides.
    pub fn stays(&self, side: Side, id: GlobalId) -> bool {
        let pairing = &self.comparison.pairing;
        let Some(partner) = pairing.partner(side, id) else { return false };
        let [old, new] = side.ordered(id, partner);
        let ty = self.type_of(Side::Old, old).and_then(|ty| pairing.partner(Side::Old, ty));
        let is_producer = |side, id| self.program(side).global(id).role.is_producer();
        ty.is_some()
            && ty == self.type_of(Side::New, new)
            && is_producer(Side::Old, old) == is_producer(Side::New, new)
    }

    pub fn is_untouched(&self, pair: [ModuleId; 2]) -> bool {
        let [old, new] = [0, 1].map(|at| self.sides[at].program.module(pair[at]).source());
        old.text == new.text
    }

    /// The types, as `[old, new]`, that are data on one side and codata on the other.
    pub fn transposed(&self) -> impl Iterator<Item = [GlobalId; 2]> {
        self.comparison.pairing.globals.iter().copied().filter(|pair| {
            let polarities = [0, 1].map(|at| self.sides[at].program.polarity(pair[at]));
            matches!(polarities, [Some(old), Some(new)] if old != new)
        })
    }

    /// The globals, as `[old, new]`, that have another name now.
    pub fn renamed(&self) -> impl Iterator<Item = [GlobalId; 2]> {
        let pairs = self.comparison.pairing.globals.iter().copied();
        pairs.filter(|[old, _]| self.renaming.globals.contains_key(old))
    }
}
