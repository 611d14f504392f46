//! Help, completions and bad command lines.

use crate::support::Project;

#[test]
fn every_help_has_an_example() {
    let project = Project::new(&[]);
    let overview = project.run("polar --help").exits(0).stdout;
    let listed = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let commands: Vec<_> = listed.map_while(|line| line.split_whitespace().next()).collect();
    assert!(commands.contains(&"fmt") && overview.contains("Examples:"), "{overview}");
    for command in commands.into_iter().filter(|command| *command != "help") {
        let help = project.run(&format!("polar {command} --help")).exits(0).stdout;
        assert!(help.contains("Examples:"), "{help}");
    }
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
    }
}
