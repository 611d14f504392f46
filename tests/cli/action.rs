//! The scripts of the GitHub Action, with a scratch repository in place of a runner's checkout.
#![cfg(unix)]

use crate::support::{MESSY, Outcome, Project, TIDY};

const SCRIPTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/.github/actions/polar");
const NOT: &str = "\ndef Bool.not: Bool {\n    True => False,\n    False => True,\n}\n";

/// A branch `pull` on which `change` was made, merged into a `main` that has moved on since.
fn pull_request(change: impl FnOnce(&Project)) -> Project {
    let project = Project::repository(&[("bool.pol", &format!("{TIDY}{NOT}"))]);
    project.run("git switch -c pull").exits(0);
    change(&project);
    project.commit();
    project.run("git switch main").exits(0);
    project.write("later.pol", "data Later { }\n");
    project.commit();
    project.run("git switch -c merge").exits(0);
    project.run("git merge --no-edit pull").exits(0);
    project
}

fn swap_a_cell(project: &Project) {
    project.write("bool.pol", project.read("bool.pol").replace("True => False", "True => True"));
}

struct Job {
    outcome: Outcome,
    summary: String,
    outputs: String,
}

fn job(project: &Project, folder: &str, script: &[&str], variables: &[(&str, &str)]) -> Job {
    let id = |name| project.run(&format!("git rev-parse {name}")).stdout.trim().to_owned();
    let path = format!("{SCRIPTS}/{}", script[0]);
    let mut command = project.command(&[&["bash", &path], &script[1..]].concat());
    command.current_dir(project.path(folder));
    for name in ["GITHUB_STEP_SUMMARY", "GITHUB_OUTPUT", "GITHUB_PATH"] {
        project.write(&format!(".git/{name}"), "");
        command.env(name, project.path(".git").join(name));
    }
    command.env("PULL_BASE", id("main")).env("PULL_HEAD", id("pull")).envs(variables.to_vec());
    let outcome = Outcome::of(&mut command, b"");
    let [summary, outputs] =
        ["STEP_SUMMARY", "OUTPUT"].map(|name| project.read(&format!(".git/GITHUB_{name}")));
    Job { outcome, summary, outputs }
}

fn run(project: &Project, variables: &[(&str, &str)]) -> Job {
    job(project, ".", &["run.sh"], variables)
}

const STRICT: (&str, &str) = ("POLAR_REQUIRE_SAME", "true");

#[test]
fn a_refactoring_passes_even_when_the_program_must_stay_the_same() {
    let project = pull_request(|project| drop(project.run("polar xfunc Bool -i").exits(0)));
    let Job { outcome, summary, outputs } = run(&project, &[STRICT]);
    outcome.exits(0);
    assert!(summary.contains("- `Bool`: data to codata, 2 cells unchanged"), "{summary}");
    assert_eq!(outputs, "same=true\n");
}

#[test]
fn a_changed_cell_is_annotated_and_fails_only_on_request() {
    let project = pull_request(swap_a_cell);
    let Job { outcome, summary, outputs } = run(&project, &[]);
    outcome.exits(0).says("::notice title=polar (changed),file=bool.pol,line=4,");
    assert!(summary.contains("edited cell `True.not`") && !summary.contains("Later"), "{summary}");
    assert_eq!(outputs, "same=false\n");
    run(&project, &[STRICT]).outcome.exits(1).says("This changes the program");
    run(&project, &[("POLAR_REQUIRE_SAME", "yes")]).outcome.exits(1).says("true or false");
    run(&project, &[STRICT, ("POLAR_PATH", "later.pol")]).outcome.exits(0);
}

#[test]
fn every_step_runs_and_a_file_name_is_no_command() {
    let project = pull_request(|project| {
        project.write("::warning::a\n::warning::b.pol", MESSY);
        project.write("ill.pol", "let x: Gone { Away }\n");
    });
    let Job { outcome, summary, .. } = run(&project, &[]);
    let log = format!("{}{}", outcome.stdout, outcome.stderr);
    assert!(!log.lines().any(|line| line.trim_start().starts_with("::warning::")), "{log}");
    outcome.exits(1).says("polar (unformatted)").says("polar (unknown-name),file=ill.pol,line=1");
    assert!(summary.contains("`ill.pol` does not parse or check"), "{summary}");
}

#[test]
fn the_base_is_found_however_the_pull_request_was_checked_out() {
    let project = pull_request(swap_a_cell);
    let finds_the_cell = |job: Job| {
        job.outcome.exits(0);
        assert!(job.summary.starts_with("## The program differs: 1 change\n"), "{}", job.summary);
    };
    let origin = format!("file://{}", project.path("").display());
    let mut clone = project.command(&["git", "clone", "--depth=1", &origin, ".git/shallow"]);
    Outcome::of(&mut clone, b"").exits(0);
    finds_the_cell(job(&project, ".git/shallow", &["run.sh"], &[]));

    project.run("git switch pull").exits(0);
    finds_the_cell(run(&project, &[]));
    finds_the_cell(run(&project, &[("PULL_HEAD", ""), ("POLAR_BASE", "main")]));
    run(&project, &[("POLAR_BASE", "--all")]).outcome.exits(1).says("no base");

    project.run("git switch main").exits(0);
    run(&project, &[]).outcome.exits(1).says("no base");
    let push = run(&project, &[("PULL_HEAD", ""), STRICT]);
    push.outcome.exits(0);
    assert_eq!(push.summary + &push.outputs, "");
}

#[test]
fn a_cached_build_is_put_on_the_path_without_building() {
    let project = Project::repository(&[]);
    let key = job(&project, ".", &["install.sh", "key"], &[("ImageOS", "image")]);
    key.outcome.exits(0);
    assert!(key.outputs.starts_with("key=image-") && key.outputs.len() > 50, "{}", key.outputs);

    project.write("temp/polar/bin/polar", "#!/bin/sh\necho cached\n");
    project.run("chmod +x temp/polar/bin/polar").exits(0);
    let temp = project.path("temp").display().to_string();
    let install = job(&project, ".", &["install.sh", "install"], &[("RUNNER_TEMP", &temp)]);
    install.outcome.exits(0).prints("cached\n");
    assert_eq!(project.read(".git/GITHUB_PATH"), format!("{temp}/polar/bin\n"));
}
