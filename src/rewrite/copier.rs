//! Copying source text into a [`Draft`], so that it keeps its sugar and comments while its
//! variables can be renamed or replaced.

use super::lift::Lifting;
use super::spelling::Gaps;
use crate::check::{Meaning, Normal, Parameters, Place, Printer};
use crate::program::Program;
use crate::resolve::{
    Case, Cases, Draft, Firmness, Global, GlobalId, HoleId, HoleKind, Level, LocalId, Module,
    Modules, Term, TermId, TermKind, Variable,
};
use crate::source::{Span, deep};
use crate::syntax::{self, items};

pub struct Copier<'a, 'd> {
    pub program: &'a Program,
    pub module: &'a Module,
    pub draft: &'d mut Draft,
    /// How far the module's text has been copied or skipped.
    pub cursor: u32,
    /// What each variable in scope has become, by level.
    pub scope: Vec<Option<Meaning<'a>>>,
    /// The locals to replace by calls.
    pub lifting: Option<&'a Lifting>,
    /// New names for the labels of named arguments, in the order of the text.
    pub relabelled: &'a [(Span, String)],
    /// Whether inferred arguments are written out.
    pub spells_out: bool,
    /// The globals that have been written which the text did not name.
    pub mentions: Vec<GlobalId>,
}

impl<'a, 'd> Copier<'a, 'd> {
    pub fn new(program: &'a Program, module: &'a Module, draft: &'d mut Draft) -> Self {
        let (scope, mentions) = (Vec::new(), Vec::new());
        Self {
            program,
            module,
            draft,
            cursor: 0,
            scope,
            lifting: None,
            relabelled: &[],
            spells_out: false,
            mentions,
        }
    }

    pub fn copy_to(&mut self, offset: u32) {
        let ahead = &self.relabelled
            [self.relabelled.partition_point(|(span, _)| span.start < self.cursor)..];
        for (span, label) in ahead.iter().take_while(|(span, _)| span.end <= offset) {
            self.draft.text(self.module.text(Span::new(self.cursor, span.start)));
            self.draft.text(label);
            self.cursor = span.end;
        }
        self.draft.text(self.module.text(Span::new(self.cursor, offset)));
        self.cursor = self.cursor.max(offset);
    }

    /// Copies up to a span and skips it, for the caller to write something else.
    fn omit(&mut self, span: Span) {
        self.copy_to(span.start);
        self.cursor = self.cursor.max(span.end);
    }

    pub fn print(&mut self, tree: &Normal, place: Place) {
        let meaning = |level: Level| self.scope.get(level as usize).copied().flatten();
        let lifted = self.lifting.map(|lifting| &lifting.names);
        let printer = Printer {
            lifted,
            explicit: self.spells_out,
            ..Printer::new(self.program, self.module, &meaning)
        };
        printer.write(self.draft, tree, place);
        self.mentions.extend(printer.mentions.take());
    }

    /// A variable with the name at `binder`. It stays `_` if it has none, unless it gets used.
    pub fn variable(&mut self, binder: Span, firmness: Firmness) -> Variable {
        let name = self.module.binder_name(binder);
        self.draft.variable(name, firmness, name == "_")
    }

    pub fn parameters(&mut self, global: &Global) -> Vec<Variable> {
        global.params.iter().map(|param| self.variable(param.binder, Firmness::Parameter)).collect()
    }

    fn write_binder(&mut self, binder: Span, variable: Variable) {
        if !binder.is_empty() {
            self.omit(binder);
            self.draft.binder(variable);
        }
    }

    fn binder(&mut self, binder: Span) -> Variable {
        let variable = self.variable(binder, Firmness::Ordinary);
        self.write_binder(binder, variable);
        variable
    }

    pub fn enter(&mut self, variables: &[Variable]) {
        for &variable in variables {
            self.draft.enter(variable);
            self.scope.push(Some(Meaning::Variable(variable)));
        }
    }

    pub fn leave(&mut self, count: usize) {
        self.draft.leave(count);
        self.scope.truncate(self.scope.len().saturating_sub(count));
    }

    pub fn under(&mut self, variables: &[Variable], body: Option<TermId>) {
        self.enter(variables);
        body.into_iter().for_each(|body| self.term(body, Place::Anywhere));
        self.leave(variables.len());
    }

    /// Copies a signature from the cursor to `end`, and leaves its parameters in scope.
    pub fn signature(
        &mut self,
        written: &syntax::Signature,
        global: &Global,
        params: &[Variable],
        end: u32,
    ) {
        let mut receiver = Vec::new();
        if let Some(it) = &global.receiver {
            receiver.push(self.binder(it.binder));
            if self.cursor < written.name.start {
                self.under(params, Some(it.ty));
            }
        }
        let mut next = 0;
        for group in items(&written.params) {
            let range = next..next + group.binders.len();
            next = range.end;
            self.group(group, &global.params[range.clone()], &params[range]);
        }
        if written.result.as_ref().is_some_and(|result| result.span.end <= end) {
            self.under(&receiver, global.result);
        }
        self.copy_to(end);
    }

    /// `a b: T`
    fn group(
        &mut self,
        written: &syntax::Param,
        params: &[crate::resolve::Param],
        variables: &[Variable],
    ) {
        let (Some(first), Some((last, others))) = (params.first(), variables.split_last()) else {
            return;
        };
        let is_shared = params.iter().all(|param| param.ty == first.ty);
        let mut differs = false;
        if !is_shared {
            self.module.walk(first.ty, &mut |term| differs |= self.is_replaced(term));
        }
        if differs {
            return self.split_group(written, params, variables);
        }
        params
            .iter()
            .zip(variables)
            .for_each(|(param, &variable)| self.write_binder(param.binder, variable));
        self.enter(if is_shared { others } else { &[] });
        self.term(first.ty, Place::Anywhere);
        self.enter(if is_shared { std::slice::from_ref(last) } else { variables });
    }

    fn is_replaced(&self, term: &Term) -> bool {
        match term.kind {
            TermKind::Local { index, .. } => self.lifted_name(index).is_some(),
            TermKind::Hole(_) => self.spells_out,
            _ => false,
        }
    }

    /// `a: T, b: T`, where each `T` has matches, comatches or holes of its own.
    fn split_group(
        &mut self,
        written: &syntax::Param,
        params: &[crate::resolve::Param],
        variables: &[Variable],
    ) {
        self.copy_to(params[0].binder.start);
        for (at, (param, &variable)) in params.iter().zip(variables).enumerate() {
            self.draft.text(if at == 0 {
                ""
            } else if written.implicit {
                ", implicit "
            } else {
                ", "
            });
            self.draft.binder(variable);
            self.draft.text(": ");
            self.cursor = written.ty.span.start;
            self.term(param.ty, Place::Anywhere);
            self.copy_to(written.ty.span.end);
            self.enter(&[variable]);
        }
    }

    pub fn cases(&mut self, cases: &Cases) {
        cases.items.iter().for_each(|case| self.case(case));
    }

    pub fn case(&mut self, case: &Case) {
        let variables = self.pattern(case);
        self.under(&variables, case.body);
    }

    fn pattern(&mut self, case: &Case) -> Vec<Variable> {
        case.binders.iter().map(|&binder| self.binder(binder)).collect()
    }

    /// Copies as far as the last name in a term.
    pub fn term(&mut self, id: TermId, place: Place) {
        deep(|| self.term_level(self.module.term(id), place));
    }

    fn term_level(&mut self, term: &'a Term, place: Place) {
        match term.kind {
            TermKind::Var(level) => {
                // The span of `x()` has the parentheses too.
                let text = self.module.text(term.span);
                let end = text
                    .find(|c: char| c.is_whitespace() || "(/-".contains(c))
                    .filter(|&at| &text[at..] != "()" || self.is_variable(level));
                self.omit(Span::new(
                    term.span.start,
                    end.map_or(term.span.end, |at| term.span.start + at as u32),
                ));
                self.print(&Normal::Var(level), place);
            }
            TermKind::Call { name, .. } if name.is_empty() => {}
            TermKind::Call { head, name, receiver: None, args }
                if self.module.text(name) != self.program.name(head) =>
            {
                self.module
                    .args(args)
                    .iter()
                    .zip([Place::Chain, Place::Operand])
                    .for_each(|(&operand, place)| self.term(operand, place));
            }
            TermKind::Call { head, name, receiver, args } => {
                receiver.into_iter().for_each(|receiver| self.term(receiver, Place::Chain));
                self.omit(name);
                self.callee(self.module.text(name), receiver.is_some());
                self.arguments(head, self.module.args(args), Span::new(name.end, term.span.end));
            }
            TermKind::Local { index, scrutinee } => self.local(term.span, index, scrutinee),
            TermKind::Let { binder, ty, value, body } => self.binding(binder, ty, value, body),
            TermKind::Bind { binder, value, body } => self.binding(binder, None, value, body),
            TermKind::Do { body } => self.term(body, Place::Anywhere),
            TermKind::Annotated { value, ty } => {
                self.term(value, Place::Chain);
                self.term(ty, Place::Anywhere);
            }
            TermKind::Hole(index) if !term.span.is_empty() => {
                if let Some(filling) = self.filling(index) {
                    self.omit(term.span);
                    self.print(&filling, place);
                }
            }
            TermKind::Hole(_) | TermKind::Type | TermKind::Literal { .. } | TermKind::Invalid => {}
        }
    }

    fn is_variable(&self, level: Level) -> bool {
        matches!(self.scope.get(level as usize), Some(Some(Meaning::Variable(_))))
    }

    fn callee(&mut self, name: &str, after_dot: bool) {
        if after_dot {
            self.draft.method(name, self.module.dialect())
        } else {
            self.draft.global(name)
        }
    }

    fn binding(&mut self, binder: Span, ty: Option<TermId>, value: TermId, body: TermId) {
        let variable = self.binder(binder);
        ty.into_iter().chain([value]).for_each(|term| self.term(term, Place::Anywhere));
        self.under(&[variable], Some(body));
    }

    /// What to write for a hole, if holes are spelled out and that takes no copy of a closure.
    fn filling(&self, index: u32) -> Option<Normal> {
        if !self.spells_out || matches!(self.module.holes[index as usize].kind, HoleKind::Open) {
            return None;
        }
        let none = Parameters::default();
        let parameters = self.lifting.map_or(&none, |lifting| &lifting.parameters);
        let filling = self
            .program
            .world(self.module.id)
            .filling(HoleId { module: self.module.id, index }, parameters)?;
        filling.locals().iter().all(|id| parameters.contains_key(id)).then_some(filling)
    }

    fn arguments(&mut self, head: GlobalId, args: &[TermId], list: Span) {
        let module = self.module;
        let left_out = |arg: TermId| match module.term(arg) {
            Term { span, kind: TermKind::Hole(index) } if span.is_empty() => Some(*index),
            _ => None,
        };
        if !self.spells_out || args.iter().all(|&arg| left_out(arg).is_none()) {
            return args.iter().for_each(|&arg| self.term(arg, Place::Anywhere));
        }
        let mut gaps = Gaps::new(&module.source().text, list, module.dialect());
        let (written, mut passed, mut closing) =
            (args.iter().filter(|&&arg| left_out(arg).is_none()).count(), 0, "");
        for (at, &arg) in args.iter().enumerate() {
            let name = self.program.param_name(head, at);
            let Some(hole) = left_out(arg) else {
                self.term(arg, Place::Anywhere);
                passed += 1;
                continue;
            };
            let Some(filling) = self.filling(hole).filter(|_| name != "_") else { continue };
            let next = gaps.before.get(passed).copied().filter(|_| passed < written);
            self.copy_to(next.unwrap_or(gaps.end));
            if next.is_none() {
                self.draft.text(std::mem::replace(&mut gaps.opening, ", "));
                closing = gaps.closing;
            }
            self.draft.text(&format!("{name} := "));
            self.print(&filling, Place::Anywhere);
            self.draft.text(if next.is_some() { ", " } else { "" });
        }
        self.draft.text(closing);
    }

    fn lifted_name(&self, index: u32) -> Option<&'a str> {
        self.lifting?.names.get(&LocalId { module: self.module.id, index }).map(String::as_str)
    }

    fn local(&mut self, whole: Span, index: u32, scrutinee: Option<TermId>) {
        let local = &self.module.locals[index as usize];
        let Some((name, lifting)) = self.lifted_name(index).zip(self.lifting) else {
            scrutinee.into_iter().for_each(|scrutinee| self.term(scrutinee, Place::Chain));
            if let Some(label) = local.label {
                self.omit(label);
                self.draft.global(self.module.text(label));
            }
            if let Some((binder, ty)) = local.motive {
                let variable = self.binder(binder);
                self.under(&[variable], Some(ty));
            }
            return self.cases(&local.cases);
        };

        // A call needs none of the parentheses that a lambda did.
        let around = [
            Span::new(local.parenthesized.start, whole.start),
            Span::new(whole.end, local.parenthesized.end),
        ];
        let are_bare = around
            .iter()
            .flat_map(|&span| self.module.text(span).chars())
            .all(|c| c.is_whitespace() || "()".contains(c));
        let [before, after] =
            if are_bare { around } else { [Span::at(whole.start), Span::at(whole.end)] };
        self.omit(before);
        scrutinee.into_iter().for_each(|scrutinee| self.term(scrutinee, Place::Chain));
        self.omit(local.span.to(after));
        self.callee(name, scrutinee.is_some());
        let captures = lifting.captures(LocalId { module: self.module.id, index });
        for (at, capture) in captures.iter().enumerate() {
            self.draft.text(if at == 0 { "(" } else { ", " });
            if let Some(Some(Meaning::Variable(variable))) = self.scope.get(capture.passed as usize)
            {
                self.draft.suggest(*variable, &capture.hint);
            }
            self.print(&Normal::Var(capture.passed), Place::Anywhere);
        }
        self.draft.text(if captures.is_empty() { "" } else { ")" });
    }
}
