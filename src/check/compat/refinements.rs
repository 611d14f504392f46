//! `pol` applies the unifier of a case to the text of its body, and checks what it has put there as
//! if it had been written.

use crate::check::checker::Checker;
use crate::check::value::{Callee, Env, Node, Value};
use crate::resolve::Level;
use crate::source::{Code, Span};

impl<'a> Checker<'a, '_> {
    /// `pol` puts a refined variable's value in its place, so that is whose type counts. It may
    /// differ from the variable's in where it has holes.
    pub(super) fn type_of_replacement(&mut self, value: Value<'a>) -> Option<Value<'a>> {
        let (head, env) = match *self.machine.force(value) {
            Node::Var(var) => {
                let entry = self.context.get(var.level.get() as usize)?;
                return std::ptr::eq(entry.var, var).then_some(entry.ty);
            }
            Node::Call { head, args } => (head, Env::of(args)),
            Node::Stuck(stuck) if let Callee::Global { head, args } = stuck.consumer => {
                (head, self.machine.push(&Env::of(args), stuck.receiver))
            }
            _ => return None,
        };
        let (home, result) = (self.machine.module(head.module), self.machine.global(head).result);
        Some(result.map_or(&Node::Type, |result| self.machine.eval(home, result, &env)))
    }

    /// `pol` puts a refined variable's value in its place, and at `span` has to infer its type.
    pub(super) fn report_uninferable_replacement(&mut self, span: Span, level: Level) {
        let var = self.context[level as usize].var;
        let Some(refinement) = var.refinement.get() else { return };
        let value = self.machine.force(refinement.value);
        let what = match value {
            Node::Hole { .. } if !self.machine.is_paper() => "a hole",
            Node::Comatch(_) => "a comatch",
            _ if value.is_stuck_match() => "a match",
            _ => return,
        };
        let name = if var.name == "_" { var.hint } else { var.name };
        let message = format!("`pol` cannot infer the type of `{name}`, which stands for {what}");
        let error = self.error(Code::PolDefect, span, message, "it needs that type here");
        let error = error.note(format!(
            "an enclosing case replaces `{name}`, and a hole takes every variable in its scope"
        ));
        let error = match value {
            Node::Hole { .. } => self.pointing_at_hole(error, value),
            _ => error.help("make it a top-level declaration, which `polar lift --at` can do"),
        };
        self.defects.found.push(error);
    }
}
