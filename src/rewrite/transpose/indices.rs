//! Which parameters of a producer and a consumer stand for one index of their type.

use crate::program::Program;
use crate::resolve::{GlobalId, Level, Modules, TermKind};

/// The pairs of a parameter of each that stand in the same place in the type that they yield or
/// receive. In their cell, those are one value.
pub fn same_indices(program: &Program, one: GlobalId, other: GlobalId) -> Vec<[Level; 2]> {
    let modules = [one, other].map(|id| program.module(id.module));
    let mut pending =
        Vec::from_iter(program.global(one).subject().zip(program.global(other).subject()));
    let mut pairs = Vec::new();
    while let Some((left, right)) = pending.pop() {
        match (&modules[0].term(left).kind, &modules[1].term(right).kind) {
            (&TermKind::Var(left), &TermKind::Var(right)) => pairs.push([left, right]),
            (
                &TermKind::Call { head, args, receiver: None, .. },
                &TermKind::Call { head: other, args: others, .. },
            ) if head == other => {
                pending.extend(
                    modules[0]
                        .args(args)
                        .iter()
                        .copied()
                        .zip(modules[1].args(others).iter().copied()),
                );
            }
            // An index that is left to inference is nearly always the parameter of that name.
            (&TermKind::Hole(_), &TermKind::Var(right)) => {
                pairs.extend(
                    (0..program.global(one).params.len() as Level).map(|left| [left, right]),
                );
            }
            (&TermKind::Var(left), &TermKind::Hole(_)) => {
                pairs.extend(
                    (0..program.global(other).params.len() as Level).map(|right| [left, right]),
                );
            }
            _ => {}
        }
    }
    pairs
}
