//! Why `pol` may treat two programs differently although they compare as the same.
//!
//! `pol run` compiles to JavaScript, and sees more than the type system does. `docs/running.md`
//! lists these facts under "Running".

mod blanks;
mod externs;
mod hazard;
mod linking;
mod names;
mod values;
mod warnings;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Comparison, Side};
use crate::program::{Program, Spellings};
use crate::resolve::{GlobalId, ModuleId, Modules, Role};
use crate::source::{Code, Diagnostic, portability_warning};

pub use externs::{BUILT_BY_EXTERNS, extern_mentioning, mentioned_by_externs};
pub use hazard::{Hazard, HazardKind};
pub use names::{
    compiled, compiles_to, disturbed_runs, hides_printing, is_needed_to_run, link_order, own_main,
};
pub use values::Printed;

/// `comparison` is that of `[old, new]`. What only one side has is left out, being a difference.
pub fn hazards(programs: [&Program; 2], comparison: &Comparison) -> Vec<Hazard> {
    let mut hazards = externs::transposed(programs, &comparison.pairing);
    hazards.extend(moved_mains(programs, comparison));
    hazards.extend(names::displaced(programs, &comparison.pairing));
    hazards.extend(linking::mixed_up(programs, &comparison.pairing));
    hazards.extend(blanks::written_out(programs, &comparison.pairing));
    hazards.extend(warnings::unmatched(programs, comparison));
    hazards.extend(unreadable(programs, comparison));
    hazards.extend(read_twice(programs));
    hazards
}

fn moved_mains([old, new]: [&Program; 2], Comparison { pairing, .. }: &Comparison) -> Vec<Hazard> {
    let modules: FxHashSet<_> = pairing.modules.iter().collect();
    let mains = old.modules().filter_map(|module| module.declared("main"));
    let moved = mains.filter(|&id| {
        let partner = pairing.partner(Side::Old, id).filter(|&it| new.name(it) == "main");
        matches!(old.global(id).role, Role::Let { .. })
            && partner.is_some_and(|partner| !modules.contains(&[id.module, partner.module]))
    });
    let hazard = |id: GlobalId| {
        let diagnostic = Diagnostic::warning(Code::Changed, "`main` has left its module")
            .label(old.module(id.module).source(), old.global(id).name, "")
            .note("`pol run` starts at the `main` of the file that it is given")
            .help("move the body of `main` into another `let`, and call that one instead");
        Hazard { kind: HazardKind::MovedMain, side: Side::Old, diagnostic }
    };
    moved.map(hazard).collect()
}

/// The files that `pol` cannot read, and that a module which it could load before, or a new one,
/// now is or imports.
fn unreadable([old, new]: [&Program; 2], Comparison { pairing, .. }: &Comparison) -> Vec<Hazard> {
    let (before, mut after) = (unreadable_imports(old), unreadable_imports(new));
    for [old, new] in &pairing.modules {
        if before.contains_key(old) {
            after.remove(new);
        }
    }
    let files: BTreeSet<ModuleId> = after.into_values().collect();
    files
        .into_iter()
        .filter_map(|id| portability_warning(new.module(id).source()))
        .map(defect)
        .collect()
}

/// For each module that `pol` cannot load, a file that is to blame.
fn unreadable_imports(program: &Program) -> FxHashMap<ModuleId, ModuleId> {
    let mut blamed = FxHashMap::default();
    for module in program.modules() {
        let own = portability_warning(module.source()).map(|_| module.id);
        let file = own.or_else(|| module.imports.iter().find_map(|id| blamed.get(id).copied()));
        blamed.extend(file.map(|file| (module.id, file)));
    }
    blamed
}

fn read_twice(programs: [&Program; 2]) -> Vec<Hazard> {
    let new = Spellings::of(programs[1]).conflicts;
    let is_news = !new.is_empty() && new.len() > Spellings::of(programs[0]).conflicts.len();
    new.into_iter().filter(|_| is_news).map(defect).collect()
}

fn defect(diagnostic: Diagnostic) -> Hazard {
    Hazard { kind: HazardKind::Defect, side: Side::New, diagnostic }
}
