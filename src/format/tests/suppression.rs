use super::{current, gives, paper, stays};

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
    gives(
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
        "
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
",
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
    gives(
        current(100),
        "/// Doc.\n// polar-fmt: skip\ndata  A{X}\n\ndata B {\n// polar-fmt: skip\nY( a : A ), Z( a : A ) }",
        "
/// Doc.
// polar-fmt: skip
data  A{X}

data B {
    // polar-fmt: skip
    Y( a : A ),
    Z(a: A),
}
",
    );
    gives(
        paper(100),
        "-- polar-fmt: skip\ndata  A{X}\ndata  B{}",
        "-- polar-fmt: skip\ndata  A{X}\ndata B { }\n",
    );
}

#[test]
fn a_directive_anywhere_else_is_a_plain_comment() {
    gives(
        current(100),
        "extern f(// polar-fmt: off\n a : A): B\n\n// polar-fmt: offside\ndata  C{}",
        "extern f( // polar-fmt: off\n    a: A,\n): B\n\n// polar-fmt: offside\ndata C { }\n",
    );
}
