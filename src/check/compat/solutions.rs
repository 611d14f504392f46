//! `pol` puts a hole's arguments into its solution, and compares the result as it stands. If the
//! solution is `n.add(m)` and `n` is `Z`, that leaves the redex `Z.add(m)`, which differs from `m`.

use std::cell::RefCell;

use super::state::Redex;
use crate::check::checker::Checker;
use crate::check::explain::hole_words;
use crate::check::machine::Machine;
use crate::check::solution::{Blemish, Solution};
use crate::check::value::{Env, Node, Refinement, Stuck, Value};
use crate::resolve::HoleId;
use crate::source::{Code, Diagnostic, Severity, Span};

/// The work allowed for finding the redexes of one solution.
const STEPS: u64 = 20_000;

impl<'a> Machine<'a> {
    /// Notes the calls in a solution that are stuck on a variable whose argument is a producer.
    pub(super) fn note_redexes(&mut self, hole: HoleId, solution: &'a Solution, env: &Env<'a>) {
        let mut levels = solution.variables.clone();
        levels.retain(|&level| match *self.force(env.get(level)) {
            Node::Call { head, .. } => self.global(head).role.is_producer(),
            argument => matches!(argument, Node::Comatch(_)),
        });
        if levels.is_empty() {
            return;
        }
        let (arguments, stand_ins) = (self.slots(env.depth() as usize), self.fresh(levels.len()));
        arguments.iter().rev().zip(env.all()).for_each(|(slot, value)| slot.set(value));
        for (&level, stand_in) in levels.iter().zip(stand_ins) {
            arguments[level as usize].set(stand_in.get());
        }
        let is_stand_in = |value| stand_ins.iter().any(|it| std::ptr::eq(it.get(), value));
        let general = self.aside(STEPS, |it| it.instantiate(&solution.term, &Env::of(arguments)));
        let blocked = RefCell::new(Vec::new());
        self.find(general, |this, part| match part {
            Node::Stuck(stuck) if is_stand_in(this.force(stuck.receiver)) => {
                blocked.borrow_mut().push((part, **stuck));
                Err(&Node::Unknown)
            }
            // Its solution may have no use for its arguments.
            Node::Hole { .. } => Err(&Node::Unknown),
            _ => Err(part),
        });
        for (&level, var) in levels.iter().zip(stand_ins.iter().filter_map(|it| it.get().as_var()))
        {
            var.refinement.set(Some(Refinement { value: env.get(level), assumed: false }));
        }
        for (part, stuck) in blocked.into_inner() {
            // An absurd cell leaves the call as it is for us too.
            let is_absurd = matches!(self.aside(STEPS, |it| it.force(part)), Node::Stuck(it)
                if matches!(it.blocker, Node::Comatch(_))
                    || matches!(*it.blocker, Node::Call { head, .. } if self.global(head).role.is_producer()));
            if !is_absurd {
                let call = self.alloc(Stuck { blocker: &Node::Unknown, ..stuck });
                let (call, is_turned) = (self.alloc(Node::Stuck(call)), self.traces.is_turned);
                self.traces.redexes.push(Redex { hole, call, is_turned });
            }
        }
    }

    /// What `pol` may keep in a solution for `value`, and we do not.
    pub(super) fn blemish(&mut self, value: Value<'a>) -> Option<Blemish> {
        if self.traces.redexes.is_empty() {
            return self.has_annotated_variable(value).then_some(Blemish::AnnotatedVariable);
        }
        self.traces.has_solved_after_redex = true;
        Some(Blemish::Redex)
    }
}

impl Checker<'_, '_> {
    /// Looks at the solutions that the test of equality at `span` has used. A redex is equal only to
    /// the same redex on the other side, or to a hole that is unsolved or has taken one in.
    pub(super) fn report_unreduced_solutions(&mut self, span: Span) {
        let traces = &mut self.machine.traces;
        if traces.redexes.is_empty() && traces.blemished.is_none() {
            return;
        }
        let (redexes, blemished) = (std::mem::take(&mut traces.redexes), traces.blemished.take());
        let is_certain = !traces.has_solved_after_redex && blemished.is_none();
        let trees: Vec<_> = redexes.iter().map(|it| self.readable(it.call, true)).collect();
        let texts = self.print(&trees, true);
        let met: Vec<_> = redexes.iter().map(|it| it.is_turned).zip(&texts).collect();
        let lone = met.iter().position(|&(side, text)| !met.contains(&(!side, text)));
        let (hole, severity, label) = match (lone, blemished) {
            (Some(at), _) => {
                let severity = if is_certain { Severity::Error } else { Severity::Warning };
                let [call] = self.show([redexes[at].call]);
                (redexes[at].hole, severity, format!("it leaves `{call}` unreduced here"))
            }
            (None, Some((hole, blemish))) => {
                let label = match blemish {
                    Blemish::Redex => "it may have an unreduced call in that solution",
                    Blemish::AnnotatedVariable => "it has an annotated variable in that solution",
                };
                (hole, Severity::Warning, label.to_owned())
            }
            (None, None) => return,
        };
        let (home, (words, advice)) =
            (self.machine.module(hole.module), hole_words(self.machine.world, hole));
        let verb = if severity == Severity::Error { "cannot" } else { "may fail to" };
        let message = format!("`pol` {verb} compare the solution of a hole");
        let defect = Diagnostic::new(severity, Code::PolDefect, message)
            .label(self.module.source(), span, label)
            .label(
                home.source(),
                home.holes[hole.index as usize].span,
                format!("it has solved {words}"),
            );
        self.defects.found.push(defect.help(advice));
    }
}
