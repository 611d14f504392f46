//! The plain git hook, `scripts/git-pre-commit`.
#![cfg(unix)]

use crate::support::{MESSY, Project, TIDY};

const COMMIT: &str = "git -c user.name=Test -c user.email=test@example.com commit -m test";

fn repository(files: &[(&str, &str)]) -> Project {
    let project = Project::new(files);
    project.run("git init").exits(0);
    project.write(".git/hooks/pre-commit", include_str!("../../scripts/git-pre-commit"));
    project.run("chmod +x .git/hooks/pre-commit").exits(0);
    project
}

#[test]
fn the_hook_minds_neither_excluded_files_nor_the_layout_of_unchanged_ones() {
    let project = repository(&[("old.pol", MESSY)]);
    project.run("git add .").exits(0);
    project.run(&format!("{COMMIT} --no-verify")).exits(0);

    project.write("polar.toml", "exclude = ['vendor/']");
    project.write("vendor/other.pol", "not a program");
    project.write("-new.pol", TIDY);
    project.run("git add .").exits(0);
    project.run(COMMIT).exits(0);

    project.run("git rm -- -new.pol").exits(0);
    project.run(COMMIT).exits(0);
    project.run("git rm old.pol").exits(0);
    project.run(COMMIT).exits(0);
}

#[test]
fn the_hook_judges_what_is_staged() {
    let project = repository(&[("two words.pol", MESSY)]);
    project.run("git add .").exits(0);
    project.write("two words.pol", TIDY);
    project.run(COMMIT).exits(1).says("+++ b/two words.pol").says("run polar-fmt");

    project.write("user.pol", "use \"two words.pol\"\n\nlet yes: Bool { True }\n");
    project.run("git add .").exits(0);
    project.write("two words.pol", "not staged");
    project.run(COMMIT).exits(0);

    // The file that breaks is not among the changed ones.
    project.write("two words.pol", "data Bool { Yes, No }\n");
    project.run(&format!("{COMMIT} --all")).exits(1).says("user.pol:3:").says("have errors");
}
