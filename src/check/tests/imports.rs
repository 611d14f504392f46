//! What a module sees of its imports, and the imports that only unfolding needs.

use super::codes;
use crate::source::Code::{self, *};
use crate::testing::load;

const LIBRARY: &str = r#"
=== base.pol
data Nat { Z, S(n: Nat) }
def Nat.add(m: Nat): Nat { Z => m, S(n) => S(n.add(m)) }
data Two(a b: Type) { }
infix _ + _ := Two(_, _)
data Is(implicit a: Type, x y: a) { It(implicit a: Type, x: a): Is(x, x) }
#[transparent] let open: Type { ? }
=== middle.pol
use "./base.pol"
data Bool { T, F }
data Row(n: Nat) { End: Row(Z) }
data Pack { Packed(n: Nat) }
data Code(t: Type) { OfNat: Code(Nat) }
codata Sink(t: Type) { }
#[transparent] let NatSink: Type { Sink(Nat) }
let zero: Nat { Z }
#[transparent] let sum: Nat { Z.add(Z) }
let even(n: Nat): Bool { T }
let row: Row(Z.add(Z)) { End }
=== other.pol
data Nat { }
"#;

#[track_caller]
fn gives(imports: &[&str], program: &str, expected: &[Code]) {
    let uses: String = imports.iter().map(|name| format!("use \"./{name}.pol\"\n")).collect();
    let found = codes(load(&format!("{uses}{program}{LIBRARY}")).diagnostics());
    assert_eq!(found, expected, "in {program}");
}

#[test]
fn imports_are_not_transitive() {
    gives(&["middle"], "let a: Type { Nat }", &[UnknownName]);
    gives(&["middle"], "let a: Type { Bool + Bool }", &[UnknownName]);
    gives(&["middle", "base"], "let a: Type { Bool + Nat }", &[]);
}

#[test]
fn a_value_of_an_unseen_type_can_be_passed_on() {
    gives(&["middle"], "let a: Bool { even(zero) }", &[]);
    gives(&["middle"], "let a: Bool { even(sum) }", &[]);
    gives(&["middle"], "let a: Bool { (let n := sum; T).match { T => T, F => F } }", &[]);
    gives(&["middle"], "let a: Bool { even(sum).match as b => Bool { T => T, F => F } }", &[]);
}

#[test]
fn what_is_unfolded_or_checked_again_must_be_imported() {
    for program in [
        "let a: Bool { let r := row; T }",
        "let a(r: Row(sum)): Bool { T }",
        "let a: NatSink { comatch { } }",
        "def Pack.a: Bool { Packed(_) => T }",
        "def Code(t).a(t: Type): Type { OfNat => t }",
        "def Code(t).a(t: Type): Bool { OfNat => ? }",
    ] {
        gives(&["middle"], program, &[MissingImport]);
        gives(&["middle", "base"], program, &[]);
    }
}

#[test]
fn a_name_with_two_meanings_is_reported() {
    gives(&["base", "other"], "", &[]);
    gives(&["base", "other"], "let a: Type { Nat }", &[AmbiguousName]);
    gives(&["other"], "data Nat { One } let a: Nat { One }", &[HiddenImport]);
    gives(&["base"], "data Duo(a b: Type) { } infix _ + _ := Duo(_, _)", &[HiddenImport]);
}

#[test]
fn the_holes_of_an_import_are_still_holes() {
    gives(&["base"], "let a: Is(Z, Z) { It(a := Nat, Z) }", &[]);
    gives(&["base"], "let a: Is(a := Nat, Z, Z) { It(Z) }", &[PolDefect]);
    gives(&["base"], "def Is(a := t, x, y).a(t: Type, x y: t): t { It(_, z) => z }", &[]);
    gives(&["base"], "def Is(a := Nat, x, y).a(x y: Nat): Nat { It(_, z) => z }", &[Undecidable]);
    gives(&["base"], "let a: open { Z }", &[UnsolvedHole]);
}
