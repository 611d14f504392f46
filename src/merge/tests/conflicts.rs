//! Merges in which the sides disagree.

use expect_test::expect;

use super::branches::{SUMS, clean, conflict};
use super::{flipped, project, replaced};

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
