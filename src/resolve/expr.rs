//! Expressions, cases and the binders in them.

use super::find::Wanted;
use super::resolver::{OpenLocal, Resolver};
use super::*;
use crate::source::{Code, Span, deep};
use crate::syntax::{self, Binding, Expr, ExprKind, Literal, Polarity, Statement, items};

impl<'p> Resolver<'p> {
    pub fn expr(&mut self, expr: &Expr) -> TermId {
        deep(|| self.expr_level(expr))
    }

    fn expr_level(&mut self, expr: &Expr) -> TermId {
        let span = expr.span;
        let kind = match &expr.kind {
            ExprKind::Call(call) => self.call(call, None, true),
            ExprKind::Method(method) => {
                let receiver = self.expr(&method.receiver);
                self.call(&method.call, Some(receiver), false)
            }
            ExprKind::Operators { first, rest } => return self.operators(first, rest),
            ExprKind::Parens(inner) => {
                let term = self.expr(inner);
                if let TermKind::Local { index, .. } = self.module.term(term).kind {
                    self.module.locals[index as usize].parenthesized = span;
                }
                return term;
            }
            ExprKind::Match(_)
            | ExprKind::Comatch(_)
            | ExprKind::Lambda(_)
            | ExprKind::PaperLambda { .. } => self.local(expr),
            ExprKind::Let { binding, body } => {
                let (depth, (ty, value)) = (self.depth(), self.binding(binding));
                let body = self.expr(body);
                self.unbind_to(depth);
                TermKind::Let { binder: binding.binder, ty, value, body }
            }
            ExprKind::Do { statements, last } => self.do_block(statements, last),
            ExprKind::Annotated { value, ty } => {
                TermKind::Annotated { value: self.expr(value), ty: self.expr(ty) }
            }
            ExprKind::Literal(Literal::Numeral(count)) => return self.numeral(span, *count),
            ExprKind::Literal(literal) => self.literal(span, literal),
            ExprKind::Infer => self.hole(HoleKind::Infer, span),
            ExprKind::Hole => self.hole(HoleKind::Open, span),
        };
        self.push(span, kind)
    }

    pub fn hole(&mut self, kind: HoleKind, span: Span) -> TermKind {
        self.module.holes.push(Hole { kind, span, depth: self.depth() });
        TermKind::Hole(self.module.holes.len() as u32 - 1)
    }

    pub fn variable(&mut self, level: Level) -> TermKind {
        self.scope[level as usize].uses += 1;
        if let Some(open) = self.open_locals.last_mut().filter(|open| level < open.depth) {
            open.free.push(level);
        }
        TermKind::Var(level)
    }

    fn literal(&mut self, span: Span, literal: &Literal) -> TermKind {
        let name = match literal {
            Literal::Integer(_) | Literal::Numeral(_) => "I64",
            Literal::Float(_) => "F64",
            Literal::Char(_) => "Char",
            Literal::String(_) => "String",
        };
        match self.literal_type(span, name) {
            Some(ty) => TermKind::Literal { value: Box::new(literal.clone()), ty },
            None => TermKind::Invalid,
        }
    }

    /// Resolves a `let` and brings its variable into scope.
    fn binding(&mut self, binding: &Binding) -> (Option<TermId>, TermId) {
        let ty = binding.ty.as_ref().map(|ty| self.expr(ty));
        let value = self.expr(&binding.value);
        self.bind(binding.binder);
        (ty, value)
    }

    fn do_block(&mut self, statements: &[Statement], last: &Expr) -> TermKind {
        let depth = self.depth();
        let parts: Vec<(Option<TermId>, TermId)> = (statements.iter())
            .map(|statement| match statement {
                Statement::Let(binding) => self.binding(binding),
                Statement::Bind { binder, value } => {
                    let value = self.expr(value);
                    self.bind(binder.unwrap_or_default());
                    (None, value)
                }
            })
            .collect();
        let mut body = self.expr(last);
        self.unbind_to(depth);
        for (statement, (ty, value)) in statements.iter().zip(parts).rev() {
            body = match statement {
                Statement::Let(Binding { binder, .. }) => self
                    .push(binder.to(last.span), TermKind::Let { binder: *binder, ty, value, body }),
                Statement::Bind { binder, value: written } => {
                    let binder = binder.unwrap_or(Span::at(written.span.start));
                    self.push(binder.to(last.span), TermKind::Bind { binder, value, body })
                }
            };
        }
        TermKind::Do { body }
    }

    /// A match, comatch or lambda.
    fn local(&mut self, expr: &Expr) -> TermKind {
        let (scrutinee, span) = match &expr.kind {
            ExprKind::Match(it) => (Some(self.expr(&it.scrutinee)), it.keyword.to(expr.span)),
            _ => (None, expr.span),
        };
        let (depth, holes) = (self.depth(), self.module.holes.len());
        self.open_locals.push(OpenLocal { depth, free: Vec::new() });
        let mut motive = None;
        let only = |case| Cases::new(span, vec![case], None);
        let (notation, label, cases) = match &expr.kind {
            ExprKind::Match(it) => {
                self.label(it.label);
                if let Some((binder, ty)) = &it.motive {
                    self.bind(*binder);
                    motive = Some((*binder, self.expr(ty)));
                    self.unbind_to(depth);
                }
                (Notation::Braces, it.label, self.cases(&it.cases, Polarity::Data))
            }
            ExprKind::Comatch(it) => {
                self.label(it.label);
                (Notation::Braces, it.label, self.cases(&it.cases, Polarity::Codata))
            }
            ExprKind::Lambda(case) => {
                (Notation::Lambda, None, only(self.case(case, Polarity::Codata)))
            }
            ExprKind::PaperLambda { binder, body } => {
                (Notation::PaperLambda, None, only(self.paper_lambda(span, *binder, body)))
            }
            _ => (Notation::Braces, None, Cases::default()),
        };

        let mut free = self.open_locals.pop().map(|open| open.free).unwrap_or_default();
        free.sort_unstable();
        free.dedup();
        if let Some(outer) = self.open_locals.last_mut() {
            outer.free.extend(free.iter().filter(|&&level| level < outer.depth));
        }
        self.module.locals.push(Local {
            polarity: if scrutinee.is_some() { Polarity::Data } else { Polarity::Codata },
            notation,
            span,
            parenthesized: expr.span,
            label,
            motive,
            cases,
            depth,
            free: free.into(),
            holes: holes as u32..self.module.holes.len() as u32,
        });
        TermKind::Local { index: self.module.locals.len() as u32 - 1, scrutinee }
    }

    fn label(&mut self, label: Option<Span>) {
        let Some(span) = label else { return };
        let name = self.text(span);
        let error =
            self.error(Code::DuplicateName, span, format!("the label `{name}` is taken"), "");
        let error = match (self.labels.insert(name, span), self.find(name)) {
            (Some(other), _) if other == span => {
                error.note("the type is read once for each parameter that shares it")
            }
            (Some(other), _) => error.label(&self.parsed.source, other, "by this label"),
            (_, Lookup::Found(id) | Lookup::Ambiguous(id, _)) => self.with_declaration(error, id),
            _ if self.innermost.contains_key(name) => {
                error.note("a variable in scope has this name")
            }
            _ => return,
        };
        self.report(error);
    }

    pub fn cases(&mut self, cases: &syntax::Cases, polarity: Polarity) -> Cases {
        let resolved = cases.items.iter().map(|case| self.case(case, polarity)).collect();
        Cases::new(cases.span, resolved, cases.rest_absurd)
    }

    fn case(&mut self, case: &syntax::Case, polarity: Polarity) -> Case {
        let member = self.pattern_head(case.name, self.text(case.name), polarity);
        let binders: Box<[Span]> = items(&case.binders).into();
        let pattern_end = case.binders.as_ref().map_or(case.name, |list| list.span).end;
        let body = self.under(&binders, case.body.as_ref());
        Case { span: case.span, name: case.name, member, binders, pattern_end, body }
    }

    fn paper_lambda(&mut self, span: Span, binder: Span, body: &Expr) -> Case {
        let name = Span::new(span.start, span.start + 1);
        let member = self.pattern_head(name, "ap", Polarity::Codata);
        let binders = Box::new([Span::at(binder.start), Span::at(binder.start), binder]);
        let body = self.under(&*binders, Some(body));
        Case { span, name, member, binders, pattern_end: binder.end, body }
    }

    fn under(&mut self, binders: &[Span], body: Option<&Expr>) -> Option<TermId> {
        let depth = self.depth();
        binders.iter().for_each(|&binder| self.bind(binder));
        let body = body.map(|body| self.expr(body));
        self.unbind_to(depth);
        body
    }

    fn pattern_head(&mut self, span: Span, name: &'p str, polarity: Polarity) -> Option<GlobalId> {
        let found = self.known(span, name, Wanted::Pattern(polarity)).filter(|&id| {
            let role = &self.global(id).role;
            if matches!(*role, Role::Member { polarity: found, .. } if found == polarity) {
                return true;
            }
            let message = format!("`{name}` is not a {}", member_noun(polarity));
            let error = self.error(Code::InvalidCase, span, message, "");
            self.report(self.with_declaration(error, id));
            false
        });
        self.invalid_terms += usize::from(found.is_none());
        found
    }
}
