//! The last resort for inferred arguments: `pol` can stumble over one in a declaration that the
//! rewrite has not touched, once other code has moved into its module.

use std::collections::BTreeSet;

use super::Step;
use super::copier::Copier;
use super::edits::Edits;
use crate::print::Draft;
use crate::program::Program;
use crate::resolve::Modules;

/// Writes out the inferred arguments of each declaration in which an error points at one.
pub fn respell(program: &Program) -> Edits {
    let labels = program.errors().into_iter().flat_map(|error| error.labels);
    let declarations = labels.filter_map(|label| {
        let module = program.at(&label.source.path)?;
        let at = module.extent_at(label.span.start)?;
        let mut holes = module.extents[at].holes.clone();
        holes.any(|hole| module.holes[hole as usize].span == label.span).then_some((module.id, at))
    });
    let mut edits = Edits::default();
    for (id, at) in declarations.collect::<BTreeSet<_>>() {
        let (module, mut draft) = (program.module(id), Draft::default());
        let mut copier = Copier { spells_out: true, ..Copier::new(program, module, &mut draft) };
        copier.declaration(at);
        for global in copier.mentions {
            edits.import(program, id, global.module);
        }
        let extent = &module.extents[at];
        edits.replace(id, extent.span, draft.finish());
        let owner =
            extent.globals.clone().next().map(|index| program.name(module.global_id(index)));
        edits.summary.extend(owner.map(|owner| Step::SpelledOut { owner: owner.to_owned() }));
    }
    edits
}
