//! `polar review` says "the same" only of what it has read, and reads it as git would.

use serde_json::Value;

use crate::support::{Outcome, Project};

const HEADS: &str = "data Coin { Heads, Tails }\n\nlet main: Coin { Heads }\n";
const TAILS: &str = "data Coin { Heads, Tails }\n\nlet main: Coin { Tails }\n";
const SAME: &str = "The program is the same.\n";
const NONE: [&str; 0] = [];

/// The changes, and then the doubts.
#[track_caller]
fn findings(project: &Project, sides: &str) -> Vec<String> {
    let outcome = project.run(&format!("polar review --format json {sides}"));
    let report: Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
    let entries = |list: &str, keys: [&'static str; 2]| {
        let words = move |it: &Value| keys.map(|key| it[key].as_str().unwrap()).join(" ");
        report[list].as_array().into_iter().flatten().map(words).collect::<Vec<_>>()
    };
    let all =
        [entries("changes", ["action", "name"]), entries("doubts", ["kind", "file"])].concat();
    outcome.exits(i32::from(!all.is_empty()));
    all
}

#[test]
fn named_folders_are_compared_though_all_in_them_is_left_out() {
    for rule in
        [("tmp/.gitignore", "*"), (".gitignore", "*.pol"), ("polar.toml", "exclude = ['tmp/**']")]
    {
        let project = Project::new(&[("tmp/old/a.pol", HEADS), ("tmp/new/a.pol", TAILS), rule]);
        assert_eq!(findings(&project, "tmp/old tmp/new"), ["edited main"]);
    }
}

#[test]
fn an_ignored_folder_is_compared_whole_though_git_tracks_some_of_it() {
    let project = Project::repository(&[("tmp/old/kept.pol", ""), ("tmp/new/kept.pol", "")]);
    for (name, text) in
        [("tmp/.gitignore", "*"), ("tmp/old/a.pol", HEADS), ("tmp/new/a.pol", TAILS)]
    {
        project.write(name, text);
    }
    assert_eq!(findings(&project, "tmp/old tmp/new"), ["edited main"]);
    assert_eq!(findings(&project, "HEAD"), NONE);
}

#[test]
fn a_new_warning_is_a_doubt_and_an_old_one_is_not() {
    let marked = format!("\u{feff}{HEADS}");
    let project = Project::new(&[("a.pol", HEADS), ("b.pol", &marked), ("c.pol", &marked)]);
    let expected = "In doubt\n\n  `b.pol:1` has a new warning\n    \
        `'pol' cannot read a file that starts with a byte-order mark`\n\n\
        The program may differ: 1 doubt.\n";
    project.run("polar review a.pol b.pol").exits(1).prints(expected);
    assert_eq!(findings(&project, "b.pol c.pol"), NONE);
    assert_eq!(findings(&project, "b.pol a.pol"), NONE);

    let own = "data Own { Heads }\n";
    let project = Project::repository(&[("a.pol", HEADS), ("b.pol", own)]);
    project.write("b.pol", format!("use \"a.pol\"\n{own}"));
    assert_eq!(findings(&project, "HEAD"), ["warning b.pol"]);
    project.commit();
    project.write("b.pol", format!("use \"a.pol\"\n\n\n{own}"));
    assert_eq!(findings(&project, "HEAD"), NONE);
}

fn set_submodule(project: &Project, digit: &str) {
    let entry = format!("160000,{},lib", digit.repeat(40));
    project.run(&format!("git update-index --add --cacheinfo {entry}")).exits(0);
}

#[test]
fn a_submodule_that_is_not_checked_out_counts_if_it_moves() {
    let project =
        Project::repository(&[("src/a.pol", HEADS), ("app/a.pol", "use \"../lib/x/k.pol\"\n")]);
    set_submodule(&project, "1");
    project.run("git commit -m add").exits(0);
    assert_eq!(findings(&project, "HEAD"), NONE);
    assert_eq!(findings(&project, "HEAD~1"), ["submodule lib"]);
    set_submodule(&project, "2");
    assert_eq!(findings(&project, "HEAD"), ["submodule lib"]);
    project.run("git commit -m move").exits(0);
    assert_eq!(findings(&project, "HEAD~1 HEAD"), ["submodule lib"]);
    assert_eq!(findings(&project, "HEAD~1 app"), ["submodule lib"]);
    assert_eq!(findings(&project, "HEAD~1 src"), NONE);
    assert_eq!(findings(&project, "HEAD~1 --exclude lib --exclude app"), NONE);
}

#[test]
fn a_submodule_that_lacks_the_old_commit_is_a_doubt_and_not_an_addition() {
    let project = Project::repository(&[]);
    set_submodule(&project, "1");
    project.run("git commit -m add").exits(0);
    project.run("git init lib").exits(0);
    project.write("lib/a.pol", HEADS);
    assert_eq!(findings(&project, "HEAD"), ["submodule lib"]);
    assert!(project.run("polar review HEAD").stdout.contains("lacks the commit 1111"));
}

#[test]
fn a_clean_checkout_is_its_commit_whatever_git_converts() {
    let text = "extern String: Type\n\nlet s: String { \"a\nb\" } // $Id$\n";
    let broken = "let x: Gone { Away }\n";
    for (attributes, autocrlf) in [
        ("", "true"),
        ("*.pol eol=crlf", "false"),
        ("*.pol ident", "false"),
        ("*.pol working-tree-encoding=UTF-16", "false"),
    ] {
        let project = Project::repository(&[("sub/a.pol", text), ("sub/b.pol", broken)]);
        project.write(".git/info/attributes", attributes);
        project.run(&format!("git config core.autocrlf {autocrlf}")).exits(0);
        std::fs::remove_dir_all(project.path("sub")).unwrap();
        project.run("git checkout .").exits(0);
        assert_ne!(project.bytes("sub/a.pol"), text.as_bytes());
        let expected = format!("Untouched files that do not check\n  `b.pol`\n\n{SAME}");
        let mut inside = project.command(&["polar", "review", "HEAD"]);
        Outcome::of(inside.current_dir(project.path("sub")), b"").exits(0).prints(&expected);
    }
}

#[test]
fn other_line_endings_are_listed_only_if_git_would_commit_them() {
    let project = Project::repository(&[("a.pol", HEADS)]);
    project.write("a.pol", HEADS.replace('\n', "\r\n"));
    assert!(project.run("polar review HEAD").exits(0).stdout.contains("reformatted"));
    project.run("git config core.autocrlf input").exits(0);
    project.run("polar review HEAD").exits(0).prints(SAME);
}

#[test]
fn a_sparse_checkout_has_removed_nothing() {
    let user = "use \"../far/coin.pol\"\n\nlet mine: Coin { Heads }\n";
    let project = Project::repository(&[("far/coin.pol", HEADS), ("near/a.pol", user)]);
    project.run("git sparse-checkout set near").exits(0);
    assert!(!project.path("far").exists());
    project.run("polar review HEAD").exits(0).prints(SAME);
    project.write("near/a.pol", user.replace("Heads", "Tails"));
    assert_eq!(findings(&project, "HEAD"), ["edited mine"]);
}

#[cfg(unix)]
mod links {
    use super::*;

    fn link(project: &Project, name: &str, target: &str) {
        std::fs::remove_file(project.path(name)).ok();
        std::os::unix::fs::symlink(target, project.path(name)).unwrap();
    }

    #[test]
    fn linked_folders_are_compared() {
        let project =
            Project::new(&[("v1/a.pol", HEADS), ("v2/a.pol", HEADS), ("old/x", ""), ("new/x", "")]);
        for (side, version) in [("old", "v1"), ("new", "v2")] {
            link(&project, &format!("{side}/src"), &format!("../{version}"));
            link(&project, &format!("{side}/up"), "..");
            link(&project, &format!("{version}/again"), ".");
        }
        project.run("polar review old new").exits(0).prints(SAME);
        project.write("v2/a.pol", TAILS);
        assert_eq!(findings(&project, "old new"), ["edited main"]);
        assert_eq!(findings(&project, "old new --exclude src/"), NONE);
    }

    #[test]
    fn a_linked_folder_beside_the_reviewed_one_is_compared_with_its_revision() {
        let project = Project::repository(&[("lib/a.pol", HEADS), ("app/x", "")]);
        link(&project, "app/lib", "../lib");
        project.commit();
        project.write("lib/a.pol", TAILS);
        assert_eq!(findings(&project, "HEAD app"), ["edited main"]);
    }

    #[test]
    fn a_link_that_leads_elsewhere_is_a_change() {
        let project = Project::repository(&[("v1/a.pol", HEADS), ("v2/a.pol", TAILS)]);
        link(&project, "main.pol", "v1/a.pol");
        link(&project, "src", "v1");
        assert_eq!(findings(&project, "HEAD"), NONE);
        project.commit();
        link(&project, "main.pol", "v2/a.pol");
        link(&project, "src", "v2");
        assert_eq!(findings(&project, "HEAD"), ["link main.pol", "link src/a.pol"]);
        assert_eq!(findings(&project, "HEAD main.pol"), ["edited main"]);
        assert_eq!(findings(&project, "HEAD src"), ["edited main"]);
        link(&project, "src", "./v1");
        std::fs::remove_file(project.path("main.pol")).unwrap();
        assert_eq!(findings(&project, "HEAD"), ["link main.pol"]);
    }

    #[test]
    fn a_link_to_what_is_not_here_counts_if_it_changes() {
        let project = Project::repository(&[("a.pol", HEADS)]);
        link(&project, "lib", "../not-here-1");
        project.commit();
        link(&project, ".#a.pol", "someone@host.1");
        assert_eq!(findings(&project, "HEAD"), NONE);
        link(&project, "lib", "../not-here-2");
        assert_eq!(findings(&project, "HEAD"), ["link lib"]);
    }
}
