use expect_test::expect;

use super::{becomes, current, gives, paper, parsed, stays};
use crate::format::{Continued, format_edited};

#[test]
fn a_trailing_comment_does_not_break_what_it_follows() {
    becomes(
        current(40),
        "def T.d: R { C => e } // this comment is far too long for the line\n\n\
         codef C: T { // opens\n .d => f(x, y), // ends\n }",
        expect![[r#"
            def T.d: R { C => e } // this comment is far too long for the line

            codef C: T { // opens
                .d => f(x, y), // ends
            }
        "#]],
    );
}

#[test]
fn a_comment_passes_a_separator_to_stay_beside_its_item() {
    becomes(
        current(100),
        "data T { A // a\n , // before B\n B // b\n , C // c\n }\n\nlet x: T { let y := A // y\n ; y }",
        expect![[r#"
            data T {
                A, // a
                // before B
                B, // b
                C, // c
            }

            let x: T {
                let y := A; // y
                y
            }
        "#]],
    );
}

#[test]
fn a_doc_comment_gets_its_own_line() {
    becomes(
        paper(100),
        "data T { -- | a\n A, -- | b\n B } -- | u\n data U {}",
        expect![[r#"
            data T {
                -- | a
                A,
                -- | b
                B,
            }

            -- | u
            data U { }
        "#]],
    );
}

#[test]
fn comments_at_the_lines_of_the_layout() {
    stays(
        current(100),
        "
def T.f(a: A) // the argument
    : R {
    A => // why
        a,
    B =>
        // why
        b,
    C => c // start
        .first(x) // one
        // two
        .second,
    D =>
        A -> // from
            B
            // to
            -> C,
    E => f(
        x,
        // last
    ),
    // no more
}
",
    );
}

#[test]
fn comments_where_the_layout_has_no_line() {
    stays(
        current(100),
        "
data // keyword
    T // name
{
    // nothing
}

extern f( // none
): T
",
    );
}

#[test]
fn an_operand_between_comments_closes_where_it_opens() {
    stays(
        current(100),
        "
let a: T {
    x // before
        ++ // after
            y.match {
                A => a,
                B => b,
            }
        ++ z
}
",
    );
}

#[test]
fn a_trailing_comment_that_goes_on_stays_aligned() {
    becomes(
        current(100),
        "
def T.f: R {
  ℕℕ  =>  a, // One
             // and two
             // and three.
  // About B.
  B => b } // Of all
           // this.
note   n
",
        expect![[r#"
            def T.f: R {
                ℕℕ => a, // One
                         // and two
                         // and three.
                // About B.
                B => b,
            } // Of all
              // this.

            note n
        "#]],
    );
    gives(
        paper(100),
        "data T {\r\n\tA,\t-- One\r\n\t\t-- two.\r\n\tB }",
        "data T {\r\n    A, -- One\r\n       -- two.\r\n    B,\r\n}\r\n",
    );
}

#[test]
fn a_blank_line_a_doc_comment_or_a_marker_ends_a_trailing_comment() {
    for (next, laid_out) in [
        ("\n   // b\nB", "\n    // b\n    B"),
        ("   /// b\nB", "    /// b\n    B"),
        ("   // polar-fmt: skip\nB( )", "    // polar-fmt: skip\n    B( )"),
    ] {
        let expected = format!("data T {{\n    A, // a\n{laid_out},\n}}\n");
        gives(current(100), &format!("data T {{\nA, // a\n{next} }}"), &expected);
    }
}

#[test]
fn a_continued_comment_is_aligned_again_after_an_edit() {
    let old = parsed("note n // One\n       // two.\nnote m\n", current(100));
    let new = parsed(&old.source.text.replace(" n ", " longer "), current(100));
    assert_eq!(
        format_edited(&new, &|_| true, &Continued::of([&old])).unwrap(),
        "note longer // One\n            // two.\nnote m\n"
    );
}

#[test]
fn blank_lines() {
    gives(
        current(100),
        "\n\nuse \"a\"\nuse \"b\"\n\n\nuse \"c\" data A {} note n\n// tall\ndata B {\n\n X,\n\n\n Y\n\n}\
         \n/// Doc.\n\nnote m note\n\nk\n\n\n// end  \n\n\n",
        r#"
use "a"
use "b"

use "c"

data A { }
note n

// tall
data B {
    X,

    Y,
}

/// Doc.

note m

note k

// end
"#,
    );
}

#[test]
fn files_without_code() {
    gives(current(100), " \n\t\n", "");
    becomes(
        current(100),
        "\n  // a\n\n\n // b",
        expect![[r#"
            // a

            // b
        "#]],
    );
}

#[test]
fn a_kept_line_ending_that_becomes_the_first_sets_the_others() {
    gives(current(100), "\nuse \"a\r\nb\"\n", "use \"a\r\nb\"\r\n");
    becomes(
        current(100),
        "\r\n// polar-fmt: off\nnote  a\r\n",
        expect![[r#"
            // polar-fmt: off
            note  a
        "#]],
    );
}

#[test]
fn new_lines_copy_the_first_line_ending_and_strings_keep_theirs() {
    gives(
        current(100),
        "// a \r\nlet s: S { f(\"x \n  y\r\n\") } // b\n",
        "// a\r\nlet s: S {\r\n    f(\r\n        \"x \n  y\r\n\",\r\n    )\r\n} // b\r\n",
    );
}
