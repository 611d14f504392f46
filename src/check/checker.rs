//! The state of checking one declaration: the variables in scope, and what has been found.

use rustc_hash::FxHashSet;

use super::compat::state::Defects;
use super::machine::Machine;
use super::probe::Probe;
use super::report::Report;
use super::value::{Env, Node, Value, Var};
use crate::resolve::{HoleId, Level, Module, TermId};
use crate::source::{Code, Diagnostic, Span};

pub struct Checker<'a, 'p> {
    pub machine: Machine<'a>,
    pub module: &'a Module,
    /// By level.
    pub context: Vec<Entry<'a>>,
    /// Each variable of the context as a value.
    pub env: Env<'a>,
    pub report: Report,
    pub defects: Defects<'a>,
    /// The holes that have been reported as unsolvable.
    pub failed_holes: FxHashSet<HoleId>,
    /// The variables that enclosing matches take apart, and those that `let`s have bound. Their
    /// values are not known to types, which can surprise.
    pub matched: Vec<&'a Var<'a>>,
    pub let_bound: Vec<&'a Var<'a>>,
    /// Set when a declaration that has been checked is walked again, to learn more about it.
    pub probe: Option<Probe<'p>>,
}

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub var: &'a Var<'a>,
    pub ty: Value<'a>,
    /// Empty if it was not written.
    pub binder: Span,
}

impl<'a> Checker<'a, '_> {
    pub fn new(machine: Machine<'a>) -> Self {
        Self {
            module: &machine.world.own.module,
            machine,
            context: Vec::new(),
            env: Env::default(),
            report: Report::default(),
            defects: Defects::new(false),
            failed_holes: FxHashSet::default(),
            matched: Vec::new(),
            let_bound: Vec::new(),
            probe: None,
        }
    }

    /// The value of a term of this module, in the context.
    pub fn eval(&mut self, term: TermId) -> Value<'a> {
        self.machine.eval(self.module, term, &self.env)
    }

    /// Adds a variable to the context. The caller adds it to `env`, perhaps along with others.
    pub fn declare(&mut self, binder: Span, hint: &'a str, ty: Value<'a>) -> Value<'a> {
        self.compat_binder(binder, ty);
        let name = self.module.binder_name(binder);
        let var = self.machine.var(name, hint, self.context.len() as Level);
        self.context.push(Entry { var, ty, binder });
        self.machine.alloc(Node::Var(var))
    }

    pub fn bind(&mut self, binder: Span, ty: Value<'a>) -> Value<'a> {
        self.compat_group();
        let value = self.declare(binder, "_", ty);
        self.env = self.machine.push(&self.env, value);
        value
    }

    /// Runs `body`, and then forgets the variables that it bound.
    pub fn scoped<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, scope, env) = (self.context.len(), self.defects.enter_scope(), self.env);
        let result = body(self);
        self.context.truncate(depth);
        self.defects.leave_scope(scope);
        self.env = env;
        result
    }

    pub fn vars(&self) -> Vec<&'a Var<'a>> {
        self.context.iter().map(|entry| entry.var).collect()
    }

    pub fn error(
        &self,
        code: Code,
        span: Span,
        message: impl Into<String>,
        label: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::error(code, message).label(self.module.source(), span, label)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        if !self.machine.fuel.is_exhausted() {
            self.report.diagnostics.push(diagnostic);
        }
    }
}
