//! What an editor needs to know to suggest code at a place: the types there, and the variables.

use rustc_hash::FxHashSet;

use super::checker::Checker;
use super::value::{Node, Value};
use crate::resolve::{GlobalId, Level, TermId};

/// The most variables that are described, counted from the innermost.
const MOST_VARIABLES: usize = 200;

/// What a type reduces to at its outermost level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Type,
    Global(GlobalId),
    Variable(Level),
    /// It is stuck, or an error hides it.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct ShownType {
    pub text: String,
    pub head: Head,
}

#[derive(Clone, Debug)]
pub struct VariableInScope {
    pub name: String,
    pub ty: ShownType,
    /// Whether the expected type mentions it.
    pub is_in_goal: bool,
}

#[derive(Clone, Debug)]
pub struct Situation {
    /// `None` where the type of the term is inferred.
    pub expected: Option<ShownType>,
    pub found: ShownType,
    /// Those that the text can name here, the innermost first.
    pub variables: Vec<VariableInScope>,
}

impl<'a> Checker<'a, '_> {
    pub fn situation(&mut self, expected: Option<Value<'a>>, found: Value<'a>) -> Situation {
        let depth = self.context.len() as Level;
        let in_goal = expected.map(|ty| self.readable(ty, false).variables(depth));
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
        Situation { expected, found: self.shown_type(found), variables }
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
