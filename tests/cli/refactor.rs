//! `polar-xfunc` and `polar lift` as commands: scope, destinations and all-or-nothing writes.

use std::fs;

use crate::support::{CODATA, DATA, Outcome, Project};

const EXTENSION: &str = "use \"../unit.pol\"\n\ndef Unit.again: Unit { It => It }\n";

#[test]
fn a_diff_is_printed_unless_told_otherwise() {
    let project = Project::new(&[("unit.pol", DATA)]);
    let diff = project.run("polar-xfunc Unit").exits(0).stdout;
    project.run("polar xfunc Unit unit.pol").exits(0).prints(&diff);
    project.run("polar-xfunc Unit -o -").exits(0).prints(CODATA);
    project.run("polar-xfunc Unit -o out.txt").exits(0).prints("");
    assert_eq!([project.read("unit.pol"), project.read("out.txt")], [DATA, CODATA]);
    project.pipe("git apply", diff).exits(0);
    assert_eq!(project.read("unit.pol"), CODATA);
    for (flag, expected) in [("-i", DATA), ("--in-place", CODATA), ("--inplace", DATA)] {
        project.run(&format!("polar-xfunc Unit {flag}")).exits(0).prints("");
        assert_eq!(project.read("unit.pol"), expected);
    }
}

#[test]
fn to_does_nothing_if_the_type_is_already_so() {
    let project = Project::new(&[("unit.pol", DATA)]);
    project.run("polar-xfunc Unit --to data").exits(0).prints("").says("nothing to change");
    project.run("polar-xfunc Unit --to data -o -").exits(0).prints(DATA);
    project.run("polar-xfunc Unit --to codata -o -").exits(0).prints(CODATA);
}

#[test]
fn the_whole_project_is_covered() {
    let files = [("unit.pol", DATA), ("sub/more.pol", EXTENSION), ("broken.pol", "data {")];
    let project = Project::new(&files);
    project.run("polar-xfunc Unit unit.pol -o -").exits(2).prints("").says("2 files");
    project.run("polar-xfunc Unit unit.pol -i").exits(0).says("2 files changed");
    project.run("polar check sub").exits(0);
}

#[test]
fn an_ill_typed_importer_stops_the_change_until_it_is_excluded() {
    let failing = "use \"../unit.pol\"\nlet x: Unit { Type }\n";
    let project = Project::new(&[("unit.pol", DATA), ("tests/fail.pol", failing)]);
    project.run("polar-xfunc Unit unit.pol").exits(2).says("tests/fail.pol:2:").says("`--exclude`");
    project.run("polar-xfunc Unit unit.pol --exclude tests -o -").exits(0).prints(CODATA);

    project.write("unit.pol", format!("{DATA}let y: Unit {{ Type }}"));
    project.write("tests/fail.pol", "");
    assert!(!project.run("polar-xfunc Unit unit.pol").exits(2).stderr.contains("--exclude"));
}

#[test]
fn one_read_only_file_stops_the_whole_change() {
    for locked in ["unit.pol", "sub/more.pol"] {
        let project = Project::new(&[("unit.pol", DATA), ("sub/more.pol", EXTENSION)]);
        let mut permissions = fs::metadata(project.path(locked)).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(project.path(locked), permissions).unwrap();
        project.run("polar-xfunc Unit -i").exits(2).says("read-only");
        assert_eq!([project.read("unit.pol"), project.read("sub/more.pol")], [DATA, EXTENSION]);
    }
}

#[test]
fn what_cannot_be_done_exits_2() {
    let ill_typed = format!("{DATA}let x: Unit {{ Type }}");
    let project = Project::new(&[("a/polar.toml", ""), ("a/unit.pol", DATA), ("b/polar.toml", "")]);
    project.run("polar-xfunc Unit b").exits(2).says("found no `.pol` files");
    project.write("b/unit.pol", ill_typed);
    project.run("polar-xfunc Unit b").exits(2).prints("").says("b/unit.pol:4:");
    project.run("polar-xfunc Unit a b").exits(2).says("not all in one project");
    project.run("polar-xfunc Unti a").exits(2).says("`Unit`");
    project.run("polar-xfunc Unit c").exits(2).says("cannot read `c`");
}

#[test]
fn lift_takes_a_type_or_a_place() {
    let local = "data Unit { It }\n\nlet f(x: Unit): Unit { x.match { It => It } }\n";
    let project = Project::new(&[("a b.pol", local)]);
    assert!(project.run("polar lift Unit").exits(0).stdout.contains("+def Unit."));
    let mut at =
        project.command(&["polar", "lift", "--at", "a b.pol:3:26", "--name", "mine", "-i"]);
    Outcome::of(&mut at, b"").exits(0);
    assert!(project.read("a b.pol").contains("def Unit.mine: Unit"));
    for bad in ["", " --at a.pol:3", " --at a.pol:0:1", " Unit --name x", " Unit --at a.pol:1:1"] {
        project.run(&format!("polar lift{bad}")).exits(2).says("--help");
    }
}

#[test]
fn a_file_that_cannot_be_read_is_the_only_error() {
    let project = Project::new(&[]);
    project.write("unit.pol", b"data Unit { }\n// caf\xe9\n");
    let outcome = project.run("polar-xfunc Unit unit.pol").exits(2).says("encoding");
    assert!(!outcome.stderr.contains("found no"), "{}", outcome.stderr);
}
