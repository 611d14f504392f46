//! The tests that a merge must pass.

use rustc_hash::{FxHashMap, FxHashSet};

use super::combine::Pass;
use super::decide::Decisions;
use super::model::{Change, EntityId, Labelled, Piece, differences};
use super::three::{Three, Version};
use crate::compare::Gist;
use crate::program::Program;
use crate::source::{Code, Diagnostic, parallel};

/// Against each side, the result differs only where the other side differs from the base. It also
/// has each comment as often as the side has it that changed that number.
pub fn verify(decisions: &Decisions, pass: &Pass, result: &Program) -> Result<(), Diagnostic> {
    let catalog = &decisions.catalog;
    let Three([base, ours, theirs]) = &Three::of(|version| Labelled::of(catalog, version));
    let entities =
        catalog.entity_ids().filter(|&id| decisions.exists(id, pass.favoured)).filter_map(|id| {
            let path =
                catalog.paths(pass.homes.of(decisions.declarer(id))?).merged(Version::Ours)?;
            Some((result.at(path)?.declared(decisions.name(id, pass.favoured))?, id))
        });
    let merged = &Labelled { program: result, version: None, entities: entities.collect() };
    let pairs = [[base, ours], [base, theirs], [theirs, merged], [ours, merged]];
    let found: Vec<FxHashSet<Change>> =
        parallel::map(&pairs, |&pair| differences(catalog, &decisions.pieces, pair));
    let is_any_reordered =
        catalog.entity_ids().any(|id| decisions.is_reordered(id, Version::Base, pass.favoured));
    for (made, own, seen) in [(&found[0], &found[1], &found[2]), (&found[1], &found[0], &found[3])]
    {
        // A new signature gives the other side's new code other parameters and implicit arguments.
        let has_signature =
            is_any_reordered || made.iter().any(|it| matches!(it, Change::Piece(Piece::Head(_))));
        let is_new = |id: &EntityId| {
            [made, own].iter().any(|it| it.contains(&Change::Piece(Piece::Head(*id))))
        };
        let follows = |change: &Change| {
            own.contains(change)
                || matches!(change, Change::Piece(it) if it.parties().iter().any(is_new))
        };
        if seen.iter().any(|change| !(made.contains(change) || has_signature && follows(change))) {
            return Err(unverified(
                "it would differ from one side by more than the other has changed",
            ));
        }
    }
    verify_comments(catalog.programs, &[result], |[base, ours, theirs, merged]| {
        // Both sides may have added or removed the same one.
        let both = ours + theirs - base;
        let shared = if ours.min(theirs) > base {
            ours.max(theirs)
        } else if ours.max(theirs) < base {
            ours.min(theirs)
        } else {
            both
        };
        (both.min(shared)..=both.max(shared)).contains(&merged)
    })
}

/// A result with conflicts or errors cannot be compared, but it too has every new comment.
pub fn verify_unfinished(
    versions: Three<&Program>,
    results: [&Program; 2],
) -> Result<(), Diagnostic> {
    verify_comments(versions, &results, |[base, ours, theirs, merged]| {
        base > 0 || ours + theirs == 0 || merged > 0
    })
}

fn unverified(cause: &str) -> Diagnostic {
    Diagnostic::error(Code::Refused, format!("cannot merge: {cause}"))
}

/// `fits` is told how often a comment is in each version, and in the results together.
fn verify_comments(
    versions: Three<&Program>,
    results: &[&Program],
    fits: fn([isize; 4]) -> bool,
) -> Result<(), Diagnostic> {
    let mut counts: FxHashMap<Gist, ([isize; 4], &str)> = FxHashMap::default();
    for (at, program) in versions.0.into_iter().chain(results.iter().copied()).enumerate() {
        for (module, token) in program
            .modules()
            .flat_map(|module| module.parsed.tokens().comments().map(move |it| (module, it)))
        {
            counts.entry(Gist::of(module, token)).or_insert(([0; 4], module.text(token.span))).0
                [at.min(3)] += 1;
        }
    }
    let wrong = counts
        .into_iter()
        .filter(|(gist, (counts, _))| !matches!(gist, Gist::Attribute(_)) && !fits(*counts));
    match wrong.map(|(_, (_, text))| text.trim_end()).min() {
        Some(text) => Err(unverified(&format!("it would lose or repeat the comment `{text}`"))),
        None => Ok(()),
    }
}
