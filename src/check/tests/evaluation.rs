//! Normal forms, as `polar eval` prints them.

use std::path::Path;

use super::PRELUDE;
use crate::testing::load;

/// What is printed is a program with the same normal form.
#[track_caller]
fn evaluates(declarations: &str, ty: &str, expression: &str, expected: &str) {
    for body in [expression, expected] {
        let program = load(&format!("{declarations} let main: {ty} {{ {body} }}{PRELUDE}"));
        assert_eq!(program.evaluate(Path::new("/main.pol"), None).unwrap(), expected);
    }
}

#[test]
fn both_polarities_reduce() {
    evaluates("", "Nat", "S(Z).add(S(Z))", "S(S(Z))");
    evaluates("codef K(n: Nat): Cell { .get => S(n) }", "Nat", "K(Z).get", "S(Z)");
    evaluates("", "Nat", r"(\ap(_, _, x) => S(x)).ap(let y := Z; (y : Nat))", "S(Z)");
}

#[test]
fn what_is_opaque_stays() {
    evaluates("let z: Nat { Z }", "Nat", "S(z).add(Z)", "S(z.add(Z))");
    let block = "do { x <- read; read }";
    evaluates("", "IO(Nat)", "do { let r := read; x <- r; r }", block);
}

#[test]
fn a_closure_is_printed_with_its_captures_and_captures_nothing() {
    let maker = r"#[transparent] let k(n: Nat): Nat -> Nat { \ap(_, _, Z) => n.add(Z) }";
    evaluates(maker, "Nat -> Nat", "k(Z)", r"\ap(_, _, Z) => Z");
    let maker = r"#[transparent] let k(n: Nat): Nat -> Nat { \ap(_, _, Z) => n }";
    evaluates(maker, "Nat -> Nat", "k(Z)", r"\ap(_, _, Z') => Z");
}

#[test]
fn operators_keep_their_grouping() {
    evaluates("", "Type", "Fun(Fun(Nat, T.ty), Fun(Nat, Bool))", "(Nat -> Nat) -> Nat -> Bool");
}
