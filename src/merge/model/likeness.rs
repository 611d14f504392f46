//! Telling which of several locals a lifted global was, by a hash of their cells that does not
//! depend on polarity, lifting or the names of variables.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use super::catalog::{Catalog, Written};
use crate::merge::three::{Three, Version};
use crate::resolve::{Case, Cell, GlobalId, Level, Module, Modules, TermKind};

/// What is known of each version, found when it is first needed.
#[derive(Default)]
pub struct Likenesses {
    /// By their type.
    definitions: Three<OnceLock<FxHashMap<GlobalId, Vec<GlobalId>>>>,
    called_twice: Three<OnceLock<FxHashSet<GlobalId>>>,
    of_locals: Three<OnceLock<FxHashSet<u64>>>,
}

impl Likenesses {
    /// The hash of each of these, unless another of them has it too.
    pub fn unique(
        &self,
        catalog: &Catalog,
        version: Version,
        written: impl Iterator<Item = Written>,
    ) -> FxHashMap<Written, u64> {
        let mut holders = FxHashMap::default();
        for it in written {
            let holder = holders.entry(self.of(catalog, version, it));
            holder.and_modify(|holder| *holder = None).or_insert(Some(it));
        }
        holders.into_iter().filter_map(|(hash, holder)| Some((holder?, hash))).collect()
    }

    /// Equal for a local and the global that it was lifted to, as a rule, until either is edited.
    fn of(&self, catalog: &Catalog, version: Version, written: Written) -> u64 {
        let program = catalog.programs[version];
        let hash = |module, other: Option<GlobalId>, case: &Case, own| {
            cell_hash(catalog, version, program.module(module), other, case, own)
        };
        let arity = |id| program.global(id).params.len() as Level;
        let hashes: Vec<u64> = match written {
            Written::Local(id) => {
                let (local, cases) = (program.local(id), program.local(id).cases.items.iter());
                cases.map(|case| hash(id.module, case.member, case, 0..local.depth)).collect()
            }
            Written::Global(id) if let Some(cases) = program.global(id).cases() => {
                let cases = cases.items.iter();
                cases.map(|case| hash(id.module, case.member, case, 0..arity(id))).collect()
            }
            Written::Global(id) => {
                let all = self.definitions(catalog, version);
                let definitions = program.subject_of(id).and_then(|ty| all.get(&ty));
                let cell = |&other: &GlobalId| {
                    let own = arity(other)..arity(other) + arity(id);
                    Some(hash(other.module, Some(other), Cell::of(program, other, id).case?, own))
                };
                definitions.into_iter().flatten().filter_map(cell).collect()
            }
            _ => Vec::new(),
        };
        hashes.into_iter().fold(0, u64::wrapping_add)
    }

    /// Whether a global of `version` has several uses, and the cells of a local of `other`. A use
    /// that stands where some unlike local stood is then a new one, and no sign of what it was.
    pub fn has_own_local(
        &self,
        catalog: &Catalog,
        [version, other]: [Version; 2],
        id: GlobalId,
    ) -> bool {
        let called_twice = self.called_twice[version].get_or_init(|| {
            let terms = catalog.programs[version].modules().flat_map(|module| &module.terms);
            let heads = terms.filter_map(|term| match term.kind {
                TermKind::Call { head, .. } => Some(head),
                _ => None,
            });
            let mut seen = FxHashSet::default();
            heads.filter(|&head| !seen.insert(head)).collect()
        });
        let of_locals = || {
            let locals = catalog.programs[other].modules().flat_map(Module::local_ids);
            locals.map(|local| self.of(catalog, other, Written::Local(local))).collect()
        };
        called_twice.contains(&id)
            && (self.of_locals[other].get_or_init(of_locals)).contains(&self.of(
                catalog,
                version,
                Written::Global(id),
            ))
    }

    fn definitions(
        &self,
        catalog: &Catalog,
        version: Version,
    ) -> &FxHashMap<GlobalId, Vec<GlobalId>> {
        self.definitions[version].get_or_init(|| {
            let (program, mut all) = (catalog.programs[version], FxHashMap::<_, Vec<_>>::default());
            for (id, ty) in program.modules().flat_map(Module::definitions) {
                all.entry(ty).or_default().push(id);
            }
            all
        })
    }
}

/// `own` are the variables of the local or global itself, and `other` is what it meets in the cell.
fn cell_hash(
    catalog: &Catalog,
    version: Version,
    module: &Module,
    other: Option<GlobalId>,
    case: &Case,
    own: Range<Level>,
) -> u64 {
    let Some(body) = case.body else { return 0 };
    let entity = |id: GlobalId| catalog.id(version, Written::Global(id));
    let (mut hasher, mut pending) = (FxHasher::default(), vec![body]);
    other.and_then(entity).hash(&mut hasher);
    while let Some(id) = pending.pop() {
        let term = module.term(id);
        match term.kind {
            _ if term.span.is_empty() => continue,
            // An inner local may be lifted in one version, so both forms are left out.
            TermKind::Local { .. } => continue,
            TermKind::Call { head, .. }
                if entity(head).is_none_or(|it| catalog.may_be_lifted(it)) =>
            {
                continue;
            }
            TermKind::Call { head, .. } => entity(head).hash(&mut hasher),
            TermKind::Var(level) => {
                let skipped = if level < own.start { 0 } else { own.len() as Level };
                ("variable", (!own.contains(&level)).then(|| level - skipped)).hash(&mut hasher);
            }
            TermKind::Literal { .. } => module.text(term.span).hash(&mut hasher),
            _ => {}
        }
        pending.extend(module.parts(id));
    }
    // This hash is linear in its last word, so two cells could swap bodies and keep their sum.
    let hash = hasher.finish();
    hash.wrapping_mul(hash >> 32 | 1)
}
