//! The laws of rewriting, on generated programs. `POLAR_SEEDS` asks for more of them.

use std::path::Path;

use rayon::prelude::*;

use super::{applied, lifting, planned, sources, text, transposition};
use crate::compare::compare;
use crate::format::format;
use crate::program::Program;
use crate::resolve::Variables;
use crate::rewrite::{Request, Step, Target};
use crate::source::{Memory, Settings, Source, Span};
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
fn inlining_keeps_values_and_comments_and_leaves_a_formatted_file_formatted() {
    for_each_program(|generated, before| {
        let (expected, count) = (values(generated, before), comments(generated, before).len());
        for ty in &generated.types {
            let request = Request::Inline { target: Target::Name(ty.clone()) };
            let lifted = formatted(&applied(before, &lifting(ty)));
            let summary = planned(&lifted, &request).unwrap().summary;
            let failure = summary.iter().find(|step| {
                matches!(step, Step::Kept { name, reason, .. } if !generated.text.contains(name) && !reason.contains(" uses"))
            });
            assert!(failure.is_none(), "{failure:?}\n{}", text(&lifted));
            let after = applied(&lifted, &request);
            let (program, main) = (checked(&after), Path::new(generated.main));
            for (probe, expected) in generated.probes.iter().zip(&expected) {
                let is_gone = |step: &Step| matches!(step, Step::Inlined { name, .. } if probe.contains(name));
                if !summary.iter().any(is_gone) {
                    let found = program.evaluate(main, Some(probe)).unwrap();
                    assert_eq!(found, *expected, "{ty}\n{}", text(&lifted));
                }
            }
            assert_eq!(comments(generated, &after).len(), count);
            assert_eq!(text(&after), text(&formatted(&after)));
        }
    });
}

/// A name that some variable has is the one that is most likely to be captured.
#[test]
fn renaming_to_the_name_of_a_variable_keeps_values_unless_that_is_taken() {
    for_each_program(|generated, before| {
        let expected = values(generated, before);
        let (program, mut places, mut names) = (checked(before), Vec::new(), Vec::new());
        for module in program.modules() {
            let variables = module.extents.iter().flat_map(|it| Variables::of(module, it).binders);
            let variables = Vec::from_iter(variables.filter(|&it| module.binder_name(it) != "_"));
            names.extend(variables.iter().map(|&it| module.text(it)));
            let probed = |name: &Span| {
                generated.probes.iter().chain(&expected).any(|it| it.contains(module.text(*name)))
            };
            let globals = module.globals.iter().map(|it| it.name).filter(|it| !probed(it));
            places.extend(globals.chain(variables).map(|span| (module.source(), span)));
        }
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..8 {
            let (source, span) = rng.choice(&places).unwrap();
            let target = Target::Place(source.path.clone(), source.position(span.start));
            let request = Request::Rename { target, to: rng.choice(&names).unwrap().to_string() };
            match planned(before, &request) {
                Ok(_) => assert_eq!(values(generated, &applied(before, &request)), expected),
                Err(errors) => {
                    let (message, due) = (
                        super::brief(&errors[0]),
                        ["is taken", "legal name", "its name", "`main`", "` would hide"],
                    );
                    assert!(
                        due.iter().any(|it| message.contains(it)),
                        "{request:?}: {message}\n{}",
                        generated.text
                    );
                }
            }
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
