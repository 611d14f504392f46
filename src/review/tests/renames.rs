//! A global under a new name is one entry.

use expect_test::{Expect, expect};

use super::*;

const LIGHTS: &str = "\
data Light { Red, Amber, Green }
def Light.next: Light { Red => Green, Amber => Red, Green => Amber }
def Light.stops: Bit { Red => On, Amber => On, Green => Off }
let start: Bit { Red.next.match { Red => On, Amber => Off, Green => Red.stops } }
";

fn edited(text: &str, edits: &[(&str, &str)]) -> Report {
    let new = edits.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to));
    report(&format!("{BIT}{text}"), &format!("{BIT}{new}"))
}

/// What the review says once renames are allowed.
#[track_caller]
fn allowed(text: &str, edits: &[(&str, &str)], expected: Expect) {
    let mut report = edited(text, edits);
    assert!(!report.same);
    report.allow_renames();
    expected.assert_eq(&(lines(&report).join("\n") + "\n"));
}

#[test]
fn a_rename_is_one_change_and_its_uses_are_none() {
    expect![[r#"
        Changes to the program
        main.pol:2: renamed constructor `Red` to `Stop`
        - Red: Light
        + Stop: Light
        The program differs: 1 change."#]]
    .assert_eq(&lines(&edited(LIGHTS, &[("Red", "Stop")])).join("\n"));
}

#[test]
fn everything_can_be_renamed_at_once() {
    let names = ["Light", "Red", "Amber", "Green", "next", "stops", "start"];
    let new_names = names.map(|name| format!("{name}2"));
    let edits: Vec<_> = names.into_iter().zip(new_names.iter().map(String::as_str)).collect();
    allowed(
        LIGHTS,
        &edits,
        expect![[r#"
        Only rearranged
        renamed data type `Light` to `Light2`
        renamed constructor `Red` to `Red2`
        renamed constructor `Amber` to `Amber2`
        renamed constructor `Green` to `Green2`
        renamed definition `next` to `next2`
        renamed definition `stops` to `stops2`
        renamed let `start` to `start2`
        The program is the same, apart from 7 renames.
    "#]],
    );
}

#[test]
fn members_of_one_signature_are_told_apart_by_their_cells() {
    let edits = [("{ Red, Amber,", "{ Amber, Red,"), ("Red", "Stop"), ("Amber", "Wait")];
    allowed(
        LIGHTS,
        &edits,
        expect![[r#"
        Only rearranged
        renamed constructor `Amber` to `Wait`
        renamed constructor `Red` to `Stop`
        The program is the same, apart from 2 renames.
    "#]],
    );
}

#[test]
fn a_rename_does_not_hide_an_edit() {
    allowed(
        LIGHTS,
        &[("stops", "halts"), ("Amber => On", "Amber => Off")],
        expect![[r#"
        Changes to the program
        main.pol:4: edited cell `Amber.halts`
        - Amber.halts => On
        + Amber.halts => Off
        Only rearranged
        renamed definition `stops` to `halts`
        The program differs: 1 change.
    "#]],
    );
}

#[test]
fn a_rename_is_found_across_a_transposition() {
    let old = "data T { A(x: Bit) }\ndef T.f(y: Bit): T { A(x) => A(x).f(y) }\n";
    let new = "codata T { .g(y: Bit): T }\ncodef B(x: Bit): T { .g(y) => B(x).g(y) }\n";
    allowed(
        old,
        &[(old, new)],
        expect![[r#"
        Only rearranged
        renamed destructor `f` to `g`
        renamed codefinition `A` to `B`
        `T`: data to codata, 1 cell unchanged
        The program is the same, apart from 2 renames.
    "#]],
    );
}

#[test]
fn an_operator_follows_its_target_and_can_be_renamed_itself() {
    let text = "data Two { Pair(a b: Bit) }\ninfix _ + _ := Pair(_, _)\nlet t: Two { On + On }\n";
    allowed(
        text,
        &[("Pair", "Both")],
        expect![[r#"
        Only rearranged
        renamed constructor `Pair` to `Both`
        The program is the same, apart from 1 rename.
    "#]],
    );
    allowed(
        text,
        &[("+", "<>")],
        expect![[r#"
        Only rearranged
        renamed operator `+` to `<>`
        The program is the same, apart from 1 rename.
    "#]],
    );
}

#[test]
fn what_is_unlike_or_known_to_the_runtime_is_not_renamed() {
    let kinds = |text, edits| Vec::from_iter(edited(text, edits).changes.iter().map(|it| it.kind));
    assert_eq!(kinds("let a: Bit { On }", &[("a: Bit { On", "b: Bit { Off")]), ["let"; 2]);
    assert_eq!(kinds("let main: Bit { On }", &[("main", "other")]), ["let"; 2]);
    assert_eq!(kinds("extern one: Bit", &[("one", "two")]), ["extern"; 2]);
    assert_eq!(kinds("data U { Mk }\nextern f: U", &[("Mk", "Make")]), ["constructor"; 2]);
}

#[test]
fn an_edited_body_with_many_uses_shows_its_edit_alone() {
    allowed(
        "data U { Up }
def Bit.or(b: Bit): Bit { Off => b, On => On }
let f(a: Bit): Bit { Up.match { Up => a.or(a).or(a).or(a).or(On) } }
let u: U { Up }
let v: U { Up }",
        &[("or(On)", "or(Off)"), ("or(", "any("), ("Up", "Top")],
        expect![[r#"
            Changes to the program
            main.pol:4: edited let `f`
            - f(a) => Top.match { Top => a.any(a).any(a).any(a).any(On) }
            + f(a) => Top.match { Top => a.any(a).any(a).any(a).any(Off) }
            Only rearranged
            renamed constructor `Up` to `Top`
            renamed definition `or` to `any`
            The program differs: 1 change.
        "#]],
    );
}

#[test]
fn a_variable_that_captures_the_new_name_shows_as_an_edit() {
    allowed(
        "let a: Bit { On }\nlet f(q: Bit): Bit { a }\nlet g: Bit { f(a) }",
        &[("let a", "let q"), ("{ a }", "{ q }"), ("f(a)", "f(q)")],
        expect![[r#"
            Changes to the program
            main.pol:3: edited let `f`
            - f(q) => a
            + f(q) => q
            Only rearranged
            renamed let `a` to `q`
            The program differs: 1 change.
        "#]],
    );
}

#[test]
fn a_function_that_comes_to_hide_part_of_javascript_is_in_doubt() {
    let is_same = |text, edits| {
        let mut report = edited(text, edits);
        report.allow_renames();
        report.same
    };
    let program = "let one: Bit { On }\nlet main: Bit { one }";
    assert!(!is_same(program, &[("one", "console")]));
    assert!(is_same(program, &[("one", "process")]));
    assert!(is_same("let one: Bit { On }", &[("one", "console")]));
    let data = "data Format { JSON }\nlet main: Bit { On }";
    assert!(!is_same(
        data,
        &[("data Format { JSON }", "codata Format { } codef JSON: Format { }")]
    ));
}

#[test]
fn a_name_that_hides_javascript_is_no_mere_rename() {
    for (name, is_same) in [("console", false), ("JSON'", false), ("process", true)] {
        let mut report =
            edited("let kept: Bit { On }\nlet main: Bit { kept }\n", &[("kept", name)]);
        report.allow_renames();
        assert_eq!(report.same, is_same, "{name}");
    }
}
