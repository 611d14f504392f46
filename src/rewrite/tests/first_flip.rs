//! A transposition reads as if the program's author had written it.

use expect_test::{Expect, expect};

use super::running::flipped;
use super::{applied, brief, lifting, planned, text, transposition};
use crate::rewrite::{Request, summary_lines};
use crate::testing::files;

#[track_caller]
fn comes_back(ty: &str, program: &str) {
    let request = transposition(ty);
    assert_eq!(text(&applied(&applied(&files(program), &request), &request)), program);
}

#[track_caller]
fn is_stable(ty: &str, program: &str) {
    let request = transposition(ty);
    let once = applied(&files(program), &request);
    assert_eq!(text(&applied(&applied(&once, &request), &request)), text(&once));
}

/// The warnings and the summary.
#[track_caller]
fn says(request: &Request, program: &str, expected: Expect) {
    let plan = planned(&files(program), request).unwrap();
    let summary = summary_lines(&plan.summary, &|path| path.display().to_string());
    expected.assert_eq(&Vec::from_iter(plan.warnings.iter().map(brief).chain(summary)).join("\n"));
}

#[test]
fn a_heading_goes_with_its_definitions_and_back() {
    let program = "data Tap { Dry }

// ----
// Turning
// ----

/// One way.
def Tap.open: Tap { Dry => Dry }

def Tap.close: Tap { Dry => Dry }

// Looking

def Tap.kind: Type { Dry => Tap }

// Examples

let main: Tap { Dry }
";
    flipped(
        "Tap",
        program,
        expect![[r#"
        codata Tap {
            // ----
            // Turning
            // ----
            /// One way.
            .open: Tap,
            .close: Tap,

            // Looking
            .kind: Type,
        }

        codef Dry: Tap {
            .open => Dry,
            .close => Dry,
            .kind => Tap,
        }

        // Examples

        let main: Tap { Dry }
    "#]],
    );
    comes_back("Tap", program);
}

#[test]
fn groups_of_members_become_sections_and_come_back() {
    let program = "data Key {
    // Arrows
    Up,
    Down,

    // Others
    /// The big one.
    Enter,
}

let main: Key { Up }
";
    flipped(
        "Key",
        program,
        expect![[r#"
            codata Key { }

            // Arrows

            codef Up: Key { }

            codef Down: Key { }

            // Others

            /// The big one.
            codef Enter: Key { }

            let main: Key { Up }
        "#]],
    );
    comes_back("Key", program);
}

#[test]
fn new_definitions_do_not_come_under_a_heading_that_stays() {
    let program = "data Tap { Dry }

// Examples

let dry: Tap { Dry }

def Tap.keep: Tap { Dry => dry }
";
    flipped(
        "Tap",
        program,
        expect![[r#"
        codata Tap { .keep: Tap }

        codef Dry: Tap { .keep => dry }

        // Examples

        let dry: Tap { Dry }
    "#]],
    );
}

#[test]
fn a_heading_of_a_client_comes_along_and_its_licence_stays() {
    let program = "=== use.pol
// Copyright 2031 The Tap Authors.
use \"./tap.pol\"
use \"./wet.pol\"

// Measuring

def Tap.wet: Wet { Dry => No }
=== tap.pol
// SPDX-License-Identifier: MIT
/// A tap.
data Tap { Dry }
=== wet.pol
data Wet { No }
";
    flipped(
        "Tap",
        program,
        expect![[r#"
        === tap.pol
        // SPDX-License-Identifier: MIT

        use "./wet.pol"

        /// A tap.
        codata Tap {
            // Measuring

            .wet: Wet,
        }

        codef Dry: Tap { .wet => No }
        === use.pol
        // Copyright 2031 The Tap Authors.
        use "./tap.pol"
        use "./wet.pol"
        === wet.pol
        data Wet { No }
    "#]],
    );
    says(
        &transposition("Tap"),
        program,
        expect![[r#"
        turned `Tap` into codata, with 1 cell
        moved `wet` from /use.pol to /tap.pol
        added `use "./wet.pol"` to /tap.pol
        left /use.pol empty, with no declarations"#]],
    );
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
        renamed the parameter `first` of `Of` to `first'`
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
fn a_member_does_not_come_under_the_heading_of_others() {
    let program = "data Tap { Dry }

// Turning

def Tap.open: Tap { Dry => Dry }

// Examples

let dry: Tap { Dry }

def Tap.keep: Tap { Dry => dry }
";
    flipped(
        "Tap",
        program,
        expect![[r#"
        codata Tap {
            .keep: Tap,

            // Turning

            .open: Tap,
        }

        codef Dry: Tap {
            .keep => dry,
            .open => Dry,
        }

        // Examples

        let dry: Tap { Dry }
    "#]],
    );
    is_stable("Tap", program);
}

#[test]
fn a_helper_does_not_come_under_the_heading_of_another() {
    let program = "=== lib.pol\ndata Coin { Penny }\n\nnote ends
=== shop.pol\nuse \"./lib.pol\"

// Bills

data Bill { Paid }

// Tills

note stays

let paid: Bill { Paid }

// Paying

def Coin.pay: Bill { Penny => paid }
";
    flipped(
        "Coin",
        program,
        expect![[r#"
        === lib.pol
        codata Coin {
            // Paying

            .pay: Bill,
        }

        codef Penny: Coin { .pay => paid }

        let paid: Bill { Paid }

        note ends

        // Bills

        data Bill { Paid }
        === shop.pol
        use "./lib.pol"

        // Tills

        note stays
    "#]],
    );
    is_stable("Coin", program);
}

#[test]
fn definitions_follow_their_type_when_the_old_ones_had_headings() {
    let program = "data Tap { Dry }
let dry: Tap { Dry }
let main: Tap { dry }

// Turning

def Tap.open: Tap { Dry => Dry }
";
    flipped(
        "Tap",
        program,
        expect![[r#"
            codata Tap {
                // Turning

                .open: Tap,
            }

            codef Dry: Tap { .open => Dry }

            let dry: Tap { Dry }

            let main: Tap { dry }
        "#]],
    );
    is_stable("Tap", program);
}

#[test]
fn blank_lines_between_groups_of_members_come_back() {
    let program = "data Key {
    Up,
    Down, // the usual one

    Enter,
    Escape,

    // Rare
    Pause,
}

def Key.opposite: Key {
    Up => Down,
    Down => Up,
    Enter => Escape,
    Escape => Enter,
    Pause => Pause,
}
";
    flipped(
        "Key",
        program,
        expect![[r#"
        codata Key { .opposite: Key }

        codef Up: Key { .opposite => Down }
        codef Down: Key { .opposite => Up } // the usual one

        codef Enter: Key { .opposite => Escape }
        codef Escape: Key { .opposite => Enter }

        // Rare

        codef Pause: Key { .opposite => Pause }
    "#]],
    );
    comes_back("Key", program);
}

/// A definition near the width may take one line in one flip and several in the next.
#[test]
fn three_flips_are_one_however_near_the_width_grouped_definitions_are() {
    for length in (46..70).step_by(3) {
        let long = "L".repeat(length);
        for (param, binder) in [("k", "k"), ("key", "k"), ("k", "key"), ("x", "x"), ("_", "key")] {
            let codata = format!(
                "codata K {{ .at({param}: K): K }}
codef A: K {{ .at(_) => A }}
codef B(x: K): K {{ .at(_) => x }}

codef {long}(x: K): K {{ .at({binder}) => {binder}.at({binder}) }}
"
            );
            is_stable("K", &codata);
            let data = format!(
                "data K {{ A, B(x: K),\n\n{long}({param}: K) }}
def K.at(x: K): K {{ A => A, B(y) => y, {long}({binder}) => {binder}.at(x).at({binder}) }}
"
            );
            is_stable("K", &data);
        }
    }
}

#[test]
fn three_flips_are_one_around_the_end_of_the_section() {
    let turning = "// Turning\n\ndef Tap.open: Tap { Dry => Dry }\n";
    for next in ["// Last words\n\n\n", "// Examples\n\n\nlet main: Tap { dry }\n"] {
        is_stable(
            "Tap",
            &format!("data Tap {{ Dry }}\nlet dry: Tap {{ Dry }}\n\n{turning}\n{next}"),
        );
    }
    is_stable(
        "Coin",
        "=== lib.pol\ndata Coin { Penny }\n\ndef Coin.keep: Coin { Penny => Penny }
=== shop.pol\nuse \"./lib.pol\"\ndef Coin.pay: Bill { Penny => Paid }\n\n// Bills\n\ndata Bill { Paid }",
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
