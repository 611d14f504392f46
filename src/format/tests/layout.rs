use expect_test::expect;

use super::{becomes, current, gives, lays_out, paper};
use crate::source::Settings;

#[test]
fn spacing() {
    becomes(
        current(100),
        "#[ a ,b, ]let f ( implicit a  b:T , ):m :: T( ){ ( g( x := -1 , 1 .h , x - 1 ):T ) }\n\
         infix _->_:=Fun(_,_)",
        expect![[r#"
            #[a, b]
            let f(implicit a b: T): m::T() { (g(x:=-1, 1.h, x - 1) : T) }

            infix _ -> _ := Fun(_, _)
        "#]],
    );
}

#[test]
fn types_are_flat_unless_a_member_is_indexed() {
    lays_out(current(40), "data Coin { Heads, Tails(n: Nat) }\ncodata Top { }\n");
    lays_out(current(40), "codata Lazy { .force: Nat }\n");
    lays_out(current(40), "data P {\n    MkP: P,\n}\n");
    lays_out(current(40), "codata Q {\n    Q.get: Nat,\n}\n");
    lays_out(current(25), "data Coin {\n    Heads,\n    Tails,\n}\n");
    lays_out(current(26), "data Coin { Heads, Tails }\n");
}

#[test]
fn width_is_display_width() {
    lays_out(current(19), "let ℕ: S { \"字字\" }\n");
    lays_out(current(18), "let ℕ: S {\n    \"字字\"\n}\n");
    lays_out(current(16), "let a: S { \"e\u{301}\" }\n");
}

#[test]
fn indentation_is_a_setting() {
    let settings = Settings { indent: 2, ..current(100) };
    lays_out(settings, "def B.not: B {\n  T => F,\n  F => T,\n}\n");
}

#[test]
fn case_bodies() {
    lays_out(
        current(40),
        r"
def T.f: R {
    Block => \ap(x) => x.g(y).match {
        A => a,
        B absurd,
    },
    One => x.match { A => a },
    Call => Combine(
        first_argument,
        second_argument,
    ),
    Chain => \ap(x) => start
        .first(argument)
        .second(argument),
    Link => start.only(
        first_argument,
        second_argument,
    ),
    Other =>
        FirstOperand -> SecondOperand,
    LongPattern(one, two, three) =>
        scrutinee.match {
            A => a,
            B => b,
        },
    LongHead => scrutinee
        .first(argument)
        .second(argument)
        .match { A => a },
    Lets =>
        let x: T := y;
        x,
}
",
    );
}

#[test]
fn calls_hug_a_last_block_or_an_only_call() {
    lays_out(
        current(36),
        "
let a: T {
    Three(
        fold(zero, comatch {
            .left => l,
            .right => r,
        }),
        S(S(S(Pair(
            first_argument,
            second_argument,
        )))),
        fold(
            an_argument_too_long,
            comatch { .left => l },
        ),
    )
}
",
    );
}

#[test]
fn what_follows_a_hugged_call_counts() {
    lays_out(current(20), "let a: T {\n    S(S(Pair(x, y)))\n}\n");
    lays_out(current(19), "let a: T {\n    S(S(Pair(\n        x,\n        y,\n    )))\n}\n");
}

#[test]
fn empty_braces_cannot_break_and_are_not_hugged() {
    lays_out(current(19), "let a: T {\n    Box(\n        comatch { },\n    )\n}\n");
}

#[test]
fn a_short_name_that_starts_a_line_keeps_its_first_call_if_that_fits() {
    let body = |chain: &str| format!("let a: T {{\n    {chain}\n        .last(x)\n}}\n");
    lays_out(current(20), &body("self.first(x)"));
    lays_out(current(20), &body("other\n        .first(x)"));
    lays_out(
        current(20),
        &body("e\n        .first(\n            long_x,\n            long_y,\n        )"),
    );
}

#[test]
fn signatures() {
    lays_out(current(30), "def T.name(first: A, last: B)\n    : Result(first) {\n    C => c,\n}\n");
    lays_out(
        current(28),
        "def T.name(\n    first: A,\n    last: B,\n): Result(first) {\n    C => c,\n}\n",
    );
    lays_out(
        current(30),
        "
extern name(
    first: A,
): FirstOperand(first)
    -> SecondOperand
    -> Third
",
    );
    lays_out(current(30), "extern name(\n    one two three four five\n        six: A,\n): R\n");
}

#[test]
fn a_broken_motive_breaks_the_cases() {
    lays_out(
        current(34),
        "
let a: T {
    x.match as y => Same(
        first_argument,
        second_argument,
    ) {
        A => a,
    }
}
",
    );
}

#[test]
fn statements() {
    lays_out(
        current(100),
        "
let main: IO(Unit) {
    do {
        line <- read;
        let twice := line ++ line;
        print(twice);
        do { done }
    }
}
",
    );
}

#[test]
fn the_paper_dialect() {
    gives(
        paper(100),
        r"@hidden codef C:T{get=>\x .x.f(3)..absurd}def T.g:A->B{..absurd} C.get",
        r"
@hidden
codef C: T {
    get => \x. x.f(3),
    ..absurd
}

def T.g: A -> B { ..absurd }
C.get
",
    );
}
