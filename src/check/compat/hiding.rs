//! `pol run` has one namespace for all the [`names`](super::names) that it compiles. So a variable
//! hides a method, a pattern, and whatever `pol` itself writes in the place of a hole or a refined
//! variable. Types are not compiled.

use super::names::{Compiled, Kind, MOST_VARIABLES, Name, meaning, name_apart};
use crate::check::checker::Checker;
use crate::check::explain::hole_words;
use crate::check::machine::Machine;
use crate::check::value::{Callee, Node, Value};
use crate::resolve::{GlobalId, HoleId, Level, Modules, Role};
use crate::source::{Code, Diagnostic, LabelKind, Span};

/// A variable, and the kind of thing that it hides.
type Hiding<'a> = (Compiled<'a>, &'static str);

impl<'a> Checker<'a, '_> {
    /// A variable is about to enter the context.
    pub(super) fn name_variable(&mut self, binder: Span, ty: Value<'a>) {
        let name = name_apart(self.module.binder_name(binder), &self.defects.variables);
        let kind = if self.is_compiled(ty) { Kind::Passed } else { Kind::Erased };
        self.defects.variables.push(Compiled { name, binder, kind });
    }

    /// The latest variable is that of a `let` or a statement.
    pub(super) fn name_as_written(&mut self) {
        if let Some(last) = self.defects.variables.last_mut() {
            (last.name, last.kind) = (Name::of(self.module.binder_name(last.binder)), Kind::Bound);
            self.defects.has_lets = true;
        }
    }

    /// A hole takes every variable in its scope, and the compiler cannot write one that has no name.
    pub(super) fn warn_of_unnamed_binder(&mut self, hole: u32) {
        let mut scope = self.defects.variables.iter().rev().take(MOST_VARIABLES);
        if self.defects.has_lets && scope.any(|it| it.name == Name::of("_")) {
            let id = HoleId { module: self.module.id, index: hole };
            let (words, advice) = hole_words(self.machine.world, id);
            let message = format!("`pol run` needs {words} written out");
            let warning = Diagnostic::warning(Code::PolDefect, message)
                .label(self.module.source(), self.module.holes[hole as usize].span, "")
                .note("it panics on a hole after a statement or a `let` that binds no name");
            self.defects.found.push(warning.help(format!("{advice}, or give that result a name")));
        }
    }

    /// The text at `span` is compiled to the name of `global`.
    pub(super) fn warn_of_hidden_global(&mut self, span: Span, global: GlobalId) {
        let hiding = hider_of_global(&self.machine, global, &self.defects.variables);
        self.warn_of_hider(span, hiding);
    }

    /// The variable at `span` is compiled to its name, or to the value that a case has given it.
    pub(super) fn warn_of_hidden_variable(&mut self, span: Span, level: Level) {
        let scope = &self.defects.variables;
        if scope.get(level as usize).is_none_or(|it| it.kind == Kind::Erased) {
            return;
        }
        let hiding = match self.context[level as usize].var.refinement.get() {
            Some(refinement) => hider_in(&mut self.machine, refinement.value, scope),
            None if self.defects.has_lets => hider_of_variable(level, scope),
            None => None,
        };
        self.warn_of_hider(span, hiding);
    }

    /// Its solution can be looked at only once the declaration has been checked.
    pub(super) fn note_compiled_hole(&mut self, index: u32, goal: Value<'a>) {
        if (1..=MOST_VARIABLES).contains(&self.context.len()) && self.is_compiled(goal) {
            let id = HoleId { module: self.module.id, index };
            let hole = self.machine.alloc(Node::Hole { id, env: self.machine.alloc(self.env) });
            let span = self.module.holes[index as usize].span;
            self.defects.compiled_holes.push((span, hole, self.defects.variables.clone()));
        }
    }

    pub(super) fn warn_of_names_in_solutions(&mut self) {
        for (span, hole, scope) in std::mem::take(&mut self.defects.compiled_holes) {
            let hiding = hider_in(&mut self.machine, hole, &scope);
            self.warn_of_hider(span, hiding);
        }
    }

    /// Nothing depends on the inside of a type when the program runs. The call at `span` has `ty`.
    pub(super) fn forget_warnings_in_type(&mut self, span: Span, ty: Value<'a>) {
        let is_inside = |it: &mut Diagnostic| it.primary().is_some_and(|at| span.contains(at.span));
        let may_have_any =
            !self.defects.at_run_time.is_empty() || !self.defects.compiled_holes.is_empty();
        if may_have_any && !self.is_compiled(ty) {
            while self.defects.at_run_time.pop_if(is_inside).is_some() {}
            while self.defects.compiled_holes.pop_if(|(at, ..)| span.contains(*at)).is_some() {}
        }
    }

    /// Whether a term of this type is.
    pub(super) fn is_compiled(&mut self, ty: Value<'a>) -> bool {
        !self.machine.is_paper() && !matches!(self.machine.force(ty), Node::Type)
    }

    fn warn_of_hider(&mut self, span: Span, hiding: Option<Hiding>) {
        let Some((Compiled { name, binder, .. }, noun)) = hiding else { return };
        let (written, source) = (self.module.binder_name(binder), self.module.source());
        let message = format!("the variable `{written}` hides the {noun} `{name}` from `pol run`");
        let label = match Name::of(written) == name {
            true => "the variable".to_owned(),
            false => format!("the variable, which `pol` calls `{name}`"),
        };
        let warning = Diagnostic::warning(Code::HiddenName, message)
            .label(source, span, format!("when it is compiled, this needs the {noun}"))
            .label_as(LabelKind::Hider, source, binder, label);
        self.defects.at_run_time.push(warning.help("give the variable another name"));
    }
}

fn hider_of_global<'a>(
    machine: &Machine,
    global: GlobalId,
    scope: &[Compiled<'a>],
) -> Option<Hiding<'a>> {
    let (_, hider) = meaning(Name::of(machine.world.name(global)), scope)?;
    Some((hider, machine.global(global).role.noun()))
}

fn hider_of_variable<'a>(level: Level, scope: &[Compiled<'a>]) -> Option<Hiding<'a>> {
    let variable = scope.get(level as usize).filter(|it| it.kind != Kind::Erased)?;
    let (found, hider) = meaning(variable.name, scope)?;
    (found > level as usize).then_some((hider, "outer variable"))
}

/// The first that hides anything, if `pol` writes `value` in this scope.
fn hider_in<'a>(
    machine: &mut Machine<'a>,
    value: Value<'a>,
    scope: &[Compiled<'a>],
) -> Option<Hiding<'a>> {
    let hider = |machine: &Machine, part: Value| match part.as_application() {
        Some((_, Callee::Global { head, .. })) => hider_of_global(machine, head, scope),
        _ => hider_of_variable(part.as_var()?.level.get(), scope),
    };
    let hidden = machine.find(value, |this, part| match this.solved(part) {
        Node::Call { head, .. } if matches!(this.global(*head).role, Role::Type { .. }) => {
            Err(&Node::Unknown)
        }
        Node::Hole { .. } => Err(&Node::Unknown),
        part if hider(this, part).is_some() => Ok(part),
        part => Err(part),
    });
    hider(machine, hidden?)
}
