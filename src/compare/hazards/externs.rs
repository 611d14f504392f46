//! The externs of `pol run` build and read constructors directly, so their types cannot change
//! polarity.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Hazard, HazardKind};
use crate::compare::{Pairing, Side};
use crate::program::Program;
use crate::resolve::{Global, GlobalId, Module, Modules, Role, TermId, TermKind};
use crate::source::{Code, Diagnostic};

/// The constructors that the externs of `pol run` build and read.
pub const BUILT_BY_EXTERNS: [&str; 7] = ["T", "F", "Nil", "Cons", "Some", "None", "MkUnit"];

/// One for each type that has changed polarity, and that an extern of either side mentions.
pub fn transposed(programs: [&Program; 2], pairing: &Pairing) -> Vec<Hazard> {
    let is_guarded = |pair: &&[GlobalId; 2]| {
        let [old, new] = [0, 1].map(|at| programs[at].polarity(pair[at]));
        old.zip(new).is_some_and(|(old, new)| old != new)
            && !programs[1].module(pair[1].module).source().settings.allow_externs
    };
    let types: Vec<_> = pairing.globals.iter().filter(is_guarded).collect();
    if types.is_empty() {
        return Vec::new();
    }
    let mentioned = programs.map(mentioned_by_externs);
    let hazards = types.into_iter().filter_map(|pair| {
        Side::BOTH.into_iter().find_map(|side| {
            let (program, ty) = (programs[side as usize], pair[side as usize]);
            let diagnostic = warning(program, ty, *mentioned[side as usize].get(&ty)?);
            Some(Hazard { kind: HazardKind::ExternType, side, diagnostic })
        })
    });
    hazards.collect()
}

/// The nearest extern whose signature leads to a type.
pub fn extern_mentioning(program: &Program, ty: GlobalId) -> Option<GlobalId> {
    mentioned_by_externs(program).get(&ty).map(|mention| mention.by)
}

#[derive(Clone, Copy)]
pub struct Mention {
    by: GlobalId,
    /// The global in the extern's own signature that leads to the one that is mentioned.
    through: Option<GlobalId>,
}

fn warning(program: &Program, ty: GlobalId, Mention { by, through }: Mention) -> Diagnostic {
    let name = program.name(ty);
    let through = through.filter(|&it| it != ty);
    let way = through.map(|it| format!(", through `{}`", program.name(it))).unwrap_or_default();
    let message =
        format!("`{name}` has changed polarity, and the extern `{}` mentions it", program.name(by));
    let label = format!("this extern mentions `{name}`{way}");
    Diagnostic::warning(Code::Changed, message)
        .label(program.module(by.module).source(), program.global(by).name, label)
        .note("when `pol run` compiles a program, its externs build and read constructors directly")
        .help("if you never compile this program, pass `--allow-externs`")
}

/// Every global that the signature of an extern leads to, with the nearest such extern.
pub fn mentioned_by_externs(program: &Program) -> FxHashMap<GlobalId, Mention> {
    let globals = program.modules().flat_map(Module::global_ids);
    let mut pending: VecDeque<_> =
        globals.filter(|&id| matches!(program.global(id).role, Role::Extern)).collect();
    let mut found: FxHashMap<_, _> =
        pending.iter().map(|&by| (by, Mention { by, through: None })).collect();
    while let Some(id) = pending.pop_front() {
        let (Mention { by, through }, mut next) = (found[&id], program.members(id));
        for root in exposed_terms(program.global(id)) {
            program.module(id.module).walk(root, &mut |term| {
                if let TermKind::Call { head, .. } = term.kind {
                    next.push(head);
                }
            });
        }
        for head in next {
            found.entry(head).or_insert_with(|| {
                pending.push_back(head);
                Mention { by, through: through.or(Some(head)) }
            });
        }
    }
    found
}

/// Its signature, and whatever it can unfold to.
fn exposed_terms(global: &Global) -> impl Iterator<Item = TermId> {
    let params = global.params.iter().map(|param| param.ty);
    let signature = params.chain(global.receiver.as_ref().map(|it| it.ty)).chain(global.result);
    let cases = global.cases().into_iter().flat_map(|cases| &cases.items);
    let body = match global.role {
        Role::Let { transparent: true, body } => Some(body),
        _ => None,
    };
    signature.chain(cases.filter_map(|case| case.body)).chain(body)
}
