//! The state of comparing terms, and what has been found on the way.

use bumpalo::Bump;

use super::facts::Facts;
use super::shape::{Expr, Local};
use super::{Difference, Lifting, Pairing, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, LocalId};

pub struct Comparer<'a> {
    pub programs: [&'a Program; 2],
    pub pairing: &'a Pairing,
    pub facts: &'a Facts<'a>,
    pub arena: &'a Bump,
    pub found: &'a mut Findings,
    symbols: u32,
    pub(super) depth: u32,
    /// The locals being compared with their lifted forms, in which refined variables are replaced.
    pub(super) entered: Vec<Local<'a>>,
}

#[derive(Default)]
pub struct Findings {
    pub differences: Vec<Difference>,
    pub liftings: Vec<Lifting>,
    pub local_cells: Vec<(Side, LocalId, GlobalId)>,
}

impl<'a> Comparer<'a> {
    pub fn new(
        programs: [&'a Program; 2],
        pairing: &'a Pairing,
        facts: &'a Facts<'a>,
        arena: &'a Bump,
        found: &'a mut Findings,
    ) -> Self {
        Self { programs, pairing, facts, arena, found, symbols: 0, depth: 0, entered: Vec::new() }
    }

    pub fn program(&self, side: Side) -> &'a Program {
        self.programs[side as usize]
    }

    pub fn symbols(&mut self, count: usize) -> &'a [Expr<'a>] {
        let first = self.symbols;
        self.symbols += count as u32;
        self.arena.alloc_slice_fill_iter((first..self.symbols).map(Expr::Symbol))
    }
}
