//! Finding a name or an operator among a module and its imports.

use super::{GlobalId, Module, ModuleId, Modules, Operator};

/// What the `use` lines of a module come to.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Imports {
    pub modules: Vec<ModuleId>,
    /// Some `use` is in error, so an unknown name may be no mistake of its own.
    pub incomplete: bool,
    /// See [`Module::host`].
    pub host: Option<ModuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lookup<T> {
    Found(T),
    Missing,
    /// Two imports declare it, and the module itself does not.
    Ambiguous(T, T),
}

impl<T> Lookup<T> {
    fn among(own: Option<T>, mut imported: impl Iterator<Item = T>) -> Self {
        if let Some(own) = own {
            return Self::Found(own);
        }
        match (imported.next(), imported.next()) {
            (Some(one), Some(other)) => Self::Ambiguous(one, other),
            (Some(one), None) => Self::Found(one),
            _ => Self::Missing,
        }
    }
}

impl Module {
    /// What a global name means in this module.
    pub fn lookup(&self, program: &dyn Modules, name: &str) -> Lookup<GlobalId> {
        if let Some(host) = self.host {
            return program.module(host).lookup(program, name);
        }
        let imported = self.imports.iter().filter_map(|&id| program.module(id).declared(name));
        Lookup::among(self.declared(name), imported)
    }

    /// The `infix` declaration that an operator means in this module.
    pub fn lookup_operator<'m>(
        &'m self,
        program: &'m dyn Modules,
        symbol: &str,
    ) -> Lookup<(&'m Self, &'m Operator)> {
        if let Some(host) = self.host {
            return program.module(host).lookup_operator(program, symbol);
        }
        let declared = |module: &'m Self| Some((module, module.operator(symbol)?));
        let imported = self.imports.iter().filter_map(|&id| declared(program.module(id)));
        Lookup::among(declared(self), imported)
    }

    /// This module and those that it imports directly.
    pub fn visible<'m>(&'m self, program: &'m dyn Modules) -> impl Iterator<Item = &'m Self> {
        std::iter::once(self).chain(self.imports.iter().map(|&id| program.module(id)))
    }
}
