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
    project.run(&format!("{COMMIT} --all")).exits(1).says("user.pol:3:");
}

const USER: &str = "use \"lib/bool.pol\"\n\nlet yes: Bool { True }\n";

#[test]
fn the_hook_refuses_a_deleted_or_forgotten_import_but_not_an_ignored_one() {
    let project = repository(&[("lib/bool.pol", TIDY), ("user.pol", USER)]);
    project.run("git add user.pol").exits(0);
    project.run(COMMIT).exits(1).says("no file `lib/bool.pol`");
    project.run("git add --intent-to-add .").exits(0);
    project.run(COMMIT).exits(1).says("no file `lib/bool.pol`");
    project.run("git add .").exits(0);
    project.run(COMMIT).exits(0);
    project.run("git rm --cached lib/bool.pol").exits(0);
    project.run(&COMMIT.replace("git", "git --literal-pathspecs")).exits(1).says("no file");
    project.write(".gitignore", "lib");
    project.run(COMMIT).exits(1).says("no file `lib/bool.pol`");
    project.run(&format!("{COMMIT} --no-verify")).exits(0);
    project.write("user.pol", USER.replace("True", "False"));
    project.run(&format!("{COMMIT} --all")).exits(0);
}

#[test]
fn the_hook_minds_an_import_of_any_name() {
    let (user, middle) = (USER.replace("lib/bool.pol", "middle"), "use \"lib/bool.txt\"\n");
    let user = format!("use \"link\"\n{user}");
    let project = repository(&[("lib/bool.txt", TIDY), ("middle", middle), ("user.pol", &user)]);
    std::os::unix::fs::symlink("lib/bool.txt", project.path("link")).unwrap();
    project.run("git add .").exits(0);
    project.run(COMMIT).exits(0);
    project.write("lib/bool.txt", "data Bool { Yes, No }\n");
    project.run(&format!("{COMMIT} --all")).exits(1).says("user.pol:4:");
    project.run("git rm --force lib/bool.txt").exits(0);
    project.run(COMMIT).exits(1).says("no file `lib/bool.txt`");
    project.run("git reset --hard").exits(0);
    project.write("middle", "data");
    project.run(&format!("{COMMIT} --all")).exits(1).says("middle:1:");

    project.run(&format!("{COMMIT} --all --no-verify")).exits(0);
    project.write("lib/notes.txt", "not imported");
    project.run("git add .").exits(0);
    project.run(COMMIT).exits(0);
}

#[test]
fn the_hook_follows_links_into_a_submodule_and_out_of_a_sparse_checkout() {
    let project = repository(&[("vendor/bool.pol", TIDY), ("vendor/failing.pol", "data")]);
    project.run("git init vendor").exits(0);
    project.run("git -C vendor add .").exits(0);
    project.run(&COMMIT.replace("git", "git -C vendor")).exits(0);
    project.write("far/user.pol", USER);
    std::os::unix::fs::symlink("../vendor", project.path("far/lib")).unwrap();
    project.write("vendor/bool.pol", "not committed");
    project.run("git add .").exits(0);
    project.run(COMMIT).exits(0);

    project.run("git sparse-checkout set near").exits(0);
    project.write("near/a.pol", USER.replace("lib", "../far/lib"));
    project.run("git add near").exits(0);
    project.run(COMMIT).exits(0);
    // A commit of named files has an index of its own.
    project.write("near/a.pol", USER);
    project.run(&format!("{COMMIT} near/a.pol")).exits(1).says("near/a.pol:1:");
}

#[test]
fn staged_files_are_never_written_and_other_commits_are_not_held_up() {
    let project = Project::repository(&[("broken.pol", "data")]);
    project.write("notes.txt", "");
    project.run("git add .").exits(0);
    project.run("polar check --staged").exits(0).says("no change to a program");
    project.write("sub/a.pol", MESSY);
    project.run("git add .").exits(0);
    project.run("polar check --staged").exits(1);
    project.run("polar check --staged sub").exits(0).says("1 file checked");
    project.run("polar check --staged nowhere").exits(2).says("not in git's index");
    project.run("polar fmt --staged").exits(2).says("needs `--check` or `--diff`");
    project.run("polar fmt --staged --check").exits(1).prints("sub/a.pol\n");
}
