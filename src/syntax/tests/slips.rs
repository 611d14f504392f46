//! The mistakes that have a message of their own.

use super::{AUTO, CURRENT, PAPER, body, fails, helps, marked, source, unmarked};
use crate::source::Dialect;
use crate::syntax::parse_expr;

#[test]
fn a_missing_comma_is_shown_where_it_belongs() {
    for text in [
        "def L.f: L {\n    Red => Green«»\n    ‹Green› => Red,\n}",
        "def L.f: L { Red => Green«» ‹Green› => Red }",
        "def N.f: N {\n    Z => S(Z)«» // one\n    ‹S›(n) => n,\n}",
        "def N.f: N {\n    Z absurd«»\n    ‹S›(n) => n,\n}",
        "def N.f: N {\n    Z => b.match { T => Z }«»\n    ‹S›(n) => n,\n}",
        "codef R: L {\n    .next => G«»\n    ‹.›stop => T,\n}",
        "codef R: L { .next => G.next«» ‹.›ap(_, _, x) absurd }",
        "codata S {\n    .head: N«»\n    ‹.›get(a b: N): N,\n}",
        "codata S(a: Type) {\n    S(a).head(a: Type): a«»\n    ‹S›(a).tail(a: Type): a,\n}",
        "data L { Red«» ‹Green› }",
        "data L {\n    Red«»\n    ‹/// Go.›\n    Green,\n}",
        "let f(a: N«» ‹b›: N): N { a }",
        "let x: N { F(G(a)«» ‹b›) }",
        "codef R: L {\n    next => G«»\n    ‹stop› => T,\n}",
    ] {
        fails(AUTO, text, "expected `,` between these two items");
    }
}

#[test]
fn a_missing_dot() {
    let cocase = "expected `.` before the name of a cocase";
    let error = fails(AUTO, "codata L { .next: L }\ncodef R: L { «next» => R }", cocase);
    assert!(error.help.is_some_and(|help| help.starts_with("write `.next`")));
    fails(AUTO, "codef R: L { .next => R, «ap»(x) => x }", cocase);
    fails(AUTO, &body("comatch { «ap»(x) => x }"), cocase);

    let destructor = "expected `.` before the name of a destructor with no receiver";
    fails(CURRENT, "codata S { «head»: N }", destructor);
    fails(CURRENT, "codata S {\n    /// One.\n    «get»(n: N): N,\n}", destructor);
}

#[test]
fn an_unclosed_bracket_is_shown_where_it_opened() {
    for (text, message) in [
        ("let x: N { S‹(›S(Z) «}»", "unclosed `(`: expected `)`, found `}`"),
        ("let x: N { S‹(›Z«]» }", "unclosed `(`: expected `)`, found `]`"),
        ("data N‹(›a: Type «{» Z }", "unclosed `(`: expected `)`, found `{`"),
        ("let x: N { let y := S‹(›Z«;» y }", "unclosed `(`: expected `)`, found `;`"),
        ("def N.f: N { Z => S‹(›S(Z), S(n) «=>» n }", "unclosed `(`: expected `)`, found `=>`"),
        ("let x: N { F(x.match ‹{› A => b«)» }", "unclosed `{`: expected `}`, found `)`"),
        ("#‹[›a\n«let» x: N { Z }", "unclosed `[`: expected `]`, found the keyword `let`"),
        ("data N ‹{› Z«»\n", "unclosed `{`: expected `}`, found the end of the file"),
        ("data N ‹{› Z,«»\ndata B { }", "unclosed `{`: expected `}`, found the next declaration"),
        ("def N.f: N ‹{› Z =>«»", "expected an expression, found the end of the file"),
    ] {
        let error = fails(AUTO, text, message);
        assert!(error.labels[1].text.ends_with("is not closed"));
    }
}

#[test]
fn what_follows_an_unclosed_parenthesis_is_not_blamed() {
    for (text, message) in [
        ("data N { S‹(›n: N,\n«/// Zero.»\nZ }", "expected a name or `)`, found a doc comment"),
        ("data N { S‹(›n: N, P«(»n: N) }", "expected a name or `:`, found `(`"),
        ("def V‹(›n.f(a «b»: N): N { }", "expected `,` or `)`, found `b`"),
    ] {
        fails(AUTO, text, message);
    }
    fails(AUTO, "data N\n«/// Zero.»\nZ }", "expected `(` or `{`, found a doc comment");
}

#[test]
fn indentation_tells_which_brace_is_unclosed() {
    let text = "def N.f: N {\n    Z => x.match ‹{›\n        A => B,\n    S(n) => n,\n}«»";
    fails(AUTO, text, "unclosed `{`: expected `}`, found the end of the file");
}

#[test]
fn a_bracket_that_is_closed_later_is_not_blamed() {
    fails(AUTO, &body("F(a «=>» b)"), "expected `,` or `)`, found `=>`");
    fails(AUTO, &body("F(a«}»)"), "expected `,` or `)`, found `}`");
}

#[test]
fn a_bracket_too_many() {
    fails(AUTO, &body("S(Z)«)»"), "this `)` closes nothing");
    fails(AUTO, "let x: N { Z ‹}›«}»", "this `}` closes nothing");
    let text = "def N.f: N {\n    Z => Z ‹}›«,»\n    S(n) => n,\n}";
    fails(AUTO, text, "expected a declaration, found `,`");
}

#[test]
fn a_misplaced_doc_comment() {
    let misplaced = "a doc comment cannot stand here";
    fails(AUTO, "def N.f: N {\n    «/// Zero.»\n    Z => Z,\n}", misplaced);
    fails(AUTO, "def N.f: N {\n    Z => Z,\n    «////////»\n    S => Z,\n}", misplaced);
    fails(AUTO, "let f(\n    «/// Count.»\n    n: N,\n): N { n }", misplaced);
    fails(AUTO, "data N {\n    Z «/// Zero.»\n}", misplaced);
    helps(AUTO, "def N.f: N {\n    «-- | Zero.»\n    Z => Z,\n}", "starts with just `--`");
    helps(AUTO, "#[a]\n«/// Late.»\nlet x: N { Z }", "before the attribute");

    let idle = "this doc comment has nothing to document";
    fails(AUTO, "data N {\n    Z, «/// Zero.»\n}", idle);
    fails(AUTO, "data N { Z }\n«/// The end.»\n", idle);
    fails(AUTO, "«/// A module.»\nuse \"a.pol\"", idle);
    fails(AUTO, "data N { Z }\n«-- | The result.»\nZ", idle);
}

#[test]
fn a_bad_escape() {
    for literal in [r#""a«\q»b""#, r#""ä\\«\é»""#, r"'«\0»'", "\"a«\\\n»b\""] {
        fails(AUTO, &body(literal), "unknown escape");
    }
    for escape in [r"«\u{110000}»", r"«\u{d800}»", r"«\u{}»", r"«\u{0000041}»", r"«\u»0041"]
    {
        fails(AUTO, &body(&format!("\"{escape}\"")), "invalid Unicode escape");
    }
    fails(AUTO, r#"use "lib«\l»ist.pol""#, "unknown escape");
}

#[test]
fn a_malformed_literal() {
    fails(AUTO, &body("«9223372036854775808»"), "this integer does not fit in 64 bits");
    for literal in ["«''»", "«'ab'»"] {
        fails(AUTO, &body(literal), "expected exactly one character between single quotes");
    }
    fails(AUTO, &body("«'»a"), "this character has no closing `'`");
    fails(AUTO, &body("«\"»abc"), "this string has no closing `\"`");
}

#[test]
fn a_string_that_runs_into_the_next() {
    let message = "this string has no closing `\"` on its line";
    fails(AUTO, "let x: S { «\"»abc }\nlet y: S { ‹\"›d\" }", message);
    fails(AUTO, "use «\"»a.pol\nuse ‹\"›b.pol\"\n", message);
    fails(AUTO, &body("\"two\nlines\" «x»"), "expected `}`, found `x`");
}

#[test]
fn a_character_that_starts_no_token() {
    fails(AUTO, &body("a«\u{200b}»b"), "the character U+200B cannot stand here");
    fails(AUTO, &body("«\0»"), "the character U+0000 cannot stand here");
    fails(AUTO, "«\u{feff}»data N { }", "the character U+FEFF cannot stand here");
    fails(AUTO, "let «名»: N { a }", "the character `名` U+540D cannot stand here");
    fails(AUTO, &body("«$»"), "expected an expression, found `$`");
    fails(AUTO, "«/»* note */\ndata N { }", "there are no block comments");
    helps(AUTO, &body("«“»a”"), "plain quotes");
    helps(AUTO, &body("cafe«\u{301}»"), "as one character");
    helps(PAPER, "data «Ñ» { }", "without accents");
}

#[test]
fn a_word_that_starts_no_declaration() {
    for dialect in [AUTO, CURRENT, PAPER] {
        helps(dialect, "«dta» N { Z }", "did you mean `data`?");
        helps(dialect, "«Nat» { Z }", "a declaration starts with");
        helps(dialect, "«Eq»(x y: N) { }\ndata N { }", "a declaration starts with");
    }
    helps(AUTO, "/// Two.\n«codfe» N: T { }", "did you mean `codef`?");
    helps(AUTO, "«import» \"a.pol\"", "`note`, `use`");
    helps(AUTO, "«fn» f(x: N): N { x }", "`codef`, `let`");
}

#[test]
fn an_equals_sign() {
    fails(AUTO, "let x: N «=» Z", "expected `{`, found `=`");
    fails(AUTO, "infix _ + _ «=» Add(_, _)", "expected `:=`, found `=`");
    fails(AUTO, &body("let y: N «=» Z; y"), "expected `:=`, found `=`");
    let text = "infix _ = _ := Eq(_, _)\nlet x: a = b«»";
    fails(AUTO, text, "expected `{`, found the end of the file");
}

#[test]
fn a_merge_conflict() {
    let text = "def N.f: N {\n    Z => a\n«<<<<<<<» ours\n    , S => b\n=======\n>>>>>>> theirs\n}";
    for dialect in [CURRENT, PAPER] {
        fails(dialect, text, "this line marks an unresolved merge conflict");
    }
}

#[test]
fn items_out_of_order() {
    let text = "data N { }\n«use \"a.pol\"»";
    fails(AUTO, text, "`use` must come before all declarations");
    fails(AUTO, "«S»(Z)\ndata N { }", "expected a declaration, found an expression");
    fails(AUTO, "data N { }\nS(Z)\n«S»(Z)", "expected the end of the file, found `S`");
}

#[test]
fn otherwise_the_message_lists_what_could_stand_there() {
    for (text, message) in [
        ("def L.f: L { Red «->» Green }", "expected `(`, `=>` or `absurd`, found `->`"),
        ("def L.f: L { Red => «,» }", "expected an expression, found `,`"),
        ("def L.f: L { Red => Red,«,» }", "expected a name or `}`, found `,`"),
        ("data «{» Z }", "expected a name, found `{`"),
        ("use «a»", "expected a path in double quotes, found `a`"),
        ("let x: N { let y := a «in» y }", "expected `;`, found `in`"),
        ("let x: N { do { a\n«b» } }", "expected `;` or `}`, found `b`"),
        ("let x: N { a.«\"b\"» }", "expected a name, found a string"),
        ("infix _ «:=» F(_, _)", "expected an operator, found `:=`"),
    ] {
        fails(CURRENT, text, message);
    }
}

#[test]
fn the_place_is_exact_in_a_long_declaration() {
    for count in (0..60).chain([1000, 5000]) {
        let cases = "    A(x) => F(x, y),\n".repeat(count);
        let text = format!("def N.f: N {{\n{cases}    B => «)»,\n{cases}}}");
        fails(AUTO, &text, "this `)` closes nothing");
    }
}

#[test]
fn errors_in_a_lone_expression() {
    for (text, message) in [
        ("«»", "expected an expression, found the end of the expression"),
        ("S‹(›Z«»", "unclosed `(`: expected `)`, found the end of the expression"),
        ("S(Z)«)»", "this `)` closes nothing"),
        ("Z «data» N { }", "expected the end of the expression, found the keyword `data`"),
        ("«data» N { }", "expected an expression, found the keyword `data`"),
    ] {
        for dialect in [Dialect::Current, Dialect::Paper] {
            let errors = parse_expr(&source(AUTO, &unmarked(text)), dialect).unwrap_err();
            assert_eq!((&*marked(&errors[0]), &*errors[0].message), (text, message));
        }
    }
}
