//! Renaming the variables that would hide a name from `pol run`. The checker finds them, since it
//! also knows the names that `pol` writes where the text has none.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::Step;
use super::edits::Edits;
use super::symbol::Symbol;
use crate::compare::{HazardKind, Renaming, Side, compare_renamed, hazards};
use crate::print::fresh;
use crate::program::Program;
use crate::resolve::{GlobalId, Lookup, ModuleId, Modules, Variables};
use crate::source::{Code, Diagnostic, LabelKind, Span};

/// Renames the variables that hide something in `after`, where none did in `before`.
pub fn newly_hiding(before: &Program, after: &Program, renaming: &Renaming) -> Edits {
    if warnings(after).next().is_none() || !before.is_well_typed() || !after.is_well_typed() {
        return Edits::default();
    }
    let comparison =
        compare_renamed([before, after], &|_, module| module.source().path.clone(), renaming);
    let found = hazards([before, after], &comparison);
    let new = found.iter().filter(|it| (it.kind, it.side) == (HazardKind::HiddenName, Side::New));
    renamed(after, new.filter_map(|hazard| hider(after, &hazard.diagnostic)))
}

/// Renames the parameters of a type's definitions that hide something. The second transposition
/// would have to, and then the third would not give the same text as the first.
pub fn hiding_parameters(program: &Program, ty: GlobalId) -> Edits {
    let hiders = warnings(program).filter_map(|warning| hider(program, warning));
    // Only the innermost variable of a name is reported, but a parameter behind it would be next.
    let namesakes = hiders.flat_map(|(id, binder)| {
        let module = program.module(id);
        let in_body = || {
            let extent = &module.extents[module.extent_at(binder.start)?];
            let first = extent.globals.clone().next()?;
            Some(module.global_id(first))
        };
        let owner = Symbol::Variable(id, binder).parameter(program).map(|(owner, _)| owner);
        let owner = owner.or_else(in_body).filter(|&it| program.subject_of(it) == Some(ty));
        let params = owner.into_iter().flat_map(|owner| &program.global(owner).params);
        let params = params.filter(move |param| module.text(param.binder) == module.text(binder));
        params.map(move |param| (id, param.binder))
    });
    renamed(program, namesakes)
}

fn warnings(program: &Program) -> impl Iterator<Item = &Diagnostic> {
    let all = program.modules().flat_map(|module| &program.unit(module.id).report.diagnostics);
    all.filter(|diagnostic| diagnostic.code == Code::HiddenName)
}

fn hider(program: &Program, warning: &Diagnostic) -> Option<(ModuleId, Span)> {
    let label = warning.labels.iter().find(|label| label.kind == LabelKind::Hider)?;
    Some((program.at(&label.source.path)?.id, label.span))
}

fn renamed(program: &Program, binders: impl Iterator<Item = (ModuleId, Span)>) -> Edits {
    let mut by_declaration: BTreeMap<_, BTreeSet<Span>> = BTreeMap::new();
    for (id, binder) in binders {
        if let Some(at) = program.module(id).extent_at(binder.start) {
            by_declaration.entry((id, at)).or_default().insert(binder);
        }
    }
    let mut edits = Edits::default();
    for ((id, at), binders) in by_declaration {
        let module = program.module(id);
        let variables = Variables::of(module, &module.extents[at]);
        let mut taken: FxHashSet<String> =
            variables.binders.iter().map(|&it| module.text(it).to_owned()).collect();
        for binder in binders {
            let from = module.text(binder);
            let to = fresh::primed(if from == "_" { "unused" } else { from }, |name| {
                module.lookup(program, name) == Lookup::Missing && taken.insert(name.to_owned())
            });
            let variable = Symbol::Variable(id, binder);
            for place in variable.occurrences(program) {
                edits.replace(place.module, place.span, to.as_str());
            }
            let Some(param) = variable.parameter(program) else { continue };
            let owner = program.name(param.0).to_owned();
            edits.summary.push(Step::Renamed { owner, from: from.to_owned(), to });
        }
    }
    edits
}
