//! Expressions and cases.

use super::document::Padding::{self, Spaced, Tight};
use super::document::{GroupId, Hug, Mark};
use super::lists::Sequence;
use super::shape::{Kind, Shape};
use super::writer::Writer;
use crate::source::deep;
use crate::syntax::{Arg, Binding, Call, Case, Expr, ExprKind, Statement};

impl<'a> Writer<'a> {
    pub fn expression(&mut self, expr: &'a Expr) -> Shape {
        match &expr.kind {
            ExprKind::Call(call @ Call { args: None, .. }) => self.call(call),
            _ => deep(|| self.nested_expression(expr)),
        }
    }

    fn nested_expression(&mut self, expr: &'a Expr) -> Shape {
        match &expr.kind {
            ExprKind::Call(call) => self.nest(expr).unwrap_or_else(|| self.call(call)),
            ExprKind::Method(_) => self.nest(expr).unwrap_or_else(|| self.chain(expr)),
            ExprKind::Match(_) => self.chain(expr),
            ExprKind::Comatch(comatch) => {
                self.token();
                if comatch.label.is_some() {
                    self.spaced_token();
                }
                self.block(|writer| writer.cases(&comatch.cases))
            }
            ExprKind::Lambda(case) => self.case(case).under_lambda(),
            ExprKind::PaperLambda { body, .. } => {
                self.lambda_head(expr);
                self.body(body).under_lambda()
            }
            ExprKind::Let { binding, body } => {
                self.binding(binding);
                self.document.text(";");
                self.newline();
                self.expression(body);
                Shape::WHOLE
            }
            ExprKind::Do { statements, last } => {
                self.token();
                self.block(|writer| writer.statements(statements, last))
            }
            ExprKind::Annotated { value, ty } => {
                let shape = self.expression(value);
                self.colon_and_type(Spaced, ty);
                if shape.kind == Kind::Block { shape } else { Shape { kind: Kind::Other, ..shape } }
            }
            ExprKind::Operators { first, rest } => {
                self.open();
                let mut start = self.expression(first).start;
                self.document.indent();
                for (_, operand) in rest {
                    let (line, _) = self.line_and_token(Spaced, |it| it.expression(operand));
                    start = start.or(Some(line));
                }
                self.close(Hug::default());
                Shape { start, ..Shape::WHOLE }
            }
            ExprKind::Parens(inner) => self.parentheses(inner),
            ExprKind::Literal(_) | ExprKind::Infer | ExprKind::Hole => {
                self.token();
                Shape::WHOLE
            }
        }
    }

    /// Writes a case, a cocase or a lambda, and gives the shape of its body.
    pub fn case(&mut self, case: &'a Case) -> Shape {
        self.pattern(case);
        case.body.as_ref().map_or(Shape::WHOLE, |body| self.body(body))
    }

    /// Writes a case up to its body.
    fn pattern(&mut self, case: &'a Case) {
        self.tokens_until(case.name.end);
        if let Some(binders) = &case.binders {
            self.names(&binders.items);
        }
        self.spaced_token();
    }

    /// Writes a lambda of either dialect up to its body.
    pub fn lambda_head(&mut self, lambda: &'a Expr) {
        match &lambda.kind {
            ExprKind::Lambda(case) => self.pattern(case),
            ExprKind::PaperLambda { binder, .. } => {
                self.tokens_until(binder.end);
                self.token();
            }
            _ => debug_assert!(false, "only a lambda has a lambda's head"),
        }
    }

    pub fn body(&mut self, body: &'a Expr) -> Shape {
        self.hanging(Spaced, |writer| writer.expression(body))
    }

    /// Writes what follows `=>`, `:=` or `<-`.
    pub fn hanging(&mut self, padding: Padding, write: impl FnOnce(&mut Self) -> Shape) -> Shape {
        self.open_hanging(padding);
        self.line(padding);
        let shape = write(self);
        self.close(match shape.kind {
            Kind::Other => Hug::default(),
            _ => Hug { head: shape.head, fallback: shape.start },
        });
        shape
    }

    /// Writes a result type or an annotation, which moves to the next line if it fits only there.
    pub fn colon_and_type(&mut self, padding: Padding, ty: &'a Expr) -> GroupId {
        self.open_hanging(padding);
        let (_, shape) = self.line_and_token(padding, |writer| writer.expression(ty));
        self.close(Hug { head: None, fallback: shape.start })
    }

    /// Writes a colon and a type that starts beside it if it can, and gives the least of the type.
    pub fn type_of_binder(&mut self, ty: &'a Expr) -> Option<Mark> {
        self.token();
        self.open_hanging(Spaced);
        self.line(Spaced);
        let shape = self.expression(ty);
        self.close(Hug { head: shape.start, fallback: None });
        shape.start
    }

    pub fn call(&mut self, call: &'a Call) -> Shape {
        self.tokens_until(call.name.end);
        let Some(args) = &call.args else { return Shape::WHOLE };
        let list = self.list(args.items.iter().map(|arg| arg.value.span.end), |writer, index| {
            let shape = writer.argument(&args.items[index]);
            let is_only_call = shape.kind == Kind::Call && args.items.len() == 1;
            if is_only_call { shape.head } else { shape.block_head() }
        });
        Shape::opened(Kind::Call, list.opening)
    }

    pub fn argument(&mut self, arg: &'a Arg) -> Shape {
        if arg.name.is_none() {
            return self.expression(&arg.value);
        }
        self.token();
        self.token();
        self.hanging(Tight, |writer| writer.expression(&arg.value))
    }

    /// Writes a space, and braces as a group of their own.
    fn block(&mut self, write: impl FnOnce(&mut Self) -> Option<Mark>) -> Shape {
        self.space();
        self.open();
        let opening = write(self);
        self.close(Hug::default());
        Shape::opened(Kind::Block, opening)
    }

    fn parentheses(&mut self, inner: &'a Expr) -> Shape {
        self.open();
        self.token();
        let start = Some(self.document.mark());
        self.first_line(Tight);
        let head = self.expression(inner).block_head();
        self.closing_bracket(Tight, false);
        self.close(Hug { head, fallback: None });
        Shape { kind: if head.is_some() { Kind::Block } else { Kind::Other }, head, start }
    }

    fn statements(&mut self, statements: &'a [Statement], last: &'a Expr) -> Option<Mark> {
        let values = statements.iter().map(|statement| match statement {
            Statement::Let(Binding { value, .. }) | Statement::Bind { value, .. } => value,
        });
        let ends = values.chain([last]).map(|value| value.span.end);
        self.sequence(Sequence::Statements, ends, |writer, index| match statements.get(index) {
            Some(Statement::Let(binding)) => writer.binding(binding),
            Some(Statement::Bind { binder: None, value }) => _ = writer.expression(value),
            Some(Statement::Bind { binder: Some(_), value }) => {
                writer.token();
                writer.spaced_token();
                writer.body(value);
            }
            None => _ = writer.expression(last),
        })
    }

    fn binding(&mut self, binding: &'a Binding) {
        self.token();
        self.spaced_token();
        if let Some(ty) = &binding.ty {
            self.type_of_binder(ty);
        }
        self.spaced_token();
        self.body(&binding.value);
    }
}
