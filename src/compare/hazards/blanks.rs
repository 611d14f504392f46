//! The compiler does not look at the solution of a `_` in a signature. So it prints a `main: _`
//! instead of performing it, and passes an argument `a: _` although that is a type.

use super::values::{Printed, is_extern};
use super::{Hazard, HazardKind, own_main};
use crate::compare::{Pairing, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, Modules, Role, TermId, TermKind};
use crate::source::{Code, Diagnostic};

/// The blanks that the other side has written out, where a run can tell.
pub fn written_out(programs: [&Program; 2], pairing: &Pairing) -> Vec<Hazard> {
    let mut hazards = Vec::new();
    for side in Side::BOTH {
        let (own, other) = (side as usize, 1 - side as usize);
        let (program, mut printed) = (programs[own], None);
        let has_holes = |pair: &&[GlobalId; 2]| !program.module(pair[own].module).holes.is_empty();
        for pair in pairing.globals.iter().filter(has_holes) {
            let (module, global) = (program.module(pair[own].module), program.global(pair[own]));
            let partner = programs[other].global(pair[other]);
            let params = global.params.iter().zip(&partner.params);
            let is_main = matches!(global.role, Role::Let { .. })
                && own_main(program, module) == Some(pair[own]);
            let result = global.result.zip(partner.result).filter(|_| is_main);
            let types =
                params.map(|(one, two)| (one.ty, two.ty)).filter(|_| !is_main).chain(result);
            for (blank, written) in types {
                if !matches!(module.term(blank).kind, TermKind::Hole(_))
                    || !is_special(programs[other], pair[other], written, is_main)
                {
                    continue;
                }
                let is_seen = match global.role {
                    Role::Member { of, .. } if global.role.is_producer() => {
                        let mains = program.modules().filter_map(|it| own_main(program, it));
                        let printed = printed.get_or_insert_with(|| Printed::by(program, mains));
                        printed.is_open || printed.types.contains(&of)
                    }
                    Role::Extern => true,
                    _ => is_main,
                };
                if is_seen {
                    let name = program.name(pair[own]);
                    let message = format!(
                        "`pol run` treats `{name}` differently if this type is written out"
                    );
                    let diagnostic = Diagnostic::warning(Code::Changed, message)
                        .label(module.source(), module.term(blank).span, "")
                        .help("write it out first");
                    hazards.push(Hazard { kind: HazardKind::WrittenOut, side, diagnostic });
                }
            }
        }
    }
    hazards
}

/// Whether a type of the signature of `owner` is an action for `main`, or else may be `Type`.
fn is_special(program: &Program, owner: GlobalId, ty: TermId, is_main: bool) -> bool {
    match program.module(owner.module).term(ty).kind {
        TermKind::Call { head, .. } if is_main => is_extern(program, head, &["IO"]),
        TermKind::Call { head, .. } => {
            !matches!(program.global(head).role, Role::Type { .. } | Role::Extern)
        }
        TermKind::Type => !is_main,
        _ => false,
    }
}
