//! Detecting the dialect, and one dialect's syntax in a file of the other.

use super::{AUTO, CURRENT, PAPER, accepted, body, fails, read};
use crate::source::Dialect::{Current, Paper};

#[test]
fn a_file_is_in_the_dialect_in_which_it_parses() {
    for text in ["// note", "codata S { .head: S }", "let x: T { y }", "use \"a\"", "data n { }"] {
        assert_eq!(accepted(AUTO, text).dialect, Current, "{text}");
    }
    for text in ["-- note", "codata S { head: S }", "S(Z)", "use", "@hidden data N { }", "\\x. x"] {
        assert_eq!(accepted(AUTO, text).dialect, Paper, "{text}");
    }
}

#[test]
fn a_file_that_parses_in_both_is_current_unless_it_needs_built_in_sugar() {
    for (text, dialect) in [
        ("", Current),
        ("data N { Z, S(n: N) }", Current),
        ("data F { Wrap(f: F -> F) }", Paper),
        ("def N.f: N { Z => 1 }", Paper),
        ("def N.f: N { Z => Z -- zero\n}", Paper),
        ("data I64 { }\ndef N.f: I64 { Z => 1 }", Current),
    ] {
        accepted(CURRENT, text);
        accepted(PAPER, text);
        assert_eq!(accepted(AUTO, text).dialect, dialect, "{text}");
    }
}

#[test]
fn a_setting_overrides_detection() {
    assert_eq!(accepted(PAPER, "data N { }").dialect, Paper);
    assert_eq!(accepted(CURRENT, "data F { Wrap(f: F -> F) }").dialect, Current);
}

#[test]
fn a_broken_file_gets_the_errors_of_the_dialect_that_reads_further() {
    for (text, dialect) in [
        ("codata S { head: S, tail }", Paper),
        ("codata S { .head: S, .tail }", Current),
        ("data N { Z -- zero\n", Paper),
        ("data N { Z,, }", Current),
    ] {
        let parsed = read(AUTO, text);
        assert_eq!((parsed.dialect, parsed.errors.len()), (dialect, 1), "{text}");
    }
}

#[test]
fn one_early_slip_does_not_decide_the_dialect() {
    let rest = "codef R: L { .next => R }\nlet x: L { R }\n";
    let message = "expected `.` before the name of a destructor with no receiver";
    fails(AUTO, &format!("codata L {{ «next»: L }}\n{rest}"), message);
    let message = "a comment after `--` belongs to the paper dialect";
    fails(AUTO, &format!("«--» Lights.\n{rest}"), message);
}

#[test]
fn paper_syntax_in_a_current_file() {
    for (text, what) in [
        ("«--» A remark.\ndata N { }", "a comment after `--`"),
        ("«--» | A doc.\ndata N { }", "a comment after `--`"),
        (&body("a «--» two words\n"), "a comment after `--`"),
        ("«@hidden»\ndata N { }", "`@hidden`"),
        ("def N.f: N { Z => Z, «..absurd» }", "`..absurd`"),
        ("def N.f: N { Z => Z «..absurd» }", "`..absurd`"),
        (&body("\\x«.» x"), "the lambda `\\x. e`"),
        (&body("\\«_». x"), "the lambda `\\_. e`"),
        ("«S»(Z).double", "a main expression"),
    ] {
        let text = format!("// Current.\nnote first\n{text}");
        fails(AUTO, &text, &format!("{what} belongs to the paper dialect"));
    }
}

#[test]
fn declared_dashes_are_an_operator() {
    let text = format!("infix _ -- _ := F(_, _)\n{}", body("a -- b «c»"));
    fails(AUTO, &text, "expected `}`, found `c`");
}

#[test]
fn current_syntax_in_a_paper_file() {
    for (text, what) in [
        ("«//» A remark.\ndata N { }", "a comment after `//`"),
        ("«#[»a] data N { }", "an attribute in `#[…]`"),
        ("«use» \"a.pol\"", "`use`"),
        ("«let» x: N { Z }", "`let`"),
        ("«extern» T: Type", "`extern`"),
        ("F(«do» { x })", "`do`"),
        ("codata S { «.»head: N }", "a leading dot"),
        ("codef S: T { head => N, «.»tail => S }", "a leading dot"),
        ("\\ap«(»x) => x", "the lambda `\\d(x) => e`"),
        ("F(«_»)", "`_` as an expression"),
        ("F(«\"»a\")", "a string"),
        ("F(a «:=» b)", "`:=`"),
        ("a «+» b", "an operator other than `->`"),
    ] {
        let text = format!("‹-- Paper.›\ncodata U {{ u: U }}\n{text}");
        let message = format!("{what} belongs to the current dialect");
        fails(PAPER, &text.replace(['‹', '›'], ""), &message);
        let error =
            fails(AUTO, &text, &format!("{message}, but this file also has a comment after `--`"));
        assert!(error.help.unwrap().contains("`polar migrate`"));
    }
}
