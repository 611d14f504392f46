//! The state of computing with values, within one declaration.

use std::cell::Cell;

use bumpalo::Bump;

use super::World;
use super::compat::state::Traces;
use super::fuel::Fuel;
use super::record::Dependencies;
use super::value::{Env, Node, Value, Values, Var};
use crate::resolve::{Frame, Global, GlobalId, Level, Local, LocalId, Module, ModuleId};
use crate::source::{Dialect, Span};

pub struct Machine<'a> {
    pub world: World<'a>,
    arena: &'a Bump,
    pub fuel: Fuel,
    /// The definitions and lets that are being unfolded, outermost first.
    pub unfolding: Vec<GlobalId>,
    /// The text that is being checked, which is blamed if the fuel runs out.
    pub place: Span,
    /// Whether evaluation sees the solutions of holes. While `pol` checks a module, only its test
    /// of equality does, even for the holes of imports.
    pub sees_solutions: bool,
    /// Whether an error elsewhere has kept something from being checked.
    pub met_unknown: bool,
    pub traces: Traces<'a>,
    pub used: Dependencies,
}

impl<'a> Machine<'a> {
    pub fn new(world: World<'a>, arena: &'a Bump, steps: u64) -> Self {
        Self {
            world,
            arena,
            fuel: Fuel::new(steps),
            unfolding: Vec::new(),
            place: Span::default(),
            sees_solutions: false,
            met_unknown: false,
            traces: Traces::default(),
            used: Dependencies::new(),
        }
    }

    pub fn is_paper(&self) -> bool {
        self.world.own.module.dialect() == Dialect::Paper
    }

    // These outlive the borrow of `self`, unlike those of `Modules`.

    pub fn module(&self, id: ModuleId) -> &'a Module {
        &self.world.unit(id).module
    }

    #[inline]
    pub fn global(&self, id: GlobalId) -> &'a Global {
        &self.module(id.module).globals[id.index as usize]
    }

    pub fn local(&self, id: LocalId) -> &'a Local {
        &self.module(id.module).locals[id.index as usize]
    }

    pub fn alloc<T>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    /// Room for values, all unknown so far.
    pub fn slots(&self, len: usize) -> Values<'a> {
        if len == 0 {
            return &[];
        }
        self.arena.alloc_slice_fill_with(len, |_| Cell::new(&Node::Unknown))
    }

    pub fn var(&self, name: &'a str, hint: &'a str, level: Level) -> &'a Var<'a> {
        self.alloc(Var { name, hint, level: Cell::new(level), refinement: Cell::new(None) })
    }

    /// New variables that are in no context, for looking under binders.
    pub fn fresh(&self, len: usize) -> Values<'a> {
        let values = self.slots(len);
        for slot in values {
            slot.set(self.alloc(Node::Var(self.var("_", "_", Level::MAX))));
        }
        values
    }

    #[inline]
    pub fn extend(&self, env: &Env<'a>, values: Values<'a>) -> Env<'a> {
        match env.depth() {
            _ if values.is_empty() => *env,
            0 => Env::of(values),
            first => Env { first, values, outer: Some(self.alloc(Frame::new(*env))) },
        }
    }

    pub fn push(&self, env: &Env<'a>, value: Value<'a>) -> Env<'a> {
        self.extend(env, std::slice::from_ref(self.alloc(Cell::new(value))))
    }
}
