//! Well-typed programs on which `pol` fails. A user needs `pol` to accept a program, so these are
//! reported, each with a way around it. `docs/language.md` lists them.

use super::checker::Checker;
use super::explain::hole_words;
use super::machine::Machine;
use super::value::{Callee, Node, Value, Wrapper};
use crate::resolve::{HoleId, HoleKind, Level, TermId, TermKind};
use crate::source::{Code, Diagnostic, Span};

/// The work allowed for looking through one type.
const STEPS: u64 = 2_000;

impl<'a> Machine<'a> {
    /// A part of a value's normal form. `pick` gives `Ok` for what it finds, or else the value to
    /// look into instead of the part.
    fn find(
        &mut self,
        value: Value<'a>,
        pick: impl Fn(&mut Self, Value<'a>) -> Result<Value<'a>, Value<'a>>,
    ) -> Option<Value<'a>> {
        self.aside(STEPS, |this| {
            let mut pending = vec![value];
            while let Some(value) = pending.pop().filter(|_| this.spend(1)) {
                let forced = this.force(value);
                let part = match pick(this, forced) {
                    Ok(found) => return Some(found),
                    Err(part) => part,
                };
                match *part {
                    Node::Bind { action, rest, .. } => pending.extend([action, rest]),
                    Node::Hole { env, .. } if this.spend(env.depth() as usize) => {
                        pending.extend(env.all());
                    }
                    _ => {}
                }
                let Some((receiver, head)) = part.as_application() else { continue };
                pending.extend(receiver);
                match head {
                    Callee::Global { args, .. } => pending.extend(args.iter().map(|it| it.get())),
                    Callee::Local(closure) => {
                        for case in &this.local(closure.id).cases.items {
                            let binders = this.fresh(case.binders.len());
                            pending.extend(case.body.map(|body| this.open(closure, body, binders)));
                        }
                    }
                }
            }
            None
        })
    }

    /// A `_` or an omitted implicit argument of this module, solved or not.
    fn blank_in(&mut self, value: Value<'a>) -> Option<Value<'a>> {
        if self.holes_made == 0 || self.world.own.module.holes.is_empty() {
            return None;
        }
        self.find(value, |this, part| match part {
            Node::Hole { id, .. } if this.is_blank(*id) => Ok(part),
            _ => Err(part),
        })
    }

    /// A variable of the context, apart from those that an unsolved hole could come to mention.
    fn variable_in(&mut self, value: Value<'a>) -> Option<Value<'a>> {
        self.find(value, |this, part| match this.solved(part) {
            part @ Node::Var(var) if var.level.get() != Level::MAX => Ok(part),
            Node::Hole { .. } => Err(&Node::Unknown),
            part => Err(part),
        })
    }

    fn is_blank(&self, hole: HoleId) -> bool {
        let own = &self.world.own.module;
        hole.module == own.id && !matches!(own.holes[hole.index as usize].kind, HoleKind::Open)
    }
}

impl<'a> Checker<'a, '_> {
    /// Remembers a new variable whose type would make `pol` fail at a hole in its scope.
    pub fn watch_type(&mut self, level: Level, ty: Value<'a>) {
        if self.machine.blank_in(ty).is_some() {
            self.watched.push(level);
        }
    }

    /// `pol` records the type of a hole, and infers one for each variable in its scope.
    pub fn vet_hole(&mut self, span: Span, goal: Value<'a>) {
        if self.machine.is_paper() {
            return;
        }
        self.vet_recorded(goal, span, "it is part of the type of the hole here");
        // The innermost are enough to fail the declaration, and keep this linear.
        for level in self.watched.iter().rev().take(64).copied().collect::<Vec<_>>() {
            let entry = self.context[level as usize];
            match entry.var.refinement.get() {
                Some(refinement) => {
                    self.audit_again(refinement.value);
                    self.vet_replacement(span, level);
                    let why = "it is part of the value of a variable in scope at the hole here";
                    self.vet_recorded(refinement.value, span, why);
                }
                None => {
                    let why = "it is part of the type of a variable in scope at the hole here";
                    self.vet_recorded(entry.ty, span, why);
                }
            }
        }
    }

    /// `pol` puts a refined variable's value in its place, and at `span` has to infer its type.
    pub fn vet_replacement(&mut self, span: Span, level: Level) {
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
        self.defects.push(error);
    }

    /// A hole in a refined variable's value is checked at `span`, like one that is written there.
    pub fn vet_copied_holes(&mut self, span: Span, value: Value<'a>) {
        if self.machine.holes_made == 0 {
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
    fn vet_recorded(&mut self, ty: Value<'a>, span: Span, why: &str) {
        let blank = self.machine.blank_in(ty);
        self.report_unfilled(blank, span, why);
    }

    /// The type of a call or a variable is filled in, apart from the arguments of its holes.
    pub fn vet_result(&mut self, span: Span, ty: Value<'a>) {
        let blank = self.machine.find(ty, |this, part| match part {
            Node::Hole { env, .. } if this.spend(env.depth() as usize) => {
                env.all().find_map(|argument| this.blank_in(argument)).ok_or(&Node::Unknown)
            }
            _ => Err(part),
        });
        self.report_unfilled(blank, span, "it is passed to a hole in the type of this");
    }

    fn report_unfilled(&mut self, blank: Option<Value<'a>>, span: Span, why: &str) {
        let Some(Node::Hole { id, .. }) = blank else { return };
        let (hole, advice) = hole_words(self.machine.world, *id);
        let place = self.module.holes[id.index as usize].span;
        let error =
            self.error(Code::PolDefect, place, format!("`pol` needs {hole} written out"), "");
        self.defects.push(
            error
                .label(self.module.source(), span, why)
                .note("`pol` solves it, but then stops with \"contains unresolved metavariables\"")
                .help(advice),
        );
    }

    /// Looks at the expression that ends a `let` or a `do` block, whose type is `found`.
    pub fn vet_block_end(&mut self, end: TermId, found: Value<'a>) {
        let term = self.module.term(end);
        let recorded = match term.kind {
            TermKind::Local { scrutinee: Some(_), .. } => self.last_scrutinee_type,
            _ => found,
        };
        let why = "it is part of a type that `pol` records for this end of a `let` or `do`";
        self.vet_recorded(recorded, term.span, why);
    }

    /// `pol` moves a type across the binder of a `let` or a statement without adjusting its
    /// variables. It may then go either way, so this is a warning.
    pub fn vet_type_across(&mut self, end: TermId, ty: Value<'a>) {
        let Some(variable) = self.machine.variable_in(ty) else { return };
        let term = self.module.term(end);
        if !matches!(term.kind, TermKind::Hole(_)) && !self.has_warned_of_let {
            self.has_warned_of_let = true;
            let [ty, variable] = self.show([ty, variable]);
            let message = "`pol` is likely to fail on a `let` or `do` whose type has a variable";
            let label = match ty == variable {
                true => format!("this has the type `{ty}`"),
                false => format!("this has the type `{ty}`, which mentions `{variable}`"),
            };
            let warning = Diagnostic::warning(Code::PolDefect, message)
                .label(self.module.source(), term.span, label)
                .help("move the rest into a top-level `let`, and pass the bound value to it");
            self.defects.push(warning);
        }
    }

    /// `pol` keeps annotations and `do` in normal forms, and has failed to see past one at `span`.
    pub fn report_wrapper(&mut self, span: Span, wrapper: &Wrapper) {
        let (message, help) = match wrapper.is_block {
            true => {
                ("`pol` cannot compare a `do` block", "write the block's one action without `do`")
            }
            false => ("`pol` cannot see past an annotation in this type", "remove the annotation"),
        };
        let home = self.machine.module(wrapper.module);
        let error = self.error(Code::PolDefect, span, message, "");
        let place = home.term(wrapper.term).span;
        self.defects.push(error.label(home.source(), place, "it comes from here").help(help));
    }

    /// `pol` wants the type of a scrutinee, a comatch or an action to be a plain call.
    pub fn vet_head(&mut self, span: Span, ty: Value<'a>) {
        if let Some(wrapper) = self.machine.wrapper(ty) {
            self.report_wrapper(span, wrapper);
        }
    }
}
