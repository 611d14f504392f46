//! A transposition reads as if the program's author had written it.

use expect_test::{Expect, expect};

use super::running::flipped;
use super::{applied, brief, lifting, planned, text, transposition};
use crate::rewrite::{Request, summary_lines};
use crate::testing::files;

#[track_caller]
pub fn comes_back(ty: &str, program: &str) {
    let request = transposition(ty);
    assert_eq!(text(&applied(&applied(&files(program), &request), &request)), program);
}

#[track_caller]
pub fn is_stable(ty: &str, program: &str) {
    let request = transposition(ty);
    let once = applied(&files(program), &request);
    assert_eq!(text(&applied(&applied(&once, &request), &request)), text(&once));
}

/// The warnings and the summary.
#[track_caller]
pub fn says(request: &Request, program: &str, expected: Expect) {
    let plan = planned(&files(program), request).unwrap();
    let summary = summary_lines(&plan.summary, &|path| path.display().to_string());
    expected.assert_eq(&Vec::from_iter(plan.warnings.iter().map(brief).chain(summary)).join("\n"));
}

#[test]
fn a_licence_stays_above_a_definition_that_opens_the_file() {
    let program = "// Copyright 2031 The Tap Authors.\ndef Tap.keep: Tap { Dry => Dry }\n\ndata Tap { Dry }\n";
    flipped(
        "Tap",
        program,
        expect![[r#"
        // Copyright 2031 The Tap Authors.

        codef Dry: Tap { .keep => Dry }

        codata Tap { .keep: Tap }
    "#]],
    );
}

#[test]
fn a_region_around_one_definition_does_not_spread() {
    let program = "data Tap { Dry, Wet }

// polar-fmt: off
def Tap.keep: Tap { Dry=>Dry,  Wet=>Wet }
// polar-fmt: on

def Tap.turn: Tap { Dry => Wet, Wet => Dry }
";
    flipped(
        "Tap",
        program,
        expect![[r#"
        codata Tap {
            .keep: Tap,
            .turn: Tap,
            // polar-fmt: off
            // polar-fmt: on
        }

        codef Dry: Tap {
            .keep => Dry,
            .turn => Wet,
        }

        codef Wet: Tap {
            .keep => Wet,
            .turn => Dry,
        }
    "#]],
    );
}

#[test]
fn a_comment_that_goes_on_in_the_next_line_stays_whole() {
    let program = "data Tap {
    Dry, // nothing comes,
         // not a drop
    Wet,
}

def Tap.turn: Tap {
    Dry => Wet, // it takes
                // a while
    Wet => Dry,
}
";
    flipped(
        "Tap",
        program,
        expect![[r#"
        codata Tap { .turn: Tap }

        codef Dry: Tap { // nothing comes,
                         // not a drop
            .turn => Wet, // it takes
                          // a while
        }

        codef Wet: Tap { .turn => Dry }
    "#]],
    );
    comes_back("Tap", program);
}

#[test]
fn a_comment_that_names_a_renamed_variable_gets_a_warning() {
    let program = "data Pair {
    /// `first` is the larger.
    Of(first second: Pair),
}
def Pair.first: Pair {
    // Only `second` counts, and a b is dropped.
    Of(second, a) => second,
}";
    says(
        &transposition("Pair"),
        program,
        expect![[r#"
            this comment names `first`, which is now `first'`
            /main.pol: /// `first` is the larger.
            this comment names `second`, which is now `first'`
            /main.pol: // Only `second` counts, and a b is dropped.
            renamed the parameter `first` of `Of` to `first'`, since it would hide another name
            turned `Pair` into codata, with 1 cell"#]],
    );
}

#[test]
fn a_type_that_moves_into_a_library_gets_a_warning() {
    let program = "=== lib.pol\ndata Coin { Penny }
=== shop.pol\nuse \"./lib.pol\"\ndata Bill { Paid }\ndef Coin.pay: Bill { Penny => Paid }\nnote stays";
    says(
        &transposition("Coin"),
        program,
        expect![[r#"
        the data type `Bill` moves from a client into lib.pol
        /shop.pol: Bill
        every module that imports the library will see it
        turned `Coin` into codata, with 1 cell
        moved `pay` from /shop.pol to /lib.pol
        moved `Bill` from /shop.pol to /lib.pol, since `pay` needs it"#]],
    );
}

#[test]
fn many_liftings_are_counted() {
    let lets: String = (0..9).map(|n| format!("let unit{n}: Unit {{ comatch {{ }} }}\n")).collect();
    says(
        &lifting("Unit"),
        &format!("codata Unit {{ }}\n{lets}"),
        expect![[r#"
        lifted the comatch at /main.pol:2 to `Unit0`
        lifted the comatch at /main.pol:3 to `Unit1`
        lifted the comatch at /main.pol:4 to `Unit2`
        lifted 6 more, 9 in all"#]],
    );
}

#[test]
fn one_name_means_one_thing_in_a_definition() {
    let program = "data N { Z, S(n: N) }
codata Step(t: Type) { Step(t).at(t: Type, x: N): N }
codef Always(t: Type, x: N): Step(t) { .at(_, _) => let y: Type := t; x }
codef Next(t: Type): Step(t) { .at(u, x) => let y: Type := u; S(x) }
";
    flipped(
        "Step",
        program,
        expect![[r#"
        data N { Z, S(n: N) }

        data Step(t: Type) {
            Always(t: Type, x: N): Step(t),
            Next(t: Type): Step(t),
        }

        def Step(t).at(t: Type, x: N): N {
            Always(t, x') =>
                let y: Type := t;
                x',
            Next(_) =>
                let y: Type := t;
                S(x),
        }
    "#]],
    );
}

#[test]
fn three_flips_are_one_where_a_parameter_is_behind_another_that_hides_a_method() {
    let tap = "codata Tap { .turn: Tap }\n";
    is_stable(
        "Tap",
        &format!("{tap}codef Two(turn: Tap, turn: Tap): Tap {{ .turn => turn.turn }}"),
    );
    is_stable(
        "Tap",
        &format!("{tap}codef One(turn: Tap): Tap {{ .turn => let turn: Tap := turn; turn.turn }}"),
    );
}

#[test]
fn the_summary_says_when_a_file_no_longer_shows_its_dialect() {
    let program = "data Bit { On }\ncodata Lamp { state: Bit }\ncodef Lit: Lamp { state => On }\n";
    says(
        &transposition("Lamp"),
        program,
        expect![[r#"
        turned `Lamp` into data, with 1 cell
        left nothing in main.pol that shows its dialect, so set `dialect = "paper"` in polar.toml"#]],
    );
    says(
        &transposition("Lamp"),
        &format!("-- A lamp.\n{program}"),
        expect!["turned `Lamp` into data, with 1 cell"],
    );
}
