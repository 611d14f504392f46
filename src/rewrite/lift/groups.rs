//! Matches and comatches, grouped by the declarations that hold them.

use std::collections::BTreeMap;

use crate::program::Program;
use crate::resolve::{LocalId, ModuleId, Modules};
use crate::source::Order;

/// By module and index of the declaration, each group in the order of the text.
pub fn by_declaration(
    program: &Program,
    locals: impl Iterator<Item = LocalId>,
) -> BTreeMap<(ModuleId, usize), Vec<LocalId>> {
    let mut groups: BTreeMap<_, Vec<LocalId>> = BTreeMap::new();
    for id in locals {
        let at = program
            .module(id.module)
            .extents
            .partition_point(|extent| extent.locals.end <= id.index);
        groups.entry((id.module, at)).or_default().push(id);
    }
    groups
        .values_mut()
        .for_each(|group| group.order_by_key(|&id| (program.local(id).span.start, id)));
    groups
}
