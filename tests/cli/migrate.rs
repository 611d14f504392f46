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
