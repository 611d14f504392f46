//! What becomes of headings, and of the groups that members and definitions stand in.

use expect_test::expect;

use super::first_flip::{comes_back, is_stable, says};
use super::running::flipped;
use super::transposition;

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
fn a_comment_on_the_first_definition_does_not_become_a_heading() {
    comes_back(
        "Tap",
        "data Tap { Dry }

// Only a quarter turn.
def Tap.open: Tap { Dry => Dry }

def Tap.close: Tap { Dry => Dry }

// Looking

def Tap.kind: Type { Dry => Tap }
",
    );
}
