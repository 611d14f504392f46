//! `polar migrate`.

use crate::support::Project;

const OLD: &str = "-- Nothing.\ndata ∃ { }\n";
const NEW: &str = "// Nothing.\ndata Exists { }\n";

#[test]
fn the_diff_is_printed_until_it_is_asked_to_write() {
    let project = Project::new(&[("a.pol", OLD)]);
    let diff = project.run("polar migrate").exits(0).says("a.pol: `∃` becomes `Exists`").stdout;
    assert!(diff.contains("+// Nothing.\n"), "{diff}");
    project.run("polar migrate a.pol -o -").exits(0).prints(NEW);
    assert_eq!(project.read("a.pol"), OLD);
    project.run("polar migrate --in-place").exits(0).prints("");
    assert_eq!(project.read("a.pol"), NEW);
    project
        .run("polar migrate")
        .exits(0)
        .prints("")
        .says("a.pol is already in the current dialect");
}

#[test]
fn a_faulty_file_does_not_stop_the_others() {
    let faulty = "-- Wrong.\ndata T { C(x: U) }\n";
    let project = Project::new(&[("a.pol", faulty), ("b.pol", OLD)]);
    project.run("polar migrate a.pol -o -").exits(2).prints("");
    project.run("polar migrate -i").exits(2).says("unknown name `U`");
    assert_eq!([project.read("a.pol"), project.read("b.pol")], [faulty, NEW]);
}

#[test]
fn imports_are_migrated_along_unless_they_are_excluded() {
    let user = "use \"lib/a.pol\"\nlet t: Type { ∃ }\n";
    let project = Project::new(&[("lib/a.pol", OLD), ("b.pol", user), ("polar.toml", "")]);
    project
        .run("polar migrate -i b.pol --exclude lib")
        .exits(2)
        .says("name it on the command line");
    assert_eq!([project.read("lib/a.pol"), project.read("b.pol")], [OLD, user]);
    project.run("polar migrate -i b.pol").exits(0).says("a.pol is migrated too");
    assert_eq!(project.read("lib/a.pol"), NEW);
    project.run("polar check").exits(0);
}

#[test]
fn a_current_file_that_does_not_check_is_reported_so() {
    let project = Project::new(&[("a.pol", "// New.\ndata T { C(x: U) }\n")]);
    project.run("polar migrate").exits(2).says("a.pol has nothing to migrate, but does not check");
}

#[test]
fn the_other_commands_name_the_old_feature_and_point_here() {
    let nat = "data Nat { Z, S(n: Nat) }\n";
    let fun = "codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }\n";
    for (text, feature) in [
        (
            "-- Old.\ncodata C { .get: C }\n-- Also.\ncodata D { }\n".to_owned(),
            "a comment after `--`",
        ),
        ("codata C { get: C }\nlet t: Type { C }\n".to_owned(), "dot"),
        (format!("// New.\n{fun}let f: Fun(Type, Type) {{ \\x. x }}\n"), "the lambda `\\x. e`"),
        ("// New.\ndata ×₊ { }\n".to_owned(), "a name with symbols"),
        (format!("// New.\n{fun}let t: Type {{ Type -> Type }}\n"), "`->`"),
        (format!("// New.\n{nat}let n: Nat {{ 2 }}\n"), "numeral"),
        ("use \"old.pol\"\n".to_owned(), "paper dialect"),
    ] {
        let project = Project::new(&[("a.pol", &text), ("old.pol", OLD)]);
        project.run("polar check a.pol").exits(1).says(feature).says("`polar migrate`");
        project.run("polar migrate -i a.pol").exits(0);
        project.run("polar check a.pol").exits(0);
    }
}

#[test]
fn implicit_is_not_silently_read_as_a_name() {
    let project = Project::new(&[("a.pol", "-- Old.\ndata T { C(implicit t: Type) }\n")]);
    project
        .run("polar check")
        .exits(0)
        .says("`implicit` is read as the name")
        .says("polar migrate");
    project.run("polar migrate -o -").prints("// Old.\ndata T { C(implicit t: Type) }\n");
    project.run("polar migrate --dialect paper").says("`implicit` becomes `implicit'`");
}

#[test]
fn a_setting_that_would_misread_the_result_is_pointed_out() {
    let project = Project::new(&[("a.pol", OLD), ("polar.toml", "dialect = \"paper\"")]);
    project.run("polar migrate -i").exits(0).says("polar.toml still says");
}

#[test]
fn a_migrated_fixture_is_formatted_and_has_the_same_value() {
    let project = Project::new(&[("a.pol", include_str!("../../fixtures/paper/streams.pol"))]);
    project.run("polar eval a.pol").prints("6\n");
    project.run("polar migrate -i").exits(0);
    project.run("polar fmt --check").exits(0);
    project.run("polar eval a.pol --dialect current").prints("S(S(S(S(S(S(Z))))))\n");
}
