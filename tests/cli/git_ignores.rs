//! A search leaves out exactly what git ignores. Git itself is the judge.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::support::{MESSY, Outcome, Project};

/// Every file is unformatted, so `--check` lists what the search finds.
fn found(project: &Project, flags: &str) -> BTreeSet<String> {
    let listing = project.run(format!("polar-fmt --check {flags}").trim_end()).stdout;
    listing.lines().map(str::to_owned).collect()
}

fn names(listing: &Outcome) -> BTreeSet<String> {
    listing.stdout.split('\0').filter(|it| it.ends_with(".pol")).map(str::to_owned).collect()
}

const NAMES: [&str; 10] = ["a", "b", "ab", "a b", "{a,b}", "[a]", "#a", "!a", "é", "Z1"];

fn pattern(random: &mut Rng) -> String {
    const PIECES: [&str; 24] = [
        "*",
        "*",
        "**",
        "***",
        "?",
        "??",
        "[ab]",
        "[!a]",
        "[^b]",
        "[a-b]",
        "[b-a]",
        "[]a]",
        "[a-]",
        "[a",
        "[[:upper:]]",
        "[[:alpha:][:digit:]]",
        "[[:no:]]",
        "[/a]",
        "\\[a]",
        "\\#a",
        "\\!a",
        "\\",
        "z",
        "\\ ",
    ];
    let part = |random: &mut Rng| match random.usize(..4) {
        0 => NAMES[random.usize(..NAMES.len())].to_owned(),
        1 => PIECES[random.usize(..4)].to_owned(),
        2 => PIECES[random.usize(..PIECES.len())].to_owned(),
        // Versions of git disagree on what `a**` means.
        _ => format!(
            "{}{}",
            PIECES[random.usize(4..PIECES.len())],
            ["*", "b", "1"][random.usize(..3)]
        ),
    };
    let parts: Vec<_> = (0..[1, 1, 2, 3][random.usize(..4)]).map(|_| part(random)).collect();
    let start = ["", "", "", "/", "!", "!", "!/"][random.usize(..7)];
    let end = ["", "/", ".pol", ".pol", ".pol  ", ".pol\t", ".pol\r"][random.usize(..7)];
    format!("{start}{}{end}\n", parts.join("/"))
}

#[test]
fn a_search_agrees_with_git_on_generated_trees() {
    let rounds = std::env::var("POLAR_IGNORE_ROUNDS").map_or(16, |it| it.parse().unwrap());
    let (project, mut random) = (Project::repository(&[]), Rng::with_seed(1));
    let mut name = || NAMES[random.usize(..NAMES.len())];
    let path = |depth| (0..=depth % 3).map(|_| name()).collect::<Vec<_>>().join("/") + ".pol";
    let files: BTreeSet<String> = (0..120).map(path).collect();
    files.iter().for_each(|file| project.write(file, MESSY));
    let tracked: String = files.iter().step_by(9).map(|file| format!("{file}\n")).collect();
    project.pipe("git update-index --add --stdin", tracked).exits(0);
    project.run("git config core.excludesFile .git/global").exits(0);
    project.run("git config core.ignoreCase false").exits(0);

    let mut sizes = BTreeSet::new();
    for round in 0..rounds {
        if round == rounds * 3 / 4 {
            project.run("git config core.ignoreCase true").exits(0);
        }
        let lists =
            [".gitignore", "a/.gitignore", "b/a/.gitignore", ".git/info/exclude", ".git/global"];
        let lists = lists.map(|list| {
            let text: String = (0..random.usize(..4)).map(|_| pattern(&mut random)).collect();
            project.write(list, &text);
            (list, text)
        });
        let listed = names(&project.run("git ls-files -z --cached --others --exclude-standard"));
        let ours = found(&project, "");
        let differences: Vec<_> = ours.symmetric_difference(&listed).collect();
        assert!(differences.is_empty(), "{differences:?} under {lists:#?}");

        let mut forced = project.command(&["polar-fmt", "--check", "--force-exclude"]);
        let taken = Outcome::of(forced.args(&files), b"").stdout;
        let all: String = files.iter().map(|file| format!("{file}\0")).collect();
        let ignored = names(&project.pipe("git check-ignore -z --stdin", all));
        let left_out: BTreeSet<_> =
            files.iter().filter(|it| !taken.lines().any(|line| line == *it)).cloned().collect();
        // `check-ignore` reads a path as a pattern when it asks whether that is tracked.
        let mut differences =
            left_out.symmetric_difference(&ignored).filter(|it| !it.contains('['));
        assert_eq!(differences.next(), None, "{lists:#?}");
        sizes.insert(ours.len());
    }
    assert!(sizes.len() > 5, "the patterns hardly matched: {sizes:?}");
}

#[test]
fn the_users_ignore_file_and_the_repositorys_own_count_in_a_linked_work_tree() {
    let project = Project::repository(&[("kept.pol", MESSY)]);
    project.run("git worktree add linked").exits(0);
    project.write(".git/info/exclude", "mine.pol\nkept.pol");
    project.write(".git/settings/git/ignore", ".history/");
    for name in ["mine.pol", ".history/a.pol", "new.pol"] {
        project.write(&format!("linked/{name}"), MESSY);
    }
    let mut command = project.command(&["polar-fmt", "--check", "linked"]);
    command.env("XDG_CONFIG_HOME", project.path(".git/settings"));
    Outcome::of(&mut command, b"").prints("linked/kept.pol\nlinked/new.pol\n");
}

#[test]
fn only_excludes_have_braces() {
    let project = Project::new(&[("a.pol", MESSY), ("b.pol", MESSY), ("c/d.pol", MESSY)]);
    project.write(".gitignore", "{a,b}.pol");
    assert_eq!(found(&project, "").len(), 3);
    assert_eq!(found(&project, "--exclude {a,{c/d,e}}.pol"), ["b.pol".to_owned()].into());
    project.run("polar-fmt --exclude {a,b").exits(2).says("never closed");
    project.run(&format!("polar-fmt --exclude {}", "{a,b}".repeat(40))).exits(2).says("more than");
}
