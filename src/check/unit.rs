//! A module together with what checking it found.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::holes::Solution;
use crate::resolve::{GlobalId, HoleId, Module, ModuleId, Modules};
use crate::source::{Cancel, Diagnostic, Span};

#[derive(Debug)]
pub struct Unit {
    pub module: Module,
    /// One for each of the module's holes.
    pub(super) solutions: Box<[OnceLock<Solution>]>,
    pub report: Report,
    /// Whether checking was cancelled, so that the report cannot be trusted.
    pub is_cut_short: bool,
}

#[derive(Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// The type that each local match or comatch is of, by the local's index.
    pub local_types: FxHashMap<u32, GlobalId>,
    /// Declarations that `pol` has to look up, of modules that are not imported: the first of each
    /// module, with the place that needs it.
    pub missing_imports: Vec<(GlobalId, Span)>,
    pub missing_cases: Vec<MissingCases>,
}

#[derive(Debug)]
pub struct MissingCases {
    /// The braces, or the whole of a lambda.
    pub span: Span,
    /// Each as source text, without a comma.
    pub cases: Vec<String>,
}

impl Report {
    pub(super) fn append(&mut self, later: Self) {
        self.diagnostics.extend(later.diagnostics);
        self.local_types.extend(later.local_types);
        self.missing_cases.extend(later.missing_cases);
        for (global, span) in later.missing_imports {
            if self.missing_imports.iter().all(|(known, _)| known.module != global.module) {
                self.missing_imports.push((global, span));
            }
        }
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

    pub fn insert(&mut self, unit: Arc<Unit>) {
        let at = unit.module.id.0 as usize;
        if self.by_id.len() <= at {
            self.by_id.resize(at + 1, None);
        }
        self.by_id[at] = Some(unit);
    }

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
    pub(super) fn unit(self, id: ModuleId) -> &'a Unit {
        if id == self.own.module.id { self.own } else { self.units.unit(id) }
    }

    pub(super) fn solution(self, hole: HoleId) -> Option<&'a Solution> {
        self.unit(hole.module).solutions[hole.index as usize].get()
    }
}

impl Modules for World<'_> {
    fn module(&self, id: ModuleId) -> &Module {
        &self.unit(id).module
    }
}
