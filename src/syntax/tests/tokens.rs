//! Tokens, and the values of literals.

use super::{AUTO, CURRENT, PAPER, accepted, body, read, source};
use crate::source::Dialect::{self, Current, Paper};
use crate::syntax::{ExprKind, Literal, TokenKind, is_name, lex, parse_expr, quote};

#[track_caller]
fn splits(dialect: Dialect, text: &str, expected: &[&str]) {
    let tokens: Vec<_> = lex(text, dialect).iter().map(|token| &text[token.span.range()]).collect();
    assert_eq!(tokens, expected);
}

#[track_caller]
fn value(text: &str) -> Literal {
    match &parse_expr(&source(AUTO, text), Current).unwrap().kind {
        ExprKind::Literal(literal) => literal.clone(),
        other => panic!("{text} is {other:?}"),
    }
}

#[test]
fn the_longest_token_wins() {
    splits(Current, "x -1 - 1 +-1", &["x", "-1", "-", "1", "+-", "1"]);
    splits(Current, "=>> => <-- <- ::= :=", &["=>>", "=>", "<--", "<-", "::", "=", ":="]);
    splits(Current, "1.5.f 1.f 1_0._0", &["1.5", ".", "f", "1", ".", "f", "1_0", ".", "_", "0"]);
    splits(Current, "x'y' π₁×ℕ _a datas", &["x'y'", "π₁", "×", "ℕ", "_", "a", "datas"]);
    splits(Paper, "x'y ×₁ 007 a-->b", &["x'", "y", "×₁", "0", "0", "7", "a", "-->b"]);
}

#[test]
fn the_parser_splits_as_the_lexer_does() {
    for text in ["x -1", "x +1.0", "a => b", "a <- b", "x.match { A =>-1 }", "x /// doc\n"] {
        assert!(!read(CURRENT, &body(text)).errors.is_empty(), "{text}");
    }
    for text in ["F(x -- | doc\n)", "data Type { }", "x.match Type { }", "\\data. x"] {
        assert!(!read(PAPER, text).errors.is_empty(), "{text}");
    }
    accepted(CURRENT, &body("a =>> b <-- c = d < e - 1"));
    accepted(PAPER, "Types(Type, datas, data', --| plain\n x)");
}

#[test]
fn comments_end_before_any_line_ending() {
    splits(Current, "// a\r\n/// b\rx //", &["// a", "/// b", "x", "//"]);
    let kinds = |text, dialect| lex(text, dialect).iter().map(|t| t.kind).collect::<Vec<_>>();
    let (comment, doc) = (TokenKind::Comment, TokenKind::Doc);
    assert_eq!(kinds("// /\n////\n///", Current), [comment, doc, doc]);
    assert_eq!(kinds("--|\n--  |\n-- |", Paper), [comment, comment, doc]);
}

#[test]
fn tokens_know_the_line_breaks_before_them() {
    let tokens = lex("a b\r\nc\n \n\nd", Current);
    assert_eq!(tokens.iter().map(|token| token.breaks_before).collect::<Vec<_>>(), [1, 0, 1, 2]);
}

#[test]
fn any_white_space_separates_and_any_character_fits_in_a_comment() {
    for dialect in [CURRENT, PAPER] {
        accepted(dialect, "data\u{a0}N\u{2028}{\u{c}Z\u{3000}}\u{85}");
    }
    accepted(CURRENT, "// \0 \u{feff}\n/// \0\nnote n");
}

#[test]
fn names_depend_on_the_dialect() {
    for (text, current, paper) in [
        ("x'", true, true),
        ("x'y", true, false),
        ("été", true, false),
        ("∀", false, true),
        ("let", false, true),
        ("Type", true, false),
        ("match", false, false),
        ("_", false, false),
        ("", false, false),
    ] {
        assert_eq!((is_name(text, Current), is_name(text, Paper)), (current, paper), "{text}");
    }
}

#[test]
fn literals_have_values() {
    for (text, literal) in [
        ("+1_000_", Literal::Integer(1000)),
        ("007", Literal::Integer(7)),
        ("-9223372036854775808", Literal::Integer(i64::MIN)),
        ("-1_0.2_5", Literal::Float((-10.25f64).to_bits())),
        ("'𝔹'", Literal::Char('𝔹')),
        (r"'\''", Literal::Char('\'')),
        ("'\"'", Literal::Char('"')),
        (r#""\n\r\t\"\'\\\u{1F600}""#, Literal::String("\n\r\t\"'\\😀".into())),
        ("\"a\r\n// b\0\"", Literal::String("a\n// b\0".into())),
        ("\"\r\n\\r\n\r\"", Literal::String("\n\r\n\r".into())),
    ] {
        assert_eq!(value(text), literal);
    }
    assert_eq!(accepted(AUTO, r#"use "a\\b.pol""#).uses[0].path, r"a\b.pol");
}

#[test]
fn a_printed_literal_reads_back() {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = [0.0, -0.0, 1.0, 1e21, 1e-7, 5e-324, f64::MAX, f64::INFINITY, f64::NEG_INFINITY];
    let mut floats = edges.to_vec();
    floats.extend((0..200).map(|_| f64::from_bits(random.u64(..))).filter(|f| !f.is_nan()));
    let mut chars: Vec<_> = ('\0'..='\u{a0}').collect();
    chars.extend((0..100).map(|_| random.char(..)));

    let mut literals = vec![Literal::Integer(i64::MIN), Literal::String(chars.iter().collect())];
    literals.extend(floats.iter().map(|float| Literal::Float(float.to_bits())));
    literals.extend(chars.into_iter().map(Literal::Char));
    for literal in literals {
        assert_eq!(value(&literal.to_string()), literal);
    }
    assert_eq!(Literal::Float(1e21f64.to_bits()).to_string(), "1000000000000000000000.0");
    assert_eq!(quote("it's \"a\"\n"), r#""it's \"a\"\n""#);
}

#[test]
fn a_token_is_found_by_its_offset_however_unevenly_they_stand() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for count in [0, 1, 2, 3, 40, 900] {
        let piece =
            |_| "a,".repeat(rng.usize(..9).pow(2) / 20) + &" ".repeat(rng.usize(..6).pow(3));
        let text = String::from_iter((0..count).map(piece));
        let all = &crate::syntax::lex(&text, crate::source::Dialect::Current);
        let tokens = crate::syntax::Tokens { text: &text, all };
        for offset in (0..text.len() as u32 + 2).chain([u32::MAX]) {
            assert_eq!(tokens.index_at(offset), all.partition_point(|it| it.span.start < offset));
        }
    }
}
