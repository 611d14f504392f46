//! Which files a command takes. Each is unformatted, so `--check` lists exactly those.

use crate::support::{MESSY, Outcome, Project};

fn project(names: &[&str]) -> Project {
    Project::new(&names.iter().map(|name| (*name, MESSY)).collect::<Vec<_>>())
}

#[test]
fn folders_are_searched_in_order_for_pol_files() {
    let project = project(&["b.pol", "a/z.pol", "a/notes.txt", ".git/x.pol", "dir.pol/ü x.pol"]);
    project.run("polar-fmt --check").prints("a/z.pol\nb.pol\ndir.pol/ü x.pol\n");
    project.run("polar-fmt --check a/notes.txt").prints("a/notes.txt\n");
    project.run("polar-fmt --check b.pol a/../b.pol ./b.pol").prints("b.pol\n");
}

#[test]
fn gitignore_files_apply_from_above_and_below() {
    let project = project(&["build/a.pol", "src/a.gen.pol", "src/b.gen.pol", "src/c.pol"]);
    project.write(".gitignore", "/build\r\n*.gen.pol\r\n");
    project.write("src/.gitignore", "!b.gen.pol");
    project.run("polar-fmt --check").prints("src/b.gen.pol\nsrc/c.pol\n");
    let mut inside = project.command(&["polar-fmt", "--check"]);
    Outcome::of(inside.current_dir(project.path("src")), b"").prints("b.gen.pol\nc.pol\n");
}

#[test]
fn gitignore_files_stop_at_a_repository() {
    let project = project(&["a.pol", "inner/a.pol", "inner/.git/HEAD"]);
    project.write(".gitignore", "*.pol");
    project.run("polar-fmt --check").prints("inner/a.pol\n");
    project.run("polar-fmt --check inner").prints("inner/a.pol\n");
}

#[test]
fn exclude_flags_add_to_the_configuration_and_have_the_last_word() {
    let project = project(&["a.pol", "old/a.pol", "vendor/a.pol"]);
    project.write("polar.toml", "exclude = ['vendor/']");
    project.run("polar-fmt --check").prints("a.pol\nold/a.pol\n");
    project.run("polar-fmt --check --exclude old").prints("a.pol\n");
    project.run("polar-fmt --check --exclude ./a.pol").prints("old/a.pol\n");
    project
        .run("polar-fmt --check --exclude old/** --exclude !vendor")
        .prints("a.pol\nvendor/a.pol\n");
    project.run("polar-fmt --exclude [").exits(2).says("invalid `--exclude`");
}

#[test]
fn a_named_file_is_taken_unless_exclusion_is_forced() {
    let project = project(&["a.pol", "ignored.pol", "vendor/lib/a.pol"]);
    project.write("polar.toml", "exclude = ['vendor/']");
    project.write(".gitignore", "ignored.pol");
    let line = "polar-fmt --check a.pol ignored.pol vendor/lib/a.pol";
    project.run(line).prints("a.pol\nignored.pol\nvendor/lib/a.pol\n");
    project.run(&format!("{line} --force-exclude")).prints("a.pol\n");
    assert_eq!(project.run("polar-fmt --force-exclude ignored.pol").exits(0).stderr, "");
}

#[test]
fn finding_nothing_is_said() {
    project(&["notes.txt"]).run("polar-fmt").exits(0).says("found no `.pol` files");
}

#[cfg(unix)]
#[test]
fn links_neither_repeat_files_nor_loop() {
    let project = project(&["src/a.pol"]);
    for (link, target) in [("b.pol", "src/a.pol"), ("src/up", ".."), ("self.pol", "self.pol")] {
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
    }
    project.run("polar-fmt --check . src/up").exits(1).prints("src/a.pol\n").says("`self.pol`");
    project.run("polar-fmt self.pol").exits(2).says("symbolic links");
}

#[cfg(unix)]
#[test]
fn a_pipe_is_not_opened() {
    let project = project(&["a.pol"]);
    project.run("mkfifo pipe.pol .gitignore").exits(0);
    project.run("polar-fmt --check").exits(1).prints("a.pol\n").says("not a regular file");
    project.run("polar-fmt pipe.pol").exits(2).says("not a regular file");
}
