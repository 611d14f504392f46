use expect_test::{Expect, expect};

use super::rename::{marked, outcome};
use super::*;
use crate::rewrite::{Step, Target};

const CURRENT: &str = "
        data Nat { Z, S(n: Nat) }
        def Nat.add(m: Nat): Nat { Z => m, S(n) => S(n.add(m)) }
        codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }
        infix _ -> _ := Fun(_, _)
        codata Pair { .fst: Nat, .snd: Nat }";

const PAPER: &str = "
        data Nat { Z, S(n: Nat) }
        def Nat.add(m: Nat): Nat { Z => m, S(n) => S(n.add(m)) }
        codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }";

fn inlining(name: &str) -> Request {
    Request::Inline { target: Target::Name(name.into()) }
}

/// Inlines `name`, or what is at the `$`.
#[track_caller]
fn check(name: &str, parts: [&str; 2], expected: Expect) {
    let (files, place) = marked(&parts.concat());
    let request = place.map_or(inlining(name), |target| Request::Inline { target });
    expected.assert_eq(&outcome(&files, &request));
}

#[test]
fn one_cocase_makes_a_lambda_and_more_a_comatch() {
    let before = "
        codef Plus(k: Nat): Fun(Nat, Nat) { .ap(_, _, x) => x.add(k) }
        let plus(n: Nat): Nat -> Nat { Plus(n) }
        codef Twice(k: Nat): Pair { .fst => k, .snd => k }
        let twice(n: Nat): Nat { Twice(n).fst }";
    check(
        "Plus",
        [CURRENT, before],
        expect![[r#"
            let plus(n: Nat): Nat -> Nat { \ap(_, _, x) => x.add(n) }
            > inlined `Plus` at /main.pol:7
        "#]],
    );
    check(
        "",
        [CURRENT, &before.replace("Twice(n)", "$Twice(n)")],
        expect![[r#"
            let twice(n: Nat): Nat {
                comatch {
                    .fst => n,
                    .snd => n,
                }.fst
            }
            > inlined `Twice` at /main.pol:9
        "#]],
    );
}

#[test]
fn a_definition_makes_a_match_and_its_self_parameter_a_motive() {
    let before = "
        data Eq(x y: Nat) { Refl(x: Nat): Eq(x, x) }
        def (self: Nat).same(k: Nat): Eq(self.add(k), self.add(k)) { Z => Refl(k), S(n) => Refl(S(n.add(k))) }
        let proof(a b: Nat): Eq(a.add(b), a.add(b)) { a.same(b) }
        def Nat.pred: Nat { Z => Z, S(n) => n }
        let less(a: Nat): Nat { S(a).add(a).pred }";
    check(
        "same",
        [CURRENT, before],
        expect![[r#"
            let proof(a b: Nat): Eq(a.add(b), a.add(b)) {
                a.match as self => Eq(self.add(b), self.add(b)) {
                    Z => Refl(b),
                    S(n) => Refl(S(n.add(b))),
                }
            }
            > inlined `same` at /main.pol:8
        "#]],
    );
    check(
        "pred",
        [CURRENT, before],
        expect![[r#"
            let less(a: Nat): Nat {
                S(a).add(a).match {
                    Z => Z,
                    S(n) => n,
                }
            }
            > inlined `pred` at /main.pol:10
        "#]],
    );
}

#[test]
fn a_type_is_written_only_where_it_cannot_be_inferred() {
    let before = "
        def Nat.pred: Nat { Z => Z, S(n) => n }
        def Nat.is_zero: Nat { Z => S(Z), S(_) => Z }
        let chained(a: Nat): Nat { a.pred.is_zero }
        codef Next: Fun(Nat, Nat) { .ap(_, _, x) => S(x) }
        let bound: Nat { let next := Next; next.ap(Nat, Nat, Z) }
        codef Same(implicit t: Type): Fun(t, t) { .ap(_, _, x) => (x : t) }
        let same: Nat -> Nat { Same }
        codef Last: Fun(Nat, Nat) { .ap(_, _, x) => x }
        let ignore(implicit t: Type, x: t): Nat { Z }
        let ignored: Nat { ignore(Last) }";
    check(
        "Nat",
        [CURRENT, before],
        expect![[r#"
            let chained(a: Nat): Nat {
                (a.match {
                    Z => Z,
                    S(n) => n,
                } : Nat).match {
                    Z => S(Z),
                    S(_) => Z,
                }
            }
            > inlined `pred` at /main.pol:8
            > inlined `is_zero` at /main.pol:8
            > kept `add`, since it is recursive
        "#]],
    );
    check(
        "Fun",
        [CURRENT, before],
        expect![[r#"
            let bound: Nat {
                let next := ((\ap(_, _, x) => S(x)) : Fun(Nat, Nat));
                next.ap(Nat, Nat, Z)
            }
            let same: Nat -> Nat { \ap(_, _, x) => (x : Nat) }
            let ignored: Nat { ignore((\ap(_, _, x) => x) : Fun(Nat, Nat)) }
            > inlined `Next` at /main.pol:10
            > inlined `Same` at /main.pol:12
            > inlined `Last` at /main.pol:15
        "#]],
    );
}

#[test]
fn values_are_substituted_and_computations_are_bound() {
    let before = "
        codef Both(a b unused: Nat): Pair { .fst => a.add(b), .snd => b.add(a) }
        let both(a: Nat): Nat { Both(a.add(a), S(Z), a.add(Z)).fst }
        codef Again(t: Type, f: t -> t): Fun(t, t) { .ap(_, _, x) => f.ap(t, t, f.ap(t, t, x)) }
        let again: Nat -> Nat { Again(Nat, \\ap(_, _, y) => S(y)) }
        codef After(t: Type, f: t -> t): Fun(t, t) { .ap(_, _, x) => f.ap(t, t, x) }
        let after: (Nat -> Nat) -> Nat -> Nat { After(Nat -> Nat, \\ap(_, _, y) => y) }";
    check(
        "Both",
        [CURRENT, before],
        expect![[r#"
            let both(a: Nat): Nat {
                (
                    let a' := a.add(a);
                    let _ := a.add(Z);
                    comatch {
                        .fst => a'.add(S(Z)),
                        .snd => S(Z).add(a'),
                    }
                ).fst
            }
            > inlined `Both` at /main.pol:7
        "#]],
    );
    check(
        "Again",
        [CURRENT, before],
        expect![[r#"
            let again: Nat -> Nat {
                let f: Nat -> Nat := \ap(_, _, y) => S(y);
                \ap(_, _, x) => f.ap(Nat, Nat, f.ap(Nat, Nat, x))
            }
            > inlined `Again` at /main.pol:9
        "#]],
    );
    check(
        "After",
        [CURRENT, before],
        expect![[r#"
            let after: (Nat -> Nat) -> Nat -> Nat {
                \ap(_, _, x) => (\ap(_, _, y) => y).ap(Nat -> Nat, Nat -> Nat, x)
            }
            > inlined `After` at /main.pol:11
        "#]],
    );
}

#[test]
fn nothing_is_captured() {
    let before = "
        let one: Nat { S(Z) }
        codef Plus(k: Nat): Fun(Nat, Nat) { .ap(_, _, x) => x.add(k).add(one) }
        def Nat.plus: Nat -> Nat { Z => \\ap(_, _, y) => y, S(x) => let add := x; let one := x; Plus(x) }";
    check(
        "Plus",
        [CURRENT, before],
        expect![[r#"
            def Nat.plus: Nat -> Nat {
                Z => \ap(_, _, y) => y,
                S(x) =>
                    let add' := x;
                    let one' := x;
                    \ap(_, _, x') => x'.add(x).add(one),
            }
            > inlined `Plus` at /main.pol:8
        "#]],
    );
}

#[test]
fn named_arguments_follow_a_parameter_that_gets_a_prime() {
    let before = "
        let one: Nat { S(Z) }
        codef One: Pair { .fst => one, .snd => one }
        let sum(one: Nat): Nat { One.fst.add(one) }
        let two: Nat { sum(one := one) }";
    check(
        "One",
        [CURRENT, before],
        expect![[r#"
            let sum(one': Nat): Nat {
                comatch {
                    .fst => one,
                    .snd => one,
                }
                    .fst
                    .add(one')
            }
            let two: Nat { sum(one':=one) }
            > inlined `One` at /main.pol:8
            > renamed the parameter `one` of `sum` to `one'`, since it would hide another name
        "#]],
    );
}

#[test]
fn a_block_as_the_receiver_needs_no_type() {
    let before = "
        def Nat.or(other: Nat): Nat { Z => other, S(n) => S(n) }
        let first(n: Nat): Nat { (let n := Z; n).or(n) }";
    check(
        "or",
        [CURRENT, before],
        expect![[r#"
        let first(n: Nat): Nat {
            (
                let n := Z;
                n
            ).match {
                Z => n,
                S(n) => S(n),
            }
        }
        > inlined `or` at /main.pol:7
    "#]],
    );
}

#[test]
fn comments_come_along() {
    let before = "

        /// Adds.
        ////Really.
        #[omit_print]
        codef Plus(k: Nat): Fun(Nat, Nat) { // On the brace.
            // Above the case.
            .ap(_, _, x) => x.add(k), // Beside the case.
        } // At the end.
        let plus(n: Nat): Nat -> Nat {
            Plus(
                S(n), // The argument.
            )
        }

        // Takes one away.
        def Nat.pred: Nat {
            Z => Z, // Not below zero.
            S(n) => n,
        }
        let less(a: Nat): Nat { a.pred }";
    check(
        "Plus",
        [CURRENT, before],
        expect![[r#"
            let plus(n: Nat): Nat -> Nat {
                // Adds.
                // /Really.
                // On the brace.
                // Above the case.
                // Beside the case.
                // At the end.
                // The argument.
                \ap(_, _, x) => x.add(S(n))
            }
            > inlined `Plus` at /main.pol:15, without its `#[omit_print]`
        "#]],
    );
    check(
        "pred",
        [CURRENT, before],
        expect![[r#"
            let less(a: Nat): Nat {
                // Takes one away.
                a.match {
                    Z => Z, // Not below zero.
                    S(n) => n,
                }
            }
            > inlined `pred` at /main.pol:25
        "#]],
    );
}

#[test]
fn a_refusal_shows_the_second_use_or_the_recursion() {
    let before = "
        codef Zero: Pair { .fst => Z, .snd => Z }
        let zeros: Nat { Zero.fst.add(Zero.snd) }
        codef Unused: Pair { .fst => Z, .snd => Z }
        codef With(a b: Nat): Pair { .fst => a, .snd => b }
        infix _ + _ := With(_, _)";
    check(
        "Zero",
        [CURRENT, before],
        expect![[r#"
        cannot inline `Zero`: it has 2 uses
        /main.pol: Zero
        /main.pol: Zero
    "#]],
    );
    check(
        "add",
        [CURRENT, before],
        expect![[r#"
        cannot inline `add`: it is recursive
        /main.pol: add
    "#]],
    );
    check(
        "zeros",
        [CURRENT, before],
        expect![[r#"
        cannot inline `zeros`: it is no `def`, `codef` or type
        /main.pol: zeros
    "#]],
    );
    check(
        "Pair",
        [CURRENT, before],
        expect![[r#"
        > kept `Zero`, since it has 2 uses
        > kept `Unused`, since nothing uses it
        > kept `With`, since a notation stands for it
    "#]],
    );
}

#[test]
fn a_type_keeps_those_that_cannot_be_inlined() {
    let before = "
        codef Outer: Fun(Nat, Nat -> Nat) { .ap(_, _, x) => Inner(x) }
        codef Inner(x: Nat): Fun(Nat, Nat) { .ap(_, _, y) => x.add(y) }
        let curried: Nat -> Nat -> Nat { Outer }
        codef Ping: Fun(Nat, Nat) { .ap(_, _, x) => Pong.ap(Nat, Nat, x) }
        codef Pong: Fun(Nat, Nat) { .ap(_, _, x) => Ping.ap(Nat, Nat, x) }";
    check(
        "Fun",
        [CURRENT, before],
        expect![[r#"
            let curried: Nat -> Nat -> Nat { \ap(_, _, x) => \ap(_, _, y) => x.add(y) }
            codef Pong: Fun(Nat, Nat) { .ap(_, _, x) => (\ap(_, _, x) => Pong.ap(Nat, Nat, x)).ap(Nat, Nat, x) }
            > inlined `Outer` at /main.pol:8
            > inlined `Inner` at /main.pol:6
            > inlined `Ping` at /main.pol:10
            > kept `Pong`, since it is recursive once the others are inlined
        "#]],
    );
}

#[test]
fn a_case_that_the_use_rules_out_is_a_refusal() {
    let before = "
        data Vec(n: Nat) { Nil: Vec(Z), Cons(n: Nat, rest: Vec(n)): Vec(S(n)) }
        def Vec(n).length(n: Nat): Nat { Nil => Z, Cons(m, _) => S(m) }
        let empty(v: Vec(Z)): Nat { v.length(Z) }";
    check(
        "length",
        [CURRENT, before],
        expect![[r#"
        cannot inline `length`: the result would not type-check
        /main.pol: empty
        afterwards: the case for `Cons` can never be taken
        it would take `S(m)` to be `Z`
    "#]],
    );
}

#[test]
fn the_use_gets_the_imports_that_the_definition_needs() {
    let before = "
        === bit.pol
        data Bit { Off, On }
        === lib.pol
        use \"./bit.pol\"
        data Answer { No, Yes }
        def Bit.answer: Answer { Off => No, On => Yes }
        def Answer.again: Answer { No => Off.answer, Yes => On.answer }
        === main.pol
        use \"./lib.pol\"
        let again(a: Answer): Answer { a.again }";
    check(
        "again",
        [&before.replace("let again", "let repeated"), ""],
        expect![[r#"
            use "./bit.pol"
            let repeated(a: Answer): Answer {
                a.match {
                    No => Off.answer,
                    Yes => On.answer,
                }
            }
            > inlined `again` at /main.pol:2
            > added `use "./bit.pol"` to /main.pol
        "#]],
    );
}

#[test]
fn the_papers_dialect_has_its_own_lambda_and_no_let() {
    let before = "
        -- | Adds.
        codef Plus(k: Nat): Fun(Nat, Nat) { ap(a, b, x) => x.add(k) }
        codef Typed: Fun(Nat, Type) { ap(a, _, x) => a }
        codef Late(k: Nat): Fun(Nat, Nat) { ap(_, _, x) => k }
        def Nat.typed: Nat -> Type { Z => Typed, S(n) => \\x. Nat }
        def Nat.late: Nat -> Nat { Z => \\x. x, S(n) => Late(n.add(n)) }
        def Nat.pred: Nat { Z => Z, S(n) => n }
        Plus(2).ap(Nat, Nat, 1).pred";
    check(
        "Fun",
        [PAPER, before],
        expect![[r#"
            def Nat.typed: Nat -> Type {
                Z => comatch { ap(a, _, x) => a },
                S(n) => \x. Nat,
            }
            -- Adds.
            (\x. x.add(2)).ap(Nat, Nat, 1).pred
            > inlined `Plus` at /main.pol:11
            > inlined `Typed` at /main.pol:8
            > kept `Late`, since an argument would be evaluated more often, or less
        "#]],
    );
    check(
        "pred",
        [PAPER, before],
        expect![[r#"
            (Plus(2).ap(Nat, Nat, 1).match {
                Z => Z,
                S(n) => n,
            } : Nat)
            > inlined `pred` at /main.pol:11
        "#]],
    );
    check(
        "Late",
        [PAPER, before],
        expect![[r#"
        cannot inline `Late`: an argument would be evaluated more often, or less
        /main.pol: n.add(n)
        the paper's dialect has no `let` to bind it with
    "#]],
    );
}

#[test]
fn arguments_that_double_at_each_step_do_not_hang() {
    let steps = (0..30)
        .map(|at| format!("codef K{at}(t: Tree): Box {{ .get => K{}(Node(t, t)).get }}\n", at + 1));
    let start = "data Tree { Leaf, Node(l r: Tree) }\ncodata Box { .get: Tree }\n";
    let end = "codef K30(t: Tree): Box { .get => t }\nlet start: Box { K0(Leaf) }\n";
    let files = files(&format!("{start}{}{end}", String::from_iter(steps)));
    let summary = planned(&files, &inlining("Box")).unwrap().summary;
    assert!(summary.iter().any(|step| matches!(step, Step::Inlined { .. })));
    assert!(summary.iter().any(|step| matches!(step, Step::Kept { .. })));
}

#[test]
fn inlining_undoes_lifting() {
    let before = "
        let curried(k: Nat): Nat -> Nat -> Nat {
            \\ap(_, _, x) => \\ap(_, _, y) => x.match {
                Z => y,
                S(n) => n.add(k),
            }
        }";
    let before = files(&unindented(&[CURRENT, before].join("\n")));
    let lifted = applied(&applied(&before, &lifting("Fun")), &lifting("Nat"));
    assert!(!text(&lifted).contains(['\\']) && !text(&lifted).contains("match"));
    let after = applied(&applied(&lifted, &inlining("Nat")), &inlining("Fun"));
    assert_eq!(text(&after), text(&before));
}

#[test]
fn the_comments_of_a_definition_bring_no_blank_line() {
    let before = "
        /// One less.
        def Nat.pred: Nat { Z => Z, S(n) => n }
        let less(n: Nat): Nat {
            let twice := n.add(n);
            twice.pred
        }";
    check(
        "pred",
        [CURRENT, before],
        expect![[r#"
        let less(n: Nat): Nat {
            let twice := n.add(n);
            // One less.
            twice.match {
                Z => Z,
                S(n) => n,
            }
        }
        > inlined `pred` at /main.pol:10
    "#]],
    );
}
