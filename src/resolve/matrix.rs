//! A type as a table of producers by consumers, whichever way it is written.

use super::{Case, GlobalId, Module, Modules};
use crate::syntax::Polarity;

#[derive(Debug)]
pub struct Matrix {
    pub polarity: Polarity,
    /// The constructors or destructors, in order.
    pub members: Vec<GlobalId>,
    /// The `def`s or `codef`s, in the order of the modules and then of the text.
    pub definitions: Vec<GlobalId>,
}

/// What happens when a producer meets a consumer.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'m> {
    /// The one of the two that holds the case. Its parameters are the body's first variables.
    pub definition: GlobalId,
    /// The one that is the pattern. Its parameters follow.
    pub member: GlobalId,
    /// `None` if no case is written, which in a checked program means `..absurd`.
    pub case: Option<&'m Case>,
}

impl Matrix {
    /// Gathers a type's definitions from `modules`. `None` if `ty` is no data or codata type.
    pub fn of<'m>(
        program: &dyn Modules,
        ty: GlobalId,
        modules: impl IntoIterator<Item = &'m Module>,
    ) -> Option<Self> {
        let polarity = program.polarity(ty)?;
        let all = modules.into_iter().flat_map(Module::definitions);
        let definitions = all.filter(|&(_, of)| of == ty).map(|(id, _)| id).collect();
        Some(Self { polarity, members: program.members(ty), definitions })
    }

    pub fn producers(&self) -> &[GlobalId] {
        self.polarity.pick(&self.members, &self.definitions)
    }

    pub fn consumers(&self) -> &[GlobalId] {
        self.polarity.pick(&self.definitions, &self.members)
    }
}

impl<'m> Cell<'m> {
    /// The cell of a producer and a consumer of one type, given in either order.
    pub fn of(program: &'m dyn Modules, one: GlobalId, other: GlobalId) -> Self {
        let one_defines = program.global(one).cases().is_some();
        let (definition, member) = if one_defines { (one, other) } else { (other, one) };
        let case = program.global(definition).cases().and_then(|cases| cases.get(member));
        Self { definition, member, case }
    }
}
