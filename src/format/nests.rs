//! Nests of calls in last position: lists, and chains of continuations.
//!
//! A nest that does not fit has each link on a line of its own, all at one indent, so that its
//! length makes no staircase.

use super::document::Hug;
use super::document::Padding::{Spaced, Tight};
use super::shape::Shape;
use super::writer::Writer;
use crate::syntax::{Arg, Call, Expr, ExprKind, items};

/// A call whose last argument is the next call of a nest, or lambdas that lead to it.
#[derive(Clone, Copy)]
struct Link<'a> {
    receiver: Option<&'a Expr>,
    call: &'a Call,
    leading: &'a [Arg],
    last: &'a Arg,
    next: &'a Expr,
}

impl<'a> Link<'a> {
    fn at(expr: &'a Expr) -> Option<Self> {
        let (receiver, call) = as_call(expr)?;
        let (last, leading) = items(&call.args).split_last()?;
        let mut next = &last.value;
        while let Some(body) = lambda_body(next) {
            next = body;
        }
        let link = Self { receiver, call, leading, last, next };
        // A longer chain breaks before its dots, unless it ends in a continuation.
        let is_long_chain =
            receiver.is_some_and(|it| matches!(it.kind, ExprKind::Method(_) | ExprKind::Match(_)));
        let has_arguments = !items(&as_call(next)?.1.args).is_empty();
        (has_arguments && (link.has_lambda() || !is_long_chain)).then_some(link)
    }

    fn has_lambda(self) -> bool {
        lambda_body(&self.last.value).is_some()
    }

    /// Whether the next call stays on this line, as in `S(S(`.
    fn hugs(self) -> bool {
        self.leading.is_empty() && matches!(self.last.value.kind, ExprKind::Call(_))
    }

    /// The offsets at which the gaps between its arguments start.
    fn gaps(self) -> impl Iterator<Item = u32> {
        let opening = self.call.args.iter().map(|args| args.span.start + 1);
        opening.chain(items(&self.call.args).iter().map(|arg| arg.value.span.end))
    }
}

impl<'a> Writer<'a> {
    /// Writes the expression if it is a nest.
    pub fn nest(&mut self, expr: &'a Expr) -> Option<Shape> {
        let links = self.links_of_nest(expr)?;
        self.open();
        for &link in &links {
            self.link_up_to_next(link);
        }
        self.expression(links.last()?.next);
        self.closing_parentheses(links.len());
        self.close(Hug::default());
        Some(Shape::WHOLE)
    }

    fn links_of_nest(&self, expr: &'a Expr) -> Option<Vec<Link<'a>>> {
        // Markers between arguments are obeyed only where those are laid out as a list.
        let link_at = |expr| {
            Link::at(expr).filter(|it| !self.suppression.has_marker_after(self.tokens, it.gaps()))
        };
        let first = link_at(expr).filter(|link| !link.hugs())?;
        let links = std::iter::successors(Some(first), |link| link_at(link.next));
        let mut steps = links.clone().skip(1).filter(|link| !link.hugs());
        let second = steps.next()?;
        // Three calls that have nothing in common, as in `Eq(t, a, f(x, g(y)))`, are no list. They
        // make at most two steps, and read better as ordinary calls.
        let name = |link: Link| &self.tokens.text[link.call.name.range()];
        let repeats = name(first) == name(second) || (first.has_lambda() && second.has_lambda());
        // Nor is a call around a list, as in `Eq(t, a, Cons(x, Cons(y, Nil(t))))`, part of it.
        if !repeats && steps.all(|link| name(link) == name(second)) {
            return None;
        }
        let mut links: Vec<_> = links.collect();
        while links.pop_if(|link| link.hugs()).is_some() {}
        Some(links)
    }

    /// Writes all that stands before the next call, and the line after it.
    fn link_up_to_next(&mut self, link: Link<'a>) {
        if let Some(receiver) = link.receiver {
            self.expression(receiver);
            self.open_hanging(Tight);
            self.line(Tight);
        }
        self.tokens_until(link.call.name.end);
        self.open();
        self.token();
        let opening = self.document.mark();
        let has_head = !link.leading.is_empty() || link.last.name.is_some() || link.has_lambda();
        let hug = if has_head { self.head_of_link(link) } else { Hug::default() };
        self.close(hug);
        if link.receiver.is_some() {
            self.close(Hug { head: Some(opening), fallback: None });
        }

        // A group of its own breaks this line only if the next head does not fit.
        if link.hugs() {
            self.document.open(Tight);
        }
        if !has_head {
            self.line_after_bracket(Tight);
        } else if link.last.name.is_some() && !link.has_lambda() {
            self.line(Tight);
        } else {
            self.line(Spaced);
        }
        if link.hugs() {
            self.close(Hug::default());
        }
    }

    /// Writes the leading arguments, and the name and the lambdas of the last one.
    fn head_of_link(&mut self, link: Link<'a>) -> Hug {
        self.first_line(Tight);
        let mut head = None;
        for (index, arg) in link.leading.iter().enumerate() {
            if index > 0 {
                self.line(Spaced);
            }
            head = self.argument(arg).block_head();
            self.document.text(",");
        }
        if link.last.name.is_none() && !link.has_lambda() {
            return Hug { head, fallback: None };
        }
        if !link.leading.is_empty() {
            self.line(Spaced);
        }
        let mut padding = None;
        if link.last.name.is_some() {
            self.token();
            self.token();
            padding = Some(Tight);
        }
        let mut lambda = &link.last.value;
        while let Some(body) = lambda_body(lambda) {
            match padding.replace(Spaced) {
                None => self.lambda_head(lambda),
                Some(padding) => {
                    self.hanging(padding, |writer| {
                        writer.lambda_head(lambda);
                        Shape::WHOLE
                    });
                }
            }
            lambda = body;
        }
        Hug::default()
    }

    /// The parentheses stand together, and fill several lines only if they are too many for one.
    fn closing_parentheses(&mut self, count: usize) {
        self.document.open(Tight);
        for index in 0..count {
            if index > 0 {
                self.document.open(Tight);
            }
            self.line_and_closing_bracket(Tight);
            if index > 0 {
                self.close(Hug::default());
            }
        }
        self.close(Hug::default());
    }
}

fn as_call(expr: &Expr) -> Option<(Option<&Expr>, &Call)> {
    match &expr.kind {
        ExprKind::Call(call) => Some((None, call)),
        ExprKind::Method(method) => Some((Some(&method.receiver), &method.call)),
        _ => None,
    }
}

fn lambda_body(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Lambda(case) => case.body.as_ref(),
        ExprKind::PaperLambda { body, .. } => Some(body),
        _ => None,
    }
}
