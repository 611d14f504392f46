use expect_test::{Expect, expect};

use super::rename::{marked, outcome};
use crate::rewrite::Request;

#[track_caller]
fn check(before: &str, expected: Expect) {
    let request = Request::Transpose { ty: "Bit".into(), to: None, rename_clashes: true };
    let outcome = outcome(&marked(before).0, &request);
    let is_news = |line: &&str| line.starts_with("> renamed") || !outcome.contains("> turned");
    expected.assert_eq(&String::from_iter(outcome.split_inclusive('\n').filter(is_news)));
}

#[test]
fn the_clients_name_gives_way_to_the_librarys() {
    let before = "
        === a.pol
        use \"./bit.pol\"
        data Box { Empty, Full }
        def Bit.boxed: Box { Off => Empty, On => Full }
        === bit.pol
        data Bit { Off, On }
        === box.pol
        data Box { Empty, Taken }
        === two-users.pol
        use \"./bit.pol\"
        use \"./box.pol\"
        let none: Box { Empty }
        def Bit.boxed: Bit { Off => On, On => Off }";
    check(
        before,
        expect![[r#"
        > renamed the data type `Box` of /a.pol to `ABox`, in 2 places
        > renamed the constructor `Empty` of /a.pol to `AEmpty`, in 2 places
        > renamed the definition `boxed` of /two-users.pol to `two_users_boxed`, in 1 place
    "#]],
    );
}

#[test]
fn one_name_that_moves_gives_way_to_many_that_stay() {
    let before = "
        === a.pol
        use \"./bit.pol\"
        def Bit.flip: Bit { Off => On, On => Off }
        let a_flip: Bit { On.flip }
        === b.pol
        use \"./bit.pol\"
        note flip
        === bit.pol
        data Bit { Off, On }
        === c.pol
        use \"./bit.pol\"
        note flip";
    check(
        before,
        expect![[r#"
        > renamed the definition `flip` of /a.pol to `a_flip'`, in 2 places
    "#]],
    );
}

#[test]
fn operators_and_labels_clash_too() {
    let before = "
        === a.pol
        use \"./bit.pol\"
        data Unit { It }
        def Bit.unit: Unit { Off => It.match Inner { It => It }, On => It }
        === bit.pol
        data Bit { Off, On }
        let or(x y: Bit): Bit { x }
        infix _ + _ := or(_, _)
        let one: Bit { comatch Inner { .get => On }.get }
        codata Box { .get: Bit }
        === far.pol
        use \"./a.pol\"
        let both(x y: Unit): Unit { x }
        infix _ + _ := both(_, _)
        let it: Unit { It + It }";
    check(
        before,
        expect![[r#"
        > renamed the label `Inner` of /a.pol to `AInner`, in 1 place
        > renamed the operator `+` of /far.pol to `++`, in 2 places
    "#]],
    );
}

#[test]
fn two_externs_cannot_be_told_apart() {
    let client = |name: &str| {
        format!(
            "
        === {name}.pol
        use \"./bit.pol\"
        extern I64: Type
        def Bit.{name}: I64 {{ Off => 0, On => 1 }}"
        )
    };
    let library = "
        === bit.pol
        data Bit { Off, On }";
    check(
        &(client("a") + &client("b") + library),
        expect![[r#"
        cannot transpose `Bit`: two things named `I64` would meet in one module
        /a.pol: I64
        /b.pol: I64
        the definitions of a type, and what they need, move into its module
        neither can be renamed
    "#]],
    );
}

#[test]
fn names_that_would_meet_only_in_a_run_clash_too() {
    let before = "
        === a.pol
        use \"./bit.pol\"
        let usual: Bit { On }
        def Bit.or_usual: Bit { Off => usual, On => On }
        === bit.pol
        data Bit { Off, On }
        === far.pol
        data Size { usual, Large }
        === near.pol
        use \"./far.pol\"
        === top.pol
        use \"./bit.pol\"
        use \"./near.pol\"
        use \"./a.pol\"
        let main: Bit { usual.or_usual }";
    check(
        before,
        expect![[r#"
        > renamed the let `usual` of /a.pol to `a_usual`, in 3 places
    "#]],
    );
}
