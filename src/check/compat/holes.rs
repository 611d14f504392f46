//! Holes that `pol` solves but fails to fill in. A *blank* is a `_` or an omitted implicit argument.

use crate::check::checker::Checker;
use crate::check::explain::hole_words;
use crate::check::value::{Node, Value};
use crate::source::{Code, Span};

impl<'a> Checker<'a, '_> {
    /// `pol` records the type of a hole, and infers one for each variable in its scope.
    pub(super) fn report_blanks_around_hole(&mut self, span: Span, goal: Value<'a>) {
        self.report_blank_in_recorded_type(goal, span, "it is part of the type of the hole here");
        // The innermost are enough to fail the declaration, and keep this linear.
        for level in self.defects.suspects.iter().rev().take(64).copied().collect::<Vec<_>>() {
            let entry = self.context[level as usize];
            match entry.var.refinement.get() {
                Some(refinement) => {
                    self.require_imports_to_check(refinement.value);
                    self.report_uninferable_replacement(span, level);
                    let why = "it is part of the value of a variable in scope at the hole here";
                    self.report_blank_in_recorded_type(refinement.value, span, why);
                }
                None => {
                    let why = "it is part of the type of a variable in scope at the hole here";
                    self.report_blank_in_recorded_type(entry.ty, span, why);
                }
            }
        }
    }

    /// A hole in a refined variable's value is checked at `span`, like one that is written there.
    pub(super) fn report_copied_holes(&mut self, span: Span, value: Value<'a>) {
        if self.machine.traces.holes_made == 0 {
            return;
        }
        let context = &self.context;
        let blank = self.machine.find(value, |this, part| match part {
            Node::Hole { env, .. } if this.spend(env.depth() as usize) => {
                let in_its_type = |argument| {
                    let level = this.force(argument).as_var()?.level.get();
                    this.blank_in(context.get(level as usize)?.ty)
                };
                env.all().find_map(in_its_type).ok_or(&Node::Unknown)
            }
            _ => Err(part),
        });
        self.report_unfilled(blank, span, "a case puts it in the place of this variable");
    }

    /// `pol` never fills in the holes of some types that it records, and then finds them unfilled.
    pub(super) fn report_blank_in_recorded_type(&mut self, ty: Value<'a>, span: Span, why: &str) {
        let blank = self.machine.blank_in(ty);
        self.report_unfilled(blank, span, why);
    }

    /// The type of a call or a variable is filled in, apart from the arguments of its holes.
    pub(super) fn report_blank_passed_to_hole(&mut self, span: Span, ty: Value<'a>) {
        let blank = self.machine.find(ty, |this, part| match part {
            Node::Hole { env, .. } if this.spend(env.depth() as usize) => {
                env.all().find_map(|argument| this.blank_in(argument)).ok_or(&Node::Unknown)
            }
            _ => Err(part),
        });
        self.report_unfilled(blank, span, "it is passed to a hole in the type of this");
    }

    pub(super) fn report_unfilled(&mut self, blank: Option<Value<'a>>, span: Span, why: &str) {
        let Some(Node::Hole { id, .. }) = blank else { return };
        let (hole, advice) = hole_words(self.machine.world, *id);
        let place = self.module.holes[id.index as usize].span;
        let error =
            self.error(Code::PolDefect, place, format!("`pol` needs {hole} written out"), "");
        self.defects.found.push(
            error
                .label(self.module.source(), span, why)
                .note("`pol` solves it, but then stops with \"contains unresolved metavariables\"")
                .help(advice),
        );
    }
}
