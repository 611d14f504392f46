//! The state of checking one declaration: the variables in scope, and what has been found.

use super::facts::Probe;
use super::machine::Machine;
use super::unit::Report;
use super::value::{Env, Node, Value, Var};
use crate::resolve::{Level, Module, TermId};
use crate::source::{Code, Diagnostic, Span};

pub struct Checker<'a, 'p> {
    pub machine: Machine<'a>,
    pub module: &'a Module,
    /// By level.
    pub context: Vec<Entry<'a>>,
    /// Each variable of the context as a value.
    pub env: Env<'a>,
    pub report: Report,
    pub audits_imports: bool,
    /// Set when a declaration that has been checked is walked again, to learn more about it.
    pub probe: Option<Probe<'p>>,
}

#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub var: &'a Var<'a>,
    pub ty: Value<'a>,
}

impl<'a> Checker<'a, '_> {
    pub fn new(machine: Machine<'a>) -> Self {
        Self {
            module: &machine.world.own.module,
            machine,
            context: Vec::new(),
            env: Env::default(),
            report: Report::default(),
            audits_imports: false,
            probe: None,
        }
    }

    /// The value of a term of this module, in the context.
    pub fn eval(&mut self, term: TermId) -> Value<'a> {
        self.machine.eval(self.module, term, &self.env)
    }

    /// Adds a variable to the context. The caller adds it to `env`, perhaps along with others.
    pub fn declare(&mut self, name: &'a str, hint: &'a str, ty: Value<'a>) -> Value<'a> {
        self.audit_type(ty);
        let var = self.machine.var(name, hint, self.context.len() as Level);
        self.context.push(Entry { var, ty });
        self.machine.alloc(Node::Var(var))
    }

    pub fn bind(&mut self, binder: Span, ty: Value<'a>) -> Value<'a> {
        let value = self.declare(self.module.binder_name(binder), "_", ty);
        self.env = self.machine.push(&self.env, value);
        value
    }

    /// Runs `body`, and then forgets the variables that it bound.
    pub fn scoped<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, env) = (self.context.len(), self.env);
        let result = body(self);
        self.context.truncate(depth);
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
