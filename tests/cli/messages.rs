//! The formats of diagnostics, colour and quiet.

use serde_json::{Value, json};

use crate::support::{MESSY, Outcome, Project};

fn misspelt() -> Project {
    Project::new(&[("polar.toml", "# é\nwidht = 1"), ("a.pol", MESSY)])
}

#[test]
fn human_shows_the_source() {
    let outcome = misspelt().run("polar-fmt").exits(2).prints("");
    outcome.says("error[config]: unknown key").says("--> polar.toml:2:1").says("2 | widht = 1");
}

#[test]
fn json_is_one_object_a_line_and_nothing_else() {
    let outcome = misspelt().run("polar-fmt --message-format json --color always").prints("");
    let expected = json!({
        "severity": "error",
        "code": "config",
        "message": "unknown key `widht` in polar.toml; did you mean `width`?",
        "labels": [
            {"file": "polar.toml", "line": 2, "column": 1, "end_line": 2, "end_column": 6, "text": ""}
        ],
        "notes": ["the keys are `width`, `indent`, `dialect`, `exclude`, `fuel`, `allow-externs`"],
        "help": null,
    });
    assert_eq!(serde_json::from_str::<Value>(&outcome.stderr).unwrap(), expected);
}

#[test]
fn github_annotates_an_unformatted_file() {
    let project = Project::new(&[("a,b.pol", MESSY)]);
    project.run("polar-fmt --check --message-format github").exits(1).says(
        "::error title=polar (unformatted),file=a%2Cb.pol,line=1,endLine=1,col=6,endColumn=6::",
    );
}

#[test]
fn the_users_text_cannot_start_a_line() {
    let project = Project::new(&[("polar.toml", r#""5%\n::error::x" = 1"#), ("a.pol", "")]);
    for (format, escaped) in [("github", "5%25%0A::error::x"), ("short", "5% ::error::x")] {
        let outcome = project.run(&format!("polar-fmt -q --message-format {format}")).says(escaped);
        assert_eq!(outcome.stderr.lines().count(), 1);
    }
}

#[test]
fn colour_follows_the_flag_and_then_the_environment() {
    let project = Project::new(&[("a.pol", MESSY), ("b.pol", "data {")]);
    for (flag, variables, expected) in [
        ("auto", &[][..], false),
        ("auto", &["CLICOLOR_FORCE"], true),
        ("auto", &["CLICOLOR_FORCE", "NO_COLOR"], false),
        ("always", &["NO_COLOR"], true),
        ("never", &["CLICOLOR_FORCE"], false),
    ] {
        let mut command = project.command(&["polar-fmt", "--diff", "--color", flag]);
        let outcome = Outcome::of(command.envs(variables.iter().map(|name| (name, "1"))), b"");
        let colored = [outcome.stdout, outcome.stderr].map(|text| text.contains('\u{1b}'));
        assert_eq!(colored, [expected; 2], "{flag} {variables:?}");
    }
}

#[test]
fn quiet_leaves_results() {
    let project = Project::new(&[("a.pol", MESSY)]);
    assert_eq!(project.run("polar-fmt --check --quiet").exits(1).prints("a.pol\n").stderr, "");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let project = Project::new(&[("a.pol", MESSY)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output =
        project.command(&["polar-fmt", "a.pol", "-o", "-"]).stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
