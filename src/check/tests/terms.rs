//! The typing rules of declarations and terms, and equality.

use super::{accepts, rejects};
use crate::source::Code::*;

#[test]
fn signatures_are_made_of_types() {
    accepts("let a(t: Type, x: t): t { x }");
    accepts("let a: Type { Type }");
    rejects(NotAType, "let a(x: Z): Nat { Z }");
    rejects(NotAType, "extern e: T");
    rejects(NotAType, "data D(x: Z) { }");
}

#[test]
fn a_member_belongs_to_its_type() {
    accepts("data D(n: Nat) { C: D(Z) } codata O(n: Nat) { O(Z).o: Nat }");
    rejects(Signature, "data D { C: Nat }");
    rejects(Signature, "data D(n: Nat) { C }");
    rejects(Signature, "codata O(n: Nat) { .o: Nat }");
    rejects(Signature, "def Cell.f: Nat { }");
    rejects(Signature, "codef K: Void { }");
}

#[test]
fn arguments_are_substituted_in_later_types() {
    accepts("let a: Row(S(Z)) { More(Z, End) }");
    rejects(TypeMismatch, "let a: Row(S(S(Z))) { More(S(Z), End) }");
    rejects(TypeMismatch, "let a: Row(Z) { More(Z, End) }");
    rejects(TypeMismatch, "let a: Nat { T.add(Z) }");
}

#[test]
fn the_receiver_is_substituted_for_self() {
    accepts(
        "let a: Eq(Nat, Z, Z) { Z.r }
         def (s: Nat).r: Eq(Nat, s, s) { Z => Refl(Nat, Z), S(n) => Refl(Nat, S(n)) }",
    );
    rejects(
        TypeMismatch,
        "let a: Eq(Nat, Z, Z) { S(Z).r } def (s: Nat).r: Eq(Nat, s, s) { Z => ?, S(n) => ? }",
    );
}

#[test]
fn matches_comatches_and_holes_only_check() {
    accepts("let a: Nat { (comatch { .get => Z } : Cell).get }");
    accepts("let a: Nat { comatch { .get => Z }.get }");
    accepts("let a: Nat { (? : Bool).match { T => Z, F => Z } }");
    rejects(CannotInfer, "let a: Nat { let c := comatch { .get => Z }; Z }");
    rejects(CannotInfer, "let a: Nat { let n := T.match { T => Z, F => Z }; Z }");
    rejects(CannotInfer, "let a: Nat { ?.match { } }");
}

#[test]
fn types_are_equal_when_their_normal_forms_are() {
    accepts("let a: T.ty { Z }");
    accepts("let a(n: Nat, r: Row(Z.add(n))): Row(n) { r }");
    accepts("codef K: Cell { .get => Z } let a: Row(K.get) { End }");
    accepts(r"let a: Row((\get => Z).get) { End }");
    rejects(TypeMismatch, "let a(n: Nat, r: Row(n.add(Z))): Row(n) { r }");
}

#[test]
fn only_a_transparent_let_unfolds() {
    accepts("#[transparent] let z: Nat { Z } let a: Row(z) { End }");
    accepts("let z: Nat { Z } let a(r: Row(z)): Row(z) { r }");
    rejects(TypeMismatch, "let z: Nat { Z } let a: Row(z) { End }");
}

#[test]
fn codefinitions_compare_by_name() {
    accepts("codef K: Cell { .get => Z } let a: Eq(Cell, K, K) { Refl(Cell, K) }");
    rejects(
        TypeMismatch,
        "codef K: Cell { .get => Z }
         codef L: Cell { .get => Z }
         let a: Eq(Cell, K, L) { Refl(Cell, K) }",
    );
}

#[test]
fn comatches_compare_by_label_and_body() {
    accepts(
        r"#[transparent] let k(n: Nat): Cell { \get => Z }
         let a: Eq(Cell, k(Z), k(S(Z))) { Refl(Cell, k(Z)) }",
    );
    rejects(
        TypeMismatch,
        r"#[transparent] let k(n: Nat): Cell { \get => n }
         let a: Eq(Cell, k(Z), k(S(Z))) { Refl(Cell, k(Z)) }",
    );
    rejects(TypeMismatch, r"data D(c: Cell) { } let a(d: D(\get => Z)): D(\get => Z) { d }");
}

#[test]
fn stuck_matches_literals_and_blocks_are_not_even_equal_to_themselves() {
    rejects(
        TypeMismatch,
        "#[transparent] let p(b: Bool): Nat { b.match { T => Z, F => Z } }
         let a(b: Bool, r: Row(p(b))): Row(p(b)) { r }",
    );
    rejects(TypeMismatch, "data D(x: I64) { } let a(d: D(1)): D(1) { d }");
    rejects(
        TypeMismatch,
        "data D(x: IO(Nat)) { } let a(d: D(do { read; read })): D(do { read; read }) { d }",
    );
}

#[test]
fn a_local_let_reduces_but_is_opaque_in_its_body() {
    accepts("let a: (let t := Nat; t) { Z }");
    accepts("let a(n: Nat, r: Row(let m := n; S(m))): Row(S(n)) { r }");
    rejects(TypeMismatch, "let a: Nat { let t := Nat; let x: t := Z; Z }");
    rejects(TypeMismatch, "let a: Nat { let x: Bool := Z; Z }");
}

#[test]
fn a_do_block_is_made_of_actions() {
    accepts("let a: IO(Nat) { do { x <- read; read; let y := S(x); pure(a := Nat, y) } }");
    rejects(TypeMismatch, "let a: IO(Nat) { do { x <- Z; read } }");
    rejects(TypeMismatch, "let a: Nat { do { Z } }");
    rejects(TypeMismatch, "let a: IO(Bool) { do { x <- read; pure(a := Bool, x) } }");
}

#[test]
fn a_literal_has_the_type_of_its_extern() {
    accepts("let a: I64 { -1 }");
    rejects(TypeMismatch, "let a: Nat { 1 }");
    rejects(UnknownName, "let a: Type { let x := 1.5; Type }");
    rejects(MisusedName, "data Char { } let a: Char { 'c' }");
}

#[test]
fn pol_stumbles_over_annotations_and_blocks_in_types() {
    accepts("let a: Row((Z : Nat)) { End }");
    accepts("let a(x: (Nat : Type)): Nat { x }");
    rejects(PolDefect, "let a(t: Type, x: (t : Type)): t { x }");
    rejects(PolDefect, "let a(b: (Bool : Type)): Nat { b.match { T => Z, F => Z } }");
    rejects(PolDefect, "let a: (IO(Nat) : Type) { do { read } }");
    rejects(PolDefect, "let a: Eq(IO(Nat), do { read }, read) { Refl(IO(Nat), read) }");
}
