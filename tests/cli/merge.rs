//! The way back and `polar merge`, with real git.

use crate::support::{Outcome, Project};

const BASE: &str = "\
data Light { Red, Green }

def Light.next: Light {
    Red => Green,
    Green => Red,
}

let main: Light { Red.next.match { Red => Red, Green => Green } }
";

fn git(project: &Project, line: &str) -> Outcome {
    project.run(&format!(
        "git -c user.name=Test -c user.email=test@example.com -c core.editor=true {line}"
    ))
}

fn edit(project: &Project, old: &str, new: &str) {
    let text = project.read("a.pol");
    assert!(text.contains(old), "{text}");
    project.write("a.pol", text.replace(old, new));
}

/// The branch `edit` has changed a cell, and the branch `flip`, which is checked out, has flipped.
fn diverged(files: &[(&str, &str)]) -> Project {
    let project = Project::repository(files);
    git(&project, "branch flip").exits(0);
    git(&project, "checkout -q -b edit").exits(0);
    edit(&project, "Green => Red,", "Green => Green,");
    project.commit();
    git(&project, "checkout -q flip").exits(0);
    project.run("polar-xfunc Light -i").exits(0);
    project.commit();
    project
}

#[track_caller]
fn assert_has_both(project: &Project) {
    assert!(project.read("a.pol").starts_with("codata Light"), "{}", project.read("a.pol"));
    project.run("polar review edit").exits(0);
}

#[test]
fn the_way_back_goes_by_head_unless_told_otherwise() {
    let project = Project::repository(&[("a.pol", BASE)]);
    project.run("polar-xfunc Light -i").exits(0);
    let flipped = project.read("a.pol");
    assert_ne!(project.run("polar-xfunc Light --fresh -o -").exits(0).stdout, BASE);
    project.run("polar-xfunc Light -o -").exits(0).prints(BASE).says("written as in HEAD");
    project.commit();
    project.run("polar-xfunc Light --like HEAD~1 -o -").exits(0).prints(BASE);
    project.run("polar-xfunc Light --like HEAD").exits(0).says("it has no data type `Light`");
    project.run("polar-xfunc Light --like nowhere -i").exits(2).says("`nowhere` is no file");
    assert_eq!(project.read("a.pol"), flipped);
}

#[test]
fn the_way_back_does_not_depend_on_the_files_that_the_flip_has_named() {
    let lib = "data Bit { On, Off }\n\nlet f(b: Bit): Bit { b.match { On => Off, Off => Off } }\n";
    let client = |name: &str| {
        format!(
            "use \"lib.pol\"\n\nlet main: Bit {{ On.match {{ On => {name}, Off => {name} }} }}\n"
        )
    };
    let (one, other) = (client("On"), client("Off"));
    let project = Project::repository(&[("a.pol", &one), ("lib.pol", lib), ("z.pol", &other)]);
    project.run("polar-xfunc Bit z.pol lib.pol -i").exits(0);
    project.run("polar-xfunc Bit -i").exits(0);
    git(&project, "status --short").prints("");
}

#[test]
fn the_way_back_can_go_by_a_file_or_a_folder() {
    let project = Project::new(&[("new/a.pol", BASE), ("old/a.pol", BASE), ("copy.txt", BASE)]);
    project.run("polar-xfunc Light new -i").exits(0);
    project.run("polar-xfunc Light new/a.pol --like copy.txt -o -").exits(0).prints(BASE);
    project.run("polar-xfunc Light new --like old -o -").exits(0).prints(BASE);
}

#[test]
fn a_stopped_merge_or_cherry_pick_is_merged_again() {
    for command in ["merge", "cherry-pick"] {
        let project = diverged(&[("a.pol", BASE)]);
        git(&project, &format!("{command} edit")).exits(1);
        let by_git = project.read("a.pol");
        assert!(project.run("polar merge").exits(0).stdout.contains("-<<<<<<<"));
        assert_eq!(project.read("a.pol"), by_git);
        project.run("polar merge -i").exits(0).says(&format!("git {command} --continue"));
        assert_has_both(&project);
        git(&project, "status --short").prints("UU a.pol\n");
        project.run("polar merge -i").exits(0).says("nothing to change");
    }
}

#[test]
fn a_stopped_rebase_is_merged_again_whichever_side_has_flipped() {
    for (from, onto) in [("flip", "edit"), ("edit", "flip"), ("edit", "--apply flip")] {
        let project = diverged(&[("a.pol", BASE)]);
        git(&project, &format!("checkout -q -b work {from}")).exits(0);
        git(&project, &format!("rebase {onto}")).exits(1);
        project.run("polar merge -i").exits(0);
        git(&project, "add .").exits(0);
        git(&project, "rebase --continue").exits(0);
        assert_has_both(&project);
        project.run("polar merge").exits(2).says("git has not stopped");
    }
}

#[test]
fn a_stopped_revert_is_merged_again() {
    let project = diverged(&[("a.pol", BASE)]);
    git(&project, "checkout -q edit").exits(0);
    project.run("polar-xfunc Light -i").exits(0);
    project.commit();
    git(&project, "revert HEAD~1").exits(1);
    project.run("polar merge -i").exits(0);
    project.run("polar review flip").exits(0);
}

#[test]
fn a_resolution_of_the_user_is_overwritten_only_by_force() {
    let project = diverged(&[("a.pol", BASE)]);
    git(&project, "merge edit").exits(1);
    git(&project, "checkout --theirs a.pol").exits(0);
    let own = project.read("a.pol");
    project.run("polar merge -i").exits(2).says("`a.pol` has been edited since git stopped");
    assert_eq!(project.read("a.pol"), own);
    project.run("polar merge -i --force").exits(0);
    assert_has_both(&project);
}

#[test]
fn a_resolution_that_is_staged_or_committed_counts_too() {
    let project = diverged(&[("a.pol", BASE)]);
    git(&project, "rebase edit").exits(1);
    git(&project, "checkout --conflict=diff3 a.pol").exits(0);
    project.run("polar merge").exits(0);
    git(&project, "checkout --theirs a.pol").exits(0);
    git(&project, "commit -qam resolved").exits(0);
    project.run("polar merge -i").exits(2).says("is already made");
    git(&project, "rebase --abort").exits(0);

    git(&project, "rm -q a.pol").exits(0);
    project.commit();
    git(&project, "merge edit").exits(1);
    project.run("polar merge").exits(1);
    git(&project, "add a.pol").exits(0);
    project.run("polar merge -i").exits(2).says("`a.pol` has been edited");
}

/// Commits a change on the branch `edit`, and returns to `flip`.
fn on_edit(project: &Project, change: impl FnOnce()) {
    git(project, "checkout -q edit").exits(0);
    change();
    project.commit();
    git(project, "checkout -q flip").exits(0);
}

#[test]
fn the_summary_says_what_has_been_lifted_and_moved() {
    let project = diverged(&[("a.pol", BASE)]);
    let text =
        "use \"a.pol\"\n\nlet stop(l: Light): Light { l.match halt { Red => l, Green => Red } }\n";
    on_edit(&project, || project.write("b.pol", text));
    git(&project, "merge edit").exits(1);
    let outcome = project.run("polar merge -i").exits(0);
    outcome.says("lifted a match to `halt`").says("moved `halt` from b.pol to a.pol");
}

#[test]
fn a_new_file_stays_in_the_renamed_folder_where_git_has_put_it() {
    let project = diverged(&[("a.pol", BASE), ("old/b.pol", "data B { MkB }\n")]);
    on_edit(&project, || project.write("old/c.pol", "data C { MkC }\n"));
    git(&project, "mv old new").exits(0);
    project.commit();
    git(&project, "merge edit").exits(1);
    project.run("polar merge -i").exits(0);
    assert!(project.path("new/c.pol").exists() && !project.path("old").exists());
}

#[test]
#[cfg(unix)]
fn a_file_that_has_left_a_link_behind_is_not_removed() {
    let text = format!("use \"unit.pol\"\n\n{BASE}");
    let project = diverged(&[("a.pol", &text), ("unit.pol", "data Unit { MkUnit }\n")]);
    on_edit(&project, || {
        git(&project, "mv unit.pol one.pol").exits(0);
        std::os::unix::fs::symlink("one.pol", project.path("unit.pol")).unwrap();
    });
    git(&project, "merge edit").exits(1);
    project.run("polar merge -i").exits(0);
    project.run("polar check").exits(0);
}

#[test]
fn a_sparse_checkout_has_to_take_in_what_the_merge_changes() {
    let client = "use \"../a.pol\"\n\ndef Light.same: Light { Red => Red, Green => Green }\n";
    let project = diverged(&[("a.pol", BASE)]);
    on_edit(&project, || project.write("far/b.pol", client));
    git(&project, "sparse-checkout set near").exits(0);
    git(&project, "merge edit").exits(1);
    project.run("polar merge -i").exits(2).says("`far/b.pol`, which is outside the sparse");
    git(&project, "sparse-checkout add far").exits(0);
    project.run("polar merge -i").exits(0);
    assert_has_both(&project);
}

#[test]
fn an_import_that_git_ignores_comes_from_the_disk() {
    let text = format!("use \"./vendor/unit.pol\"\n\n{BASE}\nlet unit: Unit {{ MkUnit }}\n");
    let library = ("vendor/unit.pol", "data Unit { MkUnit }\n");
    let project = diverged(&[("a.pol", &text), library, (".gitignore", "vendor\n")]);
    project.run("polar-xfunc Light --like HEAD~1 -o -").exits(0).prints(&text);
    git(&project, "merge edit").exits(1);
    project.run("polar merge -i").exits(0);
    assert_eq!(project.read("a.pol").matches(".next => Green").count(), 2);
}

#[test]
fn a_crlf_checkout_stays_one() {
    let project = diverged(&[("a.pol", BASE), (".gitattributes", "*.pol text eol=crlf\n")]);
    git(&project, "merge edit").exits(1);
    project.run("polar merge -i").exits(0);
    assert_has_both(&project);
    let text = project.read("a.pol");
    assert_eq!(text.matches('\n').count(), text.matches("\r\n").count());
}

#[test]
fn a_file_that_one_side_has_renamed_takes_in_the_edit() {
    let project = diverged(&[("a.pol", BASE)]);
    git(&project, "mv a.pol b.pol").exits(0);
    project.commit();
    git(&project, "merge edit").exits(1);
    project.run("polar merge -i").exits(0);
    assert!(!project.path("a.pol").exists());
    project.run("polar review edit:a.pol b.pol").exits(0);
}

#[test]
fn several_merge_bases_leave_the_result_of_git() {
    let project = diverged(&[("a.pol", BASE)]);
    git(&project, "branch before").exits(0);
    git(&project, "merge -s ours edit").exits(0);
    git(&project, "checkout -q edit").exits(0);
    git(&project, "merge -s ours before").exits(0);
    git(&project, "merge --no-commit flip");
    let by_git = project.read("a.pol");
    project.run("polar merge -i").exits(2).says("several merge bases");
    assert_eq!(project.read("a.pol"), by_git);
}

/// Sets the driver up with the lines of the manual.
fn with_driver(project: &Project) {
    let page = include_str!("../../docs/merging.md");
    let lines = page
        .lines()
        .filter(|it| it.starts_with("git config merge.polar") || it.ends_with(">>.gitattributes"));
    let script = Vec::from_iter(lines).join("\n").replace(".gitattributes", ".git/info/attributes");
    Outcome::of(&mut project.command(&["sh", "-ec", &script]), b"").exits(0);
}

#[test]
fn git_merges_and_rebases_through_the_driver() {
    for command in ["merge", "rebase"] {
        let text = format!("use \"./lib/unit.pol\"\n\n{BASE}\nlet unit: Unit {{ MkUnit }}\n");
        let project = diverged(&[("a.pol", &text), ("lib/unit.pol", "data Unit { MkUnit }\n")]);
        with_driver(&project);
        git(&project, &format!("{command} edit")).exits(0);
        assert!(project.read("a.pol").contains("codata Light"));
        project.run("polar review edit").exits(0);
    }
}

#[test]
fn the_driver_stops_git_at_a_conflict() {
    let project = diverged(&[("a.pol", BASE)]);
    edit(&project, ".next => Red", ".next => Red.next");
    project.commit();
    with_driver(&project);
    git(&project, "merge edit").exits(1).says("a.pol: both changed `Green.next`");
    assert_eq!(project.read("a.pol").matches("<<<<<<<").count(), 1);
    project.run("polar merge -i").exits(1).says("1 conflict left");
    git(&project, "checkout --ours a.pol").exits(0);
    project.run("polar merge -i").exits(0).says("nothing to change");
}

#[test]
fn the_driver_leaves_to_git_what_it_cannot_read() {
    let project = diverged(&[("a.pol", BASE)]);
    project.write("a.pol", [b"// caf\xe9\n\n", BASE.as_bytes()].concat());
    project.commit();
    with_driver(&project);
    git(&project, "merge edit").exits(0);
    assert!(String::from_utf8_lossy(&project.bytes("a.pol")).contains("Green => Green,"));
}

#[test]
fn named_folders_and_revisions_are_merged_into_ours() {
    let theirs = BASE.replace("Green => Red,", "Green => Green,");
    let project = Project::new(&[
        ("base/a.pol", BASE),
        ("base/old.pol", "data Old {}\n"),
        ("ours/a.pol", BASE),
        ("ours/old.pol", "data Old {}\n"),
        ("theirs/a.pol", &theirs),
        ("theirs/sub/new.pol", "use \"../a.pol\"\n\nlet stop: Light { Red }\n"),
    ]);
    project.run("polar-xfunc Light ours -i").exits(0);
    let diff = project.run("polar merge base ours theirs").exits(0).stdout;
    assert!(
        diff.contains("--- /dev/null\n+++ b/ours/sub/new.pol") && diff.contains("+++ /dev/null"),
        "{diff}"
    );
    project.run("polar merge -i base ours theirs").exits(0).says("3 files changed");
    project.run("polar review theirs ours").exits(0);
    project
        .run("polar merge base ours/a.pol theirs")
        .exits(2)
        .says("a file cannot be merged with a folder");

    let project = diverged(&[("a.pol", BASE)]);
    project.run("polar merge -i flip~1 flip edit").exits(2).says("`flip` is a revision");
    project.run("polar merge -i flip~1 . edit").exits(0);
    assert_has_both(&project);
}

#[test]
fn a_folder_merge_never_changes_a_file_that_git_ignores() {
    let (user, mine) = ("use \"vendor/unit.pol\"\n", "data Mine { Precious }\n");
    let (unit, grown) = ("data Unit { MkUnit }\n", "data Unit { MkUnit, Other }\n");
    let project = Project::repository(&[
        ("ours/.gitignore", "vendor/\nscratch.pol\n"),
        ("base/a.pol", user),
        ("ours/a.pol", user),
        ("theirs/a.pol", &format!("{user}\nnote new\n")),
        ("base/vendor/unit.pol", unit),
        ("ours/vendor/unit.pol", unit),
        ("theirs/vendor/unit.pol", grown),
        ("ours/scratch.pol", mine),
        ("theirs/scratch.pol", "data Theirs { }\n"),
    ]);
    let outcome = project.run("polar merge -i base ours theirs").exits(1);
    outcome.says("scratch.pol: the merge would change it").says("unit.pol: the merge would");
    assert_eq!(
        [project.read("ours/scratch.pol"), project.read("ours/vendor/unit.pol")],
        [mine, unit]
    );
    assert_eq!(project.read("ours/a.pol"), project.read("theirs/a.pol"));

    project.run("git add --force ours/vendor").exits(0);
    project.run("polar merge -i base ours theirs").exits(1);
    assert_eq!(project.read("ours/vendor/unit.pol"), grown);
}
