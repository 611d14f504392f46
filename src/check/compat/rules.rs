//! What the typing rules tell this folder: one call for each place at which `pol` can fail.

use crate::check::checker::Checker;
use crate::check::unify::Unifier;
use crate::check::value::Value;
use crate::resolve::{Case, GlobalId, Level, TermId, TermKind};
use crate::source::Span;

impl<'a> Checker<'a, '_> {
    /// The declaration has been checked.
    pub fn compat_declaration(&mut self) {
        self.warn_of_names_in_solutions();
        self.defects.found.append(&mut self.defects.at_run_time);
    }

    /// A variable of this type is about to enter the context.
    pub fn compat_binder(&mut self, binder: Span, ty: Value<'a>) {
        self.name_variable(binder, ty);
        self.compat_type(ty);
        if self.machine.blank_in(ty).is_some() {
            self.defects.suspects.push(self.context.len() as Level);
        }
    }

    /// The variables that enter the context next are a group of their own.
    pub fn compat_group(&mut self) {
        self.defects.groups.push(self.context.len() as Level);
    }

    /// The variable of a `let` or a statement has entered the context.
    pub fn compat_let(&mut self, binder: Span) {
        self.name_as_written();
        self.warn_of_open_type(binder);
    }

    /// `pol` normalizes this type, also under the binders of its comatches.
    pub fn compat_type(&mut self, ty: Value<'a>) {
        if self.machine.traces.has_incomparable_values {
            self.require_imports_to_normalize(ty);
        }
    }

    /// The type that `pol` gives to a use of a variable, which is checked if a type is `expected`.
    pub fn compat_variable(
        &mut self,
        span: Span,
        level: Level,
        expected: Option<Value<'a>>,
    ) -> Value<'a> {
        let entry = self.context[level as usize];
        let mut ty = entry.ty;
        self.warn_of_hidden_variable(span, level);
        if let Some(refinement) = entry.var.refinement.get() {
            self.warn_of_assumed_value(span, level);
            self.require_imports_to_check(refinement.value);
            self.report_copied_holes(span, refinement.value);
            if expected.is_none() {
                self.report_uninferable_replacement(span, level);
            }
            ty = self.type_of_replacement(refinement.value).unwrap_or(ty);
        }
        if !self.defects.suspects.is_empty() && !self.module.holes.is_empty() {
            self.report_blank_passed_to_hole(span, ty);
        }
        ty
    }

    /// A hole is checked against `goal`.
    pub fn compat_hole(&mut self, index: u32, goal: Value<'a>) {
        if !self.machine.is_paper() {
            self.report_blanks_around_hole(self.module.holes[index as usize].span, goal);
            self.warn_of_unnamed_binder(index);
            self.note_compiled_hole(index, goal);
        }
    }

    /// Runs `instantiate`, which gives the type of a call of `head`.
    pub fn compat_call(
        &mut self,
        span: Span,
        head: GlobalId,
        instantiate: impl FnOnce(&mut Self) -> Value<'a>,
    ) -> Value<'a> {
        let holes = self.machine.traces.holes_made;
        let ty = instantiate(self);
        if self.machine.traces.holes_made > holes {
            self.report_blank_passed_to_hole(span, ty);
        }
        self.warn_of_hidden_global(span, head);
        self.forget_warnings_in_type(span, ty);
        ty
    }

    /// Runs `compare`, which tests two types for equality.
    pub fn compat_conversion<T>(
        &mut self,
        span: Span,
        types: [Value<'a>; 2],
        compare: impl FnOnce(&mut Self) -> T,
    ) -> T {
        types.into_iter().for_each(|ty| self.compat_type(ty));
        if self.machine.traces.holes_made > 0 {
            self.machine.traces.forget_holes();
        }
        let verdict = compare(self);
        if self.machine.traces.holes_made > 0 {
            self.report_foreign_holes(span);
            self.report_holes_in_comatch(span);
            self.report_unreduced_solutions(span);
        }
        if let Some(wrapper) = self.machine.traces.fatal_wrapper.take() {
            self.report_wrapper(span, wrapper);
        }
        verdict
    }

    /// The type of a scrutinee, a comatch or an action, which `pol` wants to be a plain call.
    pub fn compat_head(&mut self, span: Span, ty: Value<'a>) {
        if let Some(wrapper) = self.machine.wrapper(ty) {
            self.report_wrapper(span, wrapper);
        }
    }

    /// `ty`, an instance of the type `head`, is taken apart or built.
    pub fn compat_subject(&mut self, span: Span, head: GlobalId, ty: Value<'a>) {
        self.machine.compat_require_import(head);
        self.compat_head(span, ty);
    }

    /// A comatch is about to be checked against `goal`.
    pub fn compat_comatch(&mut self, span: Span, goal: Value<'a>) {
        self.report_match_on_match(span, goal);
        self.require_imports_to_check(goal);
    }

    /// A match or comatch on `subject` has been checked.
    pub fn compat_local_end(&mut self, subject: Value<'a>) {
        self.defects.last_scrutinee_type = subject;
    }

    /// A written case for `member` is about to bind its variables.
    pub fn compat_case(&mut self, case: &Case, member: GlobalId) {
        self.compat_group();
        self.machine.traces.solved_in_comatch.clear();
        self.machine.traces.annotated_index = None;
        // An absurd case is not compiled.
        if case.body.is_some() {
            self.warn_of_hidden_global(case.name, member);
        }
    }

    /// A case for `member` begins. `pol` checks the member's parameters again each time.
    pub fn compat_pattern(&mut self, member: GlobalId) {
        self.require_imports_of_parameters(member);
    }

    /// The unifier of a case has been applied, and the body is about to be checked against `goal`.
    pub fn compat_unifier(&mut self, case: &Case, unifier: &Unifier<'a>, goal: Value<'a>) {
        self.note_assumptions(case, unifier);
        self.report_solution_in_comatch(case);
        self.warn_of_annotated_index(case);
        let replaced = unifier.iter().filter(|(_, it)| it.value.as_var().is_none());
        let (levels, depth) = (replaced.map(|(var, _)| var.level.get()), self.context.len());
        self.defects.suspects.extend(levels.filter(|&level| (level as usize) < depth));
        if !unifier.is_empty() {
            self.require_imports_of_context(goal);
        }
    }

    /// The `body` of `block`, which is a `let`, a statement or a `do`, has the type `found`.
    pub fn compat_block(
        &mut self,
        block: TermId,
        body: TermId,
        found: Value<'a>,
        expected: Option<Value<'a>>,
    ) {
        let binds =
            |id| matches!(self.module.term(id).kind, TermKind::Let { .. } | TermKind::Bind { .. });
        let (is_under_binder, is_last) = (binds(block), !binds(body));
        if is_last {
            self.report_blank_at_end_of_block(body, found);
        }
        if is_last && is_under_binder {
            self.warn_of_type_across_binder(body, expected.unwrap_or(found));
        }
    }
}
