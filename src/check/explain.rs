//! Values in messages, and the messages that need several of them.

use rustc_hash::FxHashMap;

use super::checker::Checker;
use super::convert::Difference;
use super::holes::Unsolvable;
use super::quote::{Quote, Style};
use super::value::{Node, Stuck, Value};
use super::{Meaning, Normal, Place, Printer};
use crate::resolve::{Draft, Firmness, HoleKind, Modules, Role};
use crate::source::{Code, Diagnostic, Severity, Span};

/// The most of one value that a message shows, and the work allowed for it.
const NODES: usize = 200;
const STEPS: u64 = 20_000;

/// The most variables that a message lists.
const VARIABLES: usize = 50;

impl<'a> Checker<'a, '_> {
    /// Values as the user would write them here.
    pub fn show<const N: usize>(&mut self, values: [Value<'a>; N]) -> [String; N] {
        let trees = values.map(|value| self.readable(value, false));
        let mut texts = self.print(&trees, false).into_iter();
        std::array::from_fn(|_| texts.next().unwrap_or_default())
    }

    fn readable(&mut self, value: Value<'a>, unfold: bool) -> Normal {
        let quote = Quote::new(self.vars(), Style::Display).at_most(NODES);
        self.machine.aside(STEPS, |machine| {
            machine.tree(if unfold { quote.unfolded() } else { quote }, value)
        })
    }

    /// Prints trees together, so that two variables never look the same.
    pub fn print(&self, trees: &[Normal], explicit: bool) -> Vec<String> {
        let mut draft = Draft::default();
        let innermost: FxHashMap<&str, usize> =
            self.context.iter().enumerate().map(|(at, it)| (it.var.name, at)).collect();
        let variables = self.context.iter().enumerate().map(|(at, entry)| {
            let is_hidden = entry.var.name == "_" || innermost[entry.var.name] != at;
            let firmness = if is_hidden { Firmness::Invented } else { Firmness::Parameter };
            let variable = draft.variable(entry.var.name, firmness, entry.var.name == "_");
            draft.suggest(variable, entry.var.hint);
            draft.enter(variable);
            variable
        });
        let variables: Vec<_> = variables.collect();
        let meaning =
            |level: u32| variables.get(level as usize).map(|&variable| Meaning::Variable(variable));
        let printer =
            Printer { explicit, ..Printer::new(&self.machine.world, self.module, &meaning) };
        for tree in trees {
            printer.write(&mut draft, tree, Place::Anywhere);
            draft.text("\n");
        }
        draft.finish().lines().map(str::to_owned).collect()
    }

    pub fn mismatch(
        &mut self,
        span: Span,
        found: Value<'a>,
        expected: Value<'a>,
        difference: Difference<'a>,
    ) -> Diagnostic {
        let Difference { left, right, unsolvable } = difference;
        let forms = [
            (expected, false),
            (found, false),
            (expected, true),
            (found, true),
            (right, true),
            (left, true),
        ];
        let trees = forms.map(|(value, unfold)| self.readable(value, unfold));
        let mut texts = self.print(&trees, false);
        if texts[2] == texts[3] {
            texts = self.print(&trees, true);
        }
        let [expected, found, expected_reduced, found_reduced, right_text, left_text] = &texts[..]
        else {
            return self.error(Code::TypeMismatch, span, "mismatched types", "");
        };
        let is_brief = expected.chars().count() + found.chars().count() <= 50;
        let mut error = match is_brief {
            true => self.error(
                Code::TypeMismatch,
                span,
                "mismatched types",
                format!("expected `{expected}`, found `{found}`"),
            ),
            false => self
                .error(Code::TypeMismatch, span, "mismatched types", "")
                .note(format!("expected `{expected}`\n   found `{found}`")),
        };
        if (expected, found) != (expected_reduced, found_reduced) {
            error = error.note(format!(
                "these reduce to `{expected_reduced}`\n            and `{found_reduced}`"
            ));
        }
        if (right_text, left_text) != (expected_reduced, found_reduced) && right_text != left_text {
            error = error.note(format!(
                "they differ where one has `{right_text}` and the other `{left_text}`"
            ));
        }
        match unsolvable {
            Some(why) => self.explain_hole(
                error,
                if matches!(left, Node::Hole { .. }) { left } else { right },
                why,
            ),
            None => self.explain_rule(error, left, right),
        }
    }

    /// Adds the rule that keeps two values apart, where it may surprise.
    fn explain_rule(&mut self, error: Diagnostic, left: Value<'a>, right: Value<'a>) -> Diagnostic {
        let world = self.machine.world;
        let opaque_let = [left, right].into_iter().find_map(|value| match *blocker(value) {
            Node::Call { head, .. } if matches!(world.global(head).role, Role::Let { .. }) => {
                Some(head)
            }
            _ => None,
        });
        match (left, right) {
            (Node::Comatch(one), Node::Comatch(other)) if one.id != other.id => [one.id, other.id]
                .into_iter()
                .zip(["one comatch", "another comatch"])
                .fold(error, |error, (id, label)| error.label(world.module(id.module).source(), world.local(id).span, label))
                .note("each comatch in the text has a label of its own, and comatches with different labels are never equal")
                .help("make it a `codef`, and use that in both places"),
            _ if left.is_stuck_match() && right.is_stuck_match() => error
                .note("local matches that cannot be reduced are not known to be equal, even if they look the same")
                .help("make the match a `def`, which `polar lift --at` can do"),
            (Node::Literal(one), Node::Literal(other)) if one == other => error.note("`pol` cannot compare literals, even equal ones"),
            (Node::Bind { .. }, Node::Bind { .. }) => error.note("`pol` cannot compare `do` blocks, even equal ones"),
            _ if let Some(head) = opaque_let => {
                error.help(format!("`{}` unfolds only if it is marked `#[transparent]`", world.name(head)))
            }
            _ => {
                let stuck_on_hole = [left, right].into_iter().find(|value| matches!(blocker(value), Node::Hole { .. }));
                self.with_hole_help(error, stuck_on_hole.unwrap_or(left))
            }
        }
    }

    fn explain_hole(&self, error: Diagnostic, hole: Value<'a>, why: Unsolvable) -> Diagnostic {
        let reason = match why {
            Unsolvable::Imported => "it is in another module",
            Unsolvable::NotAVariable => "a variable in its scope has been replaced by a term",
            Unsolvable::Repeated => {
                "two variables in its scope have become the same, and its solution needs that one"
            }
            Unsolvable::OutOfScope => "its solution needs a variable that is not in its scope",
            Unsolvable::Cyclic => "it would be part of its own solution",
        };
        self.pointing_at_hole(
            error.note(format!("a hole cannot be solved, because {reason}")),
            hole,
        )
    }

    /// Adds advice if a value is held up by a hole.
    pub fn with_hole_help(&mut self, error: Diagnostic, value: Value<'a>) -> Diagnostic {
        match blocker(self.machine.force(value)) {
            hole @ Node::Hole { .. } if !self.machine.is_paper() => self.pointing_at_hole(
                error.note("`pol` does not look into a hole here, even a solved one"),
                hole,
            ),
            _ => error,
        }
    }

    fn pointing_at_hole(&self, error: Diagnostic, hole: Value<'a>) -> Diagnostic {
        let Node::Hole { id, .. } = hole else { return error };
        let (world, home) = (self.machine.world, self.machine.module(id.module));
        let hole = &home.holes[id.index as usize];
        match hole.kind {
            HoleKind::Implicit { head, param } => {
                let name = world.param_name(head, param as usize);
                let error = error.label(
                    home.source(),
                    hole.span,
                    format!("the hole is the implicit argument `{name}` here"),
                );
                error.help(format!("pass it by name, as in `{name} := …`"))
            }
            _ => error
                .label(home.source(), hole.span, "the hole")
                .help("write out what it stands for"),
        }
    }

    pub fn undecided(
        &mut self,
        span: Span,
        member: &str,
        left: Value<'a>,
        right: Value<'a>,
    ) -> Diagnostic {
        let [one, other] = self.show([left, right]);
        let message = format!("cannot decide whether the case for `{member}` can be taken");
        let error = self.error(
            Code::Undecidable,
            span,
            message,
            format!("that depends on whether `{one}` is `{other}`"),
        );
        match (left, right) {
            (Node::Var(_), _) | (_, Node::Var(_)) => {
                error.note("a variable cannot be replaced by a term that mentions it")
            }
            (Node::Hole { .. }, _) => self.with_hole_help(error, left),
            (_, Node::Hole { .. }) => self.with_hole_help(error, right),
            _ => self.explain_rule(error, left, right),
        }
    }

    pub fn note_open_hole(&mut self, span: Span, goal: Value<'a>) {
        let (goal, context) = self.goal_and_context(goal);
        let note = Diagnostic::new(
            Severity::Note,
            Code::OpenHole,
            format!("this hole has the type `{goal}`"),
        );
        let note = note.label(self.module.source(), span, "");
        let lines: String = context.iter().map(|line| format!("\n    {line}")).collect();
        self.report(if context.is_empty() { note } else { note.note(format!("in scope:{lines}")) });
    }

    /// A type, and a line for each variable that has a name or that those lines mention.
    pub fn goal_and_context(&mut self, goal: Value<'a>) -> (String, Vec<String>) {
        let depth = self.context.len() as u32;
        let mut trees = vec![self.readable(goal, false)];
        let mut mentioned = trees[0].variables(depth);
        for (level, entry) in self.context.clone().into_iter().enumerate().rev().take(VARIABLES) {
            if entry.var.name != "_" || mentioned.contains(&(level as u32)) {
                let value = entry
                    .var
                    .refinement
                    .get()
                    .map_or(Normal::Var(level as u32), |it| self.readable(it.value, false));
                let parts = [Normal::Var(level as u32), self.readable(entry.ty, false), value];
                mentioned.extend(parts.iter().flat_map(|part| part.variables(depth)));
                trees.extend(parts);
            }
        }
        let mut texts = self.print(&trees, false);
        let lines =
            texts.get(1..).unwrap_or_default().chunks_exact(3).rev().map(|parts| {
                match parts[0] == parts[2] {
                    true => format!("{}: {}", parts[0], parts[1]),
                    false => format!("{}: {} := {}", parts[0], parts[1], parts[2]),
                }
            });
        let lines = lines.collect();
        (texts.swap_remove(0), lines)
    }
}

/// What a value is stuck on, or else the value.
fn blocker(value: Value) -> Value {
    if let Node::Stuck(Stuck { blocker, .. }) = value { blocker } else { value }
}
