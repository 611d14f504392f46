//! Lifting: a local comatch becomes a `codef` and a local match a `def`, with a call in its place.

mod declarations;
mod groups;
mod hints;
mod ideas;
mod names;
mod taken;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::check::{Capture, Parameters, Surroundings};
use crate::program::Program;
use crate::resolve::{GlobalId, LocalId, Module, Modules, Normal};
use crate::source::{Diagnostic, parallel};
use groups::by_declaration;

pub use names::Naming;

/// Comatches that stand in each other's types settle their parameters in a few rounds. If they do
/// not, verification refuses the result.
const MOST_ROUNDS: usize = 64;

/// Which locals are lifted, and to what.
pub struct Lifting {
    pub names: FxHashMap<LocalId, String>,
    pub parameters: Parameters,
    surroundings: FxHashMap<LocalId, Surroundings>,
}

impl Lifting {
    /// Also lifts each local that a new signature mentions: a copy of it would be a different one.
    /// So are the matches that keep those types from being compared.
    pub fn new(
        program: &Program,
        wanted: Vec<LocalId>,
        naming: Naming,
    ) -> Result<Self, Diagnostic> {
        let mut chosen: BTreeSet<LocalId> = wanted.into_iter().collect();
        let (mut parameters, mut surroundings) = (Parameters::default(), FxHashMap::default());
        for _ in 0..MOST_ROUNDS {
            let groups: Vec<_> =
                by_declaration(program, chosen.iter().copied()).into_keys().collect();
            let found = parallel::flat_map(&groups, |&(module, at)| {
                let extent = &program.module(module).extents[at];
                program.world(module).surroundings(extent, &|id| chosen.contains(&id), &parameters)
            });
            surroundings = found.collect();
            let passed = |facts: &Surroundings| {
                facts.captures.iter().map(|capture| capture.passed).collect()
            };
            let before = std::mem::replace(
                &mut parameters,
                surroundings.iter().map(|(&id, facts)| (id, passed(facts))).collect(),
            );
            let mentioned: Vec<LocalId> =
                surroundings.values().flat_map(mentioned_locals).collect();
            if mentioned
                .iter()
                .all(|id| chosen.contains(id) && before.get(id) == parameters.get(id))
            {
                break;
            }
            chosen.extend(mentioned);
        }
        let names = names::choose(program, &surroundings, naming)?;
        Ok(Self { names, parameters, surroundings })
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    pub fn captures(&self, id: LocalId) -> &[Capture] {
        self.surroundings.get(&id).map_or(&[], |facts| &facts.captures)
    }

    pub fn local_named(&self, name: &str) -> Option<LocalId> {
        self.names.iter().filter(|(_, it)| *it == name).map(|(&id, _)| id).min()
    }

    pub fn rests_on_assumption(&self) -> bool {
        self.surroundings
            .values()
            .flat_map(|facts| &facts.refinements)
            .any(|refined| refined.assumed)
    }
}

fn mentioned_locals(facts: &Surroundings) -> impl Iterator<Item = LocalId> {
    let types =
        facts.captures.iter().map(|capture| &capture.ty).chain(&facts.goal).chain([&facts.subject]);
    types
        .chain(facts.refinements.iter().map(|refined| &refined.value))
        .flat_map(Normal::locals)
        .chain(facts.stuck.iter().copied())
}

/// The matches or comatches of a type.
pub fn locals_of(program: &Program, ty: GlobalId) -> Vec<LocalId> {
    program
        .modules()
        .flat_map(Module::local_ids)
        .filter(|&id| program.type_of(id) == Some(ty))
        .collect()
}
