//! The library gives the results of the programs.

use polar::Style;

use crate::support::{MESSY, Project, TIDY, utf16};

const UNIT: &str = "data Unit { It }\n";
const SAME: &str = "use \"../unit.pol\"\n\ndef Unit.same: Unit { It => It }\n";

#[test]
fn format_keeps_a_mark_and_line_endings_and_refuses_a_bad_style() {
    let saved = |text: &str| format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let mut style = Style::default();
    assert_eq!(polar::format(&saved(MESSY), &style).unwrap(), saved(TIDY));
    style.indent = 0;
    let error = polar::format(TIDY, &style).unwrap_err();
    assert_eq!(error.to_string(), "error[config]: `indent` must be from 1 to 16");
}

#[test]
fn check_honours_the_configuration_and_places_an_error() {
    let project = Project::new(&[("vendor/a.pol", "data {"), ("b.pol", "\nlet x: Type { Lost }")]);
    project.write("polar.toml", "exclude = [\"vendor/\"]");
    let [error] = &polar::check(project.path(""))[..] else { panic!("one error was expected") };
    assert_eq!((error.code(), error.line_and_column()), ("unknown-name", Some((2, 15))));
    assert_eq!(error.path().unwrap(), project.path("b.pol").canonicalize().unwrap());

    project.write("polar.toml", "widht = 3");
    let codes: Vec<_> =
        polar::check(project.path("")).iter().map(|it| it.code().to_owned()).collect();
    assert_eq!(codes, ["config"]);
}

#[test]
fn a_plan_has_the_diff_and_the_bytes_of_the_command_line() {
    let project = Project::new(&[("sub/same.pol", SAME)]);
    project.write("unit.pol", utf16(UNIT, u16::to_le_bytes));
    project.write("latin.pol", b"// caf\xe9\n");
    let plan = polar::transpose("Unit", project.path("unit.pol")).unwrap();
    assert_eq!(
        plan.diff(project.path("")),
        project.run("polar-xfunc Unit unit.pol").exits(0).bytes
    );
    assert_eq!(Vec::from_iter(plan.warnings().iter().map(|it| it.code())), ["encoding"]);

    project.run("polar-xfunc Unit unit.pol -i").exits(0);
    assert_eq!(plan.edits().len(), 2);
    for edit in plan.edits() {
        assert_eq!(edit.bytes(), std::fs::read(edit.path()).unwrap());
    }
}

#[test]
fn an_error_explains_itself_and_can_cross_threads() {
    let project = Project::new(&[("unit.pol", UNIT)]);
    let error: Box<dyn std::error::Error + Send + Sync> =
        polar::lift("Unti", project.path("")).unwrap_err().into();
    assert!(error.to_string().contains("did you mean `Unit`?"), "{error}");
}
