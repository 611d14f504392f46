use expect_test::expect;

use super::{at_cursor, client, in_project};
use crate::ide::{Block, definition, highlights, hints, hover, search_symbols};
use crate::source::Span;

const WHOLE: Span = Span { start: 0, end: u32::MAX };

#[test]
fn names_are_told_apart_by_what_they_mean() {
    let text =
        "codef Ones(Z: Nat): Stream { .head => S(pred := Z).plus(), // Half.\n .tail => Ones(|";
    let shown = at_cursor(&client(text), |analysis, module, _| {
        let words = highlights(analysis, module, WHOLE).into_iter().map(|it| {
            let mark = if it.is_declaration { " declared" } else { "" };
            format!("{} {:?}{mark}\n", module.text(it.span), it.category)
        });
        words.collect::<String>()
    });
    expect![[r#"
        use Keyword
        "lib.pol" Text
        codef Keyword
        Ones Producer declared
        Z Variable declared
        Nat Type
        Stream Type
        head Consumer
        S Producer
        pred Parameter
        Z Variable
        plus Consumer
        // Half. Comment
        tail Consumer
        Ones Producer
    "#]]
    .assert_eq(&shown);
}

#[test]
fn hints_show_implicit_arguments_where_they_would_be_written() {
    let text = "\
extern last(x: Nat, implicit a: Type): List(a)
let one: List(Nat) { Cons((Z), Nil) }
let two: List(Bool) { Cons(a := Bool, True, Nil()) }
let three(f: Fun(Nat, Bool)): Bool { f.ap(x := Z) }
let four: List(Nat) { last(Z,) }
let five: List(Nat) { Cons(Z, Nil|
";
    let shown = at_cursor(&client(text), |analysis, module, _| {
        let mut text = module.source().text.clone();
        for hint in hints(analysis, module, WHOLE).iter().rev() {
            text.insert_str(hint.offset as usize, &format!("‹{}›", hint.text));
        }
        text
    });
    expect![[r#"
        use "lib.pol"
        extern last(x: Nat, implicit a: Type): List(a)
        let one: List(Nat) { Cons(‹a := Nat, ›(Z), Nil‹(a := Nat)›) }
        let two: List(Bool) { Cons(a := Bool, True, Nil(‹a := Bool›)) }
        let three(f: Fun(Nat, Bool)): Bool { f.ap(‹a := Nat, b := Bool, ›x := Z) }
        let four: List(Nat) { last(Z‹, a := Nat›,) }
        let five: List(Nat) { Cons(‹a := Nat, ›Z, Nil‹(a := Nat)›
    "#]]
    .assert_eq(&shown);
}

#[test]
fn hover_and_definition_work_in_a_declaration_that_is_half_typed() {
    let text = client("def Nat.f: Nat { S(less) => le|ss.plus(");
    assert_eq!(at_cursor(&text, hover).unwrap().blocks, [Block::Code("less: Nat".into())]);
    let found = at_cursor(&text, definition).unwrap();
    assert_eq!(found.span.start as usize, text.find("less").unwrap());
}

#[test]
fn a_search_finds_members_and_unfinished_declarations_in_closed_files() {
    let texts = [("a.pol", "data Colour { Red }"), ("b.pol", "let covered: Colour {\ndata red {")];
    let names = in_project(&texts, |analysis, module| {
        let paths = (analysis.project)(&module.source().path).files;
        Vec::from_iter(
            search_symbols(analysis.files, &paths, "red").into_iter().map(|it| it.1.name),
        )
    });
    assert_eq!(names, ["red", "Red", "covered"]);
}
