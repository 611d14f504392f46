//! The laws of rewriting, on generated programs. `POLAR_SEEDS` asks for more of them.

use std::path::Path;

use rayon::prelude::*;

use super::{applied, lifting, sources, text, transposition};
use crate::compare::compare;
use crate::format::format;
use crate::program::Program;
use crate::source::{Memory, Settings, Source};
use crate::syntax::{lex, parse};
use crate::testing::files;
use crate::testing::programs::{Generated, generate};

fn for_each_program(law: impl Fn(&Generated, &Memory) + Sync) {
    let seeds = std::env::var("POLAR_SEEDS").map_or(16, |seeds| seeds.parse().unwrap());
    (0..seeds).into_par_iter().for_each(|seed| {
        let generated = generate(seed);
        let settings = Settings { dialect: Some(generated.dialect), ..Settings::default() };
        let sources = sources(&files(&generated.text)).into_iter();
        let sources =
            sources.map(|it| Source::new(it.path.clone(), it.text.clone(), it.encoding, settings));
        law(&generated, &Memory::default().with(sources));
    });
}

fn checked(files: &Memory) -> Program {
    let program = Program::load(files, &files.paths());
    let errors: Vec<String> = program.errors().iter().map(super::brief).collect();
    assert!(errors.is_empty(), "{errors:#?}\n{}", text(files));
    program
}

fn values(generated: &Generated, files: &Memory) -> Vec<String> {
    let program = checked(files);
    generated
        .probes
        .iter()
        .map(|probe| program.evaluate(Path::new(generated.main), Some(probe)).unwrap())
        .collect()
}

fn comments(generated: &Generated, files: &Memory) -> Vec<String> {
    let mut comments = Vec::new();
    for source in sources(files) {
        let tokens =
            lex(&source.text, generated.dialect).into_iter().filter(|token| token.is_comment());
        comments.extend(
            tokens
                .map(|token| source.slice(token.span).to_owned())
                .filter(|text| !text.contains("polar-xfunc")),
        );
    }
    comments.sort();
    comments
}

fn formatted(files: &Memory) -> Memory<'static> {
    Memory::default()
        .with(sources(files).iter().map(|source| source.with_text(format(&parse(source)).unwrap())))
}

#[test]
fn the_result_checks_and_has_the_same_values_and_comments() {
    for_each_program(|generated, before| {
        let expected = (values(generated, before), comments(generated, before));
        for request in generated.types.iter().flat_map(|ty| [lifting(ty), transposition(ty)]) {
            let after = applied(before, &request);
            assert_eq!(
                (values(generated, &after), comments(generated, &after)),
                expected,
                "{request:?}\n{}",
                generated.text
            );
        }
    });
}

#[test]
fn three_transpositions_are_one() {
    for_each_program(|generated, before| {
        for request in generated.types.iter().map(|ty| transposition(ty)) {
            let once = applied(before, &request);
            let (once, thrice) = (text(&once), text(&applied(&applied(&once, &request), &request)));
            let diff = similar::TextDiff::from_lines(&once, &thrice);
            assert!(once == thrice, "{request:?}\n{}", diff.unified_diff());
        }
    });
}

#[test]
fn a_formatted_file_stays_formatted() {
    for_each_program(|generated, before| {
        for request in generated.types.iter().flat_map(|ty| [lifting(ty), transposition(ty)]) {
            let after = applied(&formatted(before), &request);
            let (after, again) = (text(&after), text(&formatted(&after)));
            assert!(
                after == again,
                "{request:?}\n{}",
                similar::TextDiff::from_lines(&after, &again).unified_diff()
            );
        }
    });
}

#[test]
fn two_types_can_be_transposed_in_either_order() {
    for_each_program(|generated, before| {
        let [one, other] = [1, 2].map(|at| transposition(&generated.types[at]));
        // Lifted first, since the names of lifted declarations say where they came from.
        let lifted = generated.types[1..=2]
            .iter()
            .fold(applied(before, &lifting("Bit")), |files, ty| applied(&files, &lifting(ty)));
        let [this_way, that_way] = [[&one, &other], [&other, &one]]
            .map(|[first, second]| checked(&applied(&applied(&lifted, first), second)));
        let same = |one, other| {
            compare([one, other], &|_, module| module.source().path.clone()).differences.is_empty()
        };
        assert!(same(&this_way, &that_way), "{}", generated.text);
        let (original, unlifted) =
            (checked(before), checked(&applied(&applied(before, &other), &one)));
        assert!(same(&original, &this_way) && same(&original, &unlifted), "{}", generated.text);
    });
}
