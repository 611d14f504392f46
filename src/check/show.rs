//! Values as text for messages, with the names that the variables have at the place.

use rustc_hash::{FxHashMap, FxHashSet};

use super::checker::Checker;
use super::quote::{Quote, Style};
use super::value::Value;
use crate::print::{Draft, Meaning, Precedence, Printer, Priority, fresh};
use crate::resolve::{Level, Normal};
use crate::source::Diagnostic;

/// The most of one value that a message shows, and the work allowed for it.
const NODES: usize = 200;
const STEPS: u64 = 20_000;

/// The most variables that a message lists.
const VARIABLES: usize = 50;

impl<'a> Checker<'a, '_> {
    /// Values as the user would write them here.
    pub fn show<const N: usize>(&mut self, values: [Value<'a>; N]) -> [String; N] {
        let trees = values.map(|value| self.readable(value, false));
        self.print_each(&trees, false)
    }

    pub fn readable(&mut self, value: Value<'a>, unfold: bool) -> Normal {
        let quote = Quote::new(self.vars(), Style::Display).at_most(NODES);
        self.machine.aside(STEPS, |machine| {
            machine.tree(if unfold { quote.unfolded() } else { quote }, value)
        })
    }

    pub fn print_each<const N: usize>(&self, trees: &[Normal; N], explicit: bool) -> [String; N] {
        let mut texts = self.print(trees, explicit).into_iter();
        std::array::from_fn(|_| texts.next().unwrap_or_default())
    }

    /// Prints trees together, so that two variables never look the same.
    pub fn print(&self, trees: &[Normal], explicit: bool) -> Vec<String> {
        let mut draft = Draft::default();
        let variables = self.names(trees).into_iter().map(|(level, name)| {
            let variable = draft.variable(&name, Priority::Parameter, false);
            draft.enter(variable);
            (level, variable)
        });
        let variables: FxHashMap<Level, _> = variables.collect();
        let meaning = |level| variables.get(&level).map(|&variable| Meaning::Variable(variable));
        let printer =
            Printer { explicit, ..Printer::new(&self.machine.world, self.module, &meaning) };
        for tree in trees {
            printer.write(&mut draft, tree, Precedence::Anywhere);
            draft.text("\n");
        }
        draft.finish().lines().map(str::to_owned).collect()
    }

    /// What to call each variable that the trees mention. One that the text here cannot name,
    /// because it is `_` or hidden, gets a name that no other variable in scope has.
    fn names(&self, trees: &[Normal]) -> Vec<(Level, String)> {
        let depth = self.context.len() as Level;
        let mut levels: Vec<Level> = trees.iter().flat_map(|tree| tree.variables(depth)).collect();
        levels.sort_unstable();
        levels.dedup();
        let mut invented = FxHashSet::default();
        let named = levels.into_iter().rev().map(|level| {
            let var = self.context[level as usize].var;
            let is_among = |from: usize, name: &str| {
                self.context[from..].iter().any(|entry| entry.var.name == name)
            };
            if var.name != "_" && !is_among(level as usize + 1, var.name) {
                return (level, var.name.to_owned());
            }
            let wanted = [var.name, var.hint].into_iter().find(|it| *it != "_").unwrap_or("x");
            let is_free = |name: &str| !is_among(0, name) && invented.insert(name.to_owned());
            (level, fresh::primed(wanted, is_free))
        });
        named.collect()
    }

    /// Points at the binders of the variables that the trees show under made-up names.
    pub fn label_renamed(&self, diagnostic: Diagnostic, trees: &[Normal]) -> Diagnostic {
        self.names(trees).into_iter().fold(diagnostic, |diagnostic, (level, name)| {
            let entry = self.context[level as usize];
            if name == entry.var.name || entry.binder.is_empty() {
                return diagnostic;
            }
            diagnostic.label(self.module.source(), entry.binder, format!("shown as `{name}`"))
        })
    }

    /// A type, and a line for each variable that has a name or that those lines mention.
    pub fn goal_and_context(&mut self, goal: Value<'a>) -> (String, Vec<String>) {
        let depth = self.context.len() as Level;
        let mut trees = vec![self.readable(goal, false)];
        let mut mentioned = trees[0].variables(depth);
        for level in (0..depth).rev().take(VARIABLES) {
            let entry = self.context[level as usize];
            if entry.var.name != "_" || mentioned.contains(&level) {
                let refinement = entry.var.refinement.get();
                let value =
                    refinement.map_or(Normal::Var(level), |it| self.readable(it.value, false));
                let parts = [Normal::Var(level), self.readable(entry.ty, false), value];
                mentioned.extend(parts.iter().flat_map(|part| part.variables(depth)));
                trees.extend(parts);
            }
        }
        let mut texts = self.print(&trees, false).into_iter();
        let goal = texts.next().unwrap_or_default();
        let lines =
            texts.as_slice().chunks_exact(3).rev().map(|parts| match parts[0] == parts[2] {
                true => format!("{}: {}", parts[0], parts[1]),
                false => format!("{}: {} := {}", parts[0], parts[1], parts[2]),
            });
        (goal, lines.collect())
    }
}
