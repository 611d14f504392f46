//! Which global of one program is which of the other. Any one-to-one choice is sound, because every
//! use of a name is compared through it.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Side;
use crate::program::Program;
use crate::resolve::{GlobalId, Module, ModuleId, Modules};
use crate::source::Span;

/// Modules with equal keys are two versions of one module.
pub type ModuleKey<'a> = &'a dyn Fn(Side, &Module) -> PathBuf;

/// What the new program calls things that the old one has under another name, or under none.
#[derive(Clone, Debug, Default)]
pub struct Renaming {
    /// The new names of globals of the old program.
    pub globals: FxHashMap<GlobalId, String>,
    /// The new symbols of operators of the old program, each by the place of its old one.
    pub operators: FxHashMap<(ModuleId, Span), String>,
    /// The definitions of the old program that are inlined on purpose. Their unused parameters are
    /// no loss, and their doc comments become plain ones.
    pub inlined: FxHashSet<GlobalId>,
    /// The `let` that the main expression of a module has become.
    pub main: Option<&'static str>,
}

#[derive(Debug, Default)]
pub struct Pairing {
    /// In the order of the new program.
    pub globals: Vec<[GlobalId; 2]>,
    pub modules: Vec<[ModuleId; 2]>,
    /// Whether some producer or consumer is on one side only.
    pub(super) may_have_lifted: bool,
    pub(super) inlined: FxHashSet<GlobalId>,
    partners: [FxHashMap<GlobalId, GlobalId>; 2],
}

impl Pairing {
    /// A name pairs with itself in the same module, or else wherever it has moved to, if only one
    /// such name is left on each side.
    pub(super) fn new(programs: [&Program; 2], key: ModuleKey, renaming: &Renaming) -> Self {
        let [old, new] = programs;
        let name = |side: Side, id: GlobalId| match renaming.globals.get(&id) {
            Some(name) if side == Side::Old => name.as_str(),
            _ => programs[side as usize].name(id),
        };
        let mut pairing = Self { inlined: renaming.inlined.clone(), ..Self::default() };
        let old_modules: FxHashMap<PathBuf, &Module> =
            old.modules().map(|it| (key(Side::Old, it), it)).collect();
        for module in new.modules() {
            let Some(before) = old_modules.get(&key(Side::New, module)) else { continue };
            pairing.modules.push([before.id, module.id]);
            for id in before.global_ids() {
                if let Some(partner) = module.declared(name(Side::Old, id))
                    && pairing.partner(Side::New, partner).is_none()
                {
                    pairing.join(id, partner);
                }
            }
        }
        let mut left_over: FxHashMap<&str, [Vec<GlobalId>; 2]> = FxHashMap::default();
        for (side, program) in Side::BOTH.into_iter().zip(programs) {
            for id in program
                .modules()
                .flat_map(Module::global_ids)
                .filter(|&id| pairing.partner(side, id).is_none())
            {
                left_over.entry(name(side, id)).or_default()[side as usize].push(id);
            }
        }
        for [before, after] in left_over.values() {
            if let (&[before], &[after]) = (&before[..], &after[..]) {
                pairing.join(before, after);
            }
        }
        pairing.may_have_lifted = left_over.values().any(|ids| {
            let is_in_a_matrix =
                |at: usize| ids[at].iter().any(|&id| programs[at].global(id).subject().is_some());
            (ids[0].len(), ids[1].len()) != (1, 1) && (is_in_a_matrix(0) || is_in_a_matrix(1))
        });
        let ids = new.modules().flat_map(Module::global_ids);
        pairing.globals =
            ids.filter_map(|id| Some([pairing.partner(Side::New, id)?, id])).collect();
        pairing
    }

    fn join(&mut self, old: GlobalId, new: GlobalId) {
        self.partners[Side::Old as usize].insert(old, new);
        self.partners[Side::New as usize].insert(new, old);
    }

    /// What a global of one side is on the other.
    pub fn partner(&self, side: Side, id: GlobalId) -> Option<GlobalId> {
        self.partners[side as usize].get(&id).copied()
    }

    /// What a global of one side is on a side that may be the same.
    pub(super) fn on(&self, target: Side, side: Side, id: GlobalId) -> Option<GlobalId> {
        if target == side { Some(id) } else { self.partner(side, id) }
    }
}
