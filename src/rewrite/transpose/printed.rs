//! `pol run` prints data with its constructors, and codata as an object without its methods.

use rustc_hash::FxHashSet;

use crate::compare::own_main;
use crate::program::Program;
use crate::resolve::{GlobalId, Modules, Role, TermKind};
use crate::rewrite::Step;
use crate::syntax::Polarity;

/// A line for the summary, if the value of some `main` can show one of this type.
pub fn printed_differently(program: &Program, ty: GlobalId) -> Option<Step> {
    let mains = program.modules().filter_map(|module| own_main(program, module));
    let mut pending: Vec<_> =
        mains.filter_map(|id| Some((id.module, program.global(id).result?))).collect();
    let mut shown = FxHashSet::default();
    while let Some((home, root)) = pending.pop() {
        let module = program.module(home);
        if let TermKind::Call { head, .. } = module.term(root).kind
            && head != ty
            && let Role::Extern | Role::Type { polarity: Polarity::Codata, .. } =
                program.global(head).role
        {
            continue;
        }
        let mut heads = Vec::new();
        module.walk(root, &mut |term| {
            if let TermKind::Call { head, .. } = term.kind {
                heads.push(head);
            }
        });
        for head in heads.into_iter().filter(|&head| shown.insert(head)) {
            match program.global(head).role {
                Role::Let { body, .. } => pending.push((head.module, body)),
                Role::Type { polarity: Polarity::Data, .. } => {
                    let members = program.members(head).into_iter();
                    let fields = members.flat_map(|id| &program.global(id).params);
                    pending.extend(fields.map(|field| (head.module, field.ty)));
                }
                _ => {}
            }
        }
    }
    let name = program.name(ty);
    shown.contains(&ty).then(|| {
        Step::Remark(format!("changed how `pol run` prints a `{name}` in the value of `main`"))
    })
}
