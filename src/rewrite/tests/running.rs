//! What a rewrite does about the facts that only `pol run` sees, and about the defects of `pol`.

use expect_test::{Expect, expect};

use super::{applied, brief, lifting, planned, sources, text, transposition};
use crate::source::{Memory, Settings, Source};
use crate::testing::files;

/// The result, or else the refusal.
#[track_caller]
pub fn flipped(ty: &str, program: &str, expected: Expect) {
    let (files, request) = (files(program), transposition(ty));
    expected.assert_eq(&match planned(&files, &request) {
        Ok(_) => text(&applied(&files, &request)),
        Err(errors) => brief(&errors[0]),
    });
}

#[test]
fn a_field_does_not_come_to_hide_a_method() {
    let program = "data Pet { Cat(name: Type, owner: Pet), Stray }
def Pet.owner: Pet { Cat(_, o) => o, Stray => Cat(name := Pet, owner := Stray) }
";
    flipped(
        "Pet",
        program,
        expect![[r#"
        codata Pet { .owner: Pet }

        codef Cat(name: Type, owner': Pet): Pet { .owner => owner' }

        codef Stray: Pet { .owner => Cat(name:=Pet, owner':=Stray) }
    "#]],
    );
}

#[test]
fn a_parameter_does_not_come_to_hide_a_pattern_or_an_inferred_argument() {
    let program = "data Bit { Off, On }
data Lit(b: Bit) { Glow: Lit(On) }
let level(implicit b: Bit, l: Lit(b)): Bit { b }
codata Lamp { .set(On: Bit): Bit }
codef Steady: Lamp { .set(_) => level(Glow) }
";
    flipped(
        "Lamp",
        program,
        expect![[r#"
        data Bit { Off, On }
        data Lit(b: Bit) { Glow: Lit(On) }
        let level(implicit b: Bit, l: Lit(b)): Bit { b }
        data Lamp { Steady }

        def Lamp.set(On': Bit): Bit { Steady => level(Glow) }
    "#]],
    );
}

#[test]
fn a_let_does_not_come_to_capture_a_refined_variable() {
    let program = "data Bit { Off, On }
data Lit(b: Bit) { Glow(b: Bit): Lit(b) }
def Lit(k).level(k: Bit): Bit { Glow(_) => let b := Off; k }
";
    flipped(
        "Lit",
        program,
        expect![[r#"
        data Bit { Off, On }

        codata Lit(b: Bit) {
            Lit(k).level(k: Bit): Bit,
        }

        codef Glow(b: Bit): Lit(b) {
            .level(k) =>
                let b' := Off;
                k,
        }
    "#]],
    );
}

#[test]
fn a_wildcard_is_named_where_pol_would_give_it_the_name_of_a_method() {
    let program = "codata Spot { .x: Axis } data Axis { Across }
def Axis.of(spot: Spot, scale: Axis): Axis { Across => spot.x }";
    let after = text(&applied(&files(program), &transposition("Axis")));
    assert!(after.contains("{ .of(spot, unused) => spot.x }"), "{after}");
}

#[test]
fn a_wildcard_that_lifting_names_hides_no_method() {
    let program = "data N { Z, S(pred: N) }
def N.pred: N { Z => Z, S(n) => n }
codata Tag(n: N) { Tag(n).size(n: N): N }
def (m: N).tag: Tag(m) { Z => \\size(_) => Z, S(_) => \\size(_) => Z.pred }
";
    let after = text(&applied(&files(program), &lifting("Tag")));
    assert!(after.contains("codef TagSucc(pred': N)"), "{after}");
}

#[test]
fn three_transpositions_are_one_even_if_a_variable_was_hiding() {
    let request = transposition("Box");
    let once = applied(
        &files("codata Box { .inner: Box } codef Of(inner: Box): Box { .inner => inner }"),
        &request,
    );
    assert_eq!(text(&applied(&applied(&once, &request), &request)), text(&once));
}

const EXTERN: &str = "data Answer { Yes }
data Reply { Says(answer: Answer) }
#[transparent] let Outcome: Type { Reply }
extern ask: Outcome
data Other { }
";

#[test]
fn a_type_that_an_extern_leads_to_is_refused_unless_that_is_allowed() {
    flipped(
        "Answer",
        EXTERN,
        expect![[r#"
        cannot transpose `Answer`: an extern depends on how the type is compiled
        /main.pol: ask
        when `pol run` compiles a program, its externs build and read constructors directly"#]],
    );
    assert!(planned(&files(EXTERN), &transposition("Other")).is_ok());
    let settings = Settings { allow_externs: true, ..Settings::default() };
    let allowing = sources(&files(EXTERN))
        .into_iter()
        .map(|it| Source::new(it.path.clone(), it.text.clone(), it.encoding, settings));
    assert!(planned(&Memory::default().with(allowing), &transposition("Answer")).is_ok());
}

#[test]
fn a_unifier_is_turned_round_only_where_its_direction_does_not_matter() {
    let program = |index: &str, body: &str| {
        format!(
            "data Bit {{ Off, On }} def Bit.clear(b: Bit): Bit {{ Off => Off, On => Off }}
data Tag(b: Bit) {{ Of(c x: Bit): Tag(c.clear({index})) }}
def Tag(c.clear(y)).get(c y: Bit): Bit {{ Of(_, x) => {body} }}"
        )
    };
    flipped(
        "Tag",
        &program("x", "y"),
        expect![[r#"
            cannot transpose `Tag`: the compiled program might compute another result
            /main.pol: Of(_, x) => y
            afterwards: `pol` runs this with `x` in the place of `y`"#]],
    );
    assert!(planned(&files(&program("x", "x")), &transposition("Tag")).is_err());
    assert!(planned(&files(&program("x", "On")), &transposition("Tag")).is_ok());
}

#[test]
fn main_stays_in_its_module() {
    let program = "=== key.pol\ndata Key { Again }
=== main.pol\nuse \"./key.pol\"\ndef Key.act: Key { Again => main }\nlet main: Key { Again }";
    flipped(
        "Key",
        program,
        expect![[r#"
        cannot transpose `Key`: `main` would leave its module
        /main.pol: main
        `pol run` starts at the `main` of the file that it is given"#]],
    );
}

const IS: &str = "=== is.pol
data Is(implicit t: Type, x y: t) { Itself(implicit t: Type, x: t): Is(x, x) }
";

#[test]
fn a_hole_of_an_import_on_which_pol_would_panic_is_written_out() {
    let program = "=== main.pol\nuse \"./is.pol\"
codata Law { .holds(t: Type, x: t): Is(t := t, x, x) }
codef Plain: Law { .holds(t, x) => Itself(t := t, x) }
";
    flipped(
        "Law",
        &format!("{IS}{program}"),
        expect![[r#"
        === is.pol
        data Is(implicit t: Type, x y: t) {
            Itself(implicit t: Type, x: t): Is(t:=t, x, x),
        }
        === main.pol
        use "./is.pol"

        data Law { Plain }

        def Law.holds(t: Type, x: t): Is(t:=t, x, x) { Plain => Itself(t:=t, x) }
    "#]],
    );
}

#[test]
fn a_hole_that_would_get_the_number_of_an_imported_one_is_written_out() {
    let program = "=== key.pol\ndata Key { Up }\nlet with(implicit t: Type, x: t): Key { Up }
=== main.pol\nuse \"./is.pol\"\nuse \"./key.pol\"
def Key.next: Key { Up => with(Up) }
let main: Key { with(Itself(t := Key, Up)) }
";
    let after = text(&applied(&files(&format!("{IS}{program}")), &transposition("Key")));
    assert!(after.contains("with(t:=Is(t:=Key, Up, Up), "), "{after}");
}

#[test]
fn an_operator_that_two_clients_declare_is_written_as_a_call_where_it_moves() {
    let program = "=== a.pol\nuse \"./t.pol\"\ninfix _ + _ := Fork(_, _)
let twin(t: Tree): Tree { t + t }
def Tree.grow: Tree { Leaf => (Leaf + Leaf) + // left first\n twin(Leaf) + Leaf, Fork(l, _) => l }
=== b.pol\nuse \"./t.pol\"\ninfix _ + _ := Fork(_, _)
=== t.pol\ndata Tree { Leaf, Fork(l r: Tree) }
";
    flipped(
        "Tree",
        program,
        expect![[r#"
        === a.pol
        use "./t.pol"
        infix _ + _ := Fork(_, _)
        === b.pol
        use "./t.pol"
        infix _ + _ := Fork(_, _)
        === t.pol
        codata Tree { .grow: Tree }

        codef Leaf: Tree {
            .grow => Fork(
                Fork(Leaf, Leaf), // left first
                Fork(twin(Leaf), Leaf),
            ),
        }

        codef Fork(l r: Tree): Tree { .grow => l }

        let twin(t: Tree): Tree { Fork(t, t) }
    "#]],
    );
}
