use expect_test::expect;

use super::{LIBRARY, at_cursor, client, in_project};
use crate::ide::{Action, Failure, apply, offers};
use crate::source::{Code, Span};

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

#[test]
fn a_motive_keeps_the_implicit_arguments_that_it_needs() {
    let text = "data P(implicit k: Nat, n: Nat) {}\nlet f(n: Nat): P(k := Z, n) { |? }\n";
    let after = taken(text, "Split on `n`");
    assert!(after.contains("n.match as n => P(k:=Z, n) {"), "{after}");
}

#[test]
fn a_hole_is_not_filled_with_what_does_not_check() {
    let equality = "data Eq(x y: Nat) { Refl(x: Nat): Eq(x, x) }\n";
    for (text, variable, code) in [
        ("codata D { .a: Nat, (s: D).b: Vec(s.a) }\nlet f: D { |? }", None, Code::CannotMatch),
        ("let f(n: Nat, p: Eq(n.plus(n), Z)): Nat { |? }", Some("p"), Code::Undecidable),
        ("let f(n: Nat): Eq(n, n) { Refl(|?) }", Some("n"), Code::TypeMismatch),
    ] {
        let outcome =
            at_cursor(&client(&format!("{equality}{text}")), |analysis, module, start| {
                let split = |name: &str| Action::Split { start, variable: name.to_owned() };
                apply(analysis, module, &variable.map_or(Action::StartComatch { start }, split))
            });
        assert!(matches!(&outcome, Err(Failure::Refused(why)) if why[0].code == code), "{text}");
    }
}

#[test]
fn an_error_elsewhere_does_not_stop_a_split() {
    let after = taken("let f(n: Nat): Nat { |? }\nlet g: Nat { True }\n", "Split on `n`");
    assert!(after.contains("S(pred) => ?"), "{after}");
}

#[test]
fn cases_are_added_before_the_closing_brace_is_typed() {
    let added = |text, title| taken(text, title).trim().to_owned();
    assert_eq!(
        added("def Nat.|g: Nat { Z => Z // Zero.\n", "Add 1 missing case"),
        "def Nat.g: Nat {\n    Z => Z, // Zero.\n    S(pred) => ?,\n}"
    );
    assert_eq!(
        added("let f(n: Nat): Nat { n.|match {\n", "Add 2 missing cases"),
        "let f(n: Nat): Nat { n.match {\n    Z => ?,\n    S(pred) => ?,\n}"
    );
    assert_eq!(
        added("def Nat.|g: Nat {\n    Z => S(\n", "Add 1 missing case"),
        "def Nat.g: Nat {\n    S(pred) => ?,\n    Z => S("
    );
}

fn titles_beside(text: &str, offset: u32, closed: &str) -> Vec<String> {
    in_project(&[("a.pol", text), ("b.pol", closed)], |analysis, module| {
        let offers = offers(analysis, module, Span::at(offset), &|_| true);
        offers.into_iter().map(|offer| offer.title).collect()
    })
}

#[test]
fn a_use_is_offered_in_a_declaration_that_is_half_typed() {
    for text in ["let f: Nat { Z", "let f(n: Nat", "let f: Nat { }"] {
        let offset = text.find("Nat").unwrap() as u32;
        assert_eq!(titles_beside(text, offset, LIBRARY), ["Add `use \"./b.pol\"`"], "{text}");
    }
    assert_eq!(titles_beside("let f(Nat: Type): Type { Nat", 26, LIBRARY), [""; 0]);
}

#[test]
fn matches_in_closed_files_can_be_lifted_from_the_type() {
    let titles = |body| {
        let closed = format!("use \"a.pol\"\ndata B {{ W }}\nlet x: A {{ {body} }}");
        titles_beside("data A { V }", 5, &closed)
    };
    assert_eq!(titles("V.match { V => V }"), ["Refunctionalize A", "Lift all matches on A"]);
    assert_eq!(titles("W.match { W => V }"), ["Refunctionalize A"]);
}
