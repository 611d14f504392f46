//! What `pol run` compiles wrongly, and the holes of imports on which `pol` fails.

use super::{accepts, codes, diagnostics, gives};
use crate::source::Code::{self, *};
use crate::source::Severity;
use crate::testing::load;

#[test]
fn a_variable_hides_a_method_a_pattern_and_an_operator() {
    gives("let a(add: Nat): Nat { add.add(Z) }", &[HiddenName]);
    gives("codef Held(get: Nat): Cell { .get => get }", &[HiddenName]);
    gives("let a(get: Nat): Cell { \\get => Z }", &[HiddenName]);
    gives("def Bool.a(T: Nat): Nat { T => Z, F => Z }", &[HiddenName]);
    gives(
        "let b(x y: Nat): Nat { x } infix _ + _ := b(_, _) let a(b: Nat): Nat { b + b }",
        &[HiddenName],
    );
}

#[test]
fn a_variable_hides_by_the_name_that_pol_gives_it() {
    let point = "codata Point { .x: Nat, .x0: Nat, .y2: Nat }";
    let hides = |program: &str| gives(&format!("{point} {program}"), &[HiddenName]);
    hides("def Nat.a(p: Point): Nat { Z => Z, S(_) => p.x }");
    hides("let a(_: Type, _: Nat, p: Point): Nat { p.x0 }");
    hides("let a(y1: Nat, p: Point): Nat { y1.match { Z => Z, S(y1) => p.y2 } }");
    hides("let a(y y: Nat): Nat { let y0 := Z; y }");
    accepts(&format!("{point} let a(_: Type, _: Nat, p: Point): Nat {{ p.x }}"));
    accepts(&format!("{point} let a(y1: Nat, p: Point): Nat {{ let y1 := Z; p.y2 }}"));
}

#[test]
fn nothing_is_hidden_outside_a_scope_or_in_a_type() {
    accepts("let a(n: Nat): Nat { n.match { Z => n.add(Z), S(add) => add } }");
    accepts("let a(add: Nat, r: Row(add.add(Z))): Row(add.add(Z)) { (r : Row(add.add(Z))) }");
    accepts("let a(add: Type): Nat { Z.add(Z) }");
    accepts("def Row(Z).a(More: Nat): Nat { End => Z, More(_, _) absurd }");
}

#[test]
fn a_variable_hides_what_pol_writes_for_a_hole_or_a_refined_variable() {
    let size = "let size(implicit n: Nat, r: Row(n)): Nat { n }";
    gives(&format!("{size} let a(Z: Nat): Nat {{ size(End) }}"), &[HiddenName]);
    gives(
        &format!("{size} let a(k: Nat, r: Row(k)): Nat {{ let k := Z; size(r) }}"),
        &[HiddenName],
    );
    gives("def Row(k).a(k: Nat): Nat { End => Z, More(S, _) => k }", &[HiddenName]);
    gives("def Row(k).a(k: Nat): Nat { End => Z, More(m, _) => let m := Z; k }", &[HiddenName]);
    accepts("def Row(k).a(k: Nat): Nat { End => Z, More(m, _) => m.match { Z => k, S(m) => k } }");
}

#[test]
fn a_variable_that_is_replaced_on_an_assumption_gets_a_warning() {
    let cell = |body| {
        format!(
            "data Sum(n: Nat) {{ Of(x: Nat): Sum(x.add(Z)) }} def Sum(y.add(Z)).a(y: Nat): Nat {{ Of(x) => {body} }}"
        )
    };
    gives(&cell("x"), &[AssumedEqual]);
    accepts(&cell("y"));
    accepts(&cell("let t := Row(x); Z"));
}

fn with_an_imported_hole(program: &str) -> Vec<Code> {
    let library = "data Is(implicit t: Type, x y: t) { Itself(implicit t: Type, x: t): Is(x, x) }
        data Bit { On }
        data Box(t: Type) { Empty(t: Type): Box(t) }
        let with(implicit claim: Type, proof: claim): Bit { On }";
    codes(load(&format!("use \"is.pol\"\n{program}\n=== is.pol\n{library}")).diagnostics())
}

#[test]
fn an_imported_hole_may_mention_only_variables_that_pol_reads_back_as_themselves() {
    let failing = [
        "def Bit.a(t: Type, x: t): Is(t := t, x, x) { On => Itself(t := t, x) }",
        "let a(t: Type, x: Box(t)): Is(t := Box(t), x, x) { Itself(t := Box(t), x) }",
        "def Is(t := t, x, y).a(t: Type, x y: t): Is(t := t, y, x) { Itself(_, z) => Itself(t := t, z) }",
    ];
    let working = [
        "let a(t: Type, x: t): Is(t := t, x, x) { Itself(t := t, x) }",
        "let a(t: Type, x y: Box(t)): Is(t := Box(t), x, x) { Itself(t := Box(t), x) }",
        "def Bit.a(x: Bit): Is(t := Bit, x, x) { On => Itself(t := Bit, x) }",
        "def Is(t := t, x, y).a(t: Type, x y: t): Is(t := t, y, x) { Itself(u, z) => Itself(t := u, z) }",
    ];
    failing.iter().for_each(|it| assert_eq!(with_an_imported_hole(it), [PolDefect], "{it}"));
    working.iter().for_each(|it| assert_eq!(with_an_imported_hole(it), [], "{it}"));
}

#[test]
fn two_holes_with_one_number_are_confused() {
    let confused = "let a: Bit { with(Itself(t := Bit, On)) }";
    assert_eq!(with_an_imported_hole(confused), [PolDefect]);
    assert_eq!(with_an_imported_hole(&format!("let b: Bit {{ with(On) }} {confused}")), []);
    assert_eq!(with_an_imported_hole("let a: Bit { with(with(Itself(t := Bit, On))) }"), []);
}

#[test]
fn a_hole_after_a_binder_without_a_name_gets_a_warning() {
    gives("let a: Nat { let _ := Z; Z.add(id(Z)) }", &[PolDefect]);
    gives("let a: IO(Nat) { do { read; pure(a := Nat, id(Z)) } }", &[PolDefect]);
    accepts("let a: IO(Nat) { do { x <- read; pure(a := Nat, id(Z)) } }");
}

#[test]
fn a_variable_that_is_solved_inside_a_comatch_is_misread() {
    let types = r"#[transparent] let k(n: Nat): Cell { \get => n }
        data Holds(c: Cell) { With(n: Nat): Holds(k(n)) }
        data Zero(c: Cell) { Is: Zero(k(Z)) }";
    let severities = |program: &str| {
        let all = diagnostics(&format!("{types} {program}"));
        all.iter().map(|it| (it.code, it.severity)).collect::<Vec<_>>()
    };
    assert_eq!(
        severities("def Zero(k(n)).a(n: Nat): Nat { Is => Z }"),
        [(PolDefect, Severity::Error)]
    );
    assert_eq!(
        severities("def Holds(k(Z)).a: Nat { With(_) => Z }"),
        [(PolDefect, Severity::Warning)]
    );
    assert_eq!(severities("def Zero(k(Z)).a: Nat { Is => Z }"), []);
}

#[test]
fn the_type_of_a_comatch_has_no_match_on_a_match() {
    let types = "codata Of(n: Nat) { } #[transparent] let less(n: Nat): Nat { n.match { Z => Z, S(m) => m } }";
    gives(&format!("{types} let a(n: Nat): Of(less(less(n))) {{ comatch {{ }} }}"), &[PolDefect]);
    accepts(&format!("{types} let a(n: Nat): Of(less(n).add(Z)) {{ comatch {{ }} }}"));
}

#[test]
fn a_let_whose_type_is_an_open_hole_of_an_import_gets_a_warning() {
    let program =
        "use \"lib.pol\"\nlet a: Type { let x := later; Type }\n=== lib.pol\nextern later: ?";
    assert_eq!(codes(load(program).diagnostics()), [PolDefect]);
}
