//! The modes of `polar-fmt`.

use crate::support::{MESSY, Project, TIDY};

#[test]
fn formats_in_place_under_either_name() {
    for line in ["polar-fmt", "polar fmt", "polar fmt --inplace a.pol"] {
        let project = Project::new(&[("a.pol", MESSY)]);
        project.run(line).exits(0).prints("").says("1 file reformatted");
        assert_eq!(project.read("a.pol"), TIDY);
    }
}

#[test]
fn check_and_diff_write_nothing() {
    let project = Project::new(&[("a.pol", MESSY), ("b.pol", TIDY)]);
    project.run("polar-fmt --check").exits(1).prints("a.pol\n");
    let diff = format!("--- a/a.pol\n+++ b/a.pol\n@@ -1 +1 @@\n-{MESSY}+{TIDY}");
    project.run("polar-fmt --diff").exits(1).prints(&diff);
    project.run("polar-fmt --check --diff b.pol").exits(0).prints("");
    assert_eq!(project.read("a.pol"), MESSY);
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let project = Project::new(&[("a.pol", "data {"), ("b.pol", MESSY)]);
    project.run("polar-fmt --check").exits(2).prints("b.pol\n");
    project.run("polar-fmt missing.pol .").exits(2).says("a.pol:1:").says("`missing.pol`");
    assert_eq!([project.read("a.pol"), project.read("b.pol")], ["data {", TIDY]);
}

#[test]
fn neither_imports_nor_types_are_needed() {
    let project = Project::new(&[("a.pol", "use  \"missing.pol\" let a:Unknown{b}")]);
    project.run("polar-fmt").exits(0);
    assert_eq!(project.read("a.pol"), "use \"missing.pol\"\n\nlet a: Unknown { b }\n");
}

#[test]
fn suppressed_text_counts_as_formatted() {
    let text = format!("// polar-fmt: skip\n{MESSY}\n// polar-fmt: off\n{MESSY}");
    let project = Project::new(&[("a.pol", &text), ("paper.pol", &text.replace("//", "--"))]);
    project.run("polar-fmt --check").exits(0).says("2 files already formatted");
}

#[test]
fn standard_input_goes_to_standard_output() {
    let project = Project::new(&[]);
    assert_eq!(project.pipe("polar-fmt -", MESSY).exits(0).prints(TIDY).stderr, "");
    project.pipe("polar-fmt -", TIDY).exits(0).prints(TIDY);
    project.pipe("polar-fmt - --check", MESSY).exits(1).prints("<stdin>\n");
    project.pipe("polar-fmt - --check", TIDY).exits(0).prints("");
    project.pipe("polar-fmt -", "data {").exits(2).prints("").says("<stdin>:1:");
    project.pipe("polar-fmt - a.pol", TIDY).exits(2).says("other paths");
}

#[test]
fn the_name_of_standard_input_finds_its_configuration() {
    let config = "width = 10\nindent = 2\nexclude = ['made.pol']";
    let project = Project::new(&[("sub/polar.toml", config), ("sub/a.pol", "untouched")]);
    let narrow = "data Bool {\n  True,\n  False,\n}\n";
    project.pipe("polar-fmt - --stdin-filename sub/a.pol", MESSY).exits(0).prints(narrow);
    project.pipe("polar-fmt - --stdin-filename sub/new/b.pol", MESSY).exits(0).prints(narrow);
    project.pipe("polar-fmt - --stdin-filename sub/made.pol --force-exclude", MESSY).prints(MESSY);
    assert_eq!(project.read("sub/a.pol"), "untouched");
}

#[test]
fn output_takes_the_one_result() {
    let project = Project::new(&[("a.pol", MESSY), ("b.pol", TIDY)]);
    project.run("polar-fmt a.pol -o -").exits(0).prints(TIDY);
    project.run("polar-fmt b.pol -o -").exits(0).prints(TIDY);
    project.run("polar-fmt -o out.txt").exits(2).says("2 files");
    project.run("polar-fmt a.pol -o no/out.txt").exits(2).says("cannot write `no/out.txt`");
    project.run("polar-fmt a.pol -o out.txt").exits(0).prints("");
    assert_eq!([project.read("a.pol"), project.read("out.txt")], [MESSY, TIDY]);
}

#[test]
fn output_is_the_same_for_any_number_of_jobs() {
    let project = Project::new(&[]);
    for n in 0..40 {
        project.write(&format!("{n}.pol"), [MESSY, TIDY, "data {"][n % 3].repeat(40 - n));
    }
    let alone = project.run("polar-fmt --diff --jobs 1").exits(2);
    assert_eq!(project.run("polar-fmt --diff --jobs 7"), alone);
}

#[test]
fn a_marker_without_effect_is_a_warning_and_no_failure() {
    let text = format!("// polar-fmt: on\n{TIDY}");
    let project = Project::new(&[("a.pol", &text)]);
    project.run("polar-fmt --check").exits(0).says("this marker has no effect");
    project.pipe("polar-fmt -", &text).exits(0).prints(&text).says("this marker has no effect");
}
