//! Tries a property on mutants of the fixtures. A seed decides a whole trial.
//!
//! A [`long`] run is an ignored test, which these variables steer:
//!
//! | variable | meaning | default |
//! | --- | --- | --- |
//! | `POLAR_FUZZ_SECONDS` | How long it runs. With 0 it makes one trial | 60 |
//! | `POLAR_FUZZ_SEED` | The seed of the first trial. The others count up from it | random |
//! | `POLAR_FUZZ_CORPUS` | A folder with more `.pol` files to start from | none |

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;
use std::{env, fs};

use fastrand::Rng;
use walkdir::WalkDir;

use super::mutate::mutate;
use crate::project::decode;
use crate::source::{Diagnostic, Dialect, Encoding, Files, Settings, Source};
use crate::syntax::parse;

/// Says whether the mutant got far enough to be a real test, or what is wrong. It may also panic.
/// The mutant has the path of its original, so that its imports can be found.
pub type Property = fn(&Arc<Source>) -> Result<bool, String>;

/// The files that a mutant imports, as they are.
pub struct Neighbours(pub Settings);

impl Files for Neighbours {
    fn locate(&self, path: &Path) -> Option<PathBuf> {
        path.canonicalize().ok().filter(|path| path.extension().is_some_and(|it| it == "pol"))
    }

    fn read(&self, path: &Path) -> Result<Arc<Source>, Diagnostic> {
        let text = std::fs::read_to_string(path).unwrap_or_default();
        Ok(Source::new(path.to_owned(), text, Encoding::Utf8, self.0))
    }
}

/// The same trials every time.
pub fn quick(trials: u64, property: Property) {
    let telling = run(&samples(None), 0..trials, property);
    assert!(telling > trials / 10, "only {telling} of {trials} mutants were a real test");
}

pub fn long(property: Property) {
    let number = |name| env::var(name).ok().map(|value| value.parse::<u64>().expect(name));
    let first = number("POLAR_FUZZ_SEED").unwrap_or_else(|| fastrand::u32(..).into());
    let seconds = number("POLAR_FUZZ_SECONDS").unwrap_or(60);
    let samples = samples(env::var_os("POLAR_FUZZ_CORPUS").map(PathBuf::from));
    let (start, mut trials) = (Instant::now(), 0);
    let seeds = (first..).take_while(|&seed| seed == first || start.elapsed().as_secs() < seconds);
    let telling = run(&samples, seeds.inspect(|_| trials += 1), property);
    println!("{trials} mutants from seed {first} on, of which {telling} were a real test");
}

struct Sample {
    source: Arc<Source>,
    dialect: Dialect,
}

fn samples(corpus: Option<PathBuf>) -> Vec<Sample> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("fixtures");
    let folders = [fixtures].into_iter().chain(corpus);
    let entries = folders.flat_map(|folder| WalkDir::new(folder).sort_by_file_name());
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let sample = |path: PathBuf| {
        let source = decode(&path, fs::read(&path).ok()?, Settings::default()).ok()?;
        Some(Sample { dialect: parse(&source).dialect, source })
    };
    paths.filter(|path| path.extension().is_some_and(|it| it == "pol")).filter_map(sample).collect()
}

/// The number of mutants that were a real test.
fn run(samples: &[Sample], seeds: impl Iterator<Item = u64>, property: Property) -> u64 {
    let mut telling = 0;
    for seed in seeds {
        let rng = &mut Rng::with_seed(seed);
        let Sample { source: original, dialect } = &samples[rng.usize(..samples.len())];
        let settings = Settings {
            dialect: rng.bool().then_some(*dialect),
            width: [0, 40, 100, rng.usize(..120)][rng.usize(..4)],
            indent: [4, rng.usize(1..=16)][rng.usize(..2)],
            ..original.settings
        };
        let bytes = mutate(&original.text, *dialect, rng);
        let Ok(mutant) = decode(&original.path, bytes, settings) else { continue };
        let Ok(is_telling) = attempt(property, &mutant) else {
            let smallest = shrink(mutant, property);
            let fault = attempt(property, &smallest).err().unwrap_or_default();
            panic!("seed {seed} fails: {fault}\n{smallest:#?}");
        };
        telling += u64::from(is_telling);
    }
    telling
}

fn attempt(property: Property, source: &Arc<Source>) -> Result<bool, String> {
    catch_unwind(AssertUnwindSafe(|| property(source))).unwrap_or_else(|_| Err("a panic".into()))
}

/// Removes ever shorter runs of characters, for as long as the property still fails.
fn shrink(mut failing: Arc<Source>, property: Property) -> Arc<Source> {
    let mut length = failing.text.len() / 2;
    while length > 0 {
        let mut start = 0;
        while start < failing.text.len() {
            let end = failing.text.ceil_char_boundary(start + length);
            let shorter =
                failing.with_text([&failing.text[..start], &failing.text[end..]].concat());
            match attempt(property, &shorter) {
                Ok(_) => start = failing.text.ceil_char_boundary(start + length.div_ceil(4)),
                Err(_) => failing = shorter,
            }
        }
        length = length * 3 / 4;
    }
    failing
}

#[test]
#[should_panic(expected = "text: \"?\"")]
fn a_failure_is_found_and_shrunk() {
    quick(10_000, |source| if source.text.contains('?') { Err("a hole".into()) } else { Ok(true) });
}
