use super::*;

/// The lines of the section on comments, for two programs that are the same.
#[track_caller]
fn comments(old: &str, new: &str) -> Vec<String> {
    let report = report(&format!("{BIT}{old}"), &format!("{BIT}{new}"));
    assert!(report.same, "{:#?}", lines(&report));
    let section = lines(&report).into_iter().skip_while(|line| line != "Comments");
    section.skip(1).take_while(|line| line != SAME).collect()
}

const NONE: [&str; 0] = [];

const DATA: &str = "data T {
    /// The first.
    A,
    B,
}
#[omit_print]
def T.f: Bit {
    // Easy.
    A => On,
    B => Off, // Easy.
}";

const CODATA: &str = "codata T {
    // polar-xfunc: #[omit_print]
    .f: Bit,
}
codef B: T { .f => Off, // Easy.
}
/// The first.
codef A: T {
    // Easy.
    .f => On,
}";

#[test]
fn what_a_transposition_does_to_comments_and_attributes_is_no_change() {
    assert_eq!(comments(DATA, CODATA), NONE);
    assert_eq!(
        comments("// One.\n// Two.\nnote a note b", "// Two.\nnote a\n// One.\nnote b"),
        NONE
    );
}

#[test]
fn an_edit_belongs_to_what_the_comment_describes() {
    let edited = CODATA.replace("Off, // Easy", "Off, // Hard");
    let expected = ["main.pol:6: edited comment on `B.f`", "- // Easy.", "+ // Hard."];
    assert_eq!(comments(DATA, &edited), expected);
    let longer = CODATA.replace("first.", "first.\n/// And best.");
    let expected = ["main.pol:8: edited comment on `A`", "/// The first.", "+ /// And best."];
    assert_eq!(comments(DATA, &longer), expected);
}

#[test]
fn comments_and_attributes_come_and_go() {
    let expected = ["main.pol:9: removed comment on `A.f`", "- // Easy."];
    assert_eq!(comments(DATA, &CODATA.replace("    // Easy.\n", "")), expected);
    let expected = ["main.pol:7: removed attribute on `f`", "- #[omit_print]"];
    assert_eq!(comments(DATA, &CODATA.replace("// polar-xfunc: #[omit_print]", "")), expected);
    let expected = ["main.pol:3: added comment", "+ // Apart."];
    assert_eq!(comments("note a", "\n// Apart.\n\nnote a"), expected);
}

#[test]
fn the_marks_of_the_two_dialects_are_alike() {
    let paper = "-- Plain.\n-- | Doc.\n@hidden data T { }";
    assert_eq!(comments(paper, "// Plain.\n/// Doc.\n#[omit_print] data T { }"), NONE);
}
