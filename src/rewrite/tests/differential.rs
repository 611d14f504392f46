//! Agreement with the reference compiler, where `POL` names one. Without it, these do nothing.
//!
//! `POL=/path/to/pol POLAR_SEEDS=2000 cargo test --lib differential -- --nocapture` is a long run,
//! and `POLAR_FIRST_SEED` says where it starts. `pol run` needs Node.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use rayon::prelude::*;
use walkdir::WalkDir;

use super::{brief, lifting, planned, sources, text, transposition};
use crate::program::Program;
use crate::resolve::{Module, Modules};
use crate::rewrite::Request;
use crate::source::{Code, Dialect, Memory};
use crate::testing::files;
use crate::testing::programs::generate_for_running;

struct Pol(PathBuf);

/// What became of a program or of a rewrite, or else how the two compilers disagree on it.
type Outcome = Result<&'static str, String>;

impl Pol {
    fn from_environment() -> Option<Self> {
        std::env::var_os("POL").map(|path| Self(path.into()))
    }

    /// What the command prints, or else its error.
    fn call(&self, command: &str, files: &Memory, main: &Path) -> Result<String, String> {
        let folder = tempfile::tempdir().unwrap();
        for source in sources(files) {
            let path = folder.path().join(source.path.strip_prefix("/").unwrap());
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, &source.text).unwrap();
        }
        let mut pol = Command::new(&self.0);
        pol.arg(command).arg(format!(".{}", main.display())).env("RUST_BACKTRACE", "0");
        let output = pol.current_dir(folder.path()).output().unwrap();
        let [printed, error] =
            [output.stdout, output.stderr].map(|it| String::from_utf8_lossy(&it).into_owned());
        if output.status.success() && !error.contains("Error") { Ok(printed) } else { Err(error) }
    }

    /// The verdicts agree, and each rewrite keeps what the program prints, or is refused for a reason.
    fn judge(&self, before: &Memory, main: &Path, requests: &[Request]) -> Vec<Outcome> {
        let program = Program::load(before, &[main.to_owned()]);
        let has = |code| program.diagnostics().iter().any(|it| it.code == code);
        let errors: Vec<String> = program.errors().iter().map(brief).collect();
        let runs = errors.is_empty()
            && program.at(main).unwrap().declared("main").is_some()
            && !has(Code::HiddenName);
        let command = if runs { "run" } else { "check" };
        let disagreement = |what: String| vec![Err(format!("{what}\n{}", text(before)))];
        let expected = match (self.call(command, before, main), errors.is_empty()) {
            (Ok(printed), true) => printed,
            (Err(_), false) => return vec![Ok("programs rejected by both")],
            (Err(_), true) if has(Code::PolDefect) => {
                return vec![Ok("programs rejected after a warning")];
            }
            (Err(error), true) => return disagreement(format!("only pol fails: {error}")),
            (Ok(_), false) => return disagreement(format!("only polar rejects: {errors:?}")),
        };
        let outcomes = requests.iter().map(|request| {
            let failure = |what: String| format!("{request:?} {what}\n{}", text(before));
            let changes = match planned(before, request) {
                Ok(plan) if plan.changes.is_empty() => return Ok("rewrites that change nothing"),
                Ok(plan) => plan.changes,
                Err(errors) if brief(&errors[0]).contains("an extern depends") => {
                    return Ok("rewrites refused for an extern");
                }
                Err(errors) => return Err(failure(format!("is refused: {}", brief(&errors[0])))),
            };
            let changed = changes.into_iter().map(|change| change.before.with_text(change.after));
            let after = Memory::default().with(sources(before)).with(changed);
            match self.call(command, &after, main) {
                // The runtime prints every object as `{}`, and data with its constructors.
                Ok(printed)
                    if printed == expected || format!("{printed}{expected}").contains("{}") =>
                {
                    Ok(if runs { "rewrites that print the same" } else { "rewrites that check" })
                }
                other => Err(failure(format!(
                    "gives {other:?}, not {expected:?}, as\n{}\nfrom",
                    text(&after)
                ))),
            }
        });
        outcomes.chain([Ok(if runs { "programs run" } else { "programs only checked" })]).collect()
    }
}

fn conclude(outcomes: Vec<Outcome>) {
    let mut tally = BTreeMap::<_, usize>::new();
    for outcome in &outcomes {
        *tally.entry(*outcome.as_ref().unwrap_or(&"disagreements")).or_default() += 1;
    }
    println!("{tally:#?}");
    let mut failures: Vec<_> = outcomes.into_iter().filter_map(Result::err).collect();
    failures.sort_by_key(String::len);
    assert!(failures.is_empty(), "{}", failures.join("\n\n#####\n"));
    assert!(tally.contains_key("rewrites that print the same"), "nothing was run");
}

#[test]
fn generated_programs_run_alike_after_each_rewrite() {
    let Some(pol) = Pol::from_environment() else { return };
    let number = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let first: u64 = number("POLAR_FIRST_SEED", 0);
    let outcomes =
        (first..first + number("POLAR_SEEDS", 16)).into_par_iter().flat_map_iter(|seed| {
            let generated = generate_for_running(seed);
            // One type for each program covers more ground in the same time than all of them would.
            let ty = &generated.types[(seed / 2) as usize % generated.types.len()];
            let requests = [transposition(ty), lifting(ty)];
            let requests = &requests[..if seed % 7 == 0 { 2 } else { 1 }];
            let outcomes = pol.judge(&files(&generated.text), Path::new(generated.main), requests);
            outcomes.into_iter().map(move |it| it.map_err(|error| format!("seed {seed}: {error}")))
        });
    conclude(outcomes.collect());
}

#[test]
fn fixtures_run_alike_after_each_rewrite() {
    let Some(pol) = Pol::from_environment() else { return };
    let top = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let paths = WalkDir::new(&top).into_iter().map(|entry| entry.unwrap().into_path());
    let texts = paths.filter(|path| path.extension().is_some_and(|it| it == "pol")).map(|path| {
        let name = path.strip_prefix(&top).unwrap().display().to_string();
        format!("=== {name}\n{}", std::fs::read_to_string(&path).unwrap())
    });
    let all = files(&texts.collect::<String>());
    let outcomes = all.paths().into_par_iter().flat_map_iter(|main| {
        let program = Program::load(&all, std::slice::from_ref(&main));
        let types = program
            .modules()
            .flat_map(Module::global_ids)
            .filter(|&id| program.polarity(id).is_some());
        let requests =
            types.flat_map(|ty| [transposition(program.name(ty)), lifting(program.name(ty))]);
        match program.at(&main).unwrap().dialect() {
            Dialect::Paper => Vec::new(),
            Dialect::Current => {
                let own = Memory::default().with(program.sources().cloned());
                pol.judge(&own, &main, &requests.collect::<Vec<_>>())
            }
        }
    });
    conclude(outcomes.collect());
}
