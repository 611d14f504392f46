//! Variables and locals have no lasting names. Mistaking one for another gives a merge that is clean,
//! well typed and wrong.

use super::branches::{both, clean};
use super::{flipped, merged, project, replaced};

const STEPS: &str = "
    data Nat { Z, S(n: Nat), Add(a b: Nat) }

    let run(x: Nat): Nat {
        let p: Nat := S(x);
        let q: Nat := S(p);
        let r: Nat := S(q);
        let s: Nat := S(r);
        Add(q, s)
    }
";

const TWINS: &str = "
    data Nat { Z, S(n: Nat), Add(a b: Nat) }

    data Bit { On, Off }

    codata Fn { .ap(x: Nat): Nat }

    data Fns { Two(f g: Fn) }

    def Bit.pick(x: Nat): Nat {
        On => x,
        Off => S(x),
    }

    let sum(b c: Bit): Nat { Add(b.match { On => Z, Off => Z }, c.match { On => Z, Off => Z }) }

    let fns: Fns { Two(\\ap(x) => x, \\ap(x) => x) }
";

#[track_caller]
fn notes(base: &str, ours: &[(&str, &str)], theirs: &[(&str, &str)]) -> String {
    let base = project(base);
    merged(&base, &replaced(&base, ours), &replaced(&base, theirs)).1
}

#[test]
fn variables_that_the_sides_add_in_two_places_are_two() {
    let ours = [("    let q", "    let a: Nat := Z;\n    let q"), ("Add(q,", "Add(a,")];
    both(STEPS, &ours, &[("let r: Nat := S(q)", "let b: Nat := q;\n    let r: Nat := S(b)")]);

    let base = project(STEPS);
    let theirs =
        replaced(&base, &[("let r: Nat := S(q)", "let a: Nat := q;\n    let r: Nat := S(a)")]);
    let result = clean(&base, &replaced(&base, &ours), &theirs);
    assert!(result.contains("let a': Nat := q") && result.contains("Add(a, s)"), "{result}");
}

#[test]
fn a_new_variable_is_not_a_removed_one_from_elsewhere() {
    let ours = [(
        "let p: Nat := S(x);\n    let q: Nat := S(p);",
        "let q: Nat := x;\n    let c: Nat := Z;",
    )];
    assert_eq!(notes(STEPS, &ours, &[("Add(q,", "Add(p,")]), "unknown name `p`\n");
}

#[test]
fn a_new_variable_is_not_a_later_one_of_its_name() {
    both(
        STEPS,
        &[("let p: Nat := S(x)", "let r: Nat := x;\n    let p: Nat := S(r)")],
        &[("Add(q,", "Add(r,")],
    );
}

#[test]
fn two_new_parameters_are_a_conflict() {
    let ours = [("pick(x: Nat", "pick(x: Nat, width: Nat"), ("On => x", "On => width")];
    let theirs = [("pick(x: Nat", "pick(x: Nat, height: Nat"), ("S(x)", "height")];
    assert_eq!(notes(TWINS, &ours, &theirs), "/main.pol: both changed the signature of `pick`\n");
}

#[test]
fn locals_with_the_same_text_each_keep_their_edits() {
    both(TWINS, &[("b.match { On => Z", "b.match { On => S(Z)")], &[("Z }) }", "S(Z) }) }")]);
    both(TWINS, &[("=> x, \\", "=> S(x), \\")], &[("=> x) }", "=> Z) }")]);
}

#[test]
fn a_new_match_does_not_take_the_edits_of_the_next() {
    let base = project(TWINS).replace("b.match { On => Z, Off => Z }", "Z");
    let ours = [(
        "Add(Z, c.match { On => Z",
        "Add(b.match { On => S(Z), Off => Z }, c.match { On => S(S(Z))",
    )];
    let (ours, edit) = (replaced(&base, &ours), [("Z }) }", "S(Z) }) }")]);
    let (theirs, expected) = (replaced(&base, &edit), replaced(&ours, &edit));
    let words = |text: &str| text.split_whitespace().collect::<String>();
    assert_eq!(words(&clean(&base, &ours, &theirs)), words(&expected));
    let result = clean(&base, &flipped(&ours, "Bit"), &theirs);
    let off = Vec::from_iter(result[result.find("codef Off").unwrap()..].lines().take(4));
    assert!(off[2].ends_with("=> Z,") && off[3].ends_with("=> S(Z),"), "{result}");
}

#[test]
fn an_edit_of_a_match_that_another_has_replaced_is_a_conflict() {
    let base = TWINS.replace("b.match { On => Z, Off => Z }", "Z");
    let ours = [("Z, c.match { On => Z, Off => Z }", "b.match { On => S(Z), Off => Z }, Z")];
    assert_eq!(
        notes(&base, &ours, &[("Off => Z", "Off => S(Z)")]),
        "/main.pol: both changed `sum`\n"
    );
}

const CAPTURES: &str = "
    data Nat { Z, S(n: Nat) }

    data Bit { On, Off }

    let pick(b: Bit, x y: Nat): Nat {
        b.match chosen {
            On => x,
            Off => Z,
        }
    }
";

#[test]
fn edits_that_change_what_a_lifted_match_captures_merge() {
    let base = project(CAPTURES);
    for edits in [
        [("On => x", "On => y"), ("Off => Z", "Off => x")],
        [("On => x", "On => Z"), ("Off => Z", "Off => x")],
        [("Off => Z", "Off => y"), ("On => x", "On => b.match { On => x, Off => Z }")],
    ] {
        let [flip, edited] =
            [flipped(&replaced(&base, &edits[..1]), "Bit"), replaced(&base, &edits[1..])];
        let result = clean(&base, &flip, &edited);
        assert_eq!(result, flipped(&replaced(&base, &edits), "Bit"), "{result}");
        assert_eq!(merged(&base, &edited, &flip).0, result);
    }
}

#[test]
fn an_edit_that_only_the_call_of_a_lifted_match_shows_is_not_dropped() {
    let base = project(CAPTURES);
    let [ours, theirs] = ["On => y", "On => S(x)"].map(|it| replaced(&base, &[("On => x", it)]));
    assert_eq!(
        merged(&base, &flipped(&ours, "Bit"), &theirs).1,
        "/main.pol: both changed `On.chosen`\n"
    );
}

#[test]
fn an_outer_variable_does_not_stand_in_for_a_removed_one() {
    let base = STEPS.replace("let s: Nat := S(r)", "let p: Nat := Z").replace("q, s)", "q, r)");
    let (ours, theirs) = ([("    let p: Nat := Z;\n", "")], [("Add(q, r)", "Add(q, p)")]);
    let base = base.replace("        Add(q", "        let t: Nat := Z;\n        Add(q");
    assert_eq!(notes(&base, &ours, &theirs), "unknown name `p`\n");
}
