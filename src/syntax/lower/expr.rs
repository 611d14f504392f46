//! Expressions. `depth` counts the levels around a node, as the later passes will meet them: flat
//! lists of operands and statements become nested calls there, so each item is a level.

use super::{Lowered, Lowerer, Rejected, each, parenthesized, take};
use crate::source::{Dialect, MAX_NESTING, deep};
use crate::syntax::literal;
use crate::syntax::nodes::{Children, Kind, Node};
use crate::syntax::tree::*;

impl Lowerer<'_> {
    pub(super) fn expr(&self, node: Node, depth: u32) -> Lowered<Expr> {
        if depth > MAX_NESTING {
            return Err(Rejected::TooDeep(node.span));
        }
        let kind = match node.kind {
            Kind::Name | Kind::QualifiedName | Kind::Universe => {
                ExprKind::Call(Call { name: node.span, args: None })
            }
            _ => deep(|| self.expr_kind(node, depth + 1))?,
        };
        Ok(Expr { span: node.span, kind })
    }

    fn expr_kind(&self, node: Node, depth: u32) -> Lowered<ExprKind> {
        let children = &mut node.children();
        let text = || &self.text[node.span.range()];
        Ok(match node.kind {
            Kind::Call => ExprKind::Call(self.call(children, depth)?),
            Kind::Method => ExprKind::Method(Box::new(Method {
                receiver: self.expr(take(children)?, depth)?,
                call: self.call(children, depth)?,
            })),
            Kind::Match => ExprKind::Match(Box::new(self.local_match(children, depth)?)),
            Kind::Comatch => ExprKind::Comatch(Box::new(Comatch {
                label: children.eat(Kind::Name).map(|label| label.span),
                cases: self.cases(take(children)?, depth)?,
            })),
            Kind::Lambda if self.dialect == Dialect::Paper => ExprKind::PaperLambda {
                binder: take(children)?.span,
                body: self.boxed(children, depth)?,
            },
            Kind::Lambda => ExprKind::Lambda(Box::new(self.case(take(children)?, depth)?)),
            Kind::Let => ExprKind::Let {
                binding: Box::new(self.binding(children, 1, depth)?),
                body: self.boxed(children, depth)?,
            },
            Kind::Do => self.do_block(children, depth)?,
            Kind::Annotated => ExprKind::Annotated {
                value: self.boxed(children, depth)?,
                ty: self.boxed(children, depth)?,
            },
            Kind::Operation => self.operators(node.children(), depth)?,
            Kind::Parens => {
                children.eat(Kind::Open);
                ExprKind::Parens(self.boxed(children, depth)?)
            }
            Kind::Literal => {
                ExprKind::Literal(literal::value(text()).map_err(|_| Rejected::Syntax)?)
            }
            Kind::Numeral => match text().parse() {
                Ok(value @ ..=MAX_NESTING) => ExprKind::Literal(Literal::Numeral(value)),
                _ => return Err(Rejected::LargeNumeral(node.span)),
            },
            Kind::Wildcard => ExprKind::Infer,
            Kind::Hole => ExprKind::Hole,
            _ => return Err(Rejected::Syntax),
        })
    }

    fn boxed(&self, children: &mut Children, depth: u32) -> Lowered<Box<Expr>> {
        Ok(Box::new(self.expr(take(children)?, depth)?))
    }

    pub(super) fn call(&self, children: &mut Children, depth: u32) -> Lowered<Call> {
        let name = take(children)?.span;
        let args = parenthesized(children, |node| {
            if node.kind != Kind::NamedArgument {
                return Ok(Arg { name: None, value: self.expr(node, depth)? });
            }
            let parts = &mut node.children();
            Ok(Arg { name: Some(take(parts)?.span), value: self.expr(take(parts)?, depth)? })
        })?;
        Ok(Call { name, args })
    }

    fn local_match(&self, children: &mut Children, depth: u32) -> Lowered<Match> {
        let scrutinee = self.expr(take(children)?, depth)?;
        let keyword = take(children)?.span;
        let label = children.eat(Kind::Name).map(|label| label.span);
        let motive = match children.eat(Kind::Motive).map(Node::children).as_mut() {
            Some(parts) => Some((take(parts)?.span, self.expr(take(parts)?, depth)?)),
            None => None,
        };
        Ok(Match { scrutinee, keyword, label, motive, cases: self.cases(take(children)?, depth)? })
    }

    pub(super) fn cases(&self, node: Node, depth: u32) -> Lowered<Cases> {
        let cases = node.children().filter(|child| child.kind != Kind::RestAbsurd);
        let items = each(cases, |case| self.case(case, depth))?;
        let rest_absurd = node.children().nth(items.len()).map(|rest| rest.span);
        Ok(Cases { span: node.span, items, rest_absurd })
    }

    fn case(&self, node: Node, depth: u32) -> Lowered<Case> {
        let children = &mut node.children();
        Ok(Case {
            span: node.span,
            name: take(children)?.span,
            binders: parenthesized(children, |binder| Ok(binder.span))?,
            body: children.next().map(|body| self.expr(body, depth)).transpose()?,
        })
    }

    /// Lowers `let binder: type := value`, which has `after` more children after it.
    fn binding(&self, children: &mut Children, after: usize, depth: u32) -> Lowered<Binding> {
        children.eat(Kind::Keyword);
        let binder = take(children)?.span;
        let has_type = children.clone().count() > after + 1;
        let ty = if has_type { Some(self.expr(take(children)?, depth)?) } else { None };
        Ok(Binding { binder, ty, value: self.expr(take(children)?, depth)? })
    }

    fn do_block(&self, children: &mut Children, mut depth: u32) -> Lowered<ExprKind> {
        let count = children.clone().count().saturating_sub(1);
        let mut statements = Vec::with_capacity(count);
        for node in children.by_ref().take(count) {
            let parts = &mut node.children();
            statements.push(match node.kind {
                Kind::LetStatement => Statement::Let(self.binding(parts, 0, depth)?),
                Kind::BindStatement => Statement::Bind {
                    binder: Some(take(parts)?.span),
                    value: self.expr(take(parts)?, depth)?,
                },
                _ => Statement::Bind { binder: None, value: self.expr(node, depth)? },
            });
            depth += 1;
        }
        Ok(ExprKind::Do { statements, last: self.boxed(children, depth)? })
    }

    fn operators(&self, mut children: Children, mut depth: u32) -> Lowered<ExprKind> {
        let first = self.boxed(&mut children, depth)?;
        let mut rest = Vec::with_capacity(1);
        while let Some(operator) = children.next() {
            // The paper dialect's arrows nest to the right.
            if let Some(nested) = children.eat(Kind::Operation) {
                children = nested.children();
            }
            rest.push((operator.span, self.expr(take(&mut children)?, depth)?));
            depth += 1;
        }
        Ok(ExprKind::Operators { first, rest })
    }
}
