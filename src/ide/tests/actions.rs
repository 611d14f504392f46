use expect_test::expect;

use super::{at_cursor, client};
use crate::ide::{apply, offers};
use crate::source::Span;

fn titles(text: &str) -> Vec<String> {
    at_cursor(&client(text), |analysis, module, offset| {
        let offers = offers(analysis, module, Span::at(offset), &|_| true);
        offers.into_iter().map(|offer| offer.title).collect()
    })
}

/// The text of the file after an action, without its `use` line.
fn taken(text: &str, title: &str) -> String {
    at_cursor(&client(text), |analysis, module, offset| {
        let offers = offers(analysis, module, Span::at(offset), &|_| true);
        let offer = offers.iter().find(|offer| offer.title == title).expect("the offer");
        let plan = apply(analysis, module, &offer.action).unwrap();
        let change = plan.changes.iter().find(|it| it.before.path == module.source().path).unwrap();
        change.after.split_once('\n').unwrap().1.to_owned()
    })
}

#[test]
fn a_hole_offers_a_split_on_each_variable_of_a_data_type() {
    let text = "let f(a: Type, s: Stream, n: Nat, b: Bool): Stream { |? }";
    assert_eq!(titles(text), ["Start a comatch", "Split on `b`", "Split on `n`"]);
    assert_eq!(titles("let f(n: Nat): Nat { let x := |?; Z }"), [""; 0]);
}

#[test]
fn a_split_marks_the_absurd_cases() {
    let text = "let f(n: Nat, v: Vec(S(n))): Nat { ?| }\n";
    expect![[r#"

        let f(n: Nat, v: Vec(S(n))): Nat {
            v.match {
                Empty absurd,
                More(n', rest) => ?,
            }
        }
    "#]]
    .assert_eq(&taken(text, "Split on `v`"));
}

#[test]
fn a_split_refines_a_goal_that_mentions_the_variable() {
    expect![[r#"

        let f(n: Nat): Vec(n) {
            n.match as n => Vec(n) {
                Z => ?,
                S(pred) => ?,
            }
        }
    "#]]
    .assert_eq(&taken("let f(n: Nat): Vec(n) { |? }\n", "Split on `n`"));
}

#[test]
fn a_split_leaves_alone_a_goal_that_cannot_be_written() {
    let text = "data Two(x y: Nat) {}\nlet f(n: Nat): Two(n, Z) { let Z := True; |? }\n";
    expect![[r#"
        data Two(x y: Nat) {}

        let f(n: Nat): Two(n, Z) {
            let Z := True;
            n.match {
                Z => ?,
                S(pred) => ?,
            }
        }
    "#]]
    .assert_eq(&taken(text, "Split on `n`"));
}

#[test]
fn a_hole_can_be_filled_in_a_declaration_that_is_half_typed() {
    let text = "def Nat.f: Stream {\n    S(n) => |?,\n    Z =>\n";
    expect![[r#"
        def Nat.f: Stream {
            S(n) => comatch {
                .head => ?,
                .tail => ?,
            },
            Z =>
    "#]]
    .assert_eq(&taken(text, "Start a comatch"));
}

#[test]
fn all_the_matches_of_a_type_are_lifted_at_once() {
    let one = "let f(b: Bool): Nat { b.|match { True => Z, False => Z } }\n";
    assert_eq!(titles(one), ["Lift this match"]);
    let two = format!("{one}\nlet g(b: Bool): Bool {{ b.match {{ True => b, False => b }} }}\n");
    expect![[r#"

        let f(b: Bool): Nat { b.bool_to_nat }

        def Bool.bool_to_nat: Nat {
            True => Z,
            False => Z,
        }

        let g(b: Bool): Bool { b.bool_to_bool(b) }

        def Bool.bool_to_bool(b: Bool): Bool {
            True => b,
            False => b,
        }
    "#]]
    .assert_eq(&taken(&two, "Lift all matches on Bool"));
}

#[test]
fn a_definition_with_one_use_is_inlined() {
    let once =
        "codef Ones: Fun(Nat, Nat) { .ap(_, _, n) => n }\n\nlet f: Fun(Nat, Nat) { |Ones }\n";
    expect![[r#"

        let f: Fun(Nat, Nat) { \ap(_, _, n) => n }
    "#]]
    .assert_eq(&taken(once, "Inline Ones"));
    assert_eq!(titles(&format!("{once}let g: Fun(Nat, Nat) {{ Ones }}")), [""; 0]);
}
