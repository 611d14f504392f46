//! Holes and implicit arguments.

use super::{accepts, gives, rejects};
use crate::source::Code::*;

#[test]
fn only_an_open_hole_may_stay_unsolved() {
    accepts("let a: Nat { ? }");
    accepts("let a: List(Nat) { Cons(Z, Nil) }");
    accepts("let a: Row(S(Z)) { More(_, End) }");
    rejects(UnsolvedHole, "let a: Nat { _ }");
    rejects(UnsolvedHole, "let a: Nat { let x := Nil; Z }");
}

#[test]
fn another_declaration_can_solve_a_hole_once() {
    accepts("let f(x: _): Nat { Z } let g: Nat { f(T) }");
    accepts("let g: Nat { f(T) } let f(x: _): Nat { Z }");
    rejects(TypeMismatch, "let f(x: _): Nat { Z } let g: Nat { f(T) } let h: Nat { f(Z) }");
}

#[test]
fn a_solution_is_in_the_scope_of_its_hole() {
    accepts("let f(n: Nat, x: _): Nat { Z } let g(m: Nat, r: Row(m)): Nat { f(m, r) }");
    rejects(
        UnsolvedHole,
        "let f(n: Nat, x: ?): Nat { Z } let g(m k: Nat, r: Row(k)): Nat { f(m, r) }",
    );
    rejects(UnsolvedHole, "let a(x: List(?)): List(Nat) { Cons(Z, x) }");
    rejects(UnsolvedHole, "let a: ? { a }");
}

#[test]
fn a_unifier_keeps_holes_from_being_solved() {
    accepts("def List(a).f(a: Type): List(Nat) { Nil(_) => Nil, Cons(_, _, _) => Nil }");
    rejects(UnsolvedHole, "def List(a).f(a: Type): List(a) { Nil(_) => Nil, Cons(_, _, t) => t }");
    rejects(
        UnsolvedHole,
        "def Row(n).f(n: Nat): List(Nat) { End => Cons(Z, Nil), More(_, _) => ? }",
    );
    accepts("def Row(n).f(n: Nat): List(Nat) { End => Nil(a := Nat), More(_, _) => ? }");
}

#[test]
fn of_two_holes_the_one_in_a_solution_is_solved_first() {
    accepts("let f(n: Nat): List(Nat) { id(n.match { S(k) => Nil(a := Nat), Z => Nil }) }");
    rejects(UnsolvedHole, "let f(n: Nat): List(Nat) { id(n.match { Z => Nil, S(k) => Nil }) }");
}

#[test]
fn only_equality_looks_through_a_solved_hole() {
    accepts("let b: _ { Z } let a: Nat { b.add(b) }");
    rejects(CannotMatch, "let a: Nat { id(T).match { T => Z, F => Z } }");
    rejects(CannotMatch, r"let a: Cell { id(\get => Z) }");
    rejects(Undecidable, "data D(n: Nat) { C: D(_) } let a: D(Z) { C } def D(Z).f: Nat { C => Z }");
}

#[test]
fn pol_leaves_the_type_of_a_hole_unfilled() {
    accepts("let a: Eq(Nat, Z, Z) { Refl(Nat, _) }");
    accepts("let a: Eq(Nat, Z, Z) { Refl(_, Z) }");
    accepts("let a: Eq(Nat, Z, Z) { Refl(?, _) }");
    rejects(PolDefect, "let a: Eq(Nat, Z, Z) { Refl(_, _) }");
    rejects(PolDefect, "let a: List(Nat) { Cons(Z, ?) }");
}

#[test]
fn pol_leaves_the_types_in_the_scope_of_a_hole_unfilled() {
    accepts("let a(p: Id(a := Nat, Z, Z)): Nat { id(Z) }");
    accepts("let a(r: Row(id(Z))): Nat { ? }");
    rejects(PolDefect, "let a(p: Id(Z, Z)): Nat { id(id(Z)) }");
    rejects(PolDefect, "let a: Nat { let x := id(Z); let y := id(Z); Z }");
}

#[test]
fn pol_leaves_the_type_of_a_let_or_do_unfilled() {
    accepts("let a: Nat { let x := Z; S(id(x)) }");
    accepts("let a: IO(Nat) { do { pure(Z); read } }");
    rejects(PolDefect, "let a: Nat { let x := Z; id(x) }");
    rejects(PolDefect, "let a: IO(Nat) { do { x <- read; pure(x) } }");
    rejects(PolDefect, "let a(p: Id(Z, Z)): Nat { let x := Z; p.match { Same(_, _) => Z } }");
}

#[test]
fn pol_leaves_the_arguments_of_a_hole_in_a_signature_unfilled() {
    rejects(
        PolDefect,
        "data Is(implicit a: Type, x: a) { It(implicit a: Type, x: a): Is(x) }
         def Is(a := a, x).f(a: Type, x: a, h: Is(x)): Is(a := a, x) { It(_, _) => h }",
    );
    accepts("let r(n: Nat): Id(n, n) { Same(x := n) } let a: Id(a := Nat, Z, Z) { r(Z) }");
    rejects(
        PolDefect,
        "let r(n: Nat): Id(n, n) { Same(x := n) } let a: Id(a := Nat, Z, Z) { r(_) }",
    );
}

#[test]
fn a_hole_in_the_place_of_a_variable_is_checked_where_the_variable_is_named() {
    let program = |body: &str| {
        format!(
            "data Tagged(t: Type, x: t) {{ Tag(u: Type, x: u): Tagged(_, x) }}
             def Tagged(t, x).kind(t: Type, x: t): Type {{ Tag(u, _) => {body} }}"
        )
    };
    rejects(PolDefect, &program("t"));
    accepts(&program("u"));
}

#[test]
fn pol_does_not_reduce_a_solution_after_it_has_put_in_the_arguments() {
    let program = |rest: &str| {
        format!(
            "let make(n: Nat): ? {{ ? }} let solve(n: Nat): Row(n.add(Z)) {{ make(n) }}
             let take(n: Nat, r: ?): Nat {{ Z }} let fix(n: Nat): Nat {{ take(n, solve(n)) }} {rest}"
        )
    };
    accepts(&program("let a(k: Nat): Row(k.add(k).add(Z)) { make(k.add(k)) }"));
    accepts(&program("let a: Nat { take(Z, make(Z.add(Z))) }"));
    rejects(PolDefect, &program("let a: Row(Z) { make(Z) }"));
    rejects(PolDefect, &program("let a: Nat { take(Z, End) }"));
    let case = "def Row(n).f(n: Nat): Row(n.add(Z)) { End => make(n), More(_, _) => ? }";
    rejects(PolDefect, &program(case));
    gives(&program("let a: Row(Z) { id(make(Z)) }"), &[PolDefect, PolDefect]);
}

#[test]
fn a_later_declaration_unfolds_a_case_that_was_left_open() {
    let program = "def Nat.twice: Nat { Z => Z, S(n) => ? }
        let step(n: Nat, r: Row(S(n).twice)): Row(S(S(n.twice))) { r }";
    accepts(program);
    let closed = "let a(r: Row(S(Z).twice)): Row(S(S(Z))) { r }";
    rejects(PolDefect, &format!("{program} {closed}"));
}

#[test]
fn pol_solves_a_hole_inside_a_comatch_only_if_it_takes_no_parameter() {
    let program = |rest: &str| {
        format!(
            r"#[transparent] let cell(n: Nat): Cell {{ \get => n }}
              data Of(c: Cell) {{ It(c: Cell): Of(c) }}
              let read_off(n: Nat, p: Of(cell(n))): Nat {{ n }} {rest}"
        )
    };
    accepts(&program("let a: Nat { read_off(_, It(cell(Z))) }"));
    accepts(&program("def Nat.a: Nat { Z => Z, S(k) => read_off(_, It(cell(k))) }"));
    accepts(&program("let a(m: Nat): Of(cell(m)) { It(_) }"));
    rejects(PolDefect, &program("let a(m: Nat): Nat { read_off(_, It(cell(Z))) }"));
}

#[test]
fn pol_keeps_annotations_in_indices_and_in_solutions() {
    let ty = "data D(n: Nat) { C(m: Nat, r: Row(m)): D((m : Nat)) }";
    accepts(&format!("{ty} def D(Z).f: Row(Z) {{ C(_, r) => r }}"));
    rejects(PolDefect, &format!("{ty} def D(n).f(n: Nat): Row(n) {{ C(_, r) => r }}"));
    gives("def Eq(Nat, n, (n : Nat)).f(n: Nat): Nat { Refl(_, _) => Z }", &[PolDefect]);

    let two =
        "let f(n: Nat, r s: Row(n)): Nat { Z } let a(n: Nat, r: Row((n : Nat)), s: Row(n)): Nat";
    rejects(PolDefect, &format!("{two} {{ f(_, s, r) }}"));
    gives(&format!("{two} {{ f(_, r, s) }}"), &[PolDefect]);

    accepts("let a(r: Row((Z : _))): Row(Z) { r }");
    rejects(PolDefect, "let a(r: Row((Z : _))): Nat { ? }");
    rejects(PolDefect, "data D(n: Nat) { C: D((Z : _)) } def D(n).f(n: Nat): Nat { C => ? }");
    rejects(
        PolDefect,
        "data D(n: Nat) { C(m: Nat, r: Row(m.add(Z))): D(m) }
         def D((n : Nat)).f(n: Nat): Row(n.add(Z)) { C(_, r) => r }",
    );
}
