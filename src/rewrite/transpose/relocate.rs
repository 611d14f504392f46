//! What has to come along when a type's definitions move into its module.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::Program;
use crate::resolve::{GlobalId, Lookup, Module, ModuleId, Modules, TermKind};
use crate::rewrite::Step;
use crate::rewrite::edits::Edits;

/// A top-level declaration.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct DeclId {
    pub module: ModuleId,
    pub index: u32,
}

pub struct Relocation {
    home: ModuleId,
    /// The modules that import the home, which it cannot import in turn.
    downstream: FxHashSet<ModuleId>,
    /// The definitions from other modules and the helpers, each with a definition that needs it.
    moved: FxHashMap<DeclId, DeclId>,
    /// The declarations that the definitions need from downstream, in the order of the program.
    pub helpers: Vec<DeclId>,
    /// The modules that have the rest of what they need.
    upstream: Vec<ModuleId>,
    /// The operators that stay behind. Code that moves has calls in their place.
    unavailable: FxHashSet<DeclId>,
}

impl Relocation {
    pub fn new(program: &Program, home: ModuleId, definitions: &[GlobalId]) -> Self {
        let first = Self::without(program, home, definitions, FxHashSet::default());
        let contested = first.contested_operators(program);
        if contested.is_empty() {
            first
        } else {
            Self::without(program, home, definitions, contested)
        }
    }

    fn without(
        program: &Program,
        home: ModuleId,
        definitions: &[GlobalId],
        unavailable: FxHashSet<DeclId>,
    ) -> Self {
        let downstream = program.downstream([home]);
        let definitions: Vec<DeclId> = definitions
            .iter()
            .filter(|id| id.module != home)
            .map(|&id| declaration_of(program, id))
            .collect();
        let mut moved: FxHashMap<DeclId, DeclId> = definitions.iter().map(|&it| (it, it)).collect();
        let (mut pending, mut upstream) = (definitions, FxHashSet::default());
        while let Some(decl) = pending.pop() {
            for need in
                needs(program, decl).filter(|it| it.module != home && !unavailable.contains(it))
            {
                if !downstream.contains(&need.module) {
                    upstream.insert(need.module);
                } else if !moved.contains_key(&need) {
                    moved.insert(need, moved[&decl]);
                    pending.push(need);
                }
            }
        }
        let is_helper = |decl: &DeclId| moved.get(decl).is_some_and(|cause| cause != decl);
        let helpers = program.modules().flat_map(declarations).filter(is_helper).collect();
        let upstream =
            program.modules().map(|module| module.id).filter(|id| upstream.contains(id)).collect();
        Self { home, downstream, moved, helpers, upstream, unavailable }
    }

    /// The `infix` declarations that would meet another of their symbol, if they came to the home.
    fn contested_operators(&self, program: &Program) -> FxHashSet<DeclId> {
        let home = program.module(self.home);
        let is_in_view = |id: ModuleId| id == self.home || home.imports.contains(&id);
        let mut by_symbol: FxHashMap<&str, Vec<DeclId>> = FxHashMap::default();
        for module in program.modules() {
            for operator in &module.operators {
                let decl = DeclId { module: module.id, index: operator.decl };
                by_symbol.entry(module.text(operator.symbol)).or_default().push(decl);
            }
        }
        let comes = |it: &DeclId| {
            self.moved.contains_key(it)
                || (self.upstream.contains(&it.module) && !is_in_view(it.module))
        };
        // One that moves is seen by every client, and one that is imported only by the home.
        let meets = |it: &DeclId, other: &DeclId| {
            other != it && (self.moved.contains_key(it) || comes(other) || is_in_view(other.module))
        };
        let contested = by_symbol.values().flat_map(|rivals| {
            rivals.iter().filter(|it| comes(it) && rivals.iter().any(|other| meets(it, other)))
        });
        contested.copied().collect()
    }

    /// For each module, the operators that its code has to do without once it has moved.
    pub fn lost_operators<'p>(&self, program: &'p Program) -> FxHashMap<ModuleId, Vec<&'p str>> {
        let lost = |module: &'p Module| {
            let visible =
                module.visible(program).flat_map(|it| it.operators.iter().map(move |op| (it, op)));
            let lost = visible.filter(|(it, operator)| {
                self.unavailable.contains(&DeclId { module: it.id, index: operator.decl })
            });
            (module.id, lost.map(|(it, operator)| it.text(operator.symbol)).collect())
        };
        program.modules().filter(|_| !self.unavailable.is_empty()).map(lost).collect()
    }

    pub fn report(&self, program: &Program, definitions: &[GlobalId], edits: &mut Edits) {
        let definitions = definitions
            .iter()
            .map(|&id| declaration_of(program, id))
            .filter(|decl| decl.module != self.home);
        for decl in definitions.chain(self.helpers.iter().copied()) {
            let [from, to] =
                [decl.module, self.home].map(|id| program.module(id).source().path.clone());
            let needed_by = self
                .moved
                .get(&decl)
                .filter(|cause| **cause != decl)
                .map(|&cause| name_of(program, cause));
            edits.summary.push(Step::Moved { name: name_of(program, decl), from, to, needed_by });
        }
    }

    /// `mentions` are further globals that the new text names.
    pub fn add_imports(&self, program: &Program, mentions: Vec<GlobalId>, edits: &mut Edits) {
        let mentioned =
            mentions.into_iter().map(|id| id.module).filter(|id| !self.downstream.contains(id));
        self.upstream
            .iter()
            .copied()
            .chain(mentioned)
            .for_each(|module| edits.import(program, self.home, module));
        let lacks_home = |module: &&Module| {
            self.downstream.contains(&module.id)
                && module.id != self.home
                && !module.imports.contains(&self.home)
        };
        for module in program.modules().filter(|_| !self.moved.is_empty()).filter(lacks_home) {
            let mut staying = declarations(module).filter(|decl| !self.moved.contains_key(decl));
            if staying.any(|decl| needs(program, decl).any(|need| self.moved.contains_key(&need))) {
                edits.import(program, module.id, self.home);
            }
        }
    }
}

pub fn declaration_of(program: &Program, id: GlobalId) -> DeclId {
    DeclId { module: id.module, index: program.global(id).decl }
}

/// Its first name, or its operator.
fn name_of(program: &Program, decl: DeclId) -> String {
    let module = program.module(decl.module);
    let first = module.extents[decl.index as usize].globals.clone().next();
    let operator = || module.operators.iter().find(|it| it.decl == decl.index).map(|it| it.symbol);
    let name = first.map(|index| module.globals[index as usize].name).or_else(operator);
    module.text(name.unwrap_or_default()).to_owned()
}

fn declarations(module: &Module) -> impl Iterator<Item = DeclId> {
    (0..module.extents.len() as u32).map(|index| DeclId { module: module.id, index })
}

/// The declarations of the names and operators that a declaration uses, with repetitions.
fn needs(program: &Program, decl: DeclId) -> impl Iterator<Item = DeclId> {
    let module = program.module(decl.module);
    let extent = &module.extents[decl.index as usize];
    let named = module.terms_of(extent).iter().filter_map(|term| match term.kind {
        TermKind::Call { head, .. } | TermKind::Literal { ty: head, .. } => Some(head),
        _ => None,
    });
    let locals = extent.locals.clone().map(|index| &module.locals[index as usize].cases);
    let patterns = locals.flat_map(|cases| &cases.items).filter_map(|case| case.member);
    let target =
        module.operators.iter().filter(move |it| it.decl == decl.index).filter_map(|it| it.target);
    let operators = module.terms_of(extent).iter().filter_map(move |term| match term.kind {
        TermKind::Call { head, name, .. } if module.text(name) != program.name(head) => {
            match module.lookup_operator(program, module.text(name)) {
                Lookup::Found((home, operator)) => {
                    Some(DeclId { module: home.id, index: operator.decl })
                }
                _ => None,
            }
        }
        _ => None,
    });
    named.chain(patterns).chain(target).map(move |id| declaration_of(program, id)).chain(operators)
}
