//! The base of the way back: the text that the first flip gave, worked out again.

use std::sync::Arc;

use super::decide::Decisions;
use super::model::Template;
use super::three::Three;
use crate::program::Program;
use crate::rewrite::{Loaded, Request, Scope, guess_flip, plan_loaded};
use crate::source::{Files, Memory, Source};

pub struct Base<'a> {
    pub files: Memory<'a>,
    /// Whether the present version has just this text.
    pub is_unedited: bool,
}

impl<'a> Base<'a> {
    /// `files` and `scope` are those of the `original`. `None` if the type cannot be flipped there.
    pub fn new(
        (files, scope): (&'a dyn Files, &Scope),
        original: &Loaded,
        ty: &str,
        now: &Program,
        is_guessing: bool,
    ) -> Option<Self> {
        let changed = if is_guessing {
            guess_flip(files, original, ty, now)?
        } else {
            let flip = plan_loaded(files, scope, &Request::transposition(ty), original.clone());
            flip.ok()?.changes.into_iter().map(|it| it.before.with_text(it.after)).collect()
        };
        let original = &original.program;
        let files = Memory::over(files).with(original.sources().cloned()).with(changed);
        let is_unedited = |it: &&Arc<Source>| {
            original.at(&it.path).is_some()
                && files.read(&it.path).is_ok_and(|then| then.text == it.text)
        };
        let unedited = Vec::from_iter(now.sources().filter(is_unedited).cloned());
        let is_unedited = [original, now].iter().all(|it| it.sources().count() == unedited.len());
        // A file that has not been edited is then parsed and lexed once for both versions.
        Some(Self { files: files.with(unedited), is_unedited })
    }
}

/// To pass its verification, a flip may rename globals and write out inferred arguments. Against a
/// flip that was only guessed, those would count as the user's edits.
pub fn casts_doubt_on_guess(decisions: &Decisions) -> bool {
    let is_renamed = |id| match decisions.catalog.names(id) {
        Three([Some(base), _, Some(theirs)]) => base != theirs,
        _ => false,
    };
    let is_spelled_out = |(_, templates): &(_, Three<Option<Template>>)| match templates {
        Three([Some(base), _, Some(theirs)]) => theirs.inferred < base.inferred,
        _ => false,
    };
    let mut read =
        decisions.catalog.entity_ids().filter(|&id| !decisions.pieces.selection.is_settled(id));
    read.any(is_renamed) || decisions.pieces.all.iter().any(is_spelled_out)
}
