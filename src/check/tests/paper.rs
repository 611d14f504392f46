//! What only the paper's dialect has.

use super::codes;
use crate::source::Code::{self, *};
use crate::testing::load;

const PRELUDE: &str = "-- Every program here can use these.
data Nat { Z, S(n: Nat) }
data Unit { U }
data Row(n: Nat) { End: Row(Z), More(n: Nat, rest: Row(n)): Row(S(n)) }
data Eq(a: Type, x y: a) { Refl(a: Type, x: a): Eq(a, x, x) }
codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }
def Nat.add(m: Nat): Nat { Z => m, S(n) => S(n.add(m)) }
";

fn check(program: &str) -> Vec<Code> {
    codes(load(&format!("{PRELUDE}{program}")).diagnostics())
}

#[track_caller]
fn accepts(program: &str) {
    assert_eq!(check(program), [], "in {program}");
}

#[track_caller]
fn rejects(code: Code, program: &str) {
    assert_eq!(check(program), [code], "in {program}");
}

#[test]
fn sugar_needs_the_right_kind_of_declaration() {
    for program in ["data Z { } 0", "data N { Z, Fun(a b: N) } Z -> Z"] {
        assert_eq!(codes(load(program).diagnostics()), [MisusedName]);
    }
}

#[test]
fn sugar_stands_for_declared_names() {
    accepts(r"((\x. S(x)) : Nat -> Nat).ap(Nat, Nat, 3)");
    accepts("(More(1, More(0, End)) : Row(2))");
    rejects(TypeMismatch, "(End : Row(1))");
    rejects(CannotInfer, r"\x. x");
}

#[test]
fn the_rest_can_be_absurd() {
    accepts("def Row(0).f: Nat { End => Z, ..absurd }");
    rejects(Absurdity, "def Nat.f: Nat { Z => Z, ..absurd }");
    rejects(MissingCase, "def Row(0).f: Nat { End => Z }");
}

#[test]
fn a_hole_is_never_solved() {
    accepts("def Unit.f(x: ?): ? { U => x }");
    rejects(TypeMismatch, "(Z : ?)");
}

#[test]
fn a_parameter_type_is_checked() {
    accepts("data D { C(x: U.match { U => Nat }) } C(Z)");
    rejects(NotAType, "data D { C(x: Z) }");
}

#[test]
fn stuck_matches_with_one_label_are_equal() {
    accepts(
        "def Unit.p(u: Unit): Nat { U => u.match { U => Z } }
         def Unit.f(u: Unit, r: Row(U.p(u))): Row(U.p(u)) { U => r }",
    );
    rejects(
        TypeMismatch,
        "def Unit.f(u: Unit, r: Row(u.match { U => Z })): Row(u.match { U => Z }) { U => r }",
    );
}

#[test]
fn annotations_are_ignored() {
    accepts("def Unit.f(n: Nat, r: Row((n : Nat))): Row(n) { U => r }");
}

#[test]
fn indices_are_not_reduced_on_the_way() {
    rejects(
        Undecidable,
        "data D(a b: Nat) { C: D(Z, Z) } def D(n.add(Z), n).f(n: Nat): Nat { C => Z }",
    );
}

#[test]
fn a_variable_hides_a_method() {
    rejects(MisusedName, "def Unit.f(add: Nat): Nat { U => Z.add(Z) }");
}
