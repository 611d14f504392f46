//! Where our verdict is not that of `pol`, as `docs/language.md` lists it.

use super::{accepts, gives, rejects};
use crate::source::Code::*;

#[test]
fn an_opaque_let_or_extern_may_be_any_constructor() {
    rejects(Undecidable, "let z: Nat { Z } def Eq(Nat, z, Z).f: Void { Refl(_, _) absurd }");
    rejects(Undecidable, "extern z: Nat def Eq(Nat, z, Z).f: Void { Refl(_, _) absurd }");
}

#[test]
fn a_cycle_through_two_indices_is_found() {
    rejects(
        Undecidable,
        "data D(a b: Nat) { C(k: Nat): D(k, S(k)) } def D(n, n).f(n: Nat): Nat { C(_) => Z }",
    );
}

#[test]
fn a_variable_takes_no_arguments() {
    rejects(Arguments, "let a(x: Nat): Nat { x(Z) }");
}

#[test]
fn a_result_that_is_no_type_gets_a_warning() {
    gives("def Void.f: Z { }", &[NotAType]);
}

#[test]
fn a_type_with_a_variable_crosses_a_let_with_a_warning() {
    gives("let a(t: Type, y: t): t { let x := y; x }", &[PolDefect]);
    gives("let a(t: Type, m: IO(t)): IO(t) { do { x <- m; m } }", &[PolDefect]);
    gives("let a: Eq(Nat, Z, Z) { let p := (let x := Z; Refl(Nat, x)); p }", &[PolDefect]);
    accepts("let a(n: Nat): Row(n) { let x := n; ? }");
    rejects(TypeMismatch, "let a(n: Nat): Eq(Nat, n, n) { let x := n; Refl(Nat, x) }");
}
