use expect_test::expect;

use super::{Request, applied, becomes, lifting, refusal, text, unindented};
use crate::source::Position;
use crate::testing::files;

fn at(line: usize, column: usize, name: Option<&str>) -> Request {
    Request::LiftAt {
        path: "/main.pol".into(),
        position: Position { line, column },
        name: name.map(str::to_owned),
    }
}

#[test]
fn names_come_from_the_label_or_the_place() {
    let before = "
        data Bit { Off, On }
        codata Wire { .level: Bit }
        def Bit.to_wire(other: Bit): Wire {
            Off => comatch Ground { .level => Off },
            On => (\\level => other), // follows
        }";
    let after = expect![[r#"
        data Bit { Off, On }
        codata Wire { .level: Bit }

        def Bit.to_wire(other: Bit): Wire {
            Off => Ground,
            On => ToWireOn(other), // follows
        }

        codef Ground: Wire { .level => Off }

        codef ToWireOn(other: Bit): Wire { .level => other }
    "#]];
    becomes(&lifting("Wire"), before, after);
}

#[test]
fn a_name_that_is_taken_is_not_used() {
    let before = "
        codata Wire { }
        codef Idle: Wire { }
        let idle(IdleWire: Type): Wire { comatch { } }";
    let after = expect![[r#"
        codata Wire { }
        codef Idle: Wire { }
        let idle(IdleWire: Type): Wire { IdleWire2 }

        codef IdleWire2: Wire { }
    "#]];
    becomes(&lifting("Wire"), before, after);
}

#[test]
fn a_motive_gives_the_self_parameter_and_the_result() {
    let before = "
        data Bit { Off, On }
        data Is(b: Bit) { It(b: Bit): Is(b) }
        let know(x: Bit): Is(x) {
            x.match // by cases
            as y => Is(y) { Off => It(Off), On => It(On) }
        }";
    let after = expect![[r#"
        data Bit { Off, On }
        data Is(b: Bit) { It(b: Bit): Is(b) }
        let know(x: Bit): Is(x) { x.know_on_bit }

        // by cases
        def (y: Bit).know_on_bit: Is(y) {
            Off => It(Off),
            On => It(On),
        }
    "#]];
    becomes(&lifting("Bit"), before, after);
}

#[test]
fn parameters_are_closed_under_their_types_and_refined() {
    let before = "
        data N { Z, S(pred: N) }
        data Row(n: N) { End: Row(Z), Cell(len: N, rest: Row(len)): Row(S(len)) }
        codata Card { .size: N }

        def Row(n).card(n: N, unused: N): Card {
            End => comatch { .size => n },
            Cell(_, rest) => \\size => rest.match { End => Z, Cell(_, _) => S(Z) },
        }";
    let after = expect![[r#"
        data N { Z, S(pred: N) }
        data Row(n: N) { End: Row(Z), Cell(len: N, rest: Row(len)): Row(S(len)) }
        codata Card { .size: N }

        def Row(n).card(n: N, unused: N): Card {
            End => CardEnd,
            Cell(len, rest) => CardCell(len, rest),
        }

        codef CardEnd: Card { .size => Z }

        codef CardCell(len: N, rest: Row(len)): Card {
            .size => rest.match {
                End => Z,
                Cell(_, _) => S(Z),
            },
        }
    "#]];
    becomes(&lifting("Card"), before, after);
}

#[test]
fn a_comatch_in_a_type_is_lifted_once_and_named_in_both_places() {
    let before = "
        codata Kind { .of: Type }
        codata Thing(k: Kind) { }
        let thing(t: Type): Thing(\\of => t) { comatch { } }";
    let after = expect![[r#"
        codata Kind { .of: Type }
        codata Thing(k: Kind) { }
        let thing(t: Type): Thing(ThingKind(t)) { MkThing(t) }

        codef ThingKind(t: Type): Kind { .of => t }

        codef MkThing(t: Type): Thing(ThingKind(t)) { }
    "#]];
    becomes(&lifting("Thing"), before, after);
}

#[test]
fn parameters_that_share_a_type_each_have_their_own_comatch() {
    let before = "
        codata Kind { }
        data Thing(k: Kind) { }
        extern both(a b: Thing(comatch { })): Type";
    let after = expect![[r#"
        codata Kind { }
        data Thing(k: Kind) { }
        extern both(a: Thing(BothKind), b: Thing(BothKind2)): Type

        codef BothKind: Kind { }

        codef BothKind2: Kind { }
    "#]];
    becomes(&lifting("Kind"), before, after);
}

#[test]
fn types_keep_their_operators_and_aliases() {
    let before = "
        data Bit { On }
        data Pair(a b: Type) { }
        infix _ × _ := Pair(_, _)
        #[transparent] let Word: Type { Bit }
        let pick(b: Bit, p: (Word × Bit) × Bit): (Word × Bit) × Bit { b.match { On => p } }";
    let after = expect![[r#"
        data Bit { On }
        data Pair(a b: Type) { }
        infix _ × _ := Pair(_, _)
        #[transparent] let Word: Type { Bit }
        let pick(b: Bit, p: (Word × Bit) × Bit): (Word × Bit) × Bit { b.pick_on_bit(p) }

        def Bit.pick_on_bit(p: (Word × Bit) × Bit): (Word × Bit) × Bit { On => p }
    "#]];
    becomes(&lifting("Bit"), before, after);
}

#[test]
fn variables_of_lets_and_do_blocks_are_captured() {
    let before = "
        data Bit { On }
        extern IO(a: Type): Type
        extern read: IO(Bit)
        extern write(a b: Bit): IO(Bit)
        let echo: IO(Bit) { do { a <- read; let b := a; a.match { On => write(a, b) } } }";
    let after = expect![[r#"
        data Bit { On }
        extern IO(a: Type): Type
        extern read: IO(Bit)
        extern write(a b: Bit): IO(Bit)

        let echo: IO(Bit) {
            do {
                a <- read;
                let b := a;
                a.echo_on_bit(a, b)
            }
        }

        def Bit.echo_on_bit(a b: Bit): IO(Bit) { On => write(a, b) }
    "#]];
    becomes(&lifting("Bit"), before, after);
}

#[test]
fn a_main_expression_stays_last() {
    let before = "
        codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }

        -- The identity.
        (\\x. x : Type -> Type)";
    let after = expect![[r#"
        codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }

        codef Identity: Fun(Type, Type) { ap(_, _, x) => x }

        -- The identity.
        (Identity : Type -> Type)
    "#]];
    becomes(&lifting("Fun"), &before.replace("(\\x. x :", "((\\x. x) :"), after);
}

const NESTED: &str = "
        data Bit { On }
        let f(a b: Bit): Bit { a.match { On => b.match { On => a } } }";

#[test]
fn one_local_is_lifted_by_its_place() {
    let after = expect![[r#"
        data Bit { On }
        let f(a b: Bit): Bit { a.match { On => b.inner(a) } }

        def Bit.inner(a: Bit): Bit { On => a }
    "#]];
    becomes(&at(2, 44, Some("inner")), NESTED, after);
}

#[test]
fn a_bad_place_or_name_is_an_error() {
    assert!(refusal(&at(1, 1, None), NESTED).starts_with("there is no match or comatch"));
    assert!(refusal(&at(2, 999, None), NESTED).ends_with("no column 999"));
    assert!(refusal(&at(9, 1, None), NESTED).ends_with("no line 9"));
    assert!(refusal(&at(2, 44, Some("f")), NESTED).starts_with("the name `f` is taken"));
    assert!(refusal(&at(2, 44, Some("match")), NESTED).starts_with("`match` cannot be the name"));
}

#[test]
fn a_variable_is_not_replaced_on_the_strength_of_an_injectivity_that_may_be_false() {
    let program = "
        data Bit { Off, On }
        def Bit.clear: Bit { Off => Off, On => Off }
        data Same(a b: Bit) { Itself(a: Bit): Same(a, a) }
        data Two { Of(a b: Bit) }
        codata Later { .get: Two }
        def Same(a.clear, b.clear).keep(a b: Bit): Later { Itself(_) => \\get => BODY }";
    let passed = program.replace("BODY", "Of(a, b).match { Of(_, _) => Of(b, a) }");
    let result = text(&applied(&crate::testing::files(&passed), &lifting("Later")));
    assert!(
        result.contains("(a b: Bit): Later { .get =>") && result.contains("Of(b, a)"),
        "{result}"
    );

    let in_types = program.replace("keep(a b: Bit)", "keep(a b: Bit, p: Same(a, On))");
    let program = &in_types.replace("BODY", "p.match { Itself(_) => Of(a, b) }");
    let message = refusal(&lifting("Later"), program);
    assert!(
        message.contains("could not be shown to be the same program")
            && message.contains("need not hold"),
        "{message}"
    );
}

#[test]
fn a_comatch_is_named_after_what_it_is_bound_or_passed_to() {
    let before = "
        codata Wire { }
        extern solder(w: Wire): Wire
        let board: Wire { let spare: Wire := comatch { }; solder(comatch { }) }";
    let after = expect![[r#"
        codata Wire { }
        extern solder(w: Wire): Wire

        let board: Wire {
            let spare: Wire := BoardSpare;
            solder(BoardSolder)
        }

        codef BoardSpare: Wire { }

        codef BoardSolder: Wire { }
    "#]];
    becomes(&lifting("Wire"), before, after);
}

#[test]
fn a_match_on_which_a_type_gets_stuck_is_lifted_too() {
    let before = "
        data Bit { On }
        #[transparent] let same(b: Bit): Bit { b.match { On => On } }
        codata Wire(b: Bit) { }
        let wire(b: Bit): Wire(same(b)) { comatch { } }";
    let after = expect![[r#"
        data Bit { On }

        #[transparent]
        let same(b: Bit): Bit { b.same_on_bit }

        def Bit.same_on_bit: Bit { On => On }

        codata Wire(b: Bit) { }
        let wire(b: Bit): Wire(same(b)) { MkWire(b) }

        codef MkWire(b: Bit): Wire(same(b)) { }
    "#]];
    becomes(&lifting("Wire"), before, after);
}

#[test]
fn the_comments_of_a_shared_type_stay_with_its_first_copy() {
    let before = "
        codata Kind { .of: Type }
        data Thing(k: Kind) { }
        extern both(a // first
            b: Thing(\\of => // inside
            Type)): Type";
    let after = text(&applied(&files(&unindented(before)), &lifting("Kind")));
    assert_eq!(["// first", "// inside", "codef"].map(|it| after.matches(it).count()), [1, 1, 2]);
}

#[test]
fn a_blank_that_stands_for_a_comatch_captures_nothing_more() {
    let before = "
        data Bit { On }
        codata Kind { }
        data Thing(k: Kind) { Of(k: Kind): Thing(k) }
        let make(b spare: Bit): Thing(comatch { }) { b.match { On => Of(_) } }";
    let after = text(&applied(&files(&unindented(before)), &lifting("Bit")));
    assert!(after.contains("def Bit.make_on_bit: Thing(MakeKind)"), "{after}");
}

#[test]
fn the_self_parameter_does_not_repeat_a_parameter() {
    let before = "
        data Bit { On }
        data Is(b: Bit) { It(b other: Bit): Is(b) }
        let know(x y: Bit): Is(x) { x.match as y => Is(y) { On => It(On, y) } }";
    let after = text(&applied(&files(&unindented(before)), &lifting("Bit")));
    assert!(after.contains("def (y': Bit).know_on_bit(y: Bit): Is(y')"), "{after}");
}
