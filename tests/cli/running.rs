//! What only `pol run` sees, as the commands report it.

use crate::support::Project;

const EXTERN: &str = "extern ask: Answer\n\ndata Answer { Yes }\n";

#[test]
fn an_extern_stops_a_transposition_and_its_review_unless_it_is_allowed() {
    let project = Project::repository(&[("a.pol", EXTERN)]);
    project.run("polar-xfunc Answer -i").exits(2).says("extern ask").says("--allow-externs");
    assert_eq!(project.read("a.pol"), EXTERN);
    project.run("polar-xfunc Answer -i --allow-externs").exits(0);
    assert!(
        project.run("polar review HEAD").exits(1).stdout.contains("the extern 'ask' mentions it")
    );
    project.run("polar review HEAD --allow-externs").exits(0);
    project.write("polar.toml", "allow-externs = true");
    project.run("polar review HEAD").exits(0);
    project.run("polar-xfunc Answer -i").exits(0);
}

/// The review of two folders in either order, which has a doubt that mentions `cause`.
#[track_caller]
fn differ(files: &[(&str, &str)], cause: &str) {
    let project = Project::new(files);
    for sides in ["old new", "new old"] {
        let report = project.run(&format!("polar review {sides}")).exits(1).stdout;
        assert!(report.contains(cause) && !report.contains("Changes to the program"), "{report}");
    }
}

#[test]
fn a_variable_that_hides_a_method_on_one_side_is_a_doubt() {
    let data = "data Box { Of(inner: Box) } def Box.inner: Box { Of(x) => x }";
    let codata = "codata Box { .inner: Box } codef Of(inner: Box): Box { .inner => inner }";
    differ(&[("old/a.pol", data), ("new/a.pol", codata)], "hides the destructor");
}

#[test]
fn a_unifier_that_has_turned_round_is_a_doubt() {
    let bit = "data Bit { Off, On } def Bit.clear: Bit { Off => Off, On => Off }";
    let data = "data Tag(b: Bit) { Of(x: Bit): Tag(x.clear) } def Tag(y.clear).get(y: Bit): Bit { Of(x) => x }";
    let codata = "codata Tag(b: Bit) { Tag(y.clear).get(y: Bit): Bit } codef Of(x: Bit): Tag(x.clear) { .get(_) => x }";
    let [old, new] = [data, codata].map(|it| format!("{bit} {it}"));
    differ(&[("old/a.pol", &old), ("new/a.pol", &new)], "'y' in the place of 'x'");
}

#[test]
fn a_main_that_has_moved_is_a_doubt() {
    let (ty, import, main) =
        ("data Unit { It }\n", "use \"./lib.pol\"\n", "let main: Unit { It }\n");
    let [library, client] = [ty, import].map(|it| format!("{it}{main}"));
    let files = [
        ("old/lib.pol", ty),
        ("old/a.pol", &client),
        ("new/lib.pol", &library),
        ("new/a.pol", import),
    ];
    differ(&files, "'main' has left its module");
}

#[test]
fn a_warning_goes_with_its_cell_and_excuses_no_other() {
    let program = |first: &str, second: &str| {
        format!(
            "data Bit {{ Off, On }} def Bit.flip: Bit {{ Off => On, On => Off }}
            codata Pair {{ .a(x: Bit): Bit, .b(x: Bit): Bit }}
            let pair: Pair {{ comatch {{ .a({first}) => {first}.flip, .b(x) => x }} }}
            let other({second}: Bit): Bit {{ {second}.flip }}"
        )
    };
    let project = Project::repository(&[("a.pol", &program("flip", "x"))]);
    project.run("polar lift Pair -i").exits(0);
    project.run("polar review HEAD").exits(0);
    project.write("a.pol", program("x", "flip"));
    project.run("polar review HEAD").exits(1);
}

#[test]
fn a_line_break_in_a_string_means_the_same_with_either_ending() {
    let text = "extern String: Type\n\nlet main: String { \"a\nb\" }\n";
    let project = Project::new(&[("lf.pol", text), ("crlf.pol", &text.replace('\n', "\r\n"))]);
    project.run("polar eval crlf.pol").exits(0).prints("\"a\\nb\"\n");
    project.run("polar review lf.pol crlf.pol").exits(0);
}

#[cfg(unix)]
#[test]
fn a_new_import_goes_through_the_link_that_the_project_uses() {
    let main = "use \"std/bit.pol\"\nuse \"key.pol\"\n\ndef Key.bit: Bit { Up => On }\n";
    let project = Project::repository(&[
        ("vendor/bit.pol", "data Bit { On }\n"),
        ("app/polar.toml", ""),
        ("app/key.pol", "data Key { Up }\n"),
        ("app/main.pol", main),
    ]);
    std::os::unix::fs::symlink("../vendor", project.path("app/std")).unwrap();
    project.run("polar-xfunc Key app/key.pol -i").exits(0);
    assert!(project.read("app/key.pol").starts_with("use \"std/bit.pol\"\n"));

    project.write("app/other.pol", "use \"key.pol\"\n");
    project.commit();
    project.write("app/other.pol", "use \"key.pol\"\nuse \"../vendor/bit.pol\"\n");
    assert!(project.run("polar review HEAD").exits(1).stdout.contains("another module"));
}
