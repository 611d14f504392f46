//! The types whose values `pol run` hands to JavaScript: to be printed, or as the result of an action.

use rustc_hash::FxHashSet;

use crate::check::Parameters;
use crate::program::Program;
use crate::resolve::{
    Extent, GlobalId, HoleId, Module, Modules, Normal, Role, Term, TermId, TermKind,
};
use crate::syntax::Polarity;

/// What the value of a `main` can show. Data shows its fields, and codata nothing of what it holds.
#[derive(Default)]
pub struct Printed {
    pub types: FxHashSet<GlobalId>,
    /// Whether there may be others, since a type is computed, inferred, or chosen by a constructor.
    pub is_open: bool,
}

impl Printed {
    pub fn by(program: &Program, mains: impl Iterator<Item = GlobalId>) -> Self {
        let results = mains.filter_map(|id| Some((id.module, program.global(id).result?)));
        let (mut printed, mut pending) = (Self::default(), Vec::from_iter(results));
        let mut opened = FxHashSet::default();
        while let Some((home, root)) = pending.pop() {
            let module = program.module(home);
            if let TermKind::Call { head, .. } = module.term(root).kind
                && let Role::Extern | Role::Type { polarity: Polarity::Codata, .. } =
                    program.global(head).role
            {
                printed.types.insert(head);
                continue;
            }
            let mut heads = Vec::new();
            module.walk(root, &mut |term| match term.kind {
                TermKind::Call { head, .. } => heads.push(head),
                TermKind::Hole(_) => printed.is_open = true,
                _ => {}
            });
            for head in heads.into_iter().filter(|&head| opened.insert(head)) {
                printed.types.insert(head);
                match program.global(head).role {
                    Role::Let { body, .. } => pending.push((head.module, body)),
                    Role::Type { polarity: Polarity::Data, .. } => {
                        for member in program.members(head) {
                            let fields = &program.global(member).params;
                            pending.extend(fields.iter().map(|field| (head.module, field.ty)));
                            printed.is_open |= hides_a_type(program, member);
                        }
                    }
                    ref role => printed.is_open |= role.is_consumer(),
                }
            }
        }
        printed
    }
}

/// Whether a constructor takes a type that its result does not tell.
fn hides_a_type(program: &Program, constructor: GlobalId) -> bool {
    let (module, global) = (program.module(constructor.module), program.global(constructor));
    let mut told = FxHashSet::default();
    if let Some(result) = global.result {
        module.walk(result, &mut |term| {
            if let TermKind::Var(level) = term.kind {
                told.insert(level);
            }
        });
    }
    let is_type = |id| matches!(module.term(id).kind, TermKind::Type);
    global.params.iter().zip(0..).any(|(param, level)| is_type(param.ty) && !told.contains(&level))
}

/// The declaration of `main`, and those that it leads to.
pub fn reached_from(program: &Program, main: GlobalId) -> Vec<(&Module, &Extent)> {
    let (mut pending, mut seen, mut reached) = (vec![main], FxHashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        let (module, decl) = (program.module(id.module), program.global(id).decl);
        if seen.insert((id.module, decl)) {
            let extent = &module.extents[decl as usize];
            pending.extend(calls_in(module, extent).map(|(head, _)| head));
            reached.push((module, extent));
        }
    }
    reached
}

pub fn calls_in<'a>(
    module: &'a Module,
    extent: &Extent,
) -> impl Iterator<Item = (GlobalId, &'a Term)> + use<'a> {
    module.terms_of(extent).iter().filter_map(|term| match term.kind {
        TermKind::Call { head, .. } => Some((head, term)),
        _ => None,
    })
}

/// Each call in `main` and in the declarations that it leads to.
pub fn calls_from(program: &Program, main: GlobalId) -> Vec<(&Module, GlobalId, &Term)> {
    let calls = reached_from(program, main).into_iter().flat_map(|(module, extent)| {
        calls_in(module, extent).map(move |(head, term)| (module, head, term))
    });
    calls.collect()
}

pub fn is_extern(program: &Program, id: GlobalId, names: &[&str]) -> bool {
    matches!(program.global(id).role, Role::Extern) && names.contains(&program.name(id))
}

/// Whether a run from `main` may pass a value of the type `ty` to `return_io`.
pub fn may_be_returned(program: &Program, main: GlobalId, ty: GlobalId) -> bool {
    calls_from(program, main).into_iter().any(|(module, head, call)| {
        let TermKind::Call { args, .. } = call.kind else { return false };
        let value = program.global(head).params.last();
        let Some(value) = value.filter(|_| is_extern(program, head, &["return_io"])) else {
            return false;
        };
        let home = program.module(head.module);
        let returned = match home.term(value.ty).kind {
            TermKind::Var(level) => {
                module.args(args).get(level as usize).and_then(|&it| head_of(program, module, it))
            }
            _ => head_of(program, home, value.ty),
        };
        let is_named = |id| matches!(program.global(id).role, Role::Type { .. } | Role::Extern);
        returned.is_none_or(|id| id == ty || !is_named(id))
    })
}

fn head_of(program: &Program, module: &Module, term: TermId) -> Option<GlobalId> {
    match module.term(term).kind {
        TermKind::Call { head, .. } => Some(head),
        TermKind::Hole(index) => {
            let hole = HoleId { module: module.id, index };
            match program.world(module.id).filling(hole, &Parameters::default(), true)? {
                Normal::Call { head, .. } => Some(head),
                _ => None,
            }
        }
        _ => None,
    }
}
