//! `pol run` compiles names as they are spelled, and has one namespace for them all. So a variable
//! hides a method, a pattern, and whatever `pol` itself writes in the place of a hole or a refined
//! variable. Types, and parameters that are types, are not compiled.

use super::state::{Hider, Place};
use crate::check::Parameters;
use crate::check::checker::Checker;
use crate::check::explain::hole_words;
use crate::check::quote::{Quote, Style};
use crate::check::value::{Node, Value};
use crate::resolve::{GlobalId, HoleId, Level, Lookup, Modules, Normal, Role};
use crate::source::{Code, Diagnostic, LabelKind, Span};

/// Looking only at the innermost of the variables that could hide something keeps this linear.
const MOST_HIDERS: usize = 64;

/// Copying a larger scope for each hole in it would take quadratic time and memory.
const MOST_VARIABLES: usize = 256;

/// The work allowed for writing out the value of a variable.
const STEPS: u64 = 2_000;

impl<'a> Checker<'a, '_> {
    /// A variable is about to enter the context.
    pub(super) fn note_namesake(&mut self, binder: Span, ty: Value<'a>) {
        let name = self.module.text(binder);
        if !self.machine.is_paper()
            && self.module.lookup(&self.machine.world, name) != Lookup::Missing
            && !matches!(self.machine.force(ty), Node::Type)
        {
            self.defects.hiders.push(Hider { binder, hides_variables: false });
        }
    }

    /// `pol` renames parameters and the binders of patterns apart, but not that of a `let` or `<-`.
    pub(super) fn note_let(&mut self, binder: Span) {
        self.defects.hiders.pop_if(|last| last.binder == binder);
        self.defects.hiders.push(Hider { binder, hides_variables: true });
    }

    /// A hole takes every variable in its scope, and the compiler cannot write one that has no name.
    pub(super) fn warn_of_unnamed_binder(&mut self, hole: u32) {
        let mut hiders = self.defects.hiders.iter().rev().take(MOST_HIDERS);
        if hiders.any(|it| self.module.binder_name(it.binder) == "_") {
            let id = HoleId { module: self.module.id, index: hole };
            let (words, advice) = hole_words(self.machine.world, id);
            let message = format!("`pol run` needs {words} written out");
            let warning = Diagnostic::warning(Code::PolDefect, message)
                .label(self.module.source(), self.module.holes[hole as usize].span, "")
                .note("it panics on a hole after a statement or a `let` that binds no name");
            self.defects.found.push(warning.help(format!("{advice}, or give that result a name")));
        }
    }

    /// The text at `span` is compiled to the name of `global`.
    pub(super) fn warn_of_hidden_global(&mut self, span: Span, global: GlobalId) {
        if !self.defects.hiders.is_empty() {
            let hiders = self.innermost_hiders();
            self.warn_if_hidden(span, global, &hiders);
        }
    }

    /// The variable at `span` is compiled to the value that a case has given it.
    pub(super) fn warn_of_names_in_replacement(&mut self, span: Span, level: Level) {
        if self.may_hide_what_pol_writes() && self.is_compiled(self.context[level as usize].ty) {
            self.warn_of_names_in(self.env.get(level), &self.place_among_hiders(span));
        }
    }

    /// Its solution can be looked at only once the declaration has been checked.
    pub(super) fn note_hole_among_hiders(&mut self, index: u32, goal: Value<'a>) {
        if self.may_hide_what_pol_writes() && self.is_compiled(goal) {
            let id = HoleId { module: self.module.id, index };
            let value = self.machine.alloc(Node::Hole { id, env: self.machine.alloc(self.env) });
            let place = self.place_among_hiders(self.module.holes[index as usize].span);
            self.defects.holes_among_hiders.push((value, place));
        }
    }

    pub(super) fn warn_of_names_in_solutions(&mut self) {
        for (hole, place) in std::mem::take(&mut self.defects.holes_among_hiders) {
            self.warn_of_names_in(hole, &place);
        }
    }

    /// Nothing depends on the inside of a type when the program runs. The call at `span` has `ty`.
    pub(super) fn forget_warnings_in_type(&mut self, span: Span, ty: Value<'a>) {
        let is_inside = |it: &mut Diagnostic| it.primary().is_some_and(|at| span.contains(at.span));
        let may_have_any =
            !self.defects.at_run_time.is_empty() || !self.defects.holes_among_hiders.is_empty();
        if may_have_any && !self.is_compiled(ty) {
            while self.defects.at_run_time.pop_if(is_inside).is_some() {}
            while self.defects.holes_among_hiders.pop_if(|(_, at)| span.contains(at.span)).is_some()
            {
            }
        }
    }

    /// Whether a term of this type is.
    pub(super) fn is_compiled(&mut self, ty: Value<'a>) -> bool {
        !self.machine.is_paper() && !matches!(self.machine.force(ty), Node::Type)
    }

    fn may_hide_what_pol_writes(&self) -> bool {
        !self.defects.hiders.is_empty() && self.context.len() <= MOST_VARIABLES
    }

    fn innermost_hiders(&self) -> Vec<Hider> {
        self.defects.hiders.iter().rev().take(MOST_HIDERS).copied().collect()
    }

    fn place_among_hiders(&self, span: Span) -> Place<'a> {
        let scope = self.context.iter().map(|entry| (entry.var, entry.binder)).collect();
        Place { span, scope, hiders: self.innermost_hiders() }
    }

    /// `pol` writes `value` at the place.
    fn warn_of_names_in(&mut self, value: Value<'a>, place: &Place<'a>) {
        let (&Place { span, ref scope, ref hiders }, none) = (place, Parameters::default());
        let quote = Quote::new(scope.iter().map(|(var, _)| *var).collect(), Style::Lifted(&none));
        let tree = self.machine.aside(STEPS, |machine| machine.tree(quote.unfolded(), value));
        tree.walk_some(&mut |part, inside| match *part {
            Normal::Call { head, .. } => match self.machine.global(head).role {
                Role::Type { .. } => *inside = Some(Vec::new()),
                _ => self.warn_if_hidden(span, head, hiders),
            },
            Normal::Var(level)
                if let Some(&(var, binder)) = scope.get(level as usize)
                    && var.name != "_" =>
            {
                let name = var.name;
                let inner = hiders.iter().filter(|it| it.hides_variables && it.binder > binder);
                let mut namesakes = inner.filter(|it| self.module.text(it.binder) == name);
                if let Some(hider) = namesakes.next() {
                    self.warn_of_hider(span, hider.binder, "outer variable");
                }
            }
            _ => {}
        });
    }

    fn warn_if_hidden(&mut self, span: Span, global: GlobalId, hiders: &[Hider]) {
        let world = self.machine.world;
        let mut namesakes =
            hiders.iter().filter(|it| self.module.text(it.binder) == world.name(global));
        if let Some(hider) = namesakes.next() {
            self.warn_of_hider(span, hider.binder, world.global(global).role.noun());
        }
    }

    fn warn_of_hider(&mut self, span: Span, binder: Span, noun: &str) {
        let (name, source) = (self.module.text(binder), self.module.source());
        let message = format!("the variable `{name}` hides the {noun} `{name}` from `pol run`");
        let warning = Diagnostic::warning(Code::HiddenName, message)
            .label(source, span, format!("when it is compiled, this needs the {noun}"))
            .label_as(LabelKind::Hider, source, binder, "the variable");
        self.defects.at_run_time.push(warning.help("rename the variable"));
    }
}
