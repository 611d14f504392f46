//! Backslashes, drive letters and letter case.
#![cfg(windows)]

use crate::support::{DATA, MESSY, Outcome, Project};

const MORE: &str = "use \"..\\\\LIB\\\\Unit.pol\"\n\ndef Unit.again: Unit { It => It }\n";

#[test]
fn paths_are_printed_with_slashes() {
    let project = Project::new(&[("a/b/c.pol", MESSY), ("a/ill.pol", "let x: Gone { Away }\n")]);
    project.run(r"polar-fmt --check a\b\c.pol").prints("a/b/c.pol\n");
    assert!(project.run(r"polar-fmt --diff a\b").stdout.starts_with("--- a/a/b/c.pol\n"));
    project.run("polar check --message-format github").says(",file=a/ill.pol,");
    project.run("polar check --message-format json").says(r#""file":"a/ill.pol""#);
    project.run("polar-fmt --check --exclude a/b/*.pol").exits(0);
}

#[test]
fn a_file_is_one_module_however_it_is_spelled() {
    let project = Project::new(&[("lib/unit.pol", DATA), ("app/more.pol", MORE)]);
    let whole = project.path(r"lib\unit.pol").to_str().unwrap().to_owned();
    let spellings = [whole.to_lowercase(), whole.to_uppercase(), format!(r"\\?\{whole}")];
    let mut check = project.command(&["polar", "check", "."]);
    Outcome::of(check.args(&spellings), b"").exits(0).says("2 files checked");

    project.run(r"polar-xfunc Unit LIB\UNIT.POL -i").exits(0).says("2 files changed");
    project.run("polar check").exits(0);
    let names = std::fs::read_dir(project.path("lib")).unwrap().map(|it| it.unwrap().file_name());
    assert_eq!(names.collect::<Vec<_>>(), ["unit.pol"]);
}

#[test]
fn a_new_use_line_has_slashes() {
    let user = "use \"../lib/unit.pol\"\nuse \"bit.pol\"\n\ndef Unit.bit: Bit { It => On }\n";
    let bit = "data Bit { On }\n";
    let project =
        Project::new(&[("lib/unit.pol", DATA), ("app/a.pol", user), ("app/bit.pol", bit)]);
    project.run("polar-xfunc Unit -i").exits(0);
    assert!(project.read("lib/unit.pol").starts_with("use \"../app/bit.pol\"\n"));
}

#[test]
fn a_place_may_have_a_drive_letter() {
    let local = "data Unit { It }\n\nlet f(x: Unit): Unit { x.match { It => It } }\n";
    let project = Project::new(&[("a.pol", local)]);
    let place = format!("{}:3:26", project.path("a.pol").display());
    let mut lift = project.command(&["polar", "lift", "--at", &place]);
    assert!(Outcome::of(&mut lift, b"").exits(0).stdout.starts_with("--- a/a.pol\n"));
}

/// Under Wine, the checkout and the temporary folder are on two drives.
#[test]
fn a_file_on_any_drive_is_shown_by_a_path_that_leads_to_it() {
    let project = Project::new(&[("a.pol", MESSY)]);
    let here = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut check = project.command(&["polar-fmt", "--check"]);
    let shown = Outcome::of(check.arg(project.path("")).current_dir(here), b"").exits(1).stdout;
    assert!(!shown.contains(['\\', '?']), "{shown}");
    assert_eq!(std::fs::read_to_string(here.join(shown.trim_end())).unwrap(), MESSY);
}
