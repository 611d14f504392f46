//! The places in a piece at which a local stands or may once have stood, and what tells them apart.

use super::catalog::{EntityId, Kind, Written};
use super::template::Variable;
use crate::resolve::Level;

/// The variables around the cases of a definition or a local, by level.
#[derive(Clone, Default)]
pub struct Scope {
    /// Those of the enclosing code that a local uses, in order.
    pub captured: Vec<(Level, Variable)>,
    /// The level of the first of `own`.
    pub depth: Level,
    pub own: Vec<Variable>,
}

/// A local, or a call of a global that may be the lifted form of a local of another version.
pub struct Landmark {
    pub written: Written,
    pub kind: Kind,
    /// `None` for a call that passes anything but variables.
    pub scope: Option<Scope>,
    pub slot: Slot,
    pub receiver: Receiver,
}

/// The nearest argument or statement that a term is part of.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Slot {
    #[default]
    Body,
    Argument(EntityId, u32),
    Value(Variable),
}

/// The variables and globals in what a match or a method is applied to. A flip changes its text.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Receiver(pub Vec<Variable>, pub Vec<EntityId>);

impl Landmark {
    pub fn variables_mut(&mut self) -> impl Iterator<Item = &mut Variable> {
        let binder = if let Slot::Value(variable) = &mut self.slot { Some(variable) } else { None };
        self.scope
            .iter_mut()
            .flat_map(Scope::variables_mut)
            .chain(&mut self.receiver.0)
            .chain(binder)
    }
}

impl Scope {
    pub fn get(&self, level: Level) -> Option<Variable> {
        match level.checked_sub(self.depth) {
            Some(at) => self.own.get(at as usize).copied(),
            None => {
                let at = self.captured.binary_search_by_key(&level, |it| it.0).ok()?;
                Some(self.captured[at].1)
            }
        }
    }

    fn variables_mut(&mut self) -> impl Iterator<Item = &mut Variable> {
        self.captured.iter_mut().map(|it| &mut it.1).chain(&mut self.own)
    }
}
