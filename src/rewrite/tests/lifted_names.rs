//! A lifted declaration has a name that says something.

use expect_test::expect;

use super::{lifting, planned};
use crate::rewrite::Step;
use crate::testing::files;

fn lifted_names(types: &[&str], program: &str) -> String {
    let steps = types.iter().flat_map(|ty| planned(&files(program), &lifting(ty)).unwrap().summary);
    let names = steps
        .filter_map(|step| if let Step::Lifted { name, .. } = step { Some(name) } else { None });
    Vec::from_iter(names).join(" ")
}

#[test]
fn a_lifted_name_says_what_it_does_where_its_place_says_nothing() {
    let program = "data N { Z, S(n: N) }
data Bit { Off, On }
codata Step { .at(n: N): N }
let twice(s: Step): N { s.at(s.at(Z)) }
def N.grow: N { Z => twice(\\at(k) => S(k)), S(n) => let g: Step := \\at(_) => n; twice(g) }
def N.pick: Step { Z => \\at(k) => k, S(_) => let doubler: Step := \\at(k) => k.grow; doubler }
let main: Bit { let n2 := Z; n2.match { Z => Off, S(_) => On } }
def Bit.count(v: N): N { Off => v.match { Z => Z, S(_) => v.match { Z => Z, S(k) => k } }, On => Z }
let f: Step { \\at(_) => Z }";
    expect![
        "ApplySucc GrowSucc PickZero PickSuccDoubler AlwaysZero n_to_bit count_off count_off_succ"
    ]
    .assert_eq(&lifted_names(&["Step", "N"], program));
}

#[test]
fn neighbours_are_told_apart_by_words() {
    let program = "data Nat { Z, S(n: Nat) }
data Bit { Off, On }
data Box(n: Nat) { Full(n: Nat): Box(n) }
codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }
def Nat.half: Nat { Z => Z, S(n) => n }
let both(f: Fun(Nat, Type), g: Fun(Bit, Type)): Nat { Z }
let sizes: Nat { both(\\ap(_, _, n) => Box(n), \\ap(_, _, _) => Box(Z)) }
let choose: Fun(Nat, Fun(Bit, Nat)) { \\ap(_, _, n) => \\ap(_, _, h_b) => n }
let sum(a b: Nat): Nat { a }
let mix(n: Nat): Nat { sum(n.match { Z => Z, S(k) => k.half }, n.match { Z => Z, S(k) => sum(k, k) }) }";
    expect!["SizesNatFamily SizesBitFamily Choose ChooseOnBit mix_with_half mix_with_sum"]
        .assert_eq(&lifted_names(&["Fun", "Nat"], program));
}

#[test]
fn a_lifted_name_has_a_word_even_if_the_types_have_none() {
    let program = "data U { A, B }
codata O { .head: U }
codata Dial { .reading: U }
let report(u: U): U { u }
let f: O { comatch { .head => A } }
let dial: Dial { comatch { .reading => A } }
let g(u: U): U { u.match { A => B, B => A } }
let main: U { A.match { A => report(B), B => A } }";
    expect!["OWithHead MkDial match_on_u report_on_u"]
        .assert_eq(&lifted_names(&["O", "Dial", "U"], program));
}
