use expect_test::expect;

use super::{becomes, current, gives, paper, parsed, stays};
use crate::format::unused_markers;

#[test]
fn between_declarations() {
    gives(
        current(100),
        "data  A{}\n\n// polar-fmt: off\ndata  B{ }  \n\n\n data  C{}\n// polar-fmt: on\n\n\ndata  D{}",
        "data A { }\n\n// polar-fmt: off\ndata  B{ }  \n\n\n data  C{}\n// polar-fmt: on\n\ndata D { }\n",
    );
}

#[test]
fn between_cases_and_to_the_end_of_their_list() {
    becomes(
        current(100),
        "
def T.f: R { A=>a,
// polar-fmt: off
    B   => b,
    Cee => c,
    // polar-fmt: on
D=>d,
// polar-fmt: off
    E   => e }

data  After{}",
        expect![[r#"
            def T.f: R {
                A => a,
                // polar-fmt: off
                B   => b,
                Cee => c,
                // polar-fmt: on
                D => d,
                // polar-fmt: off
                E   => e
            }

            data After { }
        "#]],
    );
}

#[test]
fn commas_in_a_region_stay_where_they_are() {
    stays(
        current(100),
        "
data T {
    A
    // polar-fmt: off
  , B
    // polar-fmt: on
  ,
    C,
}
",
    );
}

#[test]
fn skip_covers_the_next_entry_only() {
    becomes(
        current(100),
        "/// Doc.\n// polar-fmt: skip\ndata  A{X}\n\ndata B {\n// polar-fmt: skip\nY( a : A ), Z( a : A ) }",
        expect![[r#"
            /// Doc.
            // polar-fmt: skip
            data  A{X}

            data B {
                // polar-fmt: skip
                Y( a : A ),
                Z(a: A),
            }
        "#]],
    );
    becomes(
        paper(100),
        "-- polar-fmt: skip\ndata  A{X}\ndata  B{}",
        expect![[r#"
            -- polar-fmt: skip
            data  A{X}
            data B { }
        "#]],
    );
}

#[test]
fn skip_at_the_end_of_a_line_covers_what_that_line_is_part_of() {
    becomes(
        current(100),
        "
def T.f: R { A  =>  a, // polar-fmt: skip
B  =>  f( x,  // polar-fmt: skip
          y ),
C  =>  c }

note  a // polar-fmt: skip
note  b

data  U { // polar-fmt: skip
  X }
",
        expect![[r#"
            def T.f: R {
                A  =>  a, // polar-fmt: skip
                B  =>  f( x,  // polar-fmt: skip
                      y ),
                C => c,
            }

            note  a // polar-fmt: skip
            note b

            data  U { // polar-fmt: skip
              X }
        "#]],
    );
}

#[test]
fn between_arguments_parameters_and_statements() {
    becomes(
        current(100),
        "
let f(a : A,
// polar-fmt: skip
b  :  B): T { do { g( Cons(
        // polar-fmt: off
        X, O,
        // polar-fmt: on
Cons(y, Nil( T )))); h( a );
        // polar-fmt: skip
        put( X );
        // polar-fmt: off
        put(  O ) } }",
        expect![[r#"
            let f(
                a: A,
                // polar-fmt: skip
                b  :  B,
            ): T {
                do {
                    g(Cons(
                        // polar-fmt: off
                    X, O,
                    // polar-fmt: on
                        Cons(y, Nil(T)),
                    ));
                    h(a);
                    // polar-fmt: skip
                    put( X );
                    // polar-fmt: off
                    put(  O )
                }
            }
        "#]],
    );
}

#[test]
fn a_marker_without_effect_gets_a_warning() {
    let text = "\
// polar-fmt: of
let a: T {
    // polar-fmt: off
    x
}
// polar-fmt: on
data T {
    A, // polar-fmt: skip
    // polar-fmt: off
    B, // polar-fmt: skip
    // polar-fmt: on
    // polar-fmt: skip
}
";
    let file = parsed(text, current(100));
    let warnings = unused_markers(&file);
    let lines = warnings.iter().map(|it| file.source.line(it.labels[0].span.start));
    assert_eq!(lines.collect::<Vec<_>>(), [1, 3, 6, 12]);
}
