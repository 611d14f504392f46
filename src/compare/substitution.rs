//! When an argument can stand in the place of its parameter.

use crate::program::Program;
use crate::resolve::{GlobalId, HoleKind, Module, Modules, Role, TermId, TermKind};

/// Whether an argument can take the place of its parameter: nothing that could loop, fail or take
/// long is then evaluated more often, or less, and no comatch gets a copy.
pub fn can_substitute(
    program: &Program,
    module: &Module,
    (head, param): (GlobalId, usize),
    argument: TermId,
) -> bool {
    let is_type =
        |id: GlobalId, ty| matches!(program.module(id.module).term(ty).kind, TermKind::Type);
    let (mut pending, mut has_comatch) = (vec![(head, param, argument)], false);
    while let Some((head, param, term)) = pending.pop() {
        match module.term(term).kind {
            TermKind::Var(_) | TermKind::Type | TermKind::Literal { .. } => {}
            TermKind::Hole(index)
                if !matches!(module.holes[index as usize].kind, HoleKind::Open) => {}
            TermKind::Local { scrutinee: None, .. } => has_comatch = true,
            TermKind::Call { head: callee, receiver, args, .. } => {
                let role = &program.global(callee).role;
                let builds = role.is_producer() || matches!(role, Role::Type { .. });
                // A program cannot take a type apart, so its result does not depend on one.
                if !builds && !is_type(head, program.global(head).params[param].ty) {
                    return false;
                }
                pending.extend(receiver.map(|it| (head, param, it)));
                let args = module.args(args).iter().enumerate();
                pending.extend(
                    args.map(|(at, &it)| if builds { (callee, at, it) } else { (head, param, it) }),
                );
            }
            _ => return false,
        }
    }
    !has_comatch || uses_of_parameter(program, head, param) == 1
}

/// How often the cases of a definition name one of its parameters.
pub fn uses_of_parameter(program: &Program, definition: GlobalId, param: usize) -> usize {
    let (cases, mut uses) = (program.global(definition).cases(), 0);
    for body in cases.into_iter().flat_map(|it| &it.items).filter_map(|case| case.body) {
        program.module(definition.module).walk(body, &mut |term| {
            uses +=
                usize::from(matches!(term.kind, TermKind::Var(level) if level as usize == param));
        });
    }
    uses
}
