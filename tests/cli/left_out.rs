//! The importers that a rewrite does not cover, and `--include`.

use std::fs;

use crate::support::{DATA, Project};

fn extension(path: &str) -> String {
    format!("use \"{path}\"\n\ndef Unit.again: Unit {{ It => It }}\n")
}

/// The flip names the importer, and with the flag that it suggests, everything still checks.
#[track_caller]
fn warns_and_includes(project: &Project, flip: &str, importer: &str, why: &str) {
    let flag = format!("--include {importer}");
    project.run(flip).exits(0).says("warning[left-out]").says(why).says(&format!("`{flag}`"));
    let included = project.run(&format!("{flip} {flag} -i")).exits(0).says("2 files changed");
    assert!(!included.stderr.contains("warning"), "{}", included.stderr);
    project.run(&format!("polar check {importer}")).exits(0);
}

#[test]
fn another_package_is_named() {
    let user = extension("../lib/unit.pol");
    let files = [("lib/polar.toml", ""), ("lib/unit.pol", DATA), ("app/main.pol", &user)];
    let projects = [Project::repository(&files), Project::new(&files), Project::new(&files)];
    fs::remove_file(projects[2].path("polar.toml")).unwrap();
    for project in projects {
        warns_and_includes(&project, "polar-xfunc Unit lib", "app/main.pol", "outside the project");
    }
}

#[test]
fn a_file_beside_the_named_one_is_named() {
    let project = Project::new(&[("unit.pol", DATA), ("more.pol", &extension("unit.pol"))]);
    fs::remove_file(project.path("polar.toml")).unwrap();
    warns_and_includes(&project, "polar-xfunc Unit unit.pol", "more.pol", "was not named");
}

#[test]
fn an_excluded_or_ignored_file_is_named() {
    for rule in [("polar.toml", "exclude = ['old/']"), (".gitignore", "old")] {
        let user = extension("../../unit.pol");
        let project = Project::new(&[("unit.pol", DATA), ("old/a/b.pol", &user), rule]);
        warns_and_includes(&project, "polar-xfunc Unit", "old/a/b.pol", "excluded or ignored");
    }
}

#[test]
fn many_importers_are_one_warning_with_their_folder() {
    let project = Project::new(&[("unit.pol", DATA), ("old/0.pol", "use \"../unit.pol\"\n")]);
    for number in 1..9 {
        project.write(&format!("old/{number}.pol"), format!("use \"{}.pol\"\n", number - 1));
    }
    project.write("old/unrelated.pol", "data {");
    let flip = project.run("polar-xfunc Unit --exclude old").exits(0);
    flip.says("9 files import").says("old/8.pol").says("`--include old`");
}

#[test]
fn an_excluded_file_that_the_project_imports_is_not_left_out() {
    let more = extension("../unit.pol");
    let files = [("unit.pol", DATA), ("old/more.pol", &more), ("a.pol", "use \"old/more.pol\"\n")];
    let flip = Project::new(&files).run("polar-xfunc Unit --exclude old").exits(0);
    assert!(flip.stdout.contains("old/more.pol") && !flip.stderr.contains("warning"), "{flip:?}");
}

#[test]
fn including_one_package_does_not_allow_writing_another() {
    let project = Project::repository(&[
        ("lib/polar.toml", ""),
        ("lib/unit.pol", DATA),
        ("vendor/more.pol", &extension("../lib/unit.pol")),
        ("app/main.pol", "use \"../vendor/more.pol\"\n"),
    ]);
    project.run("polar-xfunc Unit lib --include app -i").exits(2).says("`vendor/more.pol` would");
    assert_eq!(project.read("lib/unit.pol"), DATA);
    project.run("polar-xfunc Unit lib --include nowhere").exits(2).says("cannot read `nowhere`");
    project.run("polar-xfunc Unit lib --include app --include vendor -i").exits(0);
}

#[test]
fn an_importer_outside_a_sparse_checkout_is_named() {
    let user =
        format!("// A comment.\nuse // Another.\n\"none.pol\"\n{}", extension("../lib/unit.pol"));
    let project = Project::repository(&[("lib/unit.pol", DATA), ("app/main.pol", &user)]);
    project.run("git sparse-checkout set lib").exits(0);
    project
        .run("polar-xfunc Unit")
        .exits(0)
        .says("app/main.pol:4:1")
        .says("git sparse-checkout add");
}
