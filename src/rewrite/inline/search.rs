//! Finding the definitions that can be inlined together, each with the least that has to be added.

use rustc_hash::FxHashMap;

use super::copying::{Additions, Chosen};
use super::hosts;
use super::uses::{Use, only_use, uses_of};
use crate::compare::Renaming;
use crate::resolve::{GlobalId, Matrix, Modules};
use crate::rewrite::Step;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::symbol::Symbol;
use crate::rewrite::verify::verify_renamed;
use crate::rewrite::workspace::{Stage, Workspace};
use crate::source::Diagnostic;

const UNVERIFIED: &str = "the result does not pass verification; inline it by name to see why";

/// Inlines a `def` or `codef`, or as many as it can of those of a type.
pub fn inline(
    workspace: &Workspace,
    before: &Stage,
    refusal: &Refusal,
    symbol: Symbol,
) -> Result<Stage, Vec<Diagnostic>> {
    let program = &before.program;
    let id = match symbol {
        Symbol::Global(id)
            if program.global(id).cases().is_some() || program.polarity(id).is_some() =>
        {
            id
        }
        _ => {
            let ((home, name), noun) = (symbol.declaration(program), symbol.noun(program));
            let error = refusal.because("it is no `def`, `codef` or type");
            return Err(vec![error.label(
                home.source(),
                name,
                format!("the {noun} is declared here"),
            )]);
        }
    };
    let matrix = Matrix::of(program, id, program.modules());
    let wanted = matrix.as_ref().map_or(std::slice::from_ref(&id), |it| &it.definitions);
    let uses = uses_of(program, wanted);
    let (chosen, kept) = Default::default();
    let mut search = Search { workspace, before, refusal, chosen, result: before.clone(), kept };
    let mut candidates = Vec::new();
    for &id in wanted {
        match only_use(program, id, &uses[&id]) {
            Ok(only) => candidates.push((id, only)),
            Err(error) => {
                let message = refusal.because(&error.message).message;
                search
                    .kept
                    .insert(id, (error.message.clone(), vec![Diagnostic { message, ..error }]));
            }
        }
    }
    search.add(&candidates);

    let Search { mut result, mut kept, .. } = search;
    if matrix.is_none() {
        return kept.remove(&id).map_or(Ok(result), |(_, errors)| Err(errors));
    }
    for (&id, (reason, _)) in wanted.iter().filter_map(|id| Some((id, kept.get(id)?))) {
        let (name, reason) = (program.name(id).to_owned(), reason.clone());
        result.summary.push(Step::Kept { name, reason });
    }
    Ok(result)
}

struct Search<'a> {
    workspace: &'a Workspace<'a>,
    before: &'a Stage,
    refusal: &'a Refusal<'a>,
    chosen: Chosen,
    /// What inlining the chosen ones has given.
    result: Stage,
    /// Why the others are not inlined: in a few words, and as a refusal.
    kept: FxHashMap<GlobalId, (String, Vec<Diagnostic>)>,
}

impl Search<'_> {
    /// Usually all can be inlined as they are. If not, halving finds the few that cannot.
    fn add(&mut self, candidates: &[(GlobalId, Use)]) {
        if candidates.is_empty() {
            return;
        }
        let Err(errors) = self.attempt(candidates, Additions::default()) else { return };
        if let [(id, _)] = candidates {
            if !Additions::IN_ORDER.into_iter().any(|it| self.attempt(candidates, it).is_ok()) {
                self.kept.insert(*id, (UNVERIFIED.to_owned(), errors));
            }
            return;
        }
        let (first, second) = candidates.split_at(candidates.len() / 2);
        self.add(first);
        self.add(second);
    }

    fn attempt(
        &mut self,
        more: &[(GlobalId, Use)],
        additions: Additions,
    ) -> Result<(), Vec<Diagnostic>> {
        let mut chosen = self.chosen.clone();
        chosen.extend(more.iter().map(|&(id, only)| (id, (only, additions))));
        let program = &self.before.program;
        let after = self.workspace.apply(self.before, hosts::edits(program, &chosen));
        let renaming =
            Renaming { inlined: chosen.keys().copied().collect(), ..Renaming::default() };
        verify_renamed(self.refusal, program, &after, &renaming)?;
        (self.chosen, self.result) = (chosen, after);
        Ok(())
    }
}
