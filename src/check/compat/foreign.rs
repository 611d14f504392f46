//! Holes in the signatures of other modules, such as the one in the type of the standard `Refl`.

use super::state::Encounter;
use crate::check::checker::Checker;
use crate::check::explain::hole_words;
use crate::check::value::{Env, Node, Value};
use crate::resolve::{HoleId, Level, Module, TermKind, Visit};
use crate::source::{Code, Diagnostic, Span};

impl<'a> Checker<'a, '_> {
    /// Looks at what the test of equality at `span` has met.
    pub(super) fn report_foreign_holes(&mut self, span: Span) {
        let encounters = std::mem::take(&mut self.machine.traces.foreign_holes);
        let is_literal = !encounters.iter().any(|it| matches!(it, Encounter::Own));
        let mut encounters = encounters.into_iter().peekable();
        while let Some(encounter) = encounters.next() {
            match encounter {
                Encounter::Own => {}
                Encounter::Solved { id, env, solution } => {
                    // `pol` does not look into two types that are the same as they stand.
                    let is_twin = |next: &Encounter| matches!(*next, Encounter::Solved { id: other, .. } if other == id);
                    let holds_next = matches!(self.machine.force(solution), Node::Hole { .. });
                    if is_literal && !holds_next && encounters.next_if(is_twin).is_some() {
                        continue;
                    }
                    self.report_second_substitution(span, id, env, solution);
                }
                Encounter::Confused { id, own } => self.report_confusion(id, own),
            }
        }
    }

    /// `pol` puts the hole's arguments into its solution twice. The second time, it reads the
    /// variables of this place as those of the hole's, by their positions.
    fn report_second_substitution(
        &mut self,
        span: Span,
        id: HoleId,
        env: &Env<'a>,
        solution: Value<'a>,
    ) {
        let (home, depth) = (self.machine.module(id.module), self.context.len() as Level);
        let (groups, its_groups) = (&self.defects.groups, groups_around(home, id.index));
        let misread = self.machine.find(solution, |this, part| {
            let Some(var) = part.as_var().filter(|var| var.level.get() < depth) else {
                return Err(part);
            };
            let inner = &groups[groups.partition_point(|&start| start <= var.level.get())..];
            let from_end = inner.first().unwrap_or(&depth) - var.level.get();
            let is_same =
                |level| this.force(env.get(level)).as_var().is_some_and(|it| std::ptr::eq(it, var));
            let is_kept = its_groups.iter().rev().nth(inner.len()).is_some_and(|group| {
                group.end.checked_sub(from_end).filter(|it| group.contains(it)).is_none_or(is_same)
            });
            if is_kept { Err(part) } else { Ok(part) }
        });
        let Some(variable) = misread else { return };
        let ([variable], (hole, advice)) =
            (self.show([variable]), hole_words(self.machine.world, id));
        let message = format!("`pol` needs {hole} written out in an imported declaration");
        let label = format!("here it mentions `{variable}`");
        let error = self.error(Code::PolDefect, span, message, label);
        self.defects.found.push(
            error
                .label(home.source(), home.holes[id.index as usize].span, "it is left to inference here")
                .note("`pol` mixes up the variables of the two places, and panics or finds a mismatch")
                .help(advice),
        );
    }

    /// The variable of a `let` has just been bound. `pol` looks for the holes of its type among
    /// those of this module.
    pub(super) fn warn_of_open_type(&mut self, binder: Span) {
        let Some(entry) = self.context.last().filter(|_| self.machine.traces.holes_made > 0) else {
            return;
        };
        let own = self.module.id;
        let open = self.machine.find(entry.ty, |this, part| match this.solved(part) {
            part @ Node::Hole { id, .. } if id.module != own => Ok(part),
            Node::Hole { .. } => Err(&Node::Unknown),
            part => Err(part),
        });
        if open.is_some() {
            let message =
                "`pol` is likely to fail on a variable whose type has an open hole of an import";
            let warning = Diagnostic::warning(Code::PolDefect, message).label(
                self.module.source(),
                binder,
                "",
            );
            self.defects.found.push(warning.help("fill in that hole"));
        }
    }

    fn report_confusion(&mut self, id: HoleId, own: HoleId) {
        let (hole, advice) = hole_words(self.machine.world, own);
        let (place, home) =
            (self.module.holes[own.index as usize].span, self.machine.module(id.module));
        let error =
            self.error(Code::PolDefect, place, format!("`pol` needs {hole} written out"), "");
        let file = home.source().path.file_name().unwrap_or_default().display();
        let note = format!(
            "its solution has a hole of {file} in it. `pol` numbers the holes of each module, and takes these two for one"
        );
        self.defects.found.push(error.note(note).help(advice));
    }
}

/// The levels in a hole's scope: the parameters of its declaration, and any variables after them.
fn groups_around(module: &Module, index: u32) -> Vec<std::ops::Range<Level>> {
    let hole = &module.holes[index as usize];
    let extent = module.extent_at(hole.span.start).map(|at| &module.extents[at]);
    let mut globals = extent.into_iter().flat_map(|it| it.globals.clone()).rev();
    let starts_before = |&index: &u32| {
        let member = module.written_member(module.global_id(index));
        member.is_none_or(|member| member.span.start <= hole.span.start)
    };
    let arity =
        globals.find(starts_before).map_or(0, |it| module.globals[it as usize].params.len());
    let end = hole.depth.min(arity as Level);
    std::iter::once(0..end).chain((end < hole.depth).then_some(end..hole.depth)).collect()
}

/// The number that `pol` gives to a hole. It counts an implicit argument before the written ones.
pub(super) fn number(module: &Module, index: u32) -> u32 {
    let at = module.extents.partition_point(|extent| extent.holes.end <= index);
    let Some(extent) = module.extents.get(at) else { return index };
    let (mut next, mut number) = (extent.holes.start, index);
    module.walk_extent(extent, &mut |visit| {
        if let Visit::Term(id) = visit
            && let TermKind::Hole(met) = module.term(id).kind
        {
            number = if met == index { next } else { number };
            next += 1;
        }
    });
    number
}
