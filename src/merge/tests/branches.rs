use expect_test::{Expect, expect};

use super::{flipped, merged, project, replaced, rewritten};
use crate::rewrite::Request;

type Edits<'a> = &'a [(&'a str, &'a str)];

const SUMS: &str = "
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
fn across_a_flip(base: &str, ty: &str, edits: Edits) {
    let base = project(base);
    let (ours, theirs) = (flipped(&base, ty), replaced(&base, edits));
    let result = clean(&base, &ours, &theirs);
    assert_eq!(result, flipped(&theirs, ty), "{result}");
    assert_eq!(merged(&base, &theirs, &ours).0, result);
}

/// The lines from the first marker to the last, and the notes.
#[track_caller]
fn conflict(base: &str, ours: &str, theirs: &str, expected: Expect) {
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
fn a_new_producer_and_a_new_consumer_leave_one_new_cell() {
    let base = project("\ndata B { T, F }\n\ndef B.id: B {\n    T => T,\n    F => F,\n}");
    let ours = replaced(&base, &[("F }", "F, U(why: B) }"), ("F,\n", "F,\n    U(b) => b,\n")]);
    let theirs = format!("{base}\ndef B.not: B {{\n    T => F,\n    F => T,\n}}\n");
    conflict(
        &base,
        &ours,
        &theirs,
        expect![[r#"
        <<<<<<< ours
            U(why) => ?,
        =======
            U(why) => ?,
        >>>>>>> theirs
        /main.pol: `U.not` is a new cell: one side added its producer, and the other its consumer
    "#]],
    );
    conflict(
        &base,
        &flipped(&ours, "B"),
        &theirs,
        expect![[r#"
        <<<<<<< ours
            .not => ?,
        =======
            .not => ?,
        >>>>>>> theirs
        /main.pol: `U.not` is a new cell: one side added its producer, and the other its consumer
    "#]],
    );
}

#[test]
fn a_conflict_holds_only_the_piece_in_the_polarity_of_the_result() {
    let base = project(SUMS);
    let ours = flipped(&replaced(&base, &[("=> a.eval", "=> b.eval")]), "Exp");
    let theirs = replaced(&base, &[("=> a.eval", "=> S(a.eval)"), ("=> v", "=> Z")]);
    conflict(
        &base,
        &ours,
        &theirs,
        expect![[r#"
        <<<<<<< ours
            .eval => right.eval,
        =======
            .eval => S(left.eval),
        >>>>>>> theirs
        /main.pol: both changed `Add.eval`
    "#]],
    );
    let reworded = |text: &str| replaced(&base, &[("two terms", text)]);
    conflict(
        &base,
        &flipped(&reworded("a pair"), "Exp"),
        &reworded("both"),
        expect![[r#"
        <<<<<<< ours
        // Of a pair.
        =======
        // Of both.
        >>>>>>> theirs
        /main.pol: both changed a comment on `Add`
    "#]],
    );
}

#[test]
fn a_change_to_what_the_other_side_removed_is_a_conflict() {
    let base = project(SUMS);
    let no_lit = replaced(
        &base,
        &[
            ("    Lit(value: Nat),\n", ""),
            ("    Lit(v) => v,\n", ""),
            ("        Lit(_) => exp,\n", ""),
        ],
    );
    conflict(
        &base,
        &no_lit,
        &replaced(&base, &[("=> v", "=> S(v)")]),
        expect![[r#"
        <<<<<<< ours
        =======
            Lit(v) => S(v),
        >>>>>>> theirs
        /main.pol: ours removed `Lit.eval`, which theirs changed
    "#]],
    );
    conflict(
        &base,
        &no_lit,
        &replaced(&base, &[("=> v,", "=> v, // Keep this.")]),
        expect![[r#"
        <<<<<<< ours
        =======
            Lit(v) => v, // Keep this.
        >>>>>>> theirs
        /main.pol: ours removed `Lit.eval`, which theirs changed
    "#]],
    );
    let no_match = format!("{}{{ exp }}\n", &base[..base.find("{\n    exp.match").unwrap()]);
    conflict(
        &base,
        &no_match,
        &replaced(&base, &[("=> exp", "=> other")]),
        expect![[r#"
        <<<<<<< ours
        let first(exp: Exp, other: Exp): Exp { exp }
        =======
        let first(exp: Exp, other: Exp): Exp {
            exp.match {
                Lit(_) => other,
                Add(a, _) => a,
            }
        }
        >>>>>>> theirs
        /main.pol: both changed `first`
    "#]],
    );
    let no_eval = replaced(
        &base,
        &[("def Exp.eval: Nat {\n    Lit(v) => v,\n    Add(a, b) => a.eval,\n}\n\n", "")],
    );
    conflict(
        &base,
        &replaced(&base, &[("=> v", "=> Z")]),
        &no_eval,
        expect![[r#"
        <<<<<<< ours
        def Exp.eval: Nat {
            Lit(v) => Z,
            Add(a, b) => a.eval,
        }

        =======
        >>>>>>> theirs
        /main.pol: theirs removed `eval`, which ours changed
    "#]],
    );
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
fn reordered_parameters_reorder_new_patterns_and_put_new_calls_in_doubt() {
    let base = project("\ndata B { T, F, Both(a b: B) }\n\nlet both: B { Both(T, F) }");
    let theirs = replaced(&base, &[("(a b", "(b a"), ("(T, F)", "(F, T)")]);
    let pattern =
        format!("{base}\ndef B.first: B {{\n    T => T,\n    F => F,\n    Both(x, _) => x,\n}}\n");
    assert!(clean(&base, &pattern, &theirs).contains("Both(_, x) => x"));
    conflict(
        &base,
        &format!("{base}\nlet other: B {{ Both(F, T) }}\n"),
        &theirs,
        expect![[r#"
        <<<<<<< ours
        let other: B { Both(F, T) }
        =======
        let other: B { Both(F, T) }
        >>>>>>> theirs
        /main.pol: one side reordered the parameters of `Both`, and the other calls it in `other`
    "#]],
    );
}

#[test]
fn two_names_or_two_places_for_one_thing_are_a_conflict() {
    let base = project(SUMS);
    let renamed = |name: &str| base.replace("value", name);
    conflict(
        &base,
        &renamed("number"),
        &renamed("amount"),
        expect![[r#"
        <<<<<<< ours
            Lit(number: Nat),
        =======
            Lit(amount: Nat),
        >>>>>>> theirs
        /main.pol: both changed the signature of `Lit`
    "#]],
    );
    let base =
        project("\n=== a.pol\ndata A {}\n=== b.pol\ndata B {}\n=== c.pol\ndata C {}\n\ndata D {}");
    let moved =
        |to: &str| replaced(&base, &[("\ndata D {}\n", ""), (to, &format!("{to}\n\ndata D {{}}"))]);
    conflict(
        &base,
        &moved("data A {}"),
        &moved("data B {}"),
        expect![[r#"
        <<<<<<< ours

        data D {}
        =======
        >>>>>>> theirs
        === b.pol
        data B {}
        <<<<<<< ours
        =======

        data D {}
        >>>>>>> theirs
        /a.pol: both moved `D`, to different files
    "#]],
    );
    conflict(
        &base,
        &base.replace("c.pol", "x.pol"),
        &base.replace("c.pol", "y.pol"),
        expect![[r#"
            /x.pol: both renamed this file; theirs to `y.pol`
        "#]],
    );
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

const MODULES: &str = r#"
    === client.pol
    use "./lib.pol"

    def Coin.twice: Coin {
        Head => Head,
        Tail => Tail,
    }
    === lib.pol
    data Coin { Head, Tail }
"#;

#[test]
fn a_flip_takes_in_the_changes_of_clients_with_what_they_need() {
    across_a_flip(MODULES, "Coin", &[("=> Head", "=> Tail")]);
    let base = project(MODULES);
    let added = "=== new.pol\nuse \"./lib.pol\"\n\nlet luck: Coin { Head }\n\ndef Coin.toss: Coin {\n    Head => luck,\n    Tail => luck,\n}\n\nlet main: Coin { luck.toss }\n";
    expect![[r#"
        === client.pol
        use "./lib.pol"
        === lib.pol
        codata Coin { .twice: Coin, .toss: Coin }

        codef Head: Coin {
            .twice => Head,
            .toss => luck,
        }

        codef Tail: Coin {
            .twice => Tail,
            .toss => luck,
        }

        let luck: Coin { Head }
        === new.pol
        use "./lib.pol"

        let main: Coin { luck.toss }
    "#]]
    .assert_eq(&clean(&base, &flipped(&base, "Coin"), &format!("{base}{added}")));
}

#[test]
fn files_can_be_renamed_and_removed() {
    let base = project(MODULES);
    let renamed = |text: &str| text.replace("lib.pol", "money.pol");
    let theirs = format!(
        "{base}\nlet top: Coin {{ Head }}\n=== more.pol\nuse \"./lib.pol\"\n\nlet low: Coin {{ Tail }}\n"
    );
    assert_eq!(clean(&base, &renamed(&base), &theirs), renamed(&theirs));
    let no_client = |text: &str| text[text.find("=== lib").unwrap()..].to_owned();
    assert_eq!(clean(&base, &no_client(&base), &theirs), no_client(&theirs));
    conflict(
        &base,
        &no_client(&base),
        &replaced(&base, &[("=> Head", "=> Tail")]),
        expect![[r#"
        <<<<<<< ours
        =======
        use "./lib.pol"

        def Coin.twice: Coin {
            Head => Tail,
            Tail => Tail,
        }
        >>>>>>> theirs
        /client.pol: ours removed `twice`, which theirs changed
    "#]],
    );
}

#[test]
fn a_file_that_a_flip_has_half_emptied_can_be_renamed() {
    let base = project(MODULES).replace("=== lib", "\nlet top: Coin { Head }\n=== lib");
    let renamed = |text: &str| flipped(text, "Coin").replace("client.pol", "app.pol");
    let theirs = base.replace("=== lib", "\nlet low: Coin { Tail }\n=== lib");
    assert_eq!(clean(&base, &renamed(&base), &theirs), renamed(&theirs));
}

#[test]
fn a_heading_that_both_flips_have_moved_goes_with_its_member() {
    let used = "\n// Faces\n\ndef Coin.twice";
    let base = project(MODULES).replace(
        "\ndef Coin.twice",
        &format!("\n// Bets\n\ndef Bet.won: Coin {{ On(c) => c.twice }}\n{used}"),
    ) + "\ndata Bet { On(c: Coin) }\n";
    let result = clean(&base, &flipped(&base, "Bet"), &flipped(&base, "Coin"));
    assert!(result.contains("// Faces\n\n    .twice"), "{result}");
}

#[test]
fn a_second_comment_beside_a_case_goes_above_it() {
    let base = project(SUMS);
    let beside = |text: &str| replaced(&base, &[("=> v,", &format!("=> v, // {text}"))]);
    let expected = replaced(&beside("Ours."), &[("    Lit(v)", "    // Theirs.\n    Lit(v)")]);
    assert_eq!(clean(&base, &beside("Ours."), &beside("Theirs.")), expected);
}

#[test]
fn two_new_attributes_are_a_conflict() {
    let base = project(SUMS);
    let with = |name: &str| replaced(&base, &[("let first", &format!("#[{name}]\nlet first"))]);
    conflict(
        &base,
        &with("transparent"),
        &with("opaque"),
        expect![[r#"
        <<<<<<< ours
        #[transparent]
        =======
        #[opaque]
        >>>>>>> theirs
        /main.pol: both changed the attribute of `first`
    "#]],
    );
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
