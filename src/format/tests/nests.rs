use expect_test::expect;

use super::{becomes, current, lays_out, paper, stays};

#[test]
fn a_list_has_one_link_on_each_line() {
    lays_out(current(40), "let a: T { Cons(x, Cons(y, Nil(T))) }\n");
    lays_out(
        current(40),
        "
def T.f: R {
    Long =>
        Cons(Day, Monday,
        Cons(Day, Tuesday,
        Cons(Day, Friday, Nil))),
    ShortEnoughBelow =>
        Cons(x, Cons(y, Cons(z, Nil))),
}
",
    );
}

#[test]
fn a_staircase_that_was_formatted_earlier_loses_its_trailing_commas() {
    becomes(
        current(20),
        "let a: T { Cons(\n x,\n Cons(\n y,\n Cons(\n z,\n Nil,\n ),\n ),\n ) }",
        expect![[r#"
            let a: T {
                Cons(x,
                Cons(y,
                Cons(z, Nil)))
            }
        "#]],
    );
}

#[test]
fn continuations_are_links() {
    lays_out(
        current(50),
        r"
let a: T {
    read.bind(Text, \ap(_, _, name) =>
    name.trim.check(\ap(_, _, short) =>
    greet(short)))
}
",
    );
    lays_out(paper(24), "then(first, \\x. \\y.\nthen(second, \\z.\ndone(x, y, z)))\n");
}

#[test]
fn an_only_argument_stays_on_its_line_and_a_named_one_is_a_link() {
    lays_out(current(24), "let a: T {\n    Cons(x,\n    Some(Cons(y,\n    Some(End(z)))))\n}\n");
    lays_out(current(24), "let a: T {\n    Cons(x, rest:=\n    Cons(y, rest:=\n    Nil(T)))\n}\n");
}

#[test]
fn calls_with_different_names_are_a_nest_from_four_on() {
    lays_out(
        current(24),
        "let a: T {\n    Eq(\n        first,\n        f(x, g(y, z)),\n    )\n}\n",
    );
    lays_out(current(24), "let a: T {\n    Up(x,\n    Left(y,\n    Down(z,\n    End(x))))\n}\n");
}

#[test]
fn a_link_that_does_not_fit_breaks_by_itself() {
    lays_out(
        current(30),
        "
let a: T {
    Cons(T, comatch {
        .left => l,
        .right => r,
    },
    Cons(
        T,
        an_element_too_long,
    Cons(T, short,
    Last(
        first_argument,
        second_argument,
    ))))
}
",
    );
}

#[test]
fn comments_stay_beside_their_links() {
    stays(
        current(100),
        "
let a: T {
    Cons(x, // first
    // The middle.
    Cons(y,

    Cons(z, Nil) // last
    ))
}
",
    );
}

#[test]
fn a_call_around_a_list_is_no_link_of_it() {
    lays_out(
        current(28),
        "
let a: T {
    Eq(
        first,
        Cons(x, Nil(T)),
        Cons(x,
        Cons(y,
        Cons(z, Nil))),
    )
}
",
    );
}
