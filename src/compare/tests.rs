use super::{Difference, Party, Side, compare};
use crate::resolve::Modules;
use crate::testing::load;

/// The differences, which must be the mirror image of those in the other direction.
fn differences(old: &str, new: &str) -> Vec<String> {
    let (old, new) = (load(old), load(new));
    assert!(
        old.errors().is_empty() && new.errors().is_empty(),
        "{:?} {:?}",
        old.errors(),
        new.errors()
    );
    let found = compare([&old, &new], &|_, module| module.source().path.clone()).differences;
    let backwards = compare([&new, &old], &|_, module| module.source().path.clone()).differences;
    assert_eq!(found.len(), backwards.len());
    let name = |[_, party]: [Party; 2]| match party {
        Party::Global(id) => new.name(id),
        Party::Local(_) => "local",
    };
    let described = found.into_iter().map(|difference| match difference {
        Difference::Only(Side::Old, id) => format!("removed {}", old.name(id)),
        Difference::Only(Side::New, id) => format!("added {}", new.name(id)),
        Difference::Signature([_, id]) => format!("signature {}", new.name(id)),
        Difference::Body([_, id]) => format!("body {}", new.name(id)),
        Difference::Cell { producer, consumer } => {
            format!("cell {}.{}", name(producer), name(consumer))
        }
        Difference::Operator(..) => "operator".to_owned(),
        Difference::Main(_) => "main".to_owned(),
    });
    described.collect()
}

const SAME: [&str; 0] = [];
const BIT: &str = "data Bit { Off, On }\n";

fn with_bit(old: &str, new: &str) -> Vec<String> {
    differences(&format!("{BIT}{old}"), &format!("{BIT}{new}"))
}

const BOXES: &str = "
    data Box { Full(item: Bit), Empty }
    def Box.or(other: Bit): Bit { Full(x) => let item := other; x, Empty => other }";

#[test]
fn polarity_order_and_bound_names_do_not_matter() {
    let objects = "
        codef Empty: Box { .or(b) => b }
        codata Box { .or(other: Bit): Bit }
        codef Full(item: Bit): Box { .or(other) => let item' := other; item }";
    assert_eq!(with_bit(BOXES, objects), SAME);
}

#[test]
fn a_captured_variable_is_a_difference_although_it_is_well_typed() {
    let captured = "
        codata Box { .or(other: Bit): Bit }
        codef Full(item: Bit): Box { .or(other) => let item := other; item }
        codef Empty: Box { .or(other) => other }";
    assert_eq!(with_bit(BOXES, captured), ["cell Full.or"]);
}

#[test]
fn two_swapped_cells_are_two_differences() {
    let old = "data Door { Open, Shut } def Door.lit: Bit { Open => On, Shut => Off }";
    let new = "codata Door { .lit: Bit } codef Open: Door { .lit => Off } codef Shut: Door { .lit => On }";
    assert_eq!(with_bit(old, new), ["cell Open.lit", "cell Shut.lit"]);
}

const GATE: &str = "codata Gate { .out: Bit }\n";

#[test]
fn a_lifted_local_is_compared_cell_by_cell() {
    let local = format!("{GATE}let hold(a b: Bit): Gate {{ comatch {{ .out => b }} }}");
    let lifted = |call: &str, body: &str| {
        format!(
            "{GATE}let hold(a b: Bit): Gate {{ {call} }} codef Hold(x: Bit): Gate {{ .out => {body} }}"
        )
    };
    assert_eq!(with_bit(&local, &lifted("Hold(b)", "x")), SAME);
    assert_eq!(with_bit(&local, &lifted("Hold(a)", "x")), ["body hold", "added Hold"]);
    assert_eq!(with_bit(&local, &lifted("Hold(b)", "On")), ["cell Hold.out"]);
    assert_eq!(with_bit(&local, &lifted("Hold(On)", "x")), ["cell Hold.out"]);
}

#[test]
fn an_inlined_call_evaluates_its_arguments_as_often_as_before() {
    let program = |body: &str, rest: &str| {
        format!("{GATE}let slow(x: Bit): Bit {{ x }} let hold(a: Bit): Gate {{ {body} }} {rest}")
    };
    let differences = |argument: &str, inlined: &str| {
        let call = program(&format!("Hold({argument})"), "codef Hold(x: Bit): Gate { .out => x }");
        with_bit(&call, &program(inlined, ""))
    };
    assert_eq!(differences("On", "comatch { .out => On }"), SAME);
    assert_eq!(differences("On", "(comatch { .out => On } : Gate)"), SAME);
    assert_eq!(differences("slow(a)", "let y := slow(a); comatch { .out => y }"), SAME);
    for wrong in [
        "comatch { .out => slow(a) }",
        "let y := slow(On); comatch { .out => y }",
        "let y := slow(a); comatch { .out => a }",
        "let y := slow(a); let z := slow(a); comatch { .out => y }",
    ] {
        assert_ne!(differences("slow(a)", wrong), SAME, "{wrong}");
    }
}

#[test]
fn an_edit_around_a_lifted_call_is_one_difference() {
    let local = "let f(a b: Bit): Bit { a.match { Off => b, On => a } }";
    let lifted = |body: &str| {
        format!(
            "let f(a b: Bit): Bit {{ {body} }} def Bit.g(a b: Bit): Bit {{ Off => b, On => a }}"
        )
    };
    let same = "let same(x: Bit): Bit { x }";
    let differences =
        |body| with_bit(&format!("{same}{local}"), &format!("{same}{}", lifted(body)));
    assert_eq!(differences("a.g(a, b)"), SAME);
    for edited in ["b.g(a, b)", "same(a.g(a, b))", "let c := a; a.g(a, b)", "(a.g(a, b): Bit)"] {
        assert_eq!(differences(edited), ["body f"], "{edited}");
    }
}

#[test]
fn two_comatches_cannot_become_one_codefinition() {
    let local = format!("{GATE}let a: Gate {{ \\out => On }} let b: Gate {{ \\out => On }}");
    let merged = format!(
        "{GATE}let a: Gate {{ Lit }} let b: Gate {{ Lit }} codef Lit: Gate {{ .out => On }}"
    );
    assert_eq!(with_bit(&local, &merged), ["added Lit"]);
}

#[test]
fn a_new_constructor_is_one_difference() {
    let program = |ctor: &str, case: &str| {
        format!(
            "data T {{ A{ctor} }} def T.f: T {{ A => A{case} }} let g(t: T): T {{ t.match {{ A => A{case} }} }}"
        )
    };
    assert_eq!(differences(&program("", ""), &program(", B", ", B => A")), ["added B"]);
}

#[test]
fn an_implicit_argument_is_what_it_was_inferred_to_be() {
    let program = |call: &str| {
        format!("let pick(implicit a: Type, x: a): a {{ x }} let it: Bit {{ {call} }}")
    };
    assert_eq!(with_bit(&program("pick(On)"), &program("pick(a := Bit, On)")), SAME);
}

#[test]
fn everything_that_a_declaration_says_counts() {
    assert_eq!(with_bit("let a: Bit { On }", "#[transparent] let a: Bit { On }"), ["signature a"]);
    assert_eq!(
        with_bit("extern a(x: Bit): Bit", "extern a(implicit x: Bit): Bit"),
        ["signature a"]
    );
    assert_eq!(with_bit("let a: Bit { On }", "let a: Bit { Off }"), ["body a"]);
    assert_eq!(
        with_bit("extern a(x y: Bit): Bit", "extern a(x y: Bit): Bit infix _ + _ := a(_, _)"),
        ["operator"]
    );
    assert_eq!(with_bit("On", "Off"), ["main"]);
}

#[test]
fn a_declaration_can_move_to_another_module() {
    let old = format!("use \"./lib.pol\"\nlet a: Bit {{ On }}\n=== lib.pol\n{BIT}");
    let new = format!("use \"./lib.pol\"\n=== lib.pol\n{BIT}let a: Bit {{ On }}\n");
    assert_eq!(differences(&old, &new), SAME);
}

#[test]
fn a_lifted_signature_cannot_change_what_a_blank_stands_for() {
    let tagged =
        "data Tag(b: Bit) { With(b: Bit): Tag(b) } def Tag(b).read(b: Bit): Bit { With(it) => it }";
    let local = format!(
        "{tagged} let it: Bit {{ On.match as x => Tag(On) {{ Off => With(_), On => With(_) }}.read(_) }}"
    );
    let lifted = |index: &str| {
        format!(
            "{tagged} let it: Bit {{ On.tag.read(_) }} def Bit.tag: Tag({index}) {{ Off => With(_), On => With(_) }}"
        )
    };
    assert_eq!(with_bit(&local, &lifted("On")), SAME);
    assert!(with_bit(&local, &lifted("Off")).contains(&"body it".to_owned()));
}

#[test]
fn a_codefinition_that_captures_more_is_not_the_comatch() {
    let local = format!("{GATE}let hold(a: Bit): Gate {{ \\out => On }}");
    let lifted = format!(
        "{GATE}let hold(a: Bit): Gate {{ Hold(a) }} codef Hold(a: Bit): Gate {{ .out => On }}"
    );
    assert_eq!(with_bit(&local, &lifted), ["body hold", "added Hold"]);
}
