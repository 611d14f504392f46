//! A broken declaration leaves the others parsed.

use super::{AUTO, CURRENT, PAPER, messages, read};
use crate::source::Dialect;
use crate::syntax::lex;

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
fn a_late_use_still_imports() {
    let parsed = read(AUTO, "data N { }\nuse \"a.pol\"");
    assert_eq!((parsed.errors.len(), &*parsed.uses[0].path), (1, "a.pol"));
}
