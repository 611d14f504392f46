//! A broken declaration leaves the others parsed.

use super::{AUTO, CURRENT, PAPER, messages, read};
use crate::source::Dialect;
use crate::syntax::{Form, lex};

/// Between any two good declarations, `broken` gets one error and is all that is left out.
#[track_caller]
fn is_confined(dialect: Option<Dialect>, broken: &str) {
    let good: &[&str] = match dialect {
        PAPER => &["data A { X }", "-- | Doc.\n@hidden\ndef A.f: A { X => X }"],
        _ => &["data A { X }", "/// Doc.\n#[a]\ncodef B: C { }", "let a: A { X }", "note n"],
    };
    for before in good {
        for after in good {
            let text = format!("{before}\n{broken}\n{after}\n");
            let parsed = read(dialect, &text);
            let slice = |span| parsed.source.slice(span);
            let decls: Vec<_> = parsed.decls.iter().map(|decl| slice(decl.span)).collect();
            assert_eq!(decls, [*before, *after], "in {text}");
            assert_eq!(parsed.broken.iter().copied().map(slice).collect::<Vec<_>>(), [broken]);
            assert_eq!(parsed.errors.len(), 1, "{:?} in {text}", messages(&parsed));
        }
    }
}

#[test]
fn a_declaration_with_a_slip() {
    for broken in [
        "data N { Z S }",
        "data N { Z, S(n: N }",
        "data N { Z, S n: N) }",
        "data N { Z, S(data: N) }",
        "def N.f: N {\n    Z => Z },\n    S(n) => n,\n}",
        "def N.f: N\n    Z => Z,\n    S(n) => n,\n}",
        "def N.f: N {\n    Z => x.match\n        A => B,\n    },\n    S(n) => n,\n}",
        "dta N { Z }",
        "data N { $ }",
    ] {
        is_confined(CURRENT, broken);
        is_confined(PAPER, broken);
    }
    is_confined(CURRENT, "let s: S { \"a\\q\" }");
    is_confined(CURRENT, "let s: S { \"open }");
}

#[test]
fn a_declaration_that_is_still_being_typed() {
    for whole in [
        "def (self: V(n)).f(n: N, m: N): N {\n    Nil => m.match { Z => \\ap(x) => x },\n}",
        "let twice(n: N): N {\n    let m: N := n;\n    do { x <- F(a := m); x + x }\n}",
        "codata S(a: Type) {\n    S(a).head(a: Type): a,\n}",
    ] {
        let tokens = lex(whole, Dialect::Current);
        for token in &tokens[..tokens.len() - 1] {
            is_confined(CURRENT, &whole[..token.span.end as usize]);
        }
    }
}

/// The one declaration that mending reads, with its last case's body if it has one.
#[track_caller]
fn mended(dialect: Option<Dialect>, text: &str) -> String {
    let parsed = read(dialect, text).mended();
    assert_eq!(parsed.decls.len(), 1, "{text}");
    let decl = &parsed.decls[0];
    let part = match &decl.form {
        Form::Definition { cases, .. } => cases.items.last().map(|case| case.span),
        Form::Type { members, .. } => members.items.last().map(|member| member.span),
        Form::Let { body, .. } => Some(body.span),
        _ => None,
    };
    parsed.source.slice(part.unwrap_or(decl.span)).to_owned()
}

#[test]
fn every_start_of_a_declaration_can_be_mended() {
    for (dialect, whole) in [
        (
            CURRENT,
            "def (self: V(n)).f(n m: N): N { Nil => m.match as k => N { Z => \\ap(x) => x } }",
        ),
        (CURRENT, "let f(n: N): N { let m: N := n; do { x <- F(a := m); let y := a::b; x + x } }"),
        (CURRENT, "/// Doc.\n#[a, b]\ncodata S(implicit a: Type) { /// Doc.\n S(a).head: a }"),
        (CURRENT, "codef C: S { .head => comatch L { .tail absurd } }"),
        (CURRENT, "infix _ + _ := F(_, _)"),
        (PAPER, "@hidden def N.f(t: Type): t -> t { Z => \\x. x.match { A => 2, ..absurd } }"),
        (CURRENT, "extern e: comatch { } -> a.match as x => F(x).g -> T { }"),
        (PAPER, "data V(n: N) { Nil: V(Z) }"),
    ] {
        for token in read(dialect, whole).tokens().all {
            let start = &whole[..token.span.end as usize];
            let parsed = read(dialect, start).mended();
            let spans = Vec::from_iter(parsed.decls.iter().map(|decl| decl.span.range()));
            assert_eq!(spans, Vec::from_iter(Some(0..start.len())), "in {start}");
        }
    }
}

#[test]
fn mending_reads_on_after_an_error() {
    assert_eq!(mended(CURRENT, "def N.f: N { Z => x., S(n) => n }"), "S(n) => n");
    assert_eq!(mended(CURRENT, "def N.f: N { Z => , S(n) => n }"), "S(n) => n");
    assert_eq!(mended(CURRENT, "def N.f: N { Z => F(a\n S(n) => n }"), "S(n) => n");
    assert_eq!(mended(CURRENT, "def N.f: N { Z => $ Z, S(n) => n.g( }"), "S(n) => n.g(");
    assert_eq!(mended(CURRENT, "def N.f: N\n Z => Z,\n S(n) => n,\n}"), "S(n) => n");
    assert_eq!(mended(PAPER, "data N { Z S(n: N) }"), "S(n: N)");
}

#[test]
fn each_broken_declaration_is_reported_in_order() {
    let text = "use \"a\"\nuse b\ndata A { X Y }\ndata B { }\nlet c: B { F( }\nnote d";
    let parsed = read(AUTO, text);
    let line = |offset| parsed.source.position(offset).line;
    let lines: Vec<_> = parsed.errors.iter().map(|e| line(e.labels[0].span.start)).collect();
    assert_eq!(lines, [2, 3, 5]);
    assert_eq!((parsed.uses.len(), parsed.decls.len()), (1, 2));
}

#[test]
fn the_main_expression_outlives_a_broken_declaration() {
    let parsed = read(AUTO, "-- Paper.\ndata N { Z S }\nS(Z)");
    assert_eq!(parsed.errors.len(), 1);
    assert_eq!(parsed.main.as_ref().map(|main| parsed.source.slice(main.span)), Some("S(Z)"));
}

#[test]
fn each_merge_conflict_is_one_error() {
    let conflict =
        |ours, theirs| format!("<<<<<<< HEAD\n{ours}\n=======\n{theirs}\n>>>>>>> topic\n");
    let cases = conflict("    A => B,", "    A => A,");
    let decls = conflict("data X { }\ndata Y { }", "def T.g: T {\n    A => A,");
    let text =
        format!("data T {{ A }}\ndef T.f: T {{\n{cases}{cases}}}\n{decls}}}\ndata Last {{ }}\n");
    for dialect in [CURRENT, PAPER] {
        let parsed = read(dialect, &text);
        let lines = parsed.errors.iter().map(|it| parsed.source.line(it.labels[0].span.start));
        assert_eq!(Vec::from_iter(lines), [3, 8, 14]);
        let decls = parsed.decls.iter().map(|decl| parsed.source.slice(decl.span));
        assert_eq!(Vec::from_iter(decls), ["data T { A }", "data Last { }"]);
    }
    let quoted = format!("let s: S {{ \"\n{cases}\" }}\ndata Slip {{ A B }}");
    assert_eq!(messages(&read(CURRENT, &quoted)), ["expected `,` between these two items"]);
}

#[test]
fn a_late_use_still_imports() {
    let parsed = read(AUTO, "data N { }\nuse \"a.pol\"");
    assert_eq!((parsed.errors.len(), &*parsed.uses[0].path), (1, "a.pol"));
}
