//! Copying terms, with calls in the place of the locals that are lifted.

use super::Copier;
use crate::print::{Meaning, Precedence, Variable};
use crate::resolve::{
    Case, Cases, GlobalId, Level, LocalId, Modules, Normal, Term, TermId, TermKind,
};
use crate::source::{Dialect, Span, deep};

impl<'a> Copier<'a, '_> {
    pub fn cases(&mut self, cases: &Cases) {
        cases.items.iter().for_each(|case| self.case(case));
    }

    pub fn case(&mut self, case: &Case) {
        if self.draft.is_compiled
            && case.body.is_some()
            && self.module.dialect() == Dialect::Current
        {
            self.omit(case.name);
            self.draft.global(self.module.text(case.name));
        }
        let variables = self.pattern(case);
        self.under(&variables, case.body);
    }

    fn pattern(&mut self, case: &Case) -> Vec<Variable> {
        case.binders.iter().map(|&binder| self.binder(binder)).collect()
    }

    /// Copies as far as the last name in a term.
    pub fn term(&mut self, id: TermId, place: Precedence) {
        deep(|| {
            if !self.replacer.is_some_and(|it| it.replace(self, id)) {
                self.term_level(self.module.term(id), place);
            }
        });
    }

    fn term_level(&mut self, term: &'a Term, place: Precedence) {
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
                if self.lost_operators.contains(&self.module.text(name)) =>
            {
                self.operator_as_call(term.span, head, name, self.module.args(args));
            }
            TermKind::Call { head, name, receiver: None, args }
                if self.module.text(name) != self.program.name(head) =>
            {
                self.module
                    .args(args)
                    .iter()
                    .zip([Precedence::Chain, Precedence::Operand])
                    .for_each(|(&operand, place)| self.term(operand, place));
            }
            TermKind::Call { head, name, receiver, args } => {
                self.before_dot(receiver);
                self.omit(name);
                self.callee(self.module.text(name), receiver.is_some());
                self.arguments(head, self.module.args(args), Span::new(name.end, term.span.end));
            }
            TermKind::Local { index, scrutinee } => self.local(term.span, index, scrutinee),
            TermKind::Let { binder, ty, value, body } => self.binding(binder, ty, value, body),
            TermKind::Bind { binder, value, body } => self.binding(binder, None, value, body),
            TermKind::Do { body } => self.term(body, Precedence::Anywhere),
            TermKind::Annotated { value, ty } => {
                self.term(value, Precedence::Chain);
                self.term(ty, Precedence::Anywhere);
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

    fn operator_as_call(&mut self, whole: Span, head: GlobalId, symbol: Span, operands: &[TermId]) {
        self.copy_to(whole.start);
        self.draft.global(self.program.name(head));
        self.mentions.push(head);
        let places = [Span::new(whole.start, symbol.start), Span::new(symbol.end, whole.end)];
        for (at, (&operand, place)) in operands.iter().zip(places).enumerate() {
            self.draft.text(if at == 0 { "(" } else { ", " });
            if self.program.global(head).params[at].implicit {
                self.draft.text(&format!("{} := ", self.program.param_name(head, at)));
            }
            // An argument needs none of the parentheses that an operand did.
            let inner = self.module.term(operand).span;
            let around = [Span::new(place.start, inner.start), Span::new(inner.end, place.end)];
            let kept = if self.has_only_parentheses(around) { inner } else { place };
            self.cursor = kept.start;
            self.term(operand, Precedence::Anywhere);
            self.copy_to(kept.end);
        }
        self.draft.text(")");
        self.cursor = whole.end;
    }

    fn has_only_parentheses(&self, spans: [Span; 2]) -> bool {
        let mut text = spans.iter().flat_map(|&span| self.module.text(span).chars());
        text.all(|c| c.is_whitespace() || "()".contains(c))
    }

    fn before_dot(&mut self, receiver: Option<TermId>) {
        if let Some(receiver) = receiver {
            self.term(receiver, Precedence::Chain);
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
        ty.into_iter().chain([value]).for_each(|term| self.term(term, Precedence::Anywhere));
        self.under(&[variable], Some(body));
    }

    pub(super) fn lifted_name(&self, index: u32) -> Option<&'a str> {
        self.lifting?.names.get(&LocalId { module: self.module.id, index }).map(String::as_str)
    }

    fn local(&mut self, whole: Span, index: u32, scrutinee: Option<TermId>) {
        let local = &self.module.locals[index as usize];
        let Some((name, lifting)) = self.lifted_name(index).zip(self.lifting) else {
            self.before_dot(scrutinee);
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
        let are_bare = self.has_only_parentheses(around);
        let [before, after] =
            if are_bare { around } else { [Span::at(whole.start), Span::at(whole.end)] };
        self.omit(before);
        self.before_dot(scrutinee);
        self.omit(local.span.to(after));
        self.callee(name, scrutinee.is_some());
        let captures = lifting.captures(LocalId { module: self.module.id, index });
        for (at, capture) in captures.iter().enumerate() {
            self.draft.text(if at == 0 { "(" } else { ", " });
            if let Some(Some(Meaning::Variable(variable))) = self.scope.get(capture.passed as usize)
            {
                self.draft.suggest(*variable, &capture.hint);
            }
            self.print(&Normal::Var(capture.passed), Precedence::Anywhere);
        }
        self.draft.text(if captures.is_empty() { "" } else { ")" });
    }
}
