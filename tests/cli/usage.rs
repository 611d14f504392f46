//! Help, completions and bad command lines.

use crate::support::{Project, TIDY};

#[test]
fn every_help_has_an_example() {
    let project = Project::new(&[]);
    let commands = project.subcommands().into_iter().map(|name| format!("polar {name}"));
    let overview = project.run("polar --help").exits(0).stdout;
    for command in commands.chain(["polar", "polar-fmt", "polar-xfunc"].map(str::to_owned)) {
        let help = project.run(&format!("{command} --help")).exits(0).stdout;
        assert!(overview.contains(help.lines().next().unwrap()), "{help}");
        let (_, examples) = help.split_once("Examples:").unwrap_or_default();
        assert!(examples.replace('-', " ").contains(&command.replace('-', " ")), "{help}");
    }
}

#[test]
fn the_usual_mistakes_get_advice() {
    let project = Project::new(&[("lib/bool.pol", TIDY)]);
    for (line, advice) in [
        ("polar format", "'fmt'"),
        ("polar run lib/bool.pol", "'eval'"),
        ("polar-xfunc lib/bool.pol Bool", "the name of the type comes first"),
        ("polar lift lib/", "the name of the type comes first"),
        ("polar matrix .", "the name of the type comes first"),
        ("polar-xfunc Bool lib/bol.pol", "did you mean `lib/bool.pol`?"),
        ("polar check lib/bool", "did you mean `lib/bool.pol`?"),
    ] {
        project.run(line).exits(2).prints("").says(advice);
    }
}

#[test]
fn of_many_places_only_the_first_are_quoted() {
    let project = Project::new(&[]);
    (0..10).for_each(|number| project.write(&format!("{number}.pol"), TIDY));
    let outcome = project.run("polar-xfunc Bool").exits(2).says("3.pol:1:6").says("9.pol:1:6");
    assert_eq!(outcome.stderr.matches(TIDY).count(), 4, "{}", outcome.stderr);
}

#[test]
fn bad_usage_exits_2() {
    let project = Project::new(&[]);
    for line in
        ["polar", "polar frob", "polar-fmt -j 0", "polar-fmt --indent 99", "polar-fmt -i --check"]
    {
        project.run(line).exits(2).prints("");
    }
}

#[test]
fn completions_know_the_flags() {
    let project = Project::new(&[]);
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = project.run(&format!("polar completions {shell}")).exits(0).stdout;
        assert!(script.contains("stdin-filename"), "{shell}");
        assert!(shell == "powershell" || script.contains("polar-xfunc"), "{shell}");
    }
}
