//! The messages about values that are not equal, and about holes.

use super::World;
use super::checker::Checker;
use super::convert::Difference;
use super::solution::Unsolvable;
use super::value::{Callee, Node, Stuck, Value, Var};
use crate::resolve::{HoleId, HoleKind, Modules, Normal, Role};
use crate::source::{Code, Diagnostic, LabelKind, Severity, Span};

/// Two types that are longer than this together get a line each.
const BRIEF: usize = 50;

/// Past this many messages in one declaration, a hole does not list its variables.
const MOST_CONTEXTS: usize = 100;

impl<'a> Checker<'a, '_> {
    pub fn report_mismatch(
        &mut self,
        span: Span,
        found: Value<'a>,
        expected: Value<'a>,
        difference: Difference<'a>,
    ) {
        let Difference { left, right, unsolvable } = difference;
        let error = match (unsolvable, *left, *right) {
            (Some((id, why)), ..) => {
                let is_left = matches!(*left, Node::Hole { id: it, .. } if it == id);
                let value = self.machine.solved(if is_left { right } else { left });
                // A hole that has failed once fails wherever it is met again.
                let follows =
                    matches!(value, Node::Hole { id, .. } if self.failed_holes.contains(id));
                if !self.failed_holes.insert(id) || follows {
                    return;
                }
                self.unsolvable(span, id, value, why)
            }
            (_, Node::Call { .. }, Node::Type) if matches!(expected, Node::Type) => {
                let [found] = self.show([found]);
                let label = format!("this is a value of `{found}`");
                self.error(Code::NotAType, span, "a type is expected here", label)
            }
            _ => {
                let error = self.mismatch(span, [expected, found], [right, left]);
                self.explain_rule(error, left, right)
            }
        };
        self.report(error);
    }

    /// Each pair has the expected side first.
    fn mismatch(&mut self, span: Span, types: [Value<'a>; 2], parts: [Value<'a>; 2]) -> Diagnostic {
        let ([expected, found], [wanted, given]) = (types, parts);
        let forms = [(expected, false), (found, false), (expected, true), (found, true)];
        let [a, b, c, d] = forms.map(|(value, unfold)| self.readable(value, unfold));
        let trees = [a, b, c, d, self.readable(wanted, true), self.readable(given, true)];
        let mut texts = self.print_each(&trees, false);
        if texts[2] == texts[3] {
            texts = self.print_each(&trees, true);
        }
        let [expected, found, expected_reduced, found_reduced, wanted, given] = &texts;

        let is_brief = |one: &str, other: &str| one.chars().chain(other.chars()).count() <= BRIEF;
        let parts = ((wanted, given) != (expected_reduced, found_reduced) && wanted != given)
            .then(|| format!("`{given}` stands where `{wanted}` is expected"));
        let error = |label| self.error(Code::TypeMismatch, span, "mismatched types", label);
        let both = format!("expected `{expected}`\n   found `{found}`");
        let (mut error, parts) = match parts {
            _ if is_brief(expected, found) => {
                (error(format!("expected `{expected}`, found `{found}`")), parts)
            }
            Some(parts) if is_brief(wanted, given) => {
                (error(format!("in the type of this, {parts}")).note(both), None)
            }
            _ => (error(String::new()).note(both), parts),
        };
        if (expected, found) != (expected_reduced, found_reduced) {
            error = error.note(format!(
                "these reduce to `{expected_reduced}`\n            and `{found_reduced}`"
            ));
        }
        error.notes.extend(parts);
        let heads = trees.iter().flat_map(Normal::globals);
        error.mentions = heads.map(|id| self.machine.world.name(id).to_owned()).collect();
        self.label_renamed(error, &trees)
    }

    /// Adds the rule that keeps two values apart, where it may surprise.
    fn explain_rule(&mut self, error: Diagnostic, left: Value<'a>, right: Value<'a>) -> Diagnostic {
        let world = self.machine.world;
        match (left, right) {
            (Node::Comatch(one), Node::Comatch(other)) if one.id != other.id => {
                let places = [(one.id, "one comatch"), (other.id, "another comatch")];
                let error = places.into_iter().fold(error, |error, (id, label)| {
                    error.label(world.module(id.module).source(), world.local(id).span, label)
                });
                let rule = "each comatch in the text has a label of its own, and comatches with \
                            different labels are never equal";
                error.note(rule).help("make it a `codef`, and use that in both places")
            }
            _ if left.is_stuck_match() && right.is_stuck_match() => {
                let rule = "local matches that cannot be reduced are not known to be equal, even \
                            if they look the same";
                let error = [left, right].iter().fold(error, |error, value| {
                    let Node::Stuck(Stuck { consumer: Callee::Local(it), .. }) = value else {
                        return error;
                    };
                    let (source, span) =
                        (world.module(it.id.module).source(), world.local(it.id).span);
                    let kind = LabelKind::StuckMatch;
                    match error.labels.iter().any(|it| (it.kind, it.span) == (kind, span)) {
                        true => error,
                        false => error.label_as(kind, source, span, "this match cannot be reduced"),
                    }
                });
                error.note(rule).help("make the match a `def`, which `polar lift --at` can do")
            }
            (Node::Literal(one), Node::Literal(other)) if one == other => {
                error.note("`pol` cannot compare literals, even equal ones")
            }
            (Node::Bind { .. }, Node::Bind { .. }) => {
                error.note("`pol` cannot compare `do` blocks, even equal ones")
            }
            _ => [right, left].into_iter().fold(error, |error, value| match error.help {
                Some(_) => error,
                None => self.explain_blocker(error, value),
            }),
        }
    }

    /// Adds advice if a value is held up by something whose value the user may think is known.
    pub fn explain_blocker(&mut self, error: Diagnostic, value: Value<'a>) -> Diagnostic {
        let world = self.machine.world;
        let blocker = match self.machine.force(value) {
            Node::Stuck(Stuck { blocker, .. }) => blocker,
            value => value,
        };
        let is_among = |vars: &[&Var<'a>], var| vars.iter().any(|it| std::ptr::eq(*it, var));
        match *blocker {
            Node::Hole { .. } if !self.machine.is_paper() => {
                let rule = "`pol` does not look into a hole here, even a solved one";
                self.pointing_at_hole(error.note(rule), blocker)
            }
            Node::Call { head, .. } if matches!(world.global(head).role, Role::Let { .. }) => {
                let name = world.name(head);
                error.help(format!("`{name}` unfolds only if it is marked `#[transparent]`"))
            }
            Node::Var(var) if is_among(&self.matched, var) => error
                .note(format!("a match on `{}` does not refine it in any type", var.name))
                .help(format!("say how the type depends on it: `{}.match as … => …`", var.name)),
            Node::Var(var) if is_among(&self.let_bound, var) => error
                .note(format!("the value of `{}` is hidden from the body of its `let`", var.name))
                .help(format!("write the value in place of `{}`", var.name)),
            _ => error,
        }
    }

    fn unsolvable(
        &mut self,
        span: Span,
        id: HoleId,
        value: Value<'a>,
        why: Unsolvable,
    ) -> Diagnostic {
        let reason = match why {
            Unsolvable::Imported => "an open hole of another module stays open",
            Unsolvable::NotAVariable => {
                "no hole can be solved where a case or a call has replaced a variable in its scope \
                 by a term"
            }
            Unsolvable::Repeated => {
                "that depends on a variable which a case or a call has made the same as another"
            }
            Unsolvable::OutOfScope => "that depends on a variable which is not in the hole's scope",
            Unsolvable::Cyclic => "a hole cannot be part of its own solution",
        };
        let (world, tree) = (self.machine.world, self.readable(value, false));
        let [shown] = self.print_each(&[tree], true);
        let (name, advice) = hole_words(world, id);
        let home = world.module(id.module);
        let place = home.holes[id.index as usize].span;
        let error = Diagnostic::error(Code::UnsolvedHole, format!("{name} cannot be inferred"));
        let demand = format!("it would have to be `{shown}`");
        let error = match id.module == self.module.id && span.contains(place) {
            true => error.label(home.source(), place, demand),
            false => {
                error.label(home.source(), place, "").label(self.module.source(), span, demand)
            }
        };
        error.note(reason).help(advice)
    }

    pub fn pointing_at_hole(&self, error: Diagnostic, hole: Value<'a>) -> Diagnostic {
        let Node::Hole { id, .. } = *hole else { return error };
        let home = self.machine.module(id.module);
        let (name, advice) = hole_words(self.machine.world, id);
        let place = home.holes[id.index as usize].span;
        error.label(home.source(), place, format!("the hole is {name}")).help(advice)
    }

    pub fn undecided(
        &mut self,
        span: Span,
        member: &str,
        left: Value<'a>,
        right: Value<'a>,
    ) -> Diagnostic {
        let trees = [left, right].map(|value| self.readable(value, false));
        let [one, other] = self.print_each(&trees, false);
        let message = format!("cannot decide whether the case for `{member}` can be taken");
        let label = format!("that depends on whether `{one}` is `{other}`");
        let error = self.label_renamed(self.error(Code::Undecidable, span, message, label), &trees);
        match (left, right) {
            (Node::Hole { .. }, _) | (_, Node::Hole { .. }) => {
                self.explain_rule(error, left, right)
            }
            (Node::Var(_), _) | (_, Node::Var(_)) => {
                error.note("a variable cannot be replaced by a term that mentions it")
            }
            _ => self.explain_rule(error, left, right),
        }
    }

    pub fn note_open_hole(&mut self, span: Span, goal: Value<'a>) {
        if matches!(goal, Node::Unknown) {
            return;
        }
        let (shown, context) = match self.report.diagnostics.len() < MOST_CONTEXTS {
            true => self.goal_and_context(goal),
            false => (self.show([goal]).concat(), Vec::new()),
        };
        let message = format!("this hole has the type `{shown}`");
        let mut note = Diagnostic::new(Severity::Note, Code::OpenHole, message);
        let trees = [false, true].map(|unfold| self.readable(goal, unfold));
        let [written, reduced] = self.print_each(&trees, false);
        if written != reduced {
            note = note.note(format!("that reduces to `{reduced}`"));
        }
        if !context.is_empty() {
            note = note.note(format!("in scope:\n    {}", context.join("\n    ")));
        }
        self.report(note.label(self.module.source(), span, ""));
    }
}

/// What to call a hole in a message that points at it, and how to do without it.
pub fn hole_words(world: World, id: HoleId) -> (String, String) {
    let written = |text| (format!("this `{text}`"), "write out what it stands for".to_owned());
    match world.module(id.module).holes[id.index as usize].kind {
        HoleKind::Open => written("?"),
        HoleKind::Infer => written("_"),
        HoleKind::Implicit { head, param } => {
            let name = world.param_name(head, param as usize);
            let advice = match name {
                "_" => "give the parameter a name, and pass it by that".to_owned(),
                _ => format!("pass it by name, as in `{name} := …`"),
            };
            (format!("the implicit argument `{name}` of `{}`", world.name(head)), advice)
        }
    }
}
