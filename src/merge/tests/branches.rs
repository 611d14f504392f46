//! Merges that leave nothing to the user, within one file.

use expect_test::{Expect, expect};

use super::{flipped, merged, project, replaced, rewritten};
use crate::rewrite::Request;

type Edits<'a> = &'a [(&'a str, &'a str)];

pub const SUMS: &str = "
    data Nat { Z, S(n: Nat) }

    data Exp {
        Lit(value: Nat),
        // Of two terms.
        Add(left right: Exp),
    }

    def Exp.eval: Nat {
        Lit(v) => v,
        Add(a, b) => a.eval,
    }

    let first(exp: Exp, other: Exp): Exp {
        exp.match {
            Lit(_) => exp,
            Add(a, _) => a,
        }
    }
";

/// Gives the result, which is the same program either way round.
#[track_caller]
pub fn clean(base: &str, ours: &str, theirs: &str) -> String {
    let [(result, notes), (_, swapped)] = [merged(base, ours, theirs), merged(base, theirs, ours)];
    assert_eq!([notes, swapped], ["", ""], "{result}");
    result
}

#[track_caller]
pub fn both(base: &str, ours: Edits, theirs: Edits) {
    let base = project(base);
    let result = clean(&base, &replaced(&base, ours), &replaced(&base, theirs));
    assert_eq!(result, replaced(&replaced(&base, ours), theirs), "{result}");
}

/// Merges an edit into a flip, and expects the flip of the edit.
#[track_caller]
pub fn across_a_flip(base: &str, ty: &str, edits: Edits) {
    let base = project(base);
    let (ours, theirs) = (flipped(&base, ty), replaced(&base, edits));
    let result = clean(&base, &ours, &theirs);
    assert_eq!(result, flipped(&theirs, ty), "{result}");
    assert_eq!(merged(&base, &theirs, &ours).0, result);
}

/// The lines from the first marker to the last, and the notes.
#[track_caller]
pub fn conflict(base: &str, ours: &str, theirs: &str, expected: Expect) {
    let (result, notes) = merged(base, ours, theirs);
    let marked = result.find("<<<<<<<").zip(result.rfind(">>>>>>> theirs\n"));
    expected.assert_eq(&format!(
        "{}{notes}",
        marked.map_or("", |(start, end)| &result[start..end + 15])
    ));
}

#[test]
fn a_flip_takes_in_cells_signatures_and_comments() {
    across_a_flip(SUMS, "Exp", &[("=> a.eval", "=> S(b.eval)")]);
    across_a_flip(SUMS, "Exp", &[("value: Nat", "number: Nat")]);
    across_a_flip(
        SUMS,
        "Exp",
        &[("Of two terms", "Of two"), ("    Lit(v)", "    // Done.\n    Lit(v)")],
    );
    across_a_flip(SUMS, "Exp", &[("Lit(v) => v,", "Lit(v) => v, // Itself.")]);
}

#[test]
fn a_flip_takes_in_members_that_come_and_go() {
    let neg = [
        ("Exp),\n}", "Exp),\n    Neg(inner: Exp),\n}"),
        ("a.eval,\n", "a.eval,\n    Neg(e) => e.eval,\n"),
        ("=> a,\n", "=> a,\n        Neg(e) => e,\n"),
    ];
    across_a_flip(SUMS, "Exp", &neg);
    across_a_flip(
        SUMS,
        "Exp",
        &[(
            "let first",
            "def Exp.same(_: Nat): Exp {\n    Lit(v) => Lit(v),\n    Add(a, _) => a,\n}\n\nlet first",
        )],
    );
    across_a_flip(
        SUMS,
        "Exp",
        &[
            ("    Lit(value: Nat),\n", ""),
            ("    Lit(v) => v,\n", ""),
            ("        Lit(_) => exp,\n", ""),
        ],
    );
}

#[test]
fn a_match_that_the_flip_lifted_can_be_edited_and_a_new_one_is_lifted() {
    across_a_flip(SUMS, "Exp", &[("Add(a, _) => a,", "Add(_, _) => other,")]);
    let base = project(SUMS);
    let theirs =
        replaced(&base, &[("=> a.eval", "=> b.match { Lit(v) => v, Add(_, _) => a.eval }")]);
    assert!(!clean(&base, &flipped(&base, "Exp"), &theirs).contains("match"));
}

#[test]
fn a_lifting_an_inlining_a_new_order_and_a_new_layout_take_in_an_edit() {
    let (base, edit) = (project(SUMS), [("Add(a, _) => a,", "Add(a, _) => first(a, a),")]);
    let lift = |text: &str| rewritten(text, &Request::Lift { ty: "Exp".to_owned() }).unwrap();
    let edited = replaced(&base, &edit);
    assert_eq!(clean(&base, &lift(&base), &edited), lift(&edited));
    assert_eq!(clean(&lift(&base), &base, &lift(&edited)), edited);
    both(
        SUMS,
        &[
            ("data Nat { Z, S(n: Nat) }\n\n", ""),
            ("let first", "data Nat { Z, S(n: Nat) }\n\nlet first"),
        ],
        &[("S(n: Nat)", "S(m: Nat)")],
    );
    both(
        SUMS,
        &[("    Lit(v) => v,\n", ""), ("a.eval,\n", "a.eval,\n    Lit(v) => v,\n")],
        &[("=> v", "=> S(v)")],
    );
    let ragged = replaced(
        &base,
        &[("\n    Lit(v) => v,\n    Add(a, b) => a.eval,\n", "Lit(v)=>v,Add(a,b)=>a.eval")],
    );
    assert_eq!(
        clean(&ragged, &replaced(&ragged, &[("=>v", "=>S( v )")]), &base),
        replaced(&base, &[("=> v", "=> S(v)")])
    );
}

#[test]
fn two_flips_of_different_types_merge() {
    let base = project(SUMS);
    let result = clean(&base, &flipped(&base, "Exp"), &flipped(&base, "Nat"));
    assert_eq!(result, flipped(&flipped(&base, "Exp"), "Nat"));
}

#[test]
fn cells_on_one_line_and_statements_of_one_body_merge() {
    both(
        "\ndata B { T, F }\ndef B.not: B { T => F, F => T }",
        &[("T => F", "T => T.not")],
        &[("F => T }", "F => F.not }")],
    );
    let body = "\ndata B { T, F }\nlet b: B {\n    let x: B := T;\n    let y: B := x;\n    let z: B := y;\n    z\n}";
    both(body, &[(":= T;", ":= F; // Off.")], &[(":= y", ":= x")]);
}

#[test]
fn two_new_producers_in_one_place_come_ours_first() {
    let base = project("\ndata B { T }\n\ndef B.id: B { T => T }");
    let with = |name: &str| {
        replaced(
            &base,
            &[("{ T }", &format!("{{ T, {name} }}")), ("=> T }", &format!("=> T, {name} => T }}"))],
        )
    };
    expect![[r#"
        data B { T, U, V }

        def B.id: B { T => T, U => T, V => T }
    "#]]
    .assert_eq(&clean(&base, &with("U"), &with("V")));
}

#[test]
fn new_uses_of_a_renamed_global_get_the_new_name() {
    let base = project(SUMS);
    let theirs = format!("{base}\nlet zero: Nat {{ Lit(Z).eval }}\n");
    let result = clean(&base, &base.replace("eval", "value_of"), &theirs);
    assert_eq!(result, theirs.replace("eval", "value_of"));
}

#[test]
fn new_uses_follow_a_renaming_whose_old_name_is_taken_again() {
    let base = project("\ndata N { Z, S(n: N) }\n\nlet one: N { S(Z) }\n\nlet two: N { S(one) }");
    let with_main = |text: &str, name: &str| format!("{text}\nlet main: N {{ {name} }}\n");
    let reused = base.replace("one", "uno").replace("let uno", "let one: N { Z }\n\nlet uno");
    assert_eq!(clean(&base, &with_main(&base, "one"), &reused), with_main(&reused, "uno"));
    let swapped = replaced(&base, &[("one", "uno"), ("two", "one"), ("uno", "two")]);
    assert_eq!(clean(&base, &with_main(&base, "one"), &swapped), with_main(&swapped, "two"));
    let spare =
        replaced(&base, &[("let one: N { S(Z) }", "let one: N { Z }\n\nlet spare: N { S(Z) }")]);
    assert_eq!(clean(&base, &with_main(&base, "one"), &spare), with_main(&spare, "one"));
}

#[test]
fn equal_comments_in_two_places_both_stay() {
    both(
        SUMS,
        &[("data Exp", "// To do.\n\ndata Exp")],
        &[("let first", "// To do.\n\nlet first")],
    );
}

#[test]
fn a_new_heading_and_a_new_label_cross_a_flip() {
    let added = "// Counting\n\ndef Exp.leaves: Nat {\n    Lit(_) => Z,\n    Add(_, _) => Z,\n}\n\nlet first";
    let base = project(SUMS);
    let result = clean(&base, &flipped(&base, "Exp"), &replaced(&base, &[("let first", added)]));
    assert!(result.contains("    .eval: Nat,\n\n    // Counting\n\n    .leaves: Nat,"), "{result}");
    across_a_flip(SUMS, "Exp", &[("exp.match", "exp.match leftmost")]);
}

#[test]
fn errors_that_only_the_merge_has_are_listed() {
    let base = project("\ndata B { T, F }\n\nlet yes: B { T }");
    conflict(
        &base,
        &replaced(&base, &[("\nlet yes: B { T }\n", "")]),
        &format!("{base}\nlet again: B {{ yes }}\n"),
        expect![[r#"
        unknown name `yes`
    "#]],
    );
}

#[test]
fn a_file_that_does_not_parse_is_merged_by_lines() {
    let base = project(SUMS);
    let (ours, theirs) = ([("data Nat {", "data Nat {{")], [("=> exp", "=> other")]);
    let (result, notes) = merged(&base, &replaced(&base, &ours), &replaced(&base, &theirs));
    assert_eq!(result, replaced(&replaced(&base, &ours), &theirs));
    assert!(notes.starts_with("/main.pol by lines\n"), "{notes}");
}

#[test]
fn a_second_comment_beside_a_case_goes_above_it() {
    let base = project(SUMS);
    let beside = |text: &str| replaced(&base, &[("=> v,", &format!("=> v, // {text}"))]);
    let expected = replaced(&beside("Ours."), &[("    Lit(v)", "    // Theirs.\n    Lit(v)")]);
    assert_eq!(clean(&base, &beside("Ours."), &beside("Theirs.")), expected);
}

#[test]
fn line_endings_are_kept() {
    let crlf = |text: &str| text.replace('\n', "\r\n");
    let base = project(SUMS);
    let theirs = replaced(&base, &[("    Lit(v) => v", "    // New.\n    Lit(v) => S(v)")]);
    assert_eq!(
        clean(&crlf(&base), &crlf(&flipped(&base, "Exp")), &crlf(&theirs)),
        crlf(&flipped(&theirs, "Exp"))
    );
    assert_eq!(clean(&base, &crlf(&base), &theirs), crlf(&theirs));
    assert_eq!(clean(&base, &theirs, &crlf(&base)), crlf(&theirs));
}

#[test]
fn a_lifted_match_is_known_by_its_cells_when_its_uses_have_changed() {
    let types = "data Bit { Off, On }\n\ndata Two { Both(a b: Bit) }\n\n";
    let (not, zero) = ("{ Off => On, On => Off }", "{ Off => Off, On => Off }");
    let definitions = format!("\ndef Bit.not: Bit {not}\n\ndef Bit.zero: Bit {zero}\n");
    for (locals, calls) in [
        (
            "let both(x: Bit): Two { Both(x.match NOT, x.match ZERO) }\n",
            "let both(x: Bit): Two { Both(x.zero.not, x.zero) }\n",
        ),
        (
            "let both(x: Bit): Two { Both(x.match NOT, x.match ZERO) }\n",
            "let both(x: Bit): Two { Both(x.zero, x.not) }\n",
        ),
        (
            "let one(x: Bit): Bit { x.match NOT }\n\nlet two(x: Bit): Bit { x.match ZERO }\n",
            "let one(x: Bit): Bit { x.zero.not }\n\nlet two(x: Bit): Bit { x.zero }\n",
        ),
    ] {
        let base = format!("{types}{}", locals.replace("NOT", not).replace("ZERO", zero));
        let edit = [(zero, "{ Off => Off, On => On }")];
        let (ours, theirs) = (format!("{types}{calls}{definitions}"), replaced(&base, &edit));
        for ours in [flipped(&ours, "Bit"), ours.clone()] {
            let (result, notes) = merged(&base, &ours, &theirs);
            assert_eq!(notes, "", "{result}");
            let as_codata = |text: &str| match text.contains("codata Bit") {
                true => text.to_owned(),
                false => flipped(text, "Bit"),
            };
            let on =
                [("    .not => Off,\n    .zero => Off,", "    .not => Off,\n    .zero => On,")];
            assert_eq!(as_codata(&result), replaced(&as_codata(&ours), &on));
        }
    }
}
