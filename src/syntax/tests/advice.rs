//! The help that goes with "expected this, found that".

use super::{AUTO, PAPER, body, helps, read};

#[test]
fn on_spelling() {
    for (expression, words) in [
        ("a «-1»", "put a space between them"),
        ("b.match { T «=>-»1 }", "put a space after `=>`"),
        ("1«e5»", "no exponent"),
        ("0«xff»", "decimal"),
        ("F(1.«)»", "digits on both sides"),
        ("«.»5", "digits on both sides"),
        ("_«y»", "starts with a letter"),
        ("a «*» b", "an operator is made of"),
    ] {
        helps(AUTO, &body(expression), words);
    }
    helps(AUTO, "let «_»x: N { Z }", "starts with a letter");
    helps(AUTO, "let my«-»name: N { Z }", "cannot contain `-`");
    helps(PAPER, "0«7»", "no leading zeros");
}

#[test]
fn on_cases() {
    for (cases, words) in [
        ("Z => «absurd»", "has no `=>`"),
        ("«.»Z => Z", "only a cocase"),
        ("Z => Z«;» S(n) => n", "separate the items with `,`"),
        ("Z => Z, «_» => Z", "no wildcard"),
        ("«0» => Z", "literal patterns"),
        ("S(S«(»n)) => n", "do not nest"),
        ("S(«0») => Z", "do not nest"),
        ("Z => S «n», S(n) => n", "arguments go in parentheses"),
        ("..absurd«,»", "comes last"),
    ] {
        helps(AUTO, &format!("def N.f: N {{ {cases} }}"), words);
    }
}

#[test]
fn on_declarations() {
    for (text, words) in [
        ("data L { Red «|» Green }", "separate the items with `,`"),
        ("let f(a: N«;» b: N): N { a }", "separate the items with `,`"),
        ("use \"a.pol\"«;»", "does not end with `;`"),
        ("#[a] «#»[b] let x: N { Z }", "in one list"),
        ("# «remark»\ndata N { }", "a comment starts with `//`"),
        ("def double(n: N)«:» N { }", "the type that it consumes"),
        ("def double«:» N { }", "the type that it consumes"),
        ("data List«<»a> { Nil }", "parameters go in parentheses"),
        ("data L «=» Red | Green", "members in braces"),
        ("let f(a«,» b: N): N { a }", "several can share one"),
        ("def N.f «{» }", "result type"),
        ("def N.f(m: N) «->» N { }", "result type"),
        ("codata S { .head «}»", "result type"),
    ] {
        helps(AUTO, text, words);
    }
}

#[test]
fn on_expressions() {
    for (expression, words) in [
        ("«match» x { }", "`x.match { … }`"),
        ("x «match» { }", "`x.match { … }`"),
        ("a + «\\»ap(x) => x", "needs parentheses"),
        ("\\ap(x) => (let y := «let» z := x; z; y)", "needs parentheses"),
        ("do { a; «}»", "no `;` after it"),
        ("do { x <- a «}»", "followed by `;`"),
        ("\\«(»x) => x", "names its destructor"),
        ("F(a)«(»b)", "`f.ap(…)`"),
        ("if «a» then b else c", "there is no `if`"),
        ("F(a «b»)", "arguments go in parentheses"),
    ] {
        helps(AUTO, &body(expression), words);
    }
}

#[test]
fn on_names() {
    helps(AUTO, "let «note»: N { Z }", "a keyword cannot be a name");
    helps(AUTO, "let f(«data»: N): N { Z }", "a keyword cannot be a name");
    helps(PAPER, "data «Type» { }", "a keyword cannot be a name");
    for text in ["data «nat» { }", "def N.«Add»: N { }", "codata S { Head«:» N }"] {
        helps(PAPER, text, "are upper case");
    }
}

#[test]
fn none_where_it_would_mislead() {
    for text in [
        &body("let y := a y"),
        &body("do { a b }"),
        "def N.f: N Z => Z }",
        "def N.f: N { absurd, }",
    ] {
        assert_eq!(read(AUTO, text).errors[0].help, None, "in {text}");
    }
}
