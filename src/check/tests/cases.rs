//! Coverage, index unification and motives.

use super::{accepts, rejects};
use crate::source::Code::*;

#[test]
fn there_is_one_case_for_each_member() {
    accepts("def Bool.f: Nat { F => Z, T => Z }");
    accepts("def Void.f: Nat { }");
    rejects(MissingCase, "def Bool.f: Nat { T => Z }");
    rejects(MissingCase, "codef K: Cell { }");
    rejects(MissingCase, "def Row(Z).f: Nat { End => Z }");
    rejects(InvalidCase, "def Bool.f: Nat { T => Z, F => Z, T => Z }");
    rejects(InvalidCase, "def Bool.f: Nat { T => Z, F => Z, Z => Z }");
    rejects(InvalidCase, r"let a: Cell { \Z => Z }");
}

#[test]
fn a_pattern_binds_every_parameter() {
    rejects(InvalidCase, "def Nat.f: Nat { Z => Z, S => Z }");
    rejects(InvalidCase, "def List(Nat).f: Nat { Nil => Z, Cons(_, h, _) => h }");
    rejects(InvalidCase, "def Row(Z).f: Nat { End => Z, More absurd }");
}

#[test]
fn polarity_decides_between_match_and_comatch() {
    rejects(CannotMatch, "let a(c: Cell): Nat { c.match { } }");
    rejects(CannotMatch, "let a(t: Type, x: t): Nat { x.match { } }");
    rejects(CannotMatch, "let a: Void { comatch { } }");
}

#[test]
fn a_case_is_absurd_exactly_when_indices_clash() {
    accepts("def Row(Z).f: Nat { End => Z, More(_, _) absurd }");
    accepts("codata O(b: Bool) { O(T).p: Nat, O(F).q: Nat } codef K: O(T) { .p => Z, .q absurd }");
    accepts("def Eq(Type, Nat, Bool).f: Void { Refl(_, _) absurd }");
    rejects(Absurdity, "def Row(Z).f: Nat { End => Z, More(_, _) => Z }");
    rejects(Absurdity, "def Bool.f: Nat { T => Z, F absurd }");
}

#[test]
fn the_unifier_refines_the_goal_and_the_context_for_one_case() {
    accepts("def Row(n).f(n: Nat): Row(n) { End => End, More(k, r) => More(k, r) }");
    accepts("def Eq(Type, a, b).cast(a b: Type, x: a): b { Refl(_, _) => x }");
    accepts("def Row(n).f(n: Nat, r: Row(n.add(Z))): Row(Z) { End => r, More(_, _) => End }");
    rejects(TypeMismatch, "def Row(n).f(n: Nat, r: Row(n)): Row(Z) { End => r, More(_, _) => r }");
}

#[test]
fn what_does_not_unify_or_clash_is_undecidable() {
    rejects(Undecidable, "def Eq(Nat, n, S(n)).f(n: Nat): Void { Refl(_, _) absurd }");
    rejects(Undecidable, "def Eq(Nat, n.add(Z), Z).f(n: Nat): Nat { Refl(_, _) => Z }");
    rejects(Undecidable, "def Eq(Type, Nat, Type).f: Void { Refl(_, _) absurd }");
    rejects(Undecidable, r"def Eq(Cell, \get => Z, \get => Z).f: Void { Refl(_, _) absurd }");
    rejects(
        Undecidable,
        "data D(a b: Nat) { C(k: Nat): D(k, S(k)) } def D(n, n).f(n: Nat): Nat { C(_) absurd }",
    );
}

#[test]
fn stuck_calls_unify_part_by_part() {
    accepts(
        "def Eq(Nat, n.add(Z), m.add(Z)).f(n m: Nat): Eq(Nat, n, m) { Refl(_, _) => Refl(Nat, n) }",
    );
}

#[test]
fn indices_are_unified_from_the_right_and_not_reduced_on_the_way() {
    accepts("data D(a b: Nat) { C: D(Z, Z) } def D(n.add(Z), S(Z)).f(n: Nat): Nat { C absurd }");
    rejects(
        Undecidable,
        "data D(a b: Nat) { C: D(Z, Z) } def D(S(Z), n.add(Z)).f(n: Nat): Nat { C absurd }",
    );
    rejects(
        Undecidable,
        "data D(a b: Nat) { C: D(Z, Z) } def D(n.add(Z), n).f(n: Nat): Nat { C => Z }",
    );
}

#[test]
fn only_a_motive_refines_the_scrutinee() {
    accepts("let a(b: Bool): b.ty { b.match as x => x.ty { T => Z, F => T } }");
    rejects(TypeMismatch, "let a(b: Bool): b.ty { b.match { T => Z, F => ? } }");
    rejects(TypeMismatch, "let a(b: Bool): Nat { b.match as x => x.ty { T => Z, F => T } }");
}

#[test]
fn a_local_comatch_has_no_self() {
    accepts("codata O { (s: O).o: Eq(O, s, s) } codef K: O { .o => Refl(O, K) }");
    accepts(r"codata O { (s: O).o: Nat } let a: O { \o => Z }");
    rejects(CannotMatch, r"codata O { (s: O).o: Eq(O, s, s) } let a: O { \o => ? }");
    rejects(CannotMatch, r"codata O { .o: Id(Z, Z) } let a: O { \o => Same(a := Nat, x := Z) }");
}

#[test]
fn pol_needs_the_type_of_what_replaces_a_variable() {
    accepts(r"data D(c: Cell) { C(c: Cell): D(c) } def D(\get => Z).f: Nat { C(c) => c.get }");
    rejects(
        PolDefect,
        r"data D(c: Cell) { C(c: Cell): D(c) } def D(\get => Z).f: Nat { C(c) => let d := c; Z }",
    );
    rejects(
        PolDefect,
        r"data D(c: Cell) { C(c: Cell): D(c) } def D(\get => Z).f: Nat { C(c) => ? }",
    );
    accepts(
        "let p: Id(Z, Z) { Same(x := Z) }
         let a: Nat { p.match { Same(_, x) => x.match { Z => Z, S(n) => n } } }",
    );
}
