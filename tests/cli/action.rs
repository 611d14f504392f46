//! The scripts of the GitHub Action, with a scratch repository in place of a runner's checkout.
#![cfg(unix)]

use crate::support::{CODATA, DATA, MESSY, Outcome, Project, TIDY};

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
fn a_rename_is_a_change_unless_it_is_allowed() {
    let project = pull_request(|project| drop(project.run("polar rename not neg -i").exits(0)));
    run(&project, &[STRICT]).outcome.exits(1).says("renamed definition");
    let allowed = run(&project, &[STRICT, ("POLAR_ALLOW_RENAMES", "true")]);
    allowed.outcome.exits(0);
    assert_eq!(allowed.outputs, "same=true\n");
    run(&project, &[("POLAR_ALLOW_RENAMES", "yes")]).outcome.exits(1).says("true or false");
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
fn a_base_may_be_a_branch_that_only_the_remote_has() {
    let project = pull_request(swap_a_cell);
    project.run("git clone --branch pull . .git/clone").exits(0);
    let job = job(&project, ".git/clone", &["run.sh", "review"], &[("POLAR_BASE", "main")]);
    job.outcome.exits(0);
    assert_eq!(job.outputs, "same=false\n");
}

#[test]
fn type_errors_are_annotated_before_layout() {
    let project = pull_request(|project| {
        project.write("a.pol", MESSY);
        project.write("z.pol", "let x: Gone { Away }\n");
    });
    let log = run(&project, &[]).outcome.exits(1).stderr;
    assert!(log.starts_with("::error title=polar (unknown-name)"), "{log}");
    let alone = job(&project, ".", &["run.sh", "layout"], &[]).outcome.exits(1).stderr;
    assert!(alone.contains("(unformatted)") && !alone.contains("(unknown-name)"), "{alone}");
}

#[test]
fn the_old_commit_of_a_shallow_submodule_is_fetched() {
    let library = Project::repository(&[("unit.pol", DATA)]);
    let origin = format!("file://{}", library.path("").display());
    let clone = |project: &Project| {
        Outcome::of(&mut project.command(&["git", "clone", "--depth=1", &origin, "lib"]), b"")
            .exits(0);
        project.commit();
    };
    let project = Project::repository(&[]);
    clone(&project);
    project.run("git switch -c pull").exits(0);
    library.write("unit.pol", CODATA);
    library.commit();
    std::fs::remove_dir_all(project.path("lib")).unwrap();
    clone(&project);
    project.run("polar review main").exits(1);

    let Job { outcome, summary, .. } = run(&project, &[STRICT]);
    outcome.exits(0);
    assert!(summary.contains("`Unit`: data to codata"), "{summary}");
}

/// A runner that has fetched the action, with a folder in place of the server that has releases.
struct Runner(Project);

const ACTION: &str = "_actions/owner/name/v1";
const RELEASE: &str = "server/owner/name/releases/download/v1.2.3";
const PROGRAMS: &str = "polar-v1.2.3-x86_64-unknown-linux-gnu";

impl Runner {
    fn new() -> Self {
        let project = Project::new(&[("outputs", ""), ("path", "")]);
        let script = include_str!("../../.github/actions/polar/install.sh");
        project.write(&format!("{ACTION}/.github/actions/polar/install.sh"), script);
        for name in ["Cargo.toml", "Cargo.lock", "src/lib.rs", "tree-sitter-polarity/Cargo.toml"] {
            project.write(&format!("{ACTION}/{name}"), "version = \"1.2.3\"\n");
        }
        Self(project)
    }

    fn add_program(&self, folder: &str) {
        self.0.write(&format!("{folder}/bin/polar"), "#!/bin/sh\necho ready\n");
        self.0.run(&format!("chmod +x {folder}/bin/polar")).exits(0);
    }

    fn publish(&self) {
        self.0.write(&format!("{RELEASE}/sources.txt"), self.install("sources").exits(0).stdout);
        self.add_program(PROGRAMS);
        let archive = format!("{RELEASE}/{PROGRAMS}.tar.gz");
        self.0.run(&format!("tar -czf {archive} {PROGRAMS}")).exits(0);
        let script = format!("sha256sum {archive} || shasum -a 256 {archive}");
        self.0.write(&format!("{archive}.sha256"), self.0.pipe("sh", script).exits(0).stdout);
    }

    fn install(&self, step: &str) -> Outcome {
        let script = format!("{ACTION}/.github/actions/polar/install.sh");
        let mut command = self.0.command(&["bash", &script, step]);
        command.envs([("RUNNER_OS", "Linux"), ("RUNNER_ARCH", "X64"), ("ImageOS", "image")]);
        command.env("GITHUB_SERVER_URL", format!("file://{}", self.0.path("server").display()));
        let places =
            [("GITHUB_OUTPUT", "outputs"), ("GITHUB_PATH", "path"), ("RUNNER_TEMP", "temp")];
        Outcome::of(command.envs(places.map(|(name, place)| (name, self.0.path(place)))), b"")
    }
}

#[test]
fn a_release_of_the_same_sources_is_installed_if_its_checksum_holds() {
    let runner = Runner::new();
    runner.publish();
    runner.install("download").exits(0).prints("ready\n");
    assert!(runner.0.read("path").ends_with(&format!("{PROGRAMS}/bin\n")));
    assert_eq!(runner.0.read("outputs"), "");

    runner.0.write(&format!("{RELEASE}/{PROGRAMS}.tar.gz"), "damaged");
    runner.install("download").exits(1).prints("").says("does not match its checksum");
}

#[test]
fn without_such_a_release_a_cached_build_is_put_on_the_path() {
    let runner = Runner::new();
    runner.install("download").exits(0).prints("");
    runner.publish();
    runner.0.write(&format!("{ACTION}/src/lib.rs"), "// A later commit.");
    runner.install("download").exits(0).prints("");
    let outputs = runner.0.read("outputs");
    let [first, second] = outputs.lines().collect::<Vec<_>>()[..] else { panic!("{outputs}") };
    assert!(first.starts_with("cache=image-") && first != second, "{outputs}");

    runner.add_program("temp/polar");
    runner.install("build").exits(0).prints("ready\n");
    assert_eq!(runner.0.read("path"), format!("{}\n", runner.0.path("temp/polar/bin").display()));
}
