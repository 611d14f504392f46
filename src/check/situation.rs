//! What an editor needs to know to suggest code at a place: the types there, and the variables.

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::probe::{Head, ShownType, Situation, VariableInScope};
use super::value::{Node, Value};
use crate::resolve::{Level, TermId};

/// The most variables that are described, counted from the innermost.
const MOST_VARIABLES: usize = 200;

impl<'a> Checker<'a, '_> {
    pub fn situation(&mut self, expected: Option<Value<'a>>, found: Value<'a>) -> Situation {
        let depth = self.context.len() as Level;
        let goal = expected.map(|ty| self.readable(ty, false));
        let in_goal = goal.as_ref().map(|goal| goal.variables(depth));
        let explicit_goal = goal.and_then(|goal| self.print(&[goal], true).pop());
        let (mut variables, mut names) = (Vec::new(), FxHashSet::default());
        for level in (0..depth).rev().take(MOST_VARIABLES) {
            let entry = self.context[level as usize];
            if entry.var.name != "_" && names.insert(entry.var.name) {
                variables.push(VariableInScope {
                    name: entry.var.name.to_owned(),
                    ty: self.shown_type(entry.ty),
                    is_in_goal: in_goal.as_ref().is_some_and(|levels| levels.contains(&level)),
                });
            }
        }
        let expected = expected.map(|ty| self.shown_type(ty));
        Situation { expected, explicit_goal, found: self.shown_type(found), variables }
    }

    /// What has been found for a term that is a hole, as text.
    pub fn shown_solution(&mut self, hole: TermId) -> Option<String> {
        let hole = self.eval(hole);
        let solution = self.machine.solution_of(hole)?;
        let [text] = self.show([solution]);
        Some(text)
    }

    fn shown_type(&mut self, ty: Value<'a>) -> ShownType {
        let head = match *self.machine.solved(ty) {
            Node::Type => Head::Type,
            Node::Call { head, .. } => Head::Global(head),
            Node::Var(var) => Head::Variable(var.level.get()),
            _ => Head::Unknown,
        };
        let [text] = self.show([ty]);
        ShownType { text, head }
    }
}
