//! What the checker knows of the locals of two programs, found once for all threads.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::Side;
use crate::check::{Parameters, Surroundings};
use crate::program::Program;
use crate::resolve::{LocalId, ModuleId, Modules};

type OfDeclaration = OnceLock<FxHashMap<LocalId, Surroundings>>;

pub struct Facts<'a> {
    programs: [&'a Program; 2],
    /// For each declaration of the modules that have locals.
    surroundings: FxHashMap<(Side, ModuleId), OnceLock<Vec<OfDeclaration>>>,
}

impl<'a> Facts<'a> {
    pub fn new(programs: [&'a Program; 2]) -> Self {
        let modules = Side::BOTH.into_iter().flat_map(|side| {
            let with_locals = programs[side as usize].modules().filter(|it| !it.locals.is_empty());
            with_locals.map(move |module| ((side, module.id), OnceLock::new()))
        });
        Self { programs, surroundings: modules.collect() }
    }

    pub fn surroundings(&self, side: Side, id: LocalId) -> Option<&Surroundings> {
        let program = self.programs[side as usize];
        let module = program.module(id.module);
        let empty = || module.extents.iter().map(|_| OnceLock::new()).collect();
        let at = module.extent_at(program.local(id).span.start)?;
        let find = || {
            let (world, extent) = (program.world(id.module), &module.extents[at]);
            world.surroundings(extent, &|_| true, &Parameters::default()).into_iter().collect()
        };
        self.surroundings.get(&(side, id.module))?.get_or_init(empty)[at].get_or_init(find).get(&id)
    }
}
