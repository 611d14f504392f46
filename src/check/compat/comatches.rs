//! Comatches in types, and the types of comatches.

use crate::check::checker::Checker;
use crate::check::explain::hole_words;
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

    /// It does the same with the arguments of a hole that it solves, once for each comatch.
    pub(super) fn report_holes_in_comatch(&mut self, span: Span) {
        let groups = &self.defects.groups;
        let lost = self.machine.traces.holes_in_comatch.iter().find(|hole| {
            let depth = self.context.len();
            let group = groups.partition_point(|&start| start <= hole.outermost);
            (hole.outermost as usize) < depth && group < hole.comatches
        });
        let Some(hole) = lost.map(|hole| hole.id) else { return };
        let (words, advice) = hole_words(self.machine.world, hole);
        let message = "`pol` cannot solve a hole inside a comatch";
        let error = self.error(Code::PolDefect, span, message, "this type has that comatch");
        let place = self.module.holes[hole.index as usize].span;
        let error = error.label(self.module.source(), place, format!("it has to solve {words}"));
        self.defects.found.push(error.help(advice));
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
