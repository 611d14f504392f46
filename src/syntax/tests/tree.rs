//! The shape and the spans of the typed tree.

use super::{AUTO, accepted, source};
use crate::source::Dialect::{self, Current, Paper};
use crate::syntax::*;

/// The expressions directly inside one.
fn children(expr: &Expr) -> Vec<&Expr> {
    fn arguments(call: &Call) -> impl Iterator<Item = &Expr> {
        items(&call.args).iter().map(|arg| &arg.value)
    }
    fn bodies(cases: &Cases) -> impl Iterator<Item = &Expr> {
        cases.items.iter().flat_map(|case| &case.body)
    }
    fn bound(binding: &Binding) -> Vec<&Expr> {
        binding.ty.iter().chain([&binding.value]).collect()
    }
    match &expr.kind {
        ExprKind::Call(call) => arguments(call).collect(),
        ExprKind::Method(it) => [&it.receiver].into_iter().chain(arguments(&it.call)).collect(),
        ExprKind::Match(it) => {
            let motive = it.motive.iter().map(|(_, ty)| ty);
            [&it.scrutinee].into_iter().chain(motive).chain(bodies(&it.cases)).collect()
        }
        ExprKind::Comatch(it) => bodies(&it.cases).collect(),
        ExprKind::Lambda(case) => case.body.iter().collect(),
        ExprKind::PaperLambda { body, .. } | ExprKind::Parens(body) => vec![body],
        ExprKind::Let { binding, body } => [bound(binding), vec![body]].concat(),
        ExprKind::Do { statements, last } => {
            let parts = statements.iter().flat_map(|statement| match statement {
                Statement::Let(binding) => bound(binding),
                Statement::Bind { value, .. } => vec![value],
            });
            parts.chain([&**last]).collect()
        }
        ExprKind::Annotated { value, ty } => vec![value, ty],
        ExprKind::Operators { first, rest } => {
            [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand)).collect()
        }
        ExprKind::Literal(_) | ExprKind::Infer | ExprKind::Hole => Vec::new(),
    }
}

/// The expression's text with square brackets around each expression inside it.
fn bracketed(expr: &Expr, text: &str) -> String {
    let (mut shown, mut at) = (String::new(), expr.span.start as usize);
    for child in children(expr) {
        shown += &format!("{}[{}]", &text[at..child.span.start as usize], bracketed(child, text));
        at = child.span.end as usize;
    }
    shown + &text[at..expr.span.end as usize]
}

#[track_caller]
fn groups(dialect: Dialect, expected: &str) {
    let text = format!(" {}\n", expected.replace(['[', ']'], ""));
    assert_eq!(bracketed(&parse_expr(&source(AUTO, &text), dialect).unwrap(), &text), expected);
}

#[test]
fn expressions_group() {
    for dialect in [Current, Paper] {
        groups(dialect, "[[F([a], [Type],)].g([?])].h");
        groups(dialect, "[a] -> [[b].f] -> [([[c] -> [d]])]");
        groups(dialect, "[a] : [[b] : [[c] -> [d]]]");
        groups(dialect, "[[[x].f].match l as y => [T([y])] { A(_, z) => [z], B absurd }].g");
    }
    groups(Current, "let x: [T] := [m::a]; [let y := [_]; [F(n := [x], [-1])]]");
    groups(Current, "do { x <- [a]; let y: [T] := [b]; let z := [c]; [d]; [e] }");
    groups(Current, "\\ap(x) => [[x] + [comatch l { .d => [x] }]]");
    groups(Paper, "[a] -> [\\x. [[x] -> [3]]]");
    groups(Paper, "[a] -> [[b] : [c]]");
}

#[test]
fn spans_leave_out_the_comments_around_them() {
    let member = "/// One.\n    // Plain.\n    .get(implicit a b: T): T";
    let decl = format!("/// Doc.\n#[x, y]\ncodata S {{\n    {member} // After.\n}}");
    let parsed = accepted(AUTO, &format!("// Before.\n{decl} // After.\n"));
    let text = |span| parsed.source.slice(span);
    let Decl { span, docs, attribute, keyword, form } = &parsed.decls[0];
    assert_eq!([*span, docs[0], *keyword].map(text), [&decl, "/// Doc.", "codata"]);
    assert_eq!(attribute.as_ref().map(|list| text(list.span)), Some("#[x, y]"));

    let Form::Type { polarity: Polarity::Codata, members, .. } = form else { panic!("{form:?}") };
    let Member { span, signature, .. } = &members.items[0];
    let param = &items(&signature.params)[0];
    let spans = [*span, signature.span, signature.name, param.ty.span, param.binders[1]];
    assert_eq!(spans.map(text), [member, ".get(implicit a b: T): T", "get", "T", "b"]);
    assert!(param.implicit);
}

#[test]
fn a_definition_has_its_parts() {
    let parsed = accepted(AUTO, "def (self: V(n)).f(n: N): T { Nil() => x, ..absurd }");
    let text = |span| parsed.source.slice(span);
    let form = &parsed.decls[0].form;
    let Form::Definition { polarity: Polarity::Data, signature, cases } = form else {
        panic!("{form:?}")
    };
    let receiver = signature.receiver.as_ref().unwrap();
    let spans = [receiver.span, receiver.binder.unwrap(), receiver.ty.span, signature.span];
    assert_eq!(spans.map(text), ["(self: V(n))", "self", "V(n)", "(self: V(n)).f(n: N): T"]);
    let spans = [cases.items[0].binders.as_ref().unwrap().span, cases.rest_absurd.unwrap()];
    assert_eq!(spans.map(text), ["()", "..absurd"]);
}
