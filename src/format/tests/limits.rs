use super::{current, formatted, paper};
use crate::source::Settings;

const DEPTH: usize = 10_000;

/// The output is within the width and of linear size, and a second run changes nothing.
#[track_caller]
fn copes(settings: Settings, input: &str) -> String {
    let output = formatted(input, settings);
    assert!(output.lines().all(|line| line.len() <= settings.width));
    assert!(output.len() < 250 * DEPTH, "{} bytes", output.len());
    assert!(formatted(&output, settings) == output);
    output
}

fn nested(open: &str, close: &str) -> String {
    format!("let deep: T {{ {}z{} }}", open.repeat(DEPTH), close.repeat(DEPTH))
}

#[test]
fn a_deep_unary_number_fills_its_lines() {
    assert!(copes(current(100), &nested("S(", ")")).lines().count() < DEPTH / 8);
}

#[test]
fn deep_brackets() {
    for (open, close) in [("Cons(x, ", ")"), ("(", ")"), ("x.match { A => ", " }")] {
        copes(current(100), &nested(open, close));
    }
}

#[test]
fn long_chains() {
    for (before, after) in [("", ".f(x)"), ("a -> ", ""), ("let x := y; ", ""), ("\\f => ", "")] {
        copes(current(100), &nested(before, after));
    }
    copes(paper(100), &format!("{}z", "\\x. ".repeat(DEPTH)));
}

#[test]
fn many_directives_before_one_comma() {
    let [off, on] = ["// polar-fmt: off\n", "// polar-fmt: on\n"];
    copes(current(100), &format!("data A {{\n{off}X {}{off}, Y }}", on.repeat(DEPTH)));
}

#[test]
fn extreme_settings() {
    let settings = Settings { indent: usize::MAX, ..current(usize::MAX) };
    let output = formatted("def A.f: B { X => y, Z => w }", settings);
    assert_eq!(output, format!("def A.f: B {{\n{0}X => y,\n{0}Z => w,\n}}\n", " ".repeat(60)));
}
