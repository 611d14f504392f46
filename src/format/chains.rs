//! Method chains, whose links are calls and matches.

use super::document::Padding::Tight;
use super::document::{Hug, Mark};
use super::shape::{Kind, Shape};
use super::writer::Writer;
use crate::syntax::{Call, Expr, ExprKind, Match};

impl<'a> Writer<'a> {
    /// Writes the expression before the first dot of a chain, and gives the least of it.
    fn root(&mut self, expr: &'a Expr) -> Option<Mark> {
        self.expression(expr).start.or(Some(self.document.mark()))
    }

    pub fn chain(&mut self, expr: &'a Expr) -> Shape {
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
}

/// What stands before the last dot of a method chain.
fn receiver(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Method(method) => Some(&method.receiver),
        ExprKind::Match(matching) => Some(&matching.scrutinee),
        _ => None,
    }
}
