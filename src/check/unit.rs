//! A module together with what checking it found.

use std::sync::{Arc, OnceLock};

use super::record::Record;
use super::report::Report;
use super::solution::Solution;
use crate::resolve::{HoleId, Module, ModuleId, Modules};
use crate::source::Cancel;

#[derive(Debug)]
pub struct Unit {
    pub module: Module,
    /// One for each of the module's holes.
    pub(super) solutions: Box<[OnceLock<Solution>]>,
    pub report: Report,
    /// Whether checking was cancelled, so that the report cannot be trusted.
    pub is_cut_short: bool,
    /// One for each declaration whose result the next version may take over.
    pub(super) records: Vec<Option<Record>>,
}

impl Unit {
    /// Whether a declaration was not checked, since its result could be taken over.
    pub fn is_reused(&self, decl: usize) -> bool {
        self.records.get(decl).is_some_and(|it| it.as_ref().is_some_and(|it| it.is_reused))
    }
}

/// The modules that have been checked, by id.
#[derive(Clone, Debug, Default)]
pub struct Units {
    by_id: Vec<Option<Arc<Unit>>>,
    pub(super) cancel: Cancel,
}

impl Units {
    pub fn new(cancel: Cancel) -> Self {
        Self { by_id: Vec::new(), cancel }
    }

    pub fn remove(&mut self, id: ModuleId) {
        self.by_id.get_mut(id.0 as usize).map(Option::take);
    }

    pub fn get(&self, id: ModuleId) -> Option<&Arc<Unit>> {
        self.by_id.get(id.0 as usize)?.as_ref()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Unit> {
        self.by_id.iter().flatten().map(|unit| &**unit)
    }

    pub fn insert(&mut self, unit: Arc<Unit>) {
        let at = unit.module.id.0 as usize;
        if self.by_id.len() <= at {
            self.by_id.resize(at + 1, None);
        }
        self.by_id[at] = Some(unit);
    }

    #[inline]
    pub fn unit(&self, id: ModuleId) -> &Unit {
        self.get(id).expect("a module's id is handed out only after it is checked")
    }
}

impl Modules for Units {
    fn module(&self, id: ModuleId) -> &Module {
        &self.unit(id).module
    }
}

/// All modules, as seen from one. That one need not be among the `units` yet.
#[derive(Clone, Copy)]
pub struct World<'a> {
    pub own: &'a Unit,
    pub units: &'a Units,
}

impl<'a> World<'a> {
    #[inline]
    pub(super) fn unit(self, id: ModuleId) -> &'a Unit {
        if id == self.own.module.id { self.own } else { self.units.unit(id) }
    }

    /// The checker asks its machine instead, which notes the dependency.
    pub(super) fn final_solution(self, hole: HoleId) -> Option<&'a Solution> {
        self.unit(hole.module).solutions[hole.index as usize].get()
    }
}

impl Modules for World<'_> {
    fn module(&self, id: ModuleId) -> &Module {
        &self.unit(id).module
    }
}
