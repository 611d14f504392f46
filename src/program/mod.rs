//! A set of modules with their imports: parsed, resolved and checked.

mod diagnostics;
mod evaluate;
mod graph;
mod load;
mod outline;
mod spellings;

#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::check::{Unit, Units, World};
use crate::resolve::{GlobalId, Imports, LocalId, Module, ModuleId, Modules};
use crate::source::{Diagnostic, Source};

pub use graph::use_line;
pub use outline::{Outline, outlines, parses};
pub use spellings::Spellings;

#[derive(Clone, Debug, Default)]
pub struct Program {
    units: Units,
    /// A path keeps its id when the program is loaded again, so that modules can be reused.
    ids: FxHashMap<PathBuf, ModuleId>,
    /// Each module comes after its imports.
    order: Vec<ModuleId>,
    links: FxHashMap<ModuleId, Links>,
    /// Why some of the roots could not be read.
    unreadable: Vec<Diagnostic>,
}

/// What a module's `use` lines came to.
#[derive(Clone, Debug, Default)]
struct Links {
    imports: Imports,
    targets: Vec<Option<ModuleId>>,
    errors: Vec<Diagnostic>,
}

impl Program {
    /// Each module comes after its imports.
    pub fn modules(&self) -> impl Iterator<Item = &Module> {
        self.order.iter().map(|&id| self.module(id))
    }

    pub fn sources(&self) -> impl Iterator<Item = &Arc<Source>> {
        self.modules().map(Module::source)
    }

    /// The module at a path as [`Files::locate`](crate::source::Files::locate) gives it.
    pub fn at(&self, path: &Path) -> Option<&Module> {
        Some(&self.units.get(*self.ids.get(path)?)?.module)
    }

    /// Whether this program has the very same parse of another program's module.
    pub fn shares(&self, module: &Module) -> bool {
        self.at(&module.source().path).is_some_and(|it| Arc::ptr_eq(&it.parsed, &module.parsed))
    }

    /// The module that each `use` line of a module names, if there is one.
    pub fn use_targets(&self, id: ModuleId) -> &[Option<ModuleId>] {
        self.links.get(&id).map_or(&[], |links| &links.targets)
    }

    pub fn unit(&self, id: ModuleId) -> &Unit {
        self.units.unit(id)
    }

    /// The type that a match takes apart or a comatch builds.
    pub fn type_of(&self, local: LocalId) -> Option<GlobalId> {
        self.unit(local.module).report.local_types.get(&local.index).copied()
    }

    /// The way to ask the checker about a module.
    pub fn world(&self, id: ModuleId) -> World<'_> {
        World { own: self.unit(id), units: &self.units }
    }
}

impl Modules for Program {
    fn module(&self, id: ModuleId) -> &Module {
        self.units.module(id)
    }
}
