//! Which names are free in every module that will see them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compare::{is_needed_to_run, link_order, own_main};
use crate::print::fresh;
use crate::program::Program;
use crate::resolve::{ModuleId, Modules};

pub struct Taken<'p> {
    program: &'p Program,
    /// The modules that have each global name and each label.
    holders: FxHashMap<String, Vec<ModuleId>>,
    /// The direct importers of each module. `None` if any two modules' names may come to meet.
    importers: Option<FxHashMap<ModuleId, Vec<ModuleId>>>,
    /// The modules of each run. Their names meet when it is compiled.
    runs: Vec<Vec<ModuleId>>,
    /// The last number that was put after each name.
    numbers: FxHashMap<String, usize>,
    /// The module that names are being chosen for.
    module: Option<ModuleId>,
    /// The modules that some module sees together with it, or that are run with it.
    neighbours: FxHashSet<ModuleId>,
    /// All the names in its text. No variable of it can hide any other.
    words: FxHashSet<&'p str>,
}

impl<'p> Taken<'p> {
    pub fn new(program: &'p Program, may_move: bool) -> Self {
        let (mut holders, mut importers) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashMap::<_, Vec<_>>::default());
        for module in program.modules() {
            let labels = module.locals.iter().filter_map(|local| local.label);
            for name in module.globals.iter().map(|global| global.name).chain(labels) {
                holders.entry(module.text(name).to_owned()).or_default().push(module.id);
            }
            module.imports.iter().for_each(|&id| importers.entry(id).or_default().push(module.id));
        }
        let (numbers, neighbours, words) = Default::default();
        let mains = program.modules().filter(|it| !may_move && own_main(program, it).is_some());
        Self {
            program,
            runs: mains.map(|it| link_order(program, it.id)).collect(),
            holders,
            importers: (!may_move).then_some(importers),
            numbers,
            module: None,
            neighbours,
            words,
        }
    }

    /// Says which module the next names are for.
    pub fn turn_to(&mut self, id: ModuleId) {
        if self.module.replace(id) == Some(id) {
            return;
        }
        let module = self.program.module(id);
        self.words = module.parsed.tokens().names().collect();
        if let Some(importers) = &self.importers {
            let viewers = importers.get(&id).into_iter().flatten().chain([&id]);
            self.neighbours = viewers
                .flat_map(|viewer| self.program.module(*viewer).imports.iter().chain([viewer]))
                .chain(self.runs.iter().filter(|run| run.contains(&id)).flatten())
                .copied()
                .collect();
        }
    }

    pub fn add(&mut self, name: &str) {
        self.holders.entry(name.to_owned()).or_default().extend(self.module);
    }

    /// Frees a label of the module, so that its last holder can keep it.
    pub fn give_up(&mut self, label: &str) {
        if let Some(holders) = self.holders.get_mut(label)
            && let Some(at) = holders.iter().position(|&holder| Some(holder) == self.module)
        {
            holders.swap_remove(at);
        }
    }

    /// Whether a name has more holders than `own`, the number that are about to give it up.
    pub fn has(&self, name: &str, own: usize) -> bool {
        let meets =
            |holder: &&ModuleId| self.importers.is_none() || self.neighbours.contains(holder);
        self.holders
            .get(name)
            .is_some_and(|holders| holders.iter().filter(meets).nth(own).is_some())
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.words.contains(name) && !self.has(name, 0) && !is_needed_to_run(self.program, name)
    }

    /// Takes the first free idea, or else the last one with a number after it.
    pub fn first_free(&mut self, ideas: Vec<String>) -> String {
        let stem = ideas.last().cloned().unwrap_or_default();
        let mut name = ideas.into_iter().find(|name| self.is_free(name));
        while name.is_none() {
            let number =
                *self.numbers.entry(stem.clone()).and_modify(|number| *number += 1).or_insert(2);
            name = Some(fresh::numbered(&stem, number)).filter(|name| self.is_free(name));
        }
        let name = name.unwrap_or_default();
        self.add(&name);
        name
    }
}
