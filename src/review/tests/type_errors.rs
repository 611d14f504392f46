//! A side whose names resolve is compared by cells, even if it does not check.

use expect_test::{Expect, expect};
use fastrand::Rng;

use super::*;
use crate::program::Program;

const PROOF: &str = "\
data Bit { Off, On }
data Same(a b: Bit) { Is(a: Bit): Same(a, a) }
def Bit.not: Bit { Off => On, On => Off }
def (b: Bit).twice: Same(b, b.not.not) { Off => Is(Off), On => Is(On) }
let both(a b: Bit): Bit { a.match { Off => Off, On => b.match { Off => a, On => b } } }
";

#[track_caller]
fn after(from: &str, to: &str, expected: Expect) {
    let report = report(PROOF, &PROOF.replacen(from, to, 1));
    assert!(!report.same && report.unchecked.is_empty());
    expected.assert_eq(&(lines(&report).join("\n") + "\n"));
}

#[test]
fn the_cell_that_broke_a_proof_is_shown_with_the_error() {
    after(
        "On => Off }",
        "On => On }",
        expect![[r#"
        Changes to the program
        main.pol:3: edited cell `On.not`
        - On.not => Off
        + On.not => On
        Type errors
        In the new version, `main.pol:4`: `mismatched types`
        The program differs: 1 change, and 1 type error.
    "#]],
    );
}

#[test]
fn a_missing_case_is_not_taken_for_an_absurd_one() {
    after(
        ", On => Is(On)",
        "",
        expect![[r#"
        Changes to the program
        main.pol:4: edited cell `On.twice`
        - On.twice => Is(On)
        + On.twice has no case
        Type errors
        In the new version, `main.pol:4`: `there is no case for 'On'`
        The program differs: 1 change, and 1 type error.
    "#]],
    );
}

#[test]
fn a_call_with_too_few_arguments_is_a_type_error_too() {
    after(
        "not: Bit",
        "not(x: Bit): Bit",
        expect![[r#"
        Changes to the program
        main.pol:3: edited signature of `not`
        - Bit.not: Bit
        + Bit.not(x: Bit): Bit
        main.pol:4: edited signature of `twice`
        It reads the same, but something in it now stands for something else.
        (b: Bit).twice: Same(b, b.not.not)
        Type errors
        In the new version, `main.pol:4`: `'not' takes 1 argument, but is given 0`
        The program differs: 2 changes, and 1 type error.
    "#]],
    );
}

#[test]
fn an_error_counts_although_nothing_differs() {
    let broken = format!("{PROOF}let wrong: Bit {{ Bit.match {{ Off => On, On => Off }} }}");
    let report = report(&broken, &format!("{broken} // Still wrong."));
    assert_eq!((report.same, report.changes.len(), report.errors.len()), (false, 0, 2));
    let untouched = super::report(&broken, &broken);
    assert!(untouched.same && untouched.errors.is_empty() && untouched.skipped == ["main.pol"]);
}

#[test]
fn the_importers_of_a_file_that_does_not_parse_take_one_line() {
    let users = "=== a.pol\nuse \"./bit.pol\"\n=== b.pol\nuse \"./a.pol\"\n";
    let side = |rest| format!("=== bit.pol\n{BIT}{rest}\n{users}");
    let lines = lines(&report(&side(""), &side("data")));
    let expected = "`a.pol`, `b.pol` have the same text, and import a file that does not check";
    assert_eq!(lines[lines.len() - 2], expected);
}

#[test]
fn with_one_name_for_another_the_errors_are_reported() {
    let names = ["Bit", "Off", "On", "Same", "Is", "not", "twice", "both", "a", "b", "Type"];
    let is_letter = |it: char| it.is_alphabetic();
    let words: Vec<&str> =
        PROOF.split(|it| !is_letter(it)).filter(|it| names.contains(it)).collect();
    let mut rng = Rng::with_seed(0);
    for _ in 0..300 {
        let (word, name) = (rng.choice(&words).unwrap(), rng.choice(names).unwrap());
        let start = word.as_ptr() as usize - PROOF.as_ptr() as usize;
        let new = format!("{}{name}{}", &PROOF[..start], &PROOF[start + word.len()..]);
        let files = files(&new);
        let has_errors = !Program::load(&files, &files.paths()).errors().is_empty();
        for report in [report(PROOF, &new), report(&new, PROOF)] {
            render::review(&report, Format::Html);
            assert_eq!(report.errors.len() + report.unchecked.len() > 0, has_errors, "{new}");
            assert!(!has_errors || !report.same, "{new}");
        }
    }
}

#[test]
fn a_case_too_many_is_no_rearrangement() {
    after(
        "On => Off }",
        "On => Off, Off => Off }",
        expect![[r#"
        Type errors
        In the new version, `main.pol:3`: `a second case for 'Off'`
        The program may differ: 1 type error.
    "#]],
    );
}
