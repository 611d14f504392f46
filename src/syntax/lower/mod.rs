//! From the grammar's nodes to the typed tree: declarations here, expressions in `expr`.

mod expr;

use std::borrow::Cow;

use super::lexer::Lexer;
use super::literal;
use super::nodes::{Children, Kind, Node, Nodes};
use super::tree::*;
use crate::source::{Dialect, Span};

/// Why a text gives no tree.
#[derive(Clone, Copy, Debug)]
pub enum Rejected {
    /// A syntax error, which is yet to be found and explained.
    Syntax,
    TooDeep(Span),
    LargeNumeral(Span),
}

type Lowered<T> = Result<T, Rejected>;

/// What stands at the top level of a file.
pub enum Item {
    Use(Use),
    Decl(Decl),
    Main(Expr),
}

/// Parses a stretch of `text` that holds whole items.
pub fn items(text: &str, span: Span, dialect: Dialect) -> Lowered<Vec<Item>> {
    enclosed(text, span, ["", ""], dialect)
}

/// Parses a stretch of `text` as if some other text stood before and after it.
pub fn enclosed(
    text: &str,
    span: Span,
    [before, after]: [&str; 2],
    dialect: Dialect,
) -> Lowered<Vec<Item>> {
    let whole = match (before, &text[span.range()], after) {
        ("", own, "") => Cow::Borrowed(own),
        (_, own, _) => [before, own, after].concat().into(),
    };
    let nodes = Nodes::parse(&whole, span.start as i32 - before.len() as i32, dialect);
    let nodes = nodes.ok_or(Rejected::Syntax)?;
    let lowerer = Lowerer { text, dialect };
    each(nodes.top_level(), |node| lowerer.item(node))
}

/// Parses a sequence of tokens, each given by its spelling and by the span that it has in `text`.
pub fn mended(text: &str, tokens: &[(&str, Span)], dialect: Dialect) -> Lowered<Vec<Item>> {
    let (mut lines, mut starts) = (String::new(), Vec::new());
    for (spelling, _) in tokens {
        starts.push(lines.len() as u32);
        lines.extend([spelling, "\n"]);
    }
    let mut nodes = Nodes::parse(&lines, 0, dialect).ok_or(Rejected::Syntax)?;
    let last_before = |offset: u32| {
        let index = starts.partition_point(|&start| start < offset).saturating_sub(1);
        tokens.get(index).map(|&(_, span)| span).unwrap_or_default()
    };
    nodes.relocate(|span| last_before(span.start + 1).to(last_before(span.end)));
    let lowerer = Lowerer { text, dialect };
    each(nodes.top_level(), |node| lowerer.item(node))
}

/// Parses all of `text` as one expression.
pub fn expression(text: &str, dialect: Dialect) -> Lowered<Expr> {
    // The grammars have one start symbol, so the text is given a place where an expression ends
    // the file.
    let before = match dialect {
        Dialect::Current => "extern x: ",
        Dialect::Paper => "",
    };
    let nodes = Nodes::parse(&format!("{before}{text}"), -(before.len() as i32), dialect);
    let nodes = nodes.ok_or(Rejected::Syntax)?;
    let mut top = nodes.top_level();
    let node = match (top.next(), top.next()) {
        (Some(only), None) if only.kind == Kind::Extern => only.children().last(),
        (only, None) => only,
        _ => None,
    };
    Lowerer { text, dialect }.expr(node.ok_or(Rejected::Syntax)?, 0)
}

/// The next child, which the grammar guarantees.
fn take<'a>(children: &mut Children<'a>) -> Lowered<Node<'a>> {
    children.next().ok_or(Rejected::Syntax)
}

/// Lowers the nodes into a vector with no room to spare, since most lists are very short.
fn each<'a, T>(
    nodes: impl Iterator<Item = Node<'a>> + Clone,
    mut lower: impl FnMut(Node<'a>) -> Lowered<T>,
) -> Lowered<Vec<T>> {
    let mut items = Vec::with_capacity(nodes.clone().count());
    for node in nodes {
        items.push(lower(node)?);
    }
    Ok(items)
}

/// Lowers the list in parentheses that comes next, if there is one.
fn parenthesized<'a, T>(
    children: &mut Children<'a>,
    lower: impl FnMut(Node<'a>) -> Lowered<T>,
) -> Lowered<Option<List<T>>> {
    let Some(open) = children.eat(Kind::Open) else { return Ok(None) };
    let items = each(children.clone().take_while(|node| node.kind != Kind::Close), lower)?;
    let close = children.nth(items.len()).ok_or(Rejected::Syntax)?;
    Ok(Some(List { span: open.span.to(close.span), items }))
}

fn docs(children: &mut Children) -> Vec<Span> {
    std::iter::from_fn(|| children.eat(Kind::Doc)).map(|doc| doc.span).collect()
}

struct Lowerer<'a> {
    text: &'a str,
    dialect: Dialect,
}

impl Lowerer<'_> {
    fn item(&self, node: Node) -> Lowered<Item> {
        let mut children = node.children();
        if node.kind == Kind::Use {
            let path = literal::unquote(&self.text[take(&mut children)?.span.range()]);
            let path = path.map_err(|_| Rejected::Syntax)?;
            return Ok(Item::Use(Use { span: node.span, path }));
        }
        let docs = docs(&mut children);
        let attribute = children.eat(Kind::Attribute).map(|attribute| List {
            span: attribute.span,
            items: attribute.children().map(|name| name.span).collect(),
        });
        let Some(keyword) = children.eat(Kind::Keyword) else {
            return Ok(Item::Main(self.expr(node, 0)?));
        };
        let form = self.form(node.kind, children)?;
        Ok(Item::Decl(Decl { span: node.span, docs, attribute, keyword: keyword.span, form }))
    }

    fn form(&self, kind: Kind, mut children: Children) -> Lowered<Form> {
        let children = &mut children;
        let polarity = match kind {
            Kind::Data | Kind::Def => Polarity::Data,
            _ => Polarity::Codata,
        };
        Ok(match kind {
            Kind::Data | Kind::Codata => {
                let signature = self.signature(children)?;
                let braces = take(children)?;
                let items = each(braces.children(), |member| self.member(member))?;
                Form::Type { polarity, signature, members: List { span: braces.span, items } }
            }
            Kind::Def | Kind::Codef => {
                let signature = self.signature(children)?;
                Form::Definition { polarity, signature, cases: self.cases(take(children)?, 0)? }
            }
            Kind::LetDeclaration => {
                let signature = self.signature(children)?;
                let braces = take(children)?;
                let body = self.expr(take(&mut braces.children())?, 0)?;
                Form::Let { signature, body }
            }
            Kind::Extern => Form::Extern { signature: self.signature(children)? },
            Kind::Infix => Form::Infix {
                pattern: self.expr(take(children)?, 0)?,
                target: self.call(&mut take(children)?.children(), 0)?,
            },
            _ => Form::Note { name: take(children)?.span },
        })
    }

    fn member(&self, node: Node) -> Lowered<Member> {
        let mut children = node.children();
        let docs = docs(&mut children);
        let mut signature = self.signature(&mut children)?;
        // A destructor's leading dot has no node.
        signature.span.start = match docs.last() {
            None => node.span.start,
            Some(doc) => {
                let rest = Span::new(doc.end, node.span.end);
                let mut tokens = Lexer::within(self.text, rest, self.dialect);
                tokens.find(|token| !token.is_comment()).map_or(doc.end, |token| token.span.start)
            }
        };
        Ok(Member { span: node.span, docs, signature })
    }

    fn signature(&self, children: &mut Children) -> Lowered<Signature> {
        let receiver = children.eat(Kind::Receiver).map(|node| self.receiver(node)).transpose()?;
        let name = take(children)?.span;
        let params = match children.eat(Kind::Parameters) {
            Some(list) => parenthesized(&mut list.children(), |param| self.param(param))?,
            None => None,
        };
        let result = match children.peek() {
            Some(next) if next.kind != Kind::Braces => Some(self.expr(take(children)?, 0)?),
            _ => None,
        };
        let first = receiver.as_ref().map_or(name, |receiver| receiver.span);
        let last = result.as_ref().map(|ty| ty.span).or(params.as_ref().map(|list| list.span));
        Ok(Signature { span: first.to(last.unwrap_or(name)), receiver, name, params, result })
    }

    fn receiver(&self, node: Node) -> Lowered<Box<Receiver>> {
        let mut children = node.children();
        let binder = children.eat(Kind::Open).and_then(|_| children.next()).map(|name| name.span);
        let ty = self.expr(take(&mut children)?, 0)?;
        Ok(Box::new(Receiver { span: node.span, binder, ty }))
    }

    fn param(&self, node: Node) -> Lowered<Param> {
        let mut children = node.children();
        let implicit = children.eat(Kind::Implicit).is_some();
        let count = children.clone().count().saturating_sub(1);
        let mut binders = Vec::with_capacity(count);
        binders.extend(children.by_ref().take(count).map(|binder| binder.span));
        Ok(Param { implicit, binders, ty: self.expr(take(&mut children)?, 0)? })
    }
}
