//! Copying source text into a [`Draft`], so that it keeps its sugar and comments while its
//! variables can be renamed or replaced.

mod holes;
mod signatures;
mod terms;

use super::lift::Lifting;
use crate::print::{Draft, Meaning, Precedence, Printer, Priority, Variable};
use crate::program::Program;
use crate::resolve::{Global, GlobalId, Level, Module, Normal, TermId};
use crate::source::Span;

pub use holes::Spelling;

/// Writes something else in the place of some terms.
pub trait Replacer<'a> {
    /// Whether it has dealt with the term, and has [omitted](Copier::omit) its text.
    fn replace(&self, copier: &mut Copier<'a, '_>, term: TermId) -> bool;
}

pub struct Copier<'a, 'd> {
    pub program: &'a Program,
    pub module: &'a Module,
    pub draft: &'d mut Draft,
    /// How far the module's text has been copied or skipped.
    pub cursor: u32,
    /// What each variable in scope has become, by level.
    pub scope: Vec<Option<Meaning<'a>>>,
    /// The locals to replace by calls.
    pub lifting: Option<&'a Lifting>,
    pub replacer: Option<&'d dyn Replacer<'a>>,
    /// New names for the labels of named arguments, in the order of the text.
    pub relabelled: &'a [(Span, String)],
    /// The operators to replace by the calls that they stand for.
    pub lost_operators: &'a [&'a str],
    /// Whether inferred arguments are written out.
    pub spells_out: bool,
    /// Whether this is a further copy of the text, whose comments the first one has.
    pub drops_comments: bool,
    /// The globals that have been written which the text did not name.
    pub mentions: Vec<GlobalId>,
}

impl<'a, 'd> Copier<'a, 'd> {
    pub fn new(program: &'a Program, module: &'a Module, draft: &'d mut Draft) -> Self {
        let (scope, mentions) = (Vec::new(), Vec::new());
        Self {
            program,
            module,
            draft,
            cursor: 0,
            scope,
            lifting: None,
            replacer: None,
            relabelled: &[],
            lost_operators: &[],
            spells_out: false,
            drops_comments: false,
            mentions,
        }
    }

    pub fn copy_to(&mut self, offset: u32) {
        let ahead = &self.relabelled
            [self.relabelled.partition_point(|(span, _)| span.start < self.cursor)..];
        for (span, label) in ahead.iter().take_while(|(span, _)| span.end <= offset) {
            self.copy(Span::new(self.cursor, span.start));
            self.draft.text(label);
            self.cursor = span.end;
        }
        self.copy(Span::new(self.cursor, offset));
        self.cursor = self.cursor.max(offset);
    }

    fn copy(&mut self, span: Span) {
        let mut rest = span;
        if self.drops_comments {
            for comment in self.module.parsed.tokens().within(span).comments() {
                self.draft.text(self.module.text(Span::new(rest.start, comment.span.start)));
                rest.start = comment.span.end;
            }
        }
        self.draft.text(self.module.text(rest));
    }

    /// Copies up to a span and skips it, for the caller to write something else.
    pub fn omit(&mut self, span: Span) {
        self.copy_to(span.start);
        self.cursor = self.cursor.max(span.end);
    }

    pub fn print(&mut self, tree: &Normal, place: Precedence) {
        let meaning = |level: Level| self.scope.get(level as usize).copied().flatten();
        let lifted = self.lifting.map(|lifting| &lifting.names);
        let printer = Printer {
            lifted,
            explicit: self.spells_out,
            ..Printer::new(self.program, self.module, &meaning)
        };
        printer.write(self.draft, tree, place);
        self.mentions.extend(printer.mentions.take());
    }

    /// A variable with the name at `binder`. It stays `_` if it has none, unless it gets used.
    pub fn variable(&mut self, binder: Span, priority: Priority) -> Variable {
        let name = self.module.binder_name(binder);
        self.draft.variable(name, priority, name == "_")
    }

    pub fn parameters(&mut self, global: &Global) -> Vec<Variable> {
        global.params.iter().map(|param| self.variable(param.binder, Priority::Parameter)).collect()
    }

    fn write_binder(&mut self, binder: Span, variable: Variable) {
        if !binder.is_empty() {
            self.omit(binder);
            self.draft.binder(variable);
        }
    }

    fn binder(&mut self, binder: Span) -> Variable {
        let variable = self.variable(binder, Priority::Ordinary);
        self.write_binder(binder, variable);
        variable
    }

    pub fn enter(&mut self, variables: &[Variable]) {
        for &variable in variables {
            self.draft.enter(variable);
            self.scope.push(Some(Meaning::Variable(variable)));
        }
    }

    pub fn leave(&mut self, count: usize) {
        self.draft.leave(count);
        self.scope.truncate(self.scope.len().saturating_sub(count));
    }

    pub fn under(&mut self, variables: &[Variable], body: Option<TermId>) {
        self.enter(variables);
        if let Some(body) = body {
            self.term(body, Precedence::Anywhere);
        }
        self.leave(variables.len());
    }
}
