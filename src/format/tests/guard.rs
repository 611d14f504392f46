use super::{current, parsed};
use crate::format::{format, guard::compare};
use crate::source::{Code, Encoding, Source};
use crate::syntax::parse;

const INPUT: &str = "let a: T { f(x - 1, // one \n y,) // two\n }";

fn accepts(output: &str) -> bool {
    compare(&parsed(INPUT, current(100)), output).is_ok()
}

#[test]
fn accepts_other_white_space_and_trailing_commas() {
    assert!(accepts("let a:T{f(x - 1,// one\ny)// two\n}"));
    assert!(accepts("let a: T { f(x - 1 // one\n, y) // two\n }"));
}

#[test]
fn refuses_any_other_change() {
    for (old, new) in [
        ("x - 1", "x -1"),
        ("x - 1", "(x - 1)"),
        ("1,", "1"),
        ("1,", "1,,"),
        ("1,", "1;"),
        ("y,", "y,,"),
        ("y,", "z,"),
        ("// one", ""),
        ("// one", "//one"),
        ("// one", "// one\n// one"),
        ("// one \n y,", "y, // one\n"),
        ("two\n", "two"),
        ("\n }", "\n"),
        ("\n }", "\n },"),
    ] {
        assert!(!accepts(&INPUT.replace(old, new)), "{old:?} to {new:?}");
    }
}

#[test]
fn a_walk_that_loses_tokens_is_reported_and_gives_no_text() {
    let mut file = parsed("data Bit { Off, On }", current(100));
    file.decls = parsed("data Bit { Off     }", current(100)).decls;
    assert_eq!(format(&file).unwrap_err().code, Code::Internal);
}

#[test]
fn a_file_with_a_syntax_error_is_not_formatted() {
    let source = Source::new("t.pol".into(), "data A {".into(), Encoding::Utf8, current(100));
    assert_eq!(format(&parse(&source)).unwrap_err().code, Code::Syntax);
}
