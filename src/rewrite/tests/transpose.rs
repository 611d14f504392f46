use expect_test::expect;

use super::{applied, becomes, expect, planned, refusal, text, transposition, unindented};
use crate::testing::files;

#[track_caller]
fn both_ways(ty: &str, data: &str, codata: &str) {
    expect(&transposition(ty), data, codata);
    expect(&transposition(ty), codata, data);
}

#[test]
fn each_comment_goes_with_what_it_describes() {
    let data = "
        // About the file.

        /// A tap.
        data Tap { // about the type
            // Above a constructor.
            /// Water runs.
            Running, // beside a constructor
            Dry,
            // Left at the end.
        }

        /// One turn.
        def Tap.turn: Tap { // beside a definition
            // Above a cell.
            Running => Dry,
            Dry => Running, // beside a cell
        }

        def Tap.keep: Tap {
            Running => Running,
            Dry => // inside a cell
                Dry,
        }

        // Between declarations.

        note end";
    let codata = "
        // About the file.

        /// A tap.
        codata Tap { // about the type
            /// One turn.
            .turn: Tap, // beside a definition
            .keep: Tap,
            // Left at the end.
        }

        // Above a constructor.
        /// Water runs.
        codef Running: Tap { // beside a constructor
            // Above a cell.
            .turn => Dry,
            .keep => Running,
        }

        codef Dry: Tap {
            .turn => Running, // beside a cell
            .keep => // inside a cell
                Dry,
        }

        // Between declarations.

        note end";
    both_ways("Tap", data, codata);
}

#[test]
fn comments_in_text_that_goes_away_move_above() {
    let before = "
        data Tap { Dry }
        def // a
            Tap // b
            .keep: Tap // c
        {
            Dry( // d
            ) => Dry,
            // e
        }";
    let after = expect![[r#"
        codata Tap {
            // a
            // b
            // c
            // e
            .keep: Tap,
        }

        codef Dry: Tap {
            // d
            .keep => Dry,
        }
    "#]];
    becomes(&transposition("Tap"), before, after);
}

#[test]
fn indices_self_and_absurd_cells_carry_over() {
    let data = "
        data Lock { Shut, Ajar }

        data Key(l: Lock) {
            Brass: Key(Shut),
            Spare(l: Lock): Key(l),
        }

        def (k: Key(Ajar)).kind: Type {
            Brass absurd,
            Spare(_) => Lock,
        }";
    let codata = "
        data Lock { Shut, Ajar }

        codata Key(l: Lock) {
            (k: Key(Ajar)).kind: Type,
        }

        codef Brass: Key(Shut) { .kind absurd }

        codef Spare(l: Lock): Key(l) { .kind => Lock }";
    both_ways("Key", data, codata);
}

#[test]
fn the_paper_dialect_keeps_its_sugar() {
    let data = "
        data Nat { Z, S(n: Nat) }

        data Fits(n: Nat) {
            One: Fits(1),
            Two: Fits(2),
        }

        -- | Only for one.
        @hidden
        def Fits(1).next: Nat {
            One => 2,
            ..absurd
        }";
    let codata = "
        data Nat { Z, S(n: Nat) }

        codata Fits(n: Nat) {
            -- | Only for one.
            -- polar-xfunc: @hidden
            Fits(1).next: Nat,
        }

        codef One: Fits(1) { next => 2 }

        codef Two: Fits(2) { ..absurd }";
    both_ways("Fits", data, codata);
}

#[test]
fn an_attribute_waits_in_a_comment() {
    let data = "
        data Tap { Dry }

        #[omit_print, mine]
        def Tap.keep: Tap { Dry => Dry }";
    let codata = "
        codata Tap {
            // polar-xfunc: #[omit_print, mine]
            .keep: Tap,
        }

        codef Dry: Tap { .keep => Dry }";
    both_ways("Tap", data, codata);
}

#[test]
fn renaming_captures_nothing() {
    let before = "
        data Bit { Off, On }
        data Pair { Both(left: Bit, _: Bit) }
        def Pair.pick(left: Bit): Pair { Both(l, r) => l.match { Off => Both(left, r), On => let left := r; Both(l, left) } }";
    let after = expect![[r#"
        data Bit { Off, On }
        codata Pair { .pick(left: Bit): Pair }

        codef Both(left: Bit, r: Bit): Pair {
            .pick(left'') => left.match {
                Off => Both(left'', r),
                On =>
                    let left' := r;
                    Both(left, left'),
            },
        }
    "#]];
    becomes(&transposition("Pair"), before, after);
}

#[test]
fn a_parameter_that_would_hide_a_global_is_renamed_with_its_named_arguments() {
    let before = "
        data Jar { Holding(lid: Jar), Bare }
        let lid: Jar { Holding(lid := Bare) }
        def Jar.close: Jar { Holding(_) => lid, Bare => Holding(lid := lid) }";
    let after = expect![[r#"
        codata Jar { .close: Jar }
        let lid: Jar { Holding(lid':=Bare) }

        codef Holding(lid': Jar): Jar { .close => lid }

        codef Bare: Jar { .close => Holding(lid':=lid) }
    "#]];
    becomes(&transposition("Jar"), before, after);
}

#[test]
fn implicit_arguments_are_written_out_only_where_inference_would_fail() {
    let before = "
        data Bit { On }
        data Box(implicit t: Type, x: t) { Put(implicit t: Type, x: t): Box(x) }
        let early: Box(t := Bit, On) { Put(t := Bit, On) }
        def Box(t := t, x).open(t: Type, x: t): Bit { Put(_, _) => On }";
    let after = expect![[r#"
        data Bit { On }

        codata Box(implicit t: Type, x: t) {
            Box(t:=t, x).open(t: Type, x: t): Bit,
        }

        let early: Box(t := Bit, On) { Put(t := Bit, On) }

        codef Put(implicit t: Type, x: t): Box(t:=t, x) { .open(_, _) => On }
    "#]];
    becomes(&transposition("Box"), before, after);
}

#[test]
fn other_declarations_keep_their_bytes() {
    let before = "
        data   Other{A,B}
        data Tap { Dry }
          let   x :Tap{ Dry }  // mine";
    let after = expect![[r#"
        data   Other{A,B}
        codata Tap { }

        codef Dry: Tap { }

          let   x :Tap{ Dry }  // mine
    "#]];
    becomes(&transposition("Tap"), before, after);
}

#[test]
fn a_proof_that_lifting_breaks_is_shown() {
    let program = "
        data Bit { Off, On }
        def Bit.clear: Bit { Off => Off, On => Off }
        codata Wire { .level: Bit }
        data Same(a b: Wire) { Itself(a: Wire): Same(a, a) }
        #[transparent] let ground(b: Bit): Wire { \\level => b.clear }
        let proof: Same(ground(Off), ground(On)) { Itself(ground(On)) }";
    let message = refusal(&transposition("Wire"), program);
    let expected = "cannot transpose `Wire`: the result would not type-check\n/main.pol: Itself(ground(On))\n/main.pol: \\level => b.clear";
    assert!(message.starts_with(expected), "{message}");
}

#[test]
fn the_input_must_be_well_typed() {
    assert!(
        refusal(&transposition("Tap"), "\n        data Tap { Dry } let x: Tap { Type }")
            .starts_with("mismatched types")
    );
}

#[test]
fn a_type_that_is_already_so_is_left_alone() {
    let request = super::Request::Transpose {
        ty: "Tap".into(),
        to: Some(crate::syntax::Polarity::Data),
        rename_clashes: false,
    };
    assert!(planned(&files("data Tap { Dry }"), &request).unwrap().changes.is_empty());
}

#[test]
fn deep_and_long_terms_are_transposed() {
    let (deep, long) =
        (format!("{}n{}", "S(".repeat(10_000), ")".repeat(10_000)), ".up".repeat(10_000));
    let program = unindented(&format!(
        "\n        data N {{ Z, S(m: N) }} def N.up: N {{ Z => Z{long}, S(n) => {deep} }}"
    ));
    let result = text(&applied(&files(&program), &transposition("N")));
    assert_eq!([result.matches("S(").count(), result.matches(".up").count()], [10_001, 10_003]);
}

#[test]
fn turning_the_formatter_off_among_members_does_not_spread_to_the_file() {
    let before = "
        data Tap {
            // polar-fmt: off
            Dry  ,
        }";
    let after = expect![[r#"
        codata Tap {
            // polar-fmt: off
        }

        codef Dry: Tap { }
    "#]];
    becomes(&transposition("Tap"), before, after);
}
