//! The laws of the way back and of merging, on generated projects.

use std::cell::Cell;

use fastrand::Rng;

use super::edits::{Edit, with_definition, without_definition};
use super::{Reading, back, back_reading, merged, rewritten};
use crate::compare::{Renaming, compare, unmatched_comment};
use crate::rewrite::Request;
use crate::testing::load;
use crate::testing::programs::generate;

/// Calls `law` with projects, a type of each and its flip. At least a third must be of use to it.
fn for_flips(law: impl Fn(&mut Rng, &str, &str, &str) -> Option<()>) {
    let count: u64 = std::env::var("POLAR_SEEDS").map_or(60, |it| it.parse().unwrap());
    let tried = (0..count).filter_map(|seed| {
        println!("seed {seed}");
        let (generated, mut rng) = (generate(seed), Rng::with_seed(seed));
        let (original, ty) =
            (super::text(&crate::testing::files(&generated.text)), rng.choice(&generated.types)?);
        law(&mut rng, &original, ty, &rewritten(&original, &Request::transposition(ty))?)
    });
    let tried = tried.count() as u64;
    assert!(3 * tried >= count, "only {tried} of {count} projects could be tried");
}

/// The tokens and comments of each file, without the separators that the formatter adds or moves.
fn words(text: &str) -> Vec<String> {
    let program = load(text);
    let tokens = program
        .modules()
        .flat_map(|it| it.parsed.tokens().all.iter().map(|token| it.text(token.span)));
    tokens.filter(|word| !matches!(*word, "," | ";")).map(str::to_owned).collect()
}

#[track_caller]
fn followed(original: &str, edited: &str, ty: &str) -> String {
    let (result, summary) = back(original, edited, ty);
    assert!(
        summary.contains("written as in HEAD"),
        "{summary}\n{original}\nafter the flip and edit\n{edited}"
    );
    result
}

#[track_caller]
fn assert_same_program(one: &str, other: &str) {
    let programs = [&load(one), &load(other)];
    assert!(programs.iter().all(|it| it.errors().is_empty()), "{one}\nor\n{other}");
    let differences = compare(programs, &|_, module| module.source().path.clone()).differences;
    assert_eq!(
        (differences, unmatched_comment(programs, &Renaming::default())),
        (Vec::new(), None),
        "{one}\nand\n{other}"
    );
}

#[test]
fn two_flips_give_the_original_bytes() {
    for_flips(|_, original, ty, flip| {
        assert_eq!(followed(original, flip, ty), original);
        // Any edit at all takes the long way, through the merge.
        let last = |text: &str| {
            format!("{text}\n{} The end.\n", if text.contains("--") { "--" } else { "//" })
        };
        let is_current =
            load(original).modules().all(|it| last(original).contains(it.dialect().comment_mark()));
        (is_current && flip.ends_with('\n')).then(|| {
            let result = followed(original, &last(flip), ty);
            assert_eq!(
                result.split_once("The end.").unwrap().0.trim_end_matches([' ', '/', '-', '\n']),
                original.trim_end()
            );
        })
    });
}

#[test]
fn an_edit_between_two_flips_is_that_edit_of_the_original() {
    for_flips(|rng, original, ty, flip| {
        let edit = Edit::random(rng, original, ty)?;
        let (expected, result) =
            (edit.apply(original)?, followed(original, &edit.apply(flip)?, ty));
        assert!(
            words(&result) == words(&expected),
            "{edit:?} gives\n{result}\nand not\n{expected}"
        );
        Some(())
    });
}

#[test]
fn a_member_that_is_added_between_two_flips_can_be_removed_so() {
    for_flips(|_, original, ty, flip| {
        let (edited, name) = with_definition(flip, ty)?;
        // In some places `pol` fails on a hole, and then the history rightly gives way.
        if back(original, &edited, ty).1.contains("`pol` might fail") {
            return None;
        }
        let grown = followed(original, &edited, ty);
        let flip = rewritten(&grown, &Request::transposition(ty))?;
        let shrunk = followed(&grown, &without_definition(&flip, name)?, ty);
        assert_same_program(&shrunk, original);
        // A lambda has had to become a comatch.
        if !original.contains('\\') {
            assert!(words(&shrunk) == words(original), "{shrunk}\nis not\n{original}");
        }
        Some(())
    });
}

#[test]
fn a_merge_with_an_unchanged_side_gives_the_other() {
    for_flips(|_, base, _, flip| {
        for (ours, theirs) in [(base, flip), (flip, base), (flip, flip)] {
            assert_eq!(merged(base, ours, theirs), (flip.to_owned(), String::new()));
        }
        Some(())
    });
}

#[test]
fn two_edits_with_a_flip_between_them_merge_either_way_round() {
    for_flips(|rng, base, ty, _| {
        let (one, other) = (Edit::random(rng, base, ty)?, Edit::random(rng, base, ty)?);
        let flip = |text: &str| rewritten(text, &Request::transposition(ty));
        let ours = flip(&one.apply(base).filter(|_| one != other)?)?;
        let (theirs, in_turn) = (other.apply(base)?, other.apply(&ours)?);
        for (result, notes) in [merged(base, &ours, &theirs), merged(base, &theirs, &ours)] {
            assert_eq!(notes, "", "{one:?} and {other:?} of\n{base}\ngive\n{result}");
            assert_same_program(&result, &in_turn);
            let parentheses = |text: &str| words(text).iter().filter(|word| *word == "(").count();
            assert_eq!(
                parentheses(&result),
                parentheses(&in_turn),
                "{other:?} gives\n{result}\nand not\n{in_turn}"
            );
        }
        Some(())
    });
}

#[test]
fn reading_only_the_edits_is_enough_for_most() {
    let (tried, enough) = (Cell::new(0), Cell::new(0));
    for_flips(|rng, original, ty, flip| {
        let mut edited = flip.to_owned();
        for _ in 0..rng.u8(1..4) {
            edited = Edit::random(rng, &edited, ty)?.apply(&edited)?;
        }
        if rng.bool() {
            edited = with_definition(&edited, ty)?.0;
        }
        let result = back(original, &edited, ty);
        let quick = back_reading(original, &edited, ty, [Reading::Edited; 2]);
        tried.update(|it| it + 1);
        enough.update(|it| it + usize::from(quick == result));
        Some(())
    });
    assert!(10 * enough.get() >= 9 * tried.get(), "{enough:?} of {tried:?}");
}
