use super::{AUTO, CURRENT, PAPER, accepted, body, fails, messages, read, source};
use crate::source::{Code, Dialect, MAX_NESTING};
use crate::syntax::parse_expr;

const LIMIT: usize = MAX_NESTING as usize;

/// What stands before and after the innermost expression, for each way to nest.
const CURRENT_LEVELS: [(&str, &str); 8] = [
    ("S(", ")"),
    ("(", ")"),
    ("", ".f"),
    ("a + ", ""),
    ("a : ", ""),
    ("\\f => ", ""),
    ("let x := y; ", ""),
    ("x.match { A => ", " }"),
];
const PAPER_LEVELS: [(&str, &str); 3] = [("S(", ")"), ("a -> ", ""), ("\\x. ", "")];

fn nested(depth: usize) -> impl Iterator<Item = (Option<Dialect>, String)> {
    let nest = move |(open, close): (&str, &str)| {
        format!("{}z{}", open.repeat(depth), close.repeat(depth))
    };
    let statements = body(&format!("do {{ {} }}", nest(("a; ", ""))));
    let current = CURRENT_LEVELS.map(|level| body(&nest(level))).into_iter().chain([statements]);
    current.map(|text| (CURRENT, text)).chain(PAPER_LEVELS.map(|level| (PAPER, nest(level))))
}

#[track_caller]
fn is_too_deep(dialect: Option<Dialect>, text: &str) {
    let parsed = read(dialect, text);
    let message = "this nests deeper than the limit of 50000 levels";
    assert_eq!(messages(&parsed), [message], "in {text:.60}");
    assert_eq!(parsed.errors[0].code, Code::Limit);
}

#[test]
fn nesting_up_to_the_limit_is_parsed_and_dropped() {
    for (dialect, text) in nested(LIMIT - 1) {
        accepted(dialect, &text);
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    for (dialect, text) in nested(LIMIT + 1).chain(nested(2 * LIMIT)) {
        is_too_deep(dialect, &text);
    }
    is_too_deep(AUTO, &body(&"(".repeat(20 * LIMIT)));
    let errors = parse_expr(&source(AUTO, &"S(".repeat(2 * LIMIT)), Dialect::Current).unwrap_err();
    assert_eq!(errors[0].code, Code::Limit);
}

#[test]
fn length_is_not_depth() {
    accepted(AUTO, &body(&format!("F({})", "a.f + b, ".repeat(LIMIT + 10))));
    accepted(AUTO, &"extern a: b.c -> d\n".repeat(LIMIT + 10));
}

#[test]
fn an_error_deep_inside_is_explained() {
    let text = body(&format!("{}«,»{}", "S(".repeat(2000), ")".repeat(2000)));
    fails(AUTO, &text, "expected an expression or `)`, found `,`");
}

#[test]
fn an_error_after_a_long_repetition_is_explained() {
    let text = format!("data T({}«)» {{ }}", "a ".repeat(2000));
    fails(AUTO, &text, "expected a name or `:`, found `)`");
    let text = body(&format!("{}«}}»", "a::".repeat(2000)));
    fails(AUTO, &text, "expected a name, found `}`");
}

#[test]
fn a_paper_numeral_counts_as_its_depth() {
    accepted(AUTO, "50000");
    for numeral in ["«50001»", "S(«99999999999»)", "«99999999999999999999999999999999»"] {
        let error = fails(AUTO, numeral, "this numeral is above the limit of 50000");
        assert_eq!(error.code, Code::Limit);
    }
}

#[test]
fn a_file_that_is_no_program_is_given_up() {
    let parsed = read(AUTO, &"data { }\n".repeat(5000));
    assert_eq!(parsed.errors.len(), 101);
    assert_eq!(parsed.errors[100].message, "the rest of this file was not read, after 100 errors");
    assert_eq!(parsed.broken[100].end as usize, parsed.source.text.trim_end().len());
}

#[test]
fn a_large_file_of_prose_gets_one_error() {
    let parsed = read(AUTO, &"These words, however many, are no program.\n".repeat(5000));
    assert_eq!(messages(&parsed), ["expected a declaration, found `These`"]);
}

#[test]
fn a_long_token_is_cut_short_in_the_message() {
    let name = "é".repeat(10_000);
    for text in [body(&format!("(a) {name}")), format!("{name} {name}")] {
        assert!(read(CURRENT, &text).errors[0].message.chars().count() < 100);
    }
}
