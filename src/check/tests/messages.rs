//! The wording of messages, and which of them a run gives.

use expect_test::{Expect, expect};

use super::{PRELUDE, diagnostics, gives};
use crate::source::Code::*;
use crate::source::Diagnostic;
use crate::testing::load;

fn plain(diagnostic: &Diagnostic) -> String {
    let labels = diagnostic.labels.iter().map(|label| {
        format!("«{}» {}", label.source.slice(label.span), label.text).trim_end().to_owned()
    });
    let help = diagnostic.help.iter().map(|help| format!("help: {help}"));
    let lines = [diagnostic.message.clone()].into_iter().chain(labels);
    lines.chain(diagnostic.notes.iter().cloned()).chain(help).collect::<Vec<_>>().join("\n")
}

/// The program has just this one diagnostic.
#[track_caller]
fn says(program: &str, expected: Expect) {
    let shown = Vec::from_iter(diagnostics(program).iter().map(|it| plain(it) + "\n"));
    expected.assert_eq(&shown.join("\n"));
}

#[track_caller]
fn helps(program: &str, help: &str) {
    assert_eq!(diagnostics(program)[0].help.as_deref(), Some(help));
}

#[test]
fn a_mismatch_shows_both_types_and_the_parts_that_differ() {
    says(
        "let a: Nat { T }",
        expect![[r#"
            mismatched types
            «T» expected `Nat`, found `Bool`
        "#]],
    );
    says(
        "let a(f: T.ty -> List(Bool) -> Row(S(Z))): Nat -> List(Nat) -> Row(S(Z)) { f }",
        expect![[r#"
            mismatched types
            «f» in the type of this, `Bool` stands where `Nat` is expected
            expected `Nat -> List(Nat) -> Row(S(Z))`
               found `T.ty -> List(Bool) -> Row(S(Z))`
            these reduce to `Nat -> List(Nat) -> Row(S(Z))`
                        and `Nat -> List(Bool) -> Row(S(Z))`
        "#]],
    );
}

#[test]
fn a_variable_that_cannot_be_named_is_pointed_at() {
    says(
        "def Row(n).f(n: Nat): Row(n) { End => End, More(_, r) => r }",
        expect![[r#"
            mismatched types
            «r» expected `Row(S(n'))`, found `Row(n')`
            «_» shown as `n'`
            `n'` stands where `S(n')` is expected
        "#]],
    );
}

#[test]
fn comatches_that_look_alike_get_the_rule_of_labels() {
    says(
        r"data D(c: Cell) { } let a(d: D(\get => Z)): D(\get => (Z)) { d }",
        expect![[r#"
            mismatched types
            «d» expected `D(\get => Z)`, found `D(\get => Z)`
            «\get => Z» one comatch
            «\get => (Z)» another comatch
            each comatch in the text has a label of its own, and comatches with different labels are never equal
            help: make it a `codef`, and use that in both places
        "#]],
    );
}

#[test]
fn what_keeps_a_type_from_reducing_is_named() {
    helps(
        "let z: Nat { Z } let a: Row(z.add(Z)) { End }",
        "`z` unfolds only if it is marked `#[transparent]`",
    );
    helps(
        "let a(b: Bool): b.ty { b.match { T => Z, F => T } }",
        "say how the type depends on it: `b.match as … => …`",
    );
    helps("let a: Nat { let t := Nat; let x: t := Z; Z }", "write the value in place of `t`");
}

#[test]
fn missing_cases_are_ready_to_paste() {
    let program = |cases: &str| format!("def Row(S(n)).f(n: Nat): Nat {{ {cases} }}");
    says(
        &program(""),
        expect![[r#"
            2 cases of `Row` are missing
            «f»
            help: add
                End absurd,
                More(n', rest) => ?,
        "#]],
    );
    gives(&program("End absurd, More(n', rest) => ?,"), &[]);
    helps("data D { C(n n': D) } def D.f(n: D): D { }", "add\n    C(n', n'') => ?,");
    helps("codef K: Cell { }", "add\n    .get => ?,");
}

#[test]
fn a_suggestion_fits_its_place() {
    helps("let a: Nat { Z.ad(Z) }", "did you mean `add`?");
    helps("let a(count: Nat): Nat { cuont }", "did you mean `count`?");
    helps("def Row(Z).f(Ends: Nat): Nat { Endz => Z }", "did you mean `End`?");
    says(
        "def (s: Bool).f: Bool { T => s, F => F }",
        expect![[r#"
            unknown name `s`
            «s»
            «s» a self parameter is in scope only in the result type
        "#]],
    );
}

#[test]
fn an_open_hole_shows_its_goal_and_context() {
    says(
        "def Row(n).f(n: Nat, b: Bool): Row(n.add(Z)) { End => End, More(_, r) => ? }",
        expect![[r#"
            this hole has the type `Row(S(n').add(Z))`
            «?»
            that reduces to `Row(S(n'.add(Z)))`
            in scope:
                n: Nat := S(n')
                b: Bool
                n': Nat
                r: Row(n')
        "#]],
    );
    assert!(diagnostics("let a: Row(?) { End }").is_empty(), "a solved `?` is not open");
}

#[test]
fn an_implicit_argument_that_fails_says_what_to_write() {
    says(
        "def List(a).f(a: Type): List(a) { Nil(_) => Nil, Cons(_, _, t) => t }",
        expect![[r#"
            the implicit argument `a` of `Nil` cannot be inferred
            «Nil» it would have to be `a`
            that depends on a variable which a case or a call has made the same as another
            help: pass it by name, as in `a := …`
        "#]],
    );
}

#[test]
fn types_are_shown_in_the_dialect_of_the_file() {
    let program = "data Nat { Z, S(n: Nat) } data Row(n: Nat) { } codata Fun(a b: Type) { }
                   (Z : Row(2) -> Nat)";
    let errors = load(program).errors();
    assert_eq!(errors[0].labels[0].text, "expected `Row(2) -> Nat`, found `Nat`");
}

#[test]
fn nothing_follows_from_an_error() {
    gives("let f(x: Gone): Gone2 { x } let a: Nat { f(Z).add(f(T)) }", &[UnknownName; 2]);
    gives("let f(x: Z): Nat { Z } let a: Nat { id(f(?)) }", &[NotAType]);
    gives("let a: List(Nat) { Cons(gone, Nil) }", &[UnknownName]);
    gives("def Bool.f: Nat { T => Z, False => Z }", &[UnknownName]);
    gives("data D { C(x: ) } let a: D { C(Z) }", &[Syntax]);
    gives("let a: Row(T) { End }", &[TypeMismatch]);
}

#[test]
fn independent_errors_are_all_reported() {
    gives("let a: Nat { S(T).add(F) } let b: Bool { Z }", &[TypeMismatch; 3]);
    gives("let a: Nat { gone(S(T)) }", &[UnknownName, TypeMismatch]);
    gives("let a: Nat { gone.match { T => T } }", &[UnknownName, MissingCase, TypeMismatch]);
}

#[test]
fn the_order_is_the_same_for_any_number_of_threads() {
    let declaration = |at| match at {
        700 | 1400 => format!("let d{at}: Row(Z.spin) {{ End }}\n"),
        _ => format!("let d{at}: Nat {{ S(S({})) }}\n", if at % 100 == 0 { "T" } else { "Z" }),
    };
    let module: String = (0..2_000).map(declaration).collect();
    let module = format!("{module}def Nat.spin: Nat {{ Z => Z.spin, S(n) => n }}{PRELUDE}");
    let run = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let text = format!("=== b.pol\n{module}=== a.pol\n{module}");
        let errors = pool.install(|| load(&text).errors());
        let place = |it: &Diagnostic| (it.labels[0].source.path.clone(), it.labels[0].span.start);
        errors.iter().map(|it| (place(it), plain(it))).collect::<Vec<_>>()
    };
    let alone = run(1);
    // The second loop of each module is not waited for.
    assert_eq!(alone.len(), 2 * 19);
    assert!(alone.is_sorted());
    assert_eq!(run(5), alone);
}
