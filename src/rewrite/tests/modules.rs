use std::path::Path;

use super::{expect, lifting, planned, refusal, transposition, unindented};
use crate::rewrite::{Scope, plan};
use crate::testing::files;

const SPREAD: &str = r#"
        === coin.pol
        // Coins.

        data Coin { Penny }
        === main.pol
        use "./shop.pol"

        let main: Receipt { Paid }
        === money.pol
        data Money { Little }
        === shop.pol
        use "./coin.pol"
        use "./money.pol"

        /// Comes along.
        data Receipt { Paid }

        def Coin.worth: Money { Penny => Little }

        def Coin.spend: Receipt { Penny => Paid }

        let stays: Receipt { Paid }"#;

#[test]
fn definitions_move_home_with_what_they_need() {
    let after = r#"
        === coin.pol
        // Coins.

        use "./money.pol"

        codata Coin { .worth: Money, .spend: Receipt }

        codef Penny: Coin {
            .worth => Little,
            .spend => Paid,
        }

        /// Comes along.
        data Receipt { Paid }
        === main.pol
        use "./shop.pol"
        use "./coin.pol"

        let main: Receipt { Paid }
        === money.pol
        data Money { Little }
        === shop.pol
        use "./coin.pol"
        use "./money.pol"

        let stays: Receipt { Paid }"#;
    expect(&transposition("Coin"), SPREAD, after);
}

#[test]
fn the_summary_lists_each_move() {
    let plan = planned(&files(&unindented(SPREAD)), &transposition("Coin")).unwrap();
    let lines: Vec<String> =
        plan.summary.iter().map(|step| step.describe(&|path| path.display().to_string())).collect();
    let expected = [
        "turned `Coin` into codata, with 2 cells",
        "moved `worth` from /shop.pol to /coin.pol",
        "moved `spend` from /shop.pol to /coin.pol",
        "moved `Receipt` from /shop.pol to /coin.pol, since `spend` needs it",
        "added `use \"./money.pol\"` to /coin.pol",
        "added `use \"./coin.pol\"` to /main.pol",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_module_gets_the_import_that_it_needs_only_for_unfolding() {
    let before = r#"
        === coin.pol
        data Coin { Penny }
        === main.pol
        use "./shop.pol"
        let main(x: Change): Type { x }
        === shop.pol
        use "./coin.pol"
        def Coin.kind: Type { Penny => Type }
        #[transparent] let Change: Type { Penny.kind }"#;
    let plan = planned(&files(&unindented(before)), &transposition("Coin")).unwrap();
    assert!(plan.changes[1].after.starts_with("use \"./shop.pol\"\nuse \"./coin.pol\"\n"));
}

#[test]
fn names_that_would_meet_are_refused_with_both_places() {
    let colliding = r#"
        === a.pol
        use "./coin.pol"
        def Coin.flip: Coin { Penny => Penny }
        === b.pol
        use "./coin.pol"
        def Coin.flip: Coin { Penny => Penny }
        === coin.pol
        data Coin { Penny }"#;
    let hidden = colliding.replacen("def Coin.flip: Coin { Penny => Penny }", "note flip", 1);
    for program in [colliding, &hidden] {
        let message = refusal(&transposition("Coin"), program);
        let parts = ["two things named `flip` would meet", "/a.pol: flip", "/b.pol: flip"];
        assert!(parts.iter().all(|part| message.contains(part)), "{message}");
    }
}

const LIBRARY: &str = r#"
        === app/main.pol
        use "../lib/kind.pol"
        data Bit { On }
        let again(b: Bit): Wanted { b.match { On => ? } }
        === lib/kind.pol
        codata Kind { }
        data Thing(k: Kind) { }
        #[transparent] let make: Type { Thing(comatch { }) }
        #[transparent] let Wanted: Type { make }"#;

#[test]
fn an_alias_spares_a_comatch_of_another_module_from_being_lifted() {
    let plan = planned(&files(&unindented(LIBRARY)), &lifting("Bit")).unwrap();
    assert_eq!(plan.changes.len(), 1);
}

#[test]
fn nothing_outside_the_project_is_changed() {
    let files = files(&unindented(LIBRARY));
    let scope =
        Scope { named: files.paths(), project: Vec::new(), root: Some(Path::new("/app").into()) };
    let errors = plan(&files, &scope, &transposition("Kind")).unwrap_err();
    assert!(errors[0].message.ends_with("a file outside the project"));
}

#[test]
fn only_the_modules_that_can_be_affected_must_be_well_typed() {
    let project = |broken: &str| {
        files(&format!(
            "=== coin.pol\ndata Coin {{ }}\n=== other.pol\n{broken}let x: Type {{ x }} ("
        ))
    };
    assert!(planned(&project(""), &transposition("Coin")).is_ok());
    assert!(planned(&project("use \"./coin.pol\"\n"), &transposition("Coin")).is_err());
}

#[test]
fn a_type_must_be_declared_once() {
    let twice =
        "\n        === a.pol\n        data Coin { }\n        === b.pol\n        codata Coin { }";
    assert_eq!(
        refusal(&transposition("Coin"), twice),
        "2 files declare a type `Coin`\n/a.pol: Coin\n/b.pol: Coin"
    );
    let errors = planned(&files("data Coin { }"), &transposition("coin")).unwrap_err();
    assert_eq!(errors[0].help.as_deref(), Some("did you mean `Coin`?"));
}

#[test]
fn an_implicit_argument_that_moved_code_stumbles_over_is_written_out() {
    let before = r#"
        === lib.pol
        data Bit { On }
        data Tag(implicit t: Type, x: t) { Mark(implicit t: Type, x: t): Tag(x) }
        === main.pol
        use "./lib.pol"
        def Bit.tag: Tag(t := Bit, On) { On => let b := On; Mark(t := Bit, On) }"#;
    let plan = planned(&files(&unindented(before)), &transposition("Bit")).unwrap();
    assert!(plan.changes[0].after.contains("x: t): Tag(t:=t, x)"), "{}", plan.changes[0].after);
}

#[test]
fn one_of_two_modules_keeps_a_label_that_both_use() {
    let user = |n: u8| {
        format!(
            "=== m{n}.pol\nuse \"./coin.pol\"\nlet f{n}(c: Coin): Type {{ c.match spent {{ }} }}\n"
        )
    };
    let project = files(&format!("=== coin.pol\ndata Coin {{ }}\n{}{}", user(1), user(2)));
    let plan = planned(&project, &transposition("Coin")).unwrap();
    assert_eq!(plan.changes[0].after, "codata Coin { .spent2: Type, .spent: Type }\n");
}

#[test]
fn a_member_in_the_place_of_the_type_gets_a_hint() {
    let errors = planned(&files("data Coin { Penny }"), &transposition("Penny")).unwrap_err();
    assert_eq!(errors[0].help.as_deref(), Some("that is a member of `Coin`: name the type"));
}

#[test]
fn code_on_which_pol_is_unreliable_is_pointed_out() {
    let program = "data Coin { Penny } def Coin.keep(t: Type, x: t): t { Penny => let y := x; y }";
    let plan = planned(&files(program), &transposition("Coin")).unwrap();
    assert!(plan.warnings[0].notes.last().unwrap().contains("try `pol` afterwards"));
}

#[test]
fn an_importer_is_found_wherever_its_use_line_stands() {
    let library = "=== lib.pol\ndata // The name follows.\n Coin { Head }\n=== user.pol\n";
    for user in [
        "note first\nuse \"./lib.pol\"\n",
        "note first\nuse // The path follows.\n \"./lib.pol\"\n",
        "note first use\"./lib.pol\"\n",
        "/// A doc comment.\nuse \"./lib.pol\"\n",
        "<<<<<<< ours\nuse \"./lib.pol\"\n=======\n>>>>>>> theirs\n",
        "} use \"./lib.pol\"\n",
    ] {
        let errors = planned(&files(&format!("{library}{user}")), &transposition("Coin"));
        assert_eq!(errors.unwrap_err()[0].labels[0].source.path, Path::new("/user.pol"), "{user}");
    }
    let bystander = format!("{library}// Do not use \"./lib.pol\".\nlet broken");
    assert_eq!(planned(&files(&bystander), &transposition("Coin")).unwrap().changes.len(), 1);
}

#[test]
fn a_use_line_that_may_mean_the_changed_file_gets_a_warning() {
    let text = "=== lib.pol\ndata Coin { Head }\n=== a.pol\nuse \"file:///lib.pol#top\"\n\
        === b.pol\nuse \"./other.pol\"\n";
    let warnings = planned(&files(text), &transposition("Coin")).unwrap().warnings;
    let warnings = Vec::from_iter(warnings.iter().map(super::brief));
    assert_eq!(
        warnings,
        [
            "this `use` leads to no file, so its module is left out\n/a.pol: use \"file:///lib.pol#top\""
        ]
    );
}
