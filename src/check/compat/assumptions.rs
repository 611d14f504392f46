//! `pol` concludes `x = y` from `x.f = y.f`, and runs a case's body with that unifier applied. The
//! two may differ, so the program then computes with another value than its text says.

use super::state::Assumption;
use crate::check::checker::Checker;
use crate::check::unify::Unifier;
use crate::resolve::{Case, Level};
use crate::source::{Code, Diagnostic, LabelKind, Span};

impl<'a> Checker<'a, '_> {
    pub(super) fn note_assumptions(&mut self, case: &Case, unifier: &Unifier<'a>) {
        let mut assumed = unifier.iter().filter(|(_, refinement)| refinement.assumed).peekable();
        if assumed.peek().is_some() {
            let is_directed =
                assumed.any(|(_, it)| self.machine.force(it.value).as_var().is_some());
            self.defects.assumptions.push(Assumption { case: case.name, is_directed });
        }
    }

    /// A refined variable is used at `span`.
    pub(super) fn warn_of_assumed_value(&mut self, span: Span, level: Level) {
        let entry = self.context[level as usize];
        if self.defects.assumptions.is_empty()
            || !self.is_compiled(entry.ty)
            || !self.rests_on_assumption(level)
        {
            return;
        }
        let [value] = self.show([self.env.get(level)]);
        let message =
            format!("`pol` runs this with `{value}` in the place of `{}`", entry.var.name);
        let source = self.module.source();
        let mut warning = Diagnostic::warning(Code::AssumedEqual, message).label(source, span, "");
        for &Assumption { case, is_directed } in &self.defects.assumptions {
            let kind = if is_directed { LabelKind::DirectedCase } else { LabelKind::Context };
            let why = "this case takes two calls of one function to have equal arguments";
            warning = warning.label_as(kind, source, case, why);
        }
        let help = "make the index a variable, and pass an equality beside it";
        self.defects.at_run_time.push(warning.help(help));
    }
}
