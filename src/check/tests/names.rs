//! Scopes, arguments, operators and labels.

use super::{accepts, gives, rejects};
use crate::source::Code::*;

#[test]
fn a_module_has_one_namespace() {
    rejects(DuplicateName, "data D { D }");
    rejects(DuplicateName, "note N let N: Nat { Z }");
    rejects(MisusedName, "let a(Type: Nat): Nat { Z }");
    rejects(UnknownName, "let a: Nat { nat::Z }");
}

#[test]
fn a_binder_may_hide_anything() {
    accepts("let a(x: Nat, x: Bool): Bool { x }");
    gives("let a(Z: Bool, n: Nat): Bool { n.match { Z => Z, S(_) => Z } }", &[HiddenName]);
    gives("let a(add: Nat): Nat { add.add(add) }", &[HiddenName]);
    rejects(UnknownName, "let a: Nat { let x := x; Z }");
}

#[test]
fn a_type_that_parameters_share_sees_the_earlier_ones() {
    rejects(TypeMismatch, "extern e(t: Type, t u: t): Nat");
    rejects(TypeMismatch, "extern e(t: Type, t u: t()): Nat");
}

#[test]
fn self_is_in_scope_only_in_the_result_type() {
    rejects(UnknownName, "def (s: Bool).f: Bool { T => s, F => F }");
    rejects(UnknownName, "def (s: Nat).f(r: Row(s)): Nat { Z => Z, S(n) => n }");
}

#[test]
fn only_consumers_follow_a_dot() {
    rejects(MisusedName, "let a: Nat { add(Z) }");
    rejects(MisusedName, "let a: Nat { Z.S }");
    rejects(MisusedName, "note N let a: Type { N }");
}

#[test]
fn arguments_go_by_position() {
    accepts("let a: Nat { S(n := Z) }");
    accepts("let a: Nat { id(a := Nat, x := Z) }");
    rejects(Arguments, "let a: Nat { S(Z, Z) }");
    rejects(Arguments, "let a: Nat { Z.add }");
    rejects(Arguments, "let a: Nat { S(m := Z) }");
    rejects(Arguments, "let a: Nat { id(Nat, Z) }");
    rejects(Arguments, "let a: Nat { id(x := Z, a := Nat) }");
}

#[test]
fn an_operator_stands_for_a_call_of_two_arguments() {
    accepts(r"let a: Nat -> Bool -> Nat { \ap(_, _, n) => \ap(_, _, b) => n }");
    accepts("infix _ + _ := id(_, _) let a: Nat { Nat + Z }");
    rejects(UnknownName, "let a: Type { Nat + Nat }");
    rejects(UnknownName, "infix _ + _ := Gone(_, _)");
    rejects(Infix, "infix _ + _ := S(_)");
    rejects(Infix, "infix _ + _ := S(_, _) let a: Nat { Z + Z }");
    rejects(MisusedName, "infix _ + _ := add(_, _) let a: Nat { Z + Z }");
    rejects(DuplicateName, "infix _ -> _ := Fun(_, _)");
}

#[test]
fn a_label_is_like_no_other_name_in_sight() {
    accepts("let a: Cell { comatch x { .get => let x := Z; x } }");
    rejects(
        DuplicateName,
        "let a: Cell { comatch L { .get => Z } } let b: Cell { comatch L { .get => Z } }",
    );
    rejects(DuplicateName, "let a: Cell { comatch Nat { .get => Z } }");
    rejects(DuplicateName, "let a(x: Nat): Cell { comatch x { .get => Z } }");
    rejects(UnknownName, "let a: Cell { comatch L { .get => Z } } let b: Cell { L }");
}
