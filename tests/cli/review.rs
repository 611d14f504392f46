//! `polar review`: what its arguments name, and what a revision is made of.

use serde_json::{Value, json};

use crate::support::{Outcome, Project};

const COIN: &str = "data Coin { Heads, Tails }\n";
const FLIP: &str = "def Coin.flip: Coin { Heads => Tails, Tails => Heads }\n";
const STUCK: &str = "def Coin.flip: Coin { Heads => Heads, Tails => Heads }\n";
const SAME: &str = "The program is the same.\n";

fn coin(flip: &str) -> String {
    format!("{COIN}{flip}")
}

/// The action, kind and name of each change.
#[track_caller]
fn changes(project: &Project, sides: &str) -> Vec<String> {
    let outcome = project.run(&format!("polar review --format json {sides}"));
    let report: Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    outcome.exits(i32::from(report["same"] == false));
    assert_eq!(report["unchecked"], json!([]));
    let words =
        |it: &Value| ["action", "kind", "name"].map(|key| it[key].as_str().unwrap()).join(" ");
    report["changes"].as_array().unwrap().iter().map(words).collect()
}

const NONE: [&str; 0] = [];
const THE_CELL: [&str; 1] = ["edited cell Heads.flip"];

#[test]
fn a_rename_is_a_change_unless_it_is_allowed() {
    let renamed = coin(FLIP).replace("Heads", "Face");
    let project = Project::new(&[("a.pol", &coin(FLIP)), ("b.pol", &renamed)]);
    assert_eq!(changes(&project, "a.pol b.pol"), ["edited rename Face"]);
    let allowed = project.run("polar review a.pol b.pol --allow-renames --format json").exits(0);
    let report: Value = serde_json::from_str(&allowed.stdout).unwrap();
    let entry = json!({ "kind": "renamed", "what": "constructor", "from": "Heads", "to": "Face" });
    assert_eq!([&report["changes"], &report["rearrangements"]], [&json!([]), &json!([entry])]);
    project.write("b.pol", coin(STUCK).replace("Tails", "Back"));
    assert_eq!(changes(&project, "a.pol b.pol --allow-renames"), THE_CELL);
}

#[test]
fn two_files_are_one_module_whatever_their_names() {
    let paper = "data Coin { Heads, Tails }\nHeads\n";
    let project = Project::new(&[("a.pol", paper), ("sub/b.pol", paper)]);
    project.run("polar review a.pol sub/b.pol").exits(0).prints(SAME);
    project.write("sub/b.pol", paper.replace("\nHeads", "\nTails"));
    assert_eq!(changes(&project, "a.pol sub/b.pol"), ["edited main expression "]);
}

#[test]
fn a_library_outside_two_folders_is_the_same_on_both_sides() {
    let project = Project::new(&[
        ("lib/coin.pol", COIN),
        ("lib/more.pol", "data More { }\n"),
        ("old/a.pol", &format!("use \"../lib/coin.pol\"\n{FLIP}")),
        (
            "deep/new/a.pol",
            &format!("use \"../../lib/coin.pol\"\nuse \"../../lib/more.pol\"\n{FLIP}"),
        ),
    ]);
    let expected = format!("Only rearranged\n  `deep/new/a.pol`: other imports\n\n{SAME}");
    project.run("polar review old deep/new").exits(0).prints(&expected);
}

#[test]
fn revisions_are_read_without_touching_the_checkout() {
    let project = Project::repository(&[("src/coin.pol", &coin(FLIP)), ("other.pol", "")]);
    project.run("polar xfunc Coin -i").exits(0);
    project.commit();
    project.write("src/coin.pol", coin(STUCK));
    let index = project.bytes(".git/index");

    assert_eq!(changes(&project, "HEAD~1 HEAD"), NONE);
    assert_eq!(changes(&project, "HEAD~1.."), NONE);
    assert_eq!(changes(&project, "HEAD"), THE_CELL);
    assert_eq!(changes(&project, "HEAD src"), THE_CELL);
    assert_eq!(changes(&project, "src/coin.pol HEAD"), THE_CELL);
    assert_eq!(changes(&project, "HEAD:src"), THE_CELL);
    assert_eq!(changes(&project, "HEAD other.pol"), NONE);
    for sides in [["HEAD", "--"], ["HEAD:./coin.pol", "../src/coin.pol"]] {
        let mut inside = project.command(&["polar", "review", sides[0], sides[1]]);
        let outcome = Outcome::of(inside.current_dir(project.path("src")), b"").exits(1);
        assert!(outcome.stdout.contains("\n  coin.pol:2: edited cell"), "{}", outcome.stdout);
    }
    assert_eq!((project.bytes(".git/index"), project.read("src/coin.pol")), (index, coin(STUCK)));
}

#[test]
fn three_dots_compare_from_the_merge_base() {
    let project = Project::repository(&[("coin.pol", &coin(FLIP))]);
    project.run("git branch topic").exits(0);
    project.write("later/a.pol", "data Later { }\n");
    project.commit();
    assert_eq!(changes(&project, "topic later"), ["added data type Later"]);
    project.run("git switch topic").exits(0);
    project.write("coin.pol", coin(STUCK));
    project.commit();
    assert_eq!(changes(&project, "main...topic"), THE_CELL);
    assert_eq!(changes(&project, "main..."), THE_CELL);
    assert_eq!(changes(&project, "main..topic"), [THE_CELL[0], "removed data type Later"]);
    assert_eq!(changes(&project, "main:later"), ["removed data type Later"]);
}

#[test]
fn settings_and_excludes_come_from_the_revision() {
    let project = Project::repository(&[
        ("polar.toml", "exclude = ['vendor/']"),
        ("vendor/a.pol", "data Vendored { }\n"),
        ("sub/built.pol", "data Built { }\n"),
        ("sub/coin.pol", COIN),
    ]);
    project.write("sub/.gitignore", "built.pol");
    project.commit();
    assert_eq!(changes(&project, "HEAD"), NONE);
    assert_eq!(changes(&project, "HEAD~1"), NONE);
    project.write("sub/built.pol", "data Built { Hidden }\n");
    assert_eq!(changes(&project, "HEAD"), ["added constructor Hidden"]);
    assert_eq!(changes(&project, "HEAD~1 --exclude sub"), NONE);
    project.commit();
    assert_eq!(changes(&project, "HEAD~1 HEAD"), ["added constructor Hidden"]);
    project.write("vendor/a.pol", "data Vendored { New }\n");
    assert_eq!(changes(&project, "HEAD"), NONE);
    project.write("polar.toml", "");
    assert_eq!(changes(&project, "HEAD"), ["added constructor New"]);

    project.write("sub/polar.toml", "colour = 1");
    project.commit();
    project.run("polar review HEAD~1").exits(2).says("unknown key `colour`");
    project.write("sub/polar.toml", "");
    let repaired = project.run("polar review HEAD").exits(1).stdout;
    assert!(repaired.contains("In the old version, `sub/polar.toml:1`"), "{repaired}");
}

#[cfg(unix)]
#[test]
fn links_and_imports_come_from_the_revision() {
    let outside = Project::new(&[("coin.pol", COIN)]);
    let user = "use \"./far/coin.pol\"\nuse \"./lib/../flip.txt\"\nlet it: Coin { Heads.flip }\n";
    let flip = |cases| format!("use \"../far/coin.pol\"\n{cases}");
    let project = Project::repository(&[
        ("user.pol", user),
        ("one/flip.txt", &flip(FLIP)),
        ("two/flip.txt", &flip(STUCK)),
        ("one/lib/keep", ""),
        ("two/lib/keep", ""),
    ]);
    let link = |target: &std::path::Path, name| {
        std::fs::remove_file(project.path(name)).ok();
        std::os::unix::fs::symlink(target, project.path(name)).unwrap();
    };
    link(&outside.path(""), "far");
    link("one/lib".as_ref(), "lib");
    link("user.pol".as_ref(), "again.pol");
    link("loop.pol".as_ref(), "loop.pol");
    project.commit();
    project.run("polar review HEAD").exits(0).prints(SAME);
    link("two/lib".as_ref(), "lib");
    project.run("polar review HEAD").exits(1);
    project.run("polar review HEAD HEAD").exits(0).prints(SAME);
}

#[test]
fn a_submodule_is_read_at_the_commit_that_the_revision_names() {
    let project = Project::repository(&[("user.pol", "use \"./lib/coin.pol\"\n")]);
    project.run("git init lib").exits(0);
    for flip in [FLIP, STUCK] {
        project.write("lib/coin.pol", coin(flip));
        project.run("git -C lib add .").exits(0);
        project
            .run("git -C lib -c user.name=Test -c user.email=test@example.com commit -m test")
            .exits(0);
        project.commit();
    }
    assert_eq!(changes(&project, "HEAD"), NONE);
    assert_eq!(changes(&project, "HEAD~1 HEAD"), THE_CELL);
}

#[test]
fn a_file_that_cannot_be_decoded_counts_only_if_its_bytes_change() {
    let project = Project::repository(&[]);
    project.write("latin.pol", b"// caf\xe9\n");
    project.commit();
    project.run("polar review HEAD").exits(0);
    project.write("latin.pol", b"// caf\xe8\n");
    assert!(project.run("polar review HEAD").exits(1).stdout.contains("not valid UTF-8"));
}

#[test]
fn an_argument_that_names_nothing_or_two_things_is_an_error() {
    let project = Project::repository(&[("coin.pol", COIN), ("main/a.pol", ""), ("-x.pol", COIN)]);
    let fails = |line: &str, message| project.run(line).exits(2).prints("").says(message);
    fails("polar review nowhere", "`nowhere` is no file, folder or git revision");
    fails("polar review HEAD ./nowhere", "there is no file or folder `./nowhere`");
    fails("polar review HEAD:nowhere", "names nothing in that revision");
    fails("polar review HEAD...nowhere", "no commit `nowhere`");
    fails("polar review HEAD...HEAD coin.pol", "nothing can follow it");
    fails("polar review coin.pol", "nothing to compare `coin.pol` with");
    fails("polar review HEAD ..", "outside the repository");
    fails("polar review main", "both a path and a git revision");
    assert_eq!(changes(&project, "main~0 main/"), NONE);

    fails("polar review -- --all", "no commit `--all`");
    fails("polar review -- HEAD...--octopus", "no commit `--octopus`");
    assert_eq!(changes(&project, "-- HEAD -x.pol"), NONE);
    assert_eq!(changes(&project, "HEAD:-x.pol coin.pol"), NONE);
}

#[test]
fn the_json_has_the_promised_shape() {
    let project = Project::new(&[("a.pol", &coin(FLIP)), ("b.pol", &coin(STUCK))]);
    project.run("polar xfunc Coin b.pol -i").exits(0);
    let outcome = project.run("polar review a.pol b.pol --format json").exits(1);
    let expected = json!({
        "old": "a.pol", "new": "b.pol", "same": false,
        "changes": [{
            "action": "edited", "kind": "cell", "name": "Heads.flip",
            "old": { "file": "a.pol", "line": 2, "text": "Heads.flip => Tails" },
            "new": { "file": "b.pol", "line": 3, "text": "Heads.flip => Heads" },
            "diff": "- Heads.flip => Tails\n+ Heads.flip => Heads\n",
            "cells": [],
        }],
        "unchecked": [],
        "rearrangements": [
            { "kind": "transposed", "name": "Coin", "from": "data", "to": "codata", "unchanged_cells": 1 },
        ],
        "comments": [],
        "skipped": [],
    });
    assert_eq!(serde_json::from_str::<Value>(&outcome.stdout).unwrap(), expected);
}

#[test]
fn an_import_that_git_ignores_is_no_change_unless_a_side_has_committed_it() {
    let user = |flip| format!("use \"vendor/coin.pol\"\n{flip}");
    let files = [(".gitignore", "vendor"), ("vendor/coin.pol", COIN), ("a.pol", &user(FLIP))];
    let project = Project::repository(&files);
    project.run("polar review HEAD").exits(0).prints(SAME);
    project.write("a.pol", user(STUCK));
    assert_eq!(changes(&project, "HEAD"), THE_CELL);
    project.commit();
    assert_eq!(changes(&project, "HEAD~1 HEAD"), THE_CELL);

    project.run("git add --force vendor").exits(0);
    project.commit();
    project.run("git rm -r --cached vendor").exits(0);
    project.commit();
    project.run("polar review HEAD~1 HEAD").exits(1);
}

#[cfg(unix)]
#[test]
fn a_library_behind_a_link_that_git_ignores_is_no_change() {
    let library = Project::new(&[("coin.pol", COIN)]);
    let user = format!("use \"vendor/coin.pol\"\n{FLIP}");
    let project = Project::repository(&[(".gitignore", "vendor"), ("a.pol", &user)]);
    std::os::unix::fs::symlink(library.path(""), project.path("vendor")).unwrap();
    project.run("polar review HEAD").exits(0).prints(SAME);
}

#[test]
fn more_files_than_git_is_asked_for_at_once_keep_their_contents() {
    let name = |number: usize| format!("a-folder-with-a-rather-long-name/module{number}.pol");
    let project = Project::repository(&[("coin.pol", &coin(FLIP))]);
    (0..120).for_each(|it| project.write(&name(it), format!("note n{it}\n")));
    project.commit();
    (0..120).step_by(2).for_each(|it| project.write(&name(it), format!("note  n{it}\n")));
    project.write("coin.pol", coin(STUCK));
    assert_eq!(changes(&project, "HEAD"), THE_CELL);
}
