//! `polar.toml`.

use crate::support::{MESSY, Project, TIDY};

#[test]
fn the_nearest_file_wins_and_flags_override_it() {
    let project = Project::new(&[
        ("polar.toml", "width = 10\nindent = 2"),
        ("deep/er/a.pol", MESSY),
        ("own/polar.toml", ""),
        ("own/a.pol", MESSY),
    ]);
    project.run("polar-fmt").exits(0);
    assert_eq!(project.read("deep/er/a.pol"), "data Bool {\n  True,\n  False,\n}\n");
    assert_eq!(project.read("own/a.pol"), TIDY);
    project.run("polar-fmt deep/er/a.pol -o - --width 80").prints(TIDY);
    project
        .run("polar-fmt deep/er/a.pol -o - --indent 1")
        .prints("data Bool {\n True,\n False,\n}\n");
}

#[test]
fn the_dialect_can_be_fixed_and_freed() {
    let project = Project::new(&[("polar.toml", "dialect = 'paper'"), ("a.pol", "// current\n")]);
    project.run("polar-fmt").exits(2);
    project.run("polar-fmt --dialect current").exits(0);
    project.run("polar-fmt --dialect auto").exits(0);
}

#[test]
fn a_mistake_is_reported_once_with_its_place() {
    for (config, place, message) in [
        ("\nwidht = 80", "2:1", "did you mean `width`?"),
        ("line-width = 80", "1:1", "did you mean `width`?"),
        ("[format]", "1:2", "unknown key `format`"),
        ("width = '80'", "1:9", "`width` must be a whole number"),
        ("width = -1", "1:9", "`width` must be a whole number"),
        ("indent = 4000000000", "1:10", "from 1 to 16"),
        ("fuel = 0", "1:8", "`fuel` must be"),
        ("dialect = 'old'", "1:11", r#""current" or "paper""#),
        ("exclude = 'a'", "1:11", "a list of strings"),
        ("exclude = ['a', '[']", "1:17", "invalid pattern"),
        ("width = ", "1:9", "not valid TOML"),
    ] {
        let project = Project::new(&[("polar.toml", config), ("a.pol", MESSY), ("b.pol", MESSY)]);
        let outcome = project.run("polar-fmt --quiet --message-format short").exits(2);
        let outcome = outcome.says(&format!("polar.toml:{place}: error[config]")).says(message);
        assert_eq!(outcome.stderr.lines().count(), 1);
        assert_eq!(project.read("a.pol"), MESSY);
    }
}

#[test]
fn it_may_be_saved_as_windows_does() {
    let project = Project::new(&[("polar.toml", "\u{feff}width = 1_0\r\n"), ("a.pol", TIDY)]);
    project.run("polar-fmt --check").exits(1);
}
