//! Comatches in types, and the types of comatches.

use crate::check::checker::Checker;
use crate::check::value::{Node, Value};
use crate::resolve::Case;
use crate::source::{Code, Diagnostic, Severity, Span};

impl<'a> Checker<'a, '_> {
    /// Inside a comatch, `pol` takes a variable that it solves for one of the next group outwards.
    /// There is none beyond the parameters, so for one of those it panics.
    pub(super) fn report_solution_in_comatch(&mut self, case: &Case) {
        let solved = self.machine.traces.solved_in_comatch.drain(..);
        let Some(var) = solved.min_by_key(|var| var.level.get()) else { return };
        let is_parameter = self.defects.groups.first().is_some_and(|&end| var.level.get() < end);
        let severity = if is_parameter { Severity::Error } else { Severity::Warning };
        let label = format!(
            "this case solves `{}` there",
            if var.name == "_" { var.hint } else { var.name }
        );
        let defect = Diagnostic::new(
            severity,
            Code::PolDefect,
            "`pol` cannot solve a variable inside a comatch",
        )
        .label(self.module.source(), case.name, label);
        self.defects
            .found
            .push(defect.help("make the comatch a `codef`, which `polar lift --at` can do"));
    }

    /// `pol` checks the normal form of `goal` as if it were written, and infers no type for a match.
    pub(super) fn report_match_on_match(&mut self, span: Span, goal: Value<'a>) {
        if self.machine.is_paper() || !self.machine.traces.has_incomparable_values {
            return;
        }
        let nested = self.machine.find(goal, |this, part| match part {
            Node::Stuck(stuck)
                if part.is_stuck_match() && this.force(stuck.receiver).is_stuck_match() =>
            {
                Ok(part)
            }
            _ => Err(part),
        });
        if nested.is_some() {
            let message = "`pol` cannot check a comatch whose type reduces to a match on a match";
            let error = self.error(Code::PolDefect, span, message, "");
            self.defects
                .found
                .push(error.help("make that match a `def`, which `polar lift --at` can do"));
        }
    }
}
