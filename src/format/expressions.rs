//! Expressions and cases.

use super::document::Padding::{self, Spaced, Tight};
use super::document::{GroupId, Hug, Mark};
use super::writer::Writer;
use crate::source::deep;
use crate::syntax::{Arg, Binding, Call, Case, Expr, ExprKind, Match, Statement};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// A match, comatch or `do`, or lambdas that lead to one.
    Block,
    /// A name with arguments.
    Call,
    /// A method chain, or lambdas that lead to one or to a call.
    Chain,
    Other,
}

/// How a written expression can start on one line and go on in the next. A mark is `None` where
/// all of the expression has to fit.
#[derive(Clone, Copy)]
pub struct Shape {
    kind: Kind,
    /// The end of what should be on its first line, such as `x.f(y).match {`.
    head: Option<Mark>,
    /// The end of the least that can be, such as `x`.
    start: Option<Mark>,
}

impl Shape {
    const WHOLE: Self = Self { kind: Kind::Other, head: None, start: None };

    fn opened(kind: Kind, opening: Option<Mark>) -> Self {
        Self { kind, head: opening, start: opening }
    }

    fn block_head(self) -> Option<Mark> {
        self.head.filter(|_| self.kind == Kind::Block)
    }

    /// The shape of a lambda with this body.
    fn under_lambda(self) -> Self {
        match self.kind {
            Kind::Block => self,
            Kind::Call | Kind::Chain => Self { kind: Kind::Chain, ..self },
            Kind::Other => Self::WHOLE,
        }
    }
}

impl<'a> Writer<'a> {
    pub fn expression(&mut self, expr: &'a Expr) -> Shape {
        match &expr.kind {
            ExprKind::Call(call @ Call { args: None, .. }) => self.call(call),
            _ => deep(|| self.nested_expression(expr)),
        }
    }

    fn nested_expression(&mut self, expr: &'a Expr) -> Shape {
        match &expr.kind {
            ExprKind::Call(call) => self.call(call),
            ExprKind::Method(_) | ExprKind::Match(_) => self.chain(expr),
            ExprKind::Comatch(comatch) => {
                self.token();
                if comatch.label.is_some() {
                    self.spaced_token();
                }
                self.block(|writer| writer.cases(&comatch.cases))
            }
            ExprKind::Lambda(case) => self.case(case).under_lambda(),
            ExprKind::PaperLambda { binder, body } => {
                self.tokens_until(binder.end);
                self.token();
                self.body(body).under_lambda()
            }
            ExprKind::Let { binding, body } => {
                self.binding(binding);
                self.semicolon();
                self.expression(body);
                Shape::WHOLE
            }
            ExprKind::Do { statements, last } => {
                self.token();
                self.block(|writer| Some(writer.braces(|it| it.statements(statements, last))))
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
                    start = start.or(Some(self.line_and_token(Spaced)));
                    self.expression(operand);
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
        self.tokens_until(case.name.end);
        if let Some(binders) = &case.binders {
            self.names(&binders.items);
        }
        self.spaced_token();
        case.body.as_ref().map_or(Shape::WHOLE, |body| self.body(body))
    }

    fn body(&mut self, body: &'a Expr) -> Shape {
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
        self.line_and_token(padding);
        let shape = self.expression(ty);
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
        let list = self.list(&args.items, |writer, arg| {
            let shape = writer.argument(arg);
            let is_only_call = shape.kind == Kind::Call && args.items.len() == 1;
            if is_only_call { shape.head } else { shape.block_head() }
        });
        Shape::opened(Kind::Call, list.opening)
    }

    fn argument(&mut self, arg: &'a Arg) -> Shape {
        if arg.name.is_none() {
            return self.expression(&arg.value);
        }
        self.token();
        self.token();
        self.hanging(Tight, |writer| writer.expression(&arg.value))
    }

    /// Writes the expression before the first dot of a chain, and gives the least of it.
    fn root(&mut self, expr: &'a Expr) -> Option<Mark> {
        self.expression(expr).start.or(Some(self.document.mark()))
    }

    fn chain(&mut self, expr: &'a Expr) -> Shape {
        let outer_links = self.links.len();
        let mut root = expr;
        while let Some(receiver) = receiver(root) {
            self.links.push(root);
            root = receiver;
        }
        if self.links.len() == outer_links + 1 {
            self.links.pop();
            return self.single_link(root, expr);
        }
        self.open();
        let start = self.root(root);
        let after_root = self.document.mark();
        self.document.indent();
        // A root as short as the indentation would look lost on a line of its own.
        let mut is_after_name = matches!(root.kind, ExprKind::Call(Call { args: None, .. }));
        let mut last = Shape::WHOLE;
        for index in (outer_links..self.links.len()).rev() {
            self.line(Tight);
            let line = self.document.last_line();
            last = self.link(self.links[index]);
            if let (true, Some(line)) = (std::mem::take(&mut is_after_name), line) {
                self.document.break_only_if_it_helps(line);
            }
        }
        self.links.truncate(outer_links);
        self.close(Hug { head: last.block_head(), fallback: None });
        match last.kind {
            Kind::Block => Shape { start, ..last },
            _ => Shape { kind: Kind::Chain, head: Some(after_root), start },
        }
    }

    /// A lone call or match breaks inside its brackets, and before its dot only if it must.
    fn single_link(&mut self, root: &'a Expr, link: &'a Expr) -> Shape {
        let start = self.root(root);
        self.open_hanging(Tight);
        self.line(Tight);
        let Shape { kind, head, start: fallback } = self.link(link);
        self.close(Hug { head, fallback });
        Shape { kind: if kind == Kind::Block { kind } else { Kind::Chain }, head, start }
    }

    /// Writes a method call or a match, from its dot on.
    fn link(&mut self, link: &'a Expr) -> Shape {
        match &link.kind {
            ExprKind::Method(method) => self.call(&method.call),
            ExprKind::Match(matching) => self.matching(matching),
            _ => Shape::WHOLE,
        }
    }

    fn matching(&mut self, matching: &'a Match) -> Shape {
        // The braces belong to this group, so they are flat only if the motive is too.
        self.open();
        self.tokens_until(matching.keyword.end);
        if matching.label.is_some() {
            self.spaced_token();
        }
        let mut after_arrow = None;
        if let Some((_, motive)) = &matching.motive {
            // `as`, the binder and `=>`.
            for _ in 0..3 {
                self.spaced_token();
            }
            after_arrow = Some(self.document.mark());
            self.body(motive);
        }
        self.space();
        let head = self.cases(&matching.cases);
        self.close(Hug::default());
        Shape { kind: Kind::Block, head, start: after_arrow.or(head) }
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

    fn statements(&mut self, statements: &'a [Statement], last: &'a Expr) {
        for statement in statements {
            match statement {
                Statement::Let(binding) => self.binding(binding),
                Statement::Bind { binder: None, value } => _ = self.expression(value),
                Statement::Bind { binder: Some(_), value } => {
                    self.token();
                    self.spaced_token();
                    self.body(value);
                }
            }
            self.semicolon();
        }
        self.expression(last);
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

    fn semicolon(&mut self) {
        self.document.text(";");
        self.newline();
    }
}

/// What stands before the last dot of a method chain.
fn receiver(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Method(method) => Some(&method.receiver),
        ExprKind::Match(matching) => Some(&matching.scrutinee),
        _ => None,
    }
}
