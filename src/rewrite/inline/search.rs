//! Finding the definitions that can be inlined together, each with the least that has to be added.

use rustc_hash::FxHashMap;

use super::copying::{Additions, Chosen};
use super::hosts;
use super::uses::{Use, only_use, uses_of};
use crate::program::Program;
use crate::resolve::{GlobalId, Matrix, Module, Modules};
use crate::rewrite::Step;
use crate::rewrite::edits::Edits;
use crate::rewrite::labels::{Labels, relabel};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::symbol::Symbol;
use crate::rewrite::verify::verify;
use crate::rewrite::workspace::{Stage, Workspace};
use crate::source::Diagnostic;

/// Inlines a `def` or `codef`, or as many as it can of those of a type.
pub fn inline(
    workspace: &Workspace,
    before: &Stage,
    refusal: &Refusal,
    symbol: Symbol,
) -> Result<Stage, Vec<Diagnostic>> {
    let program = &before.program;
    let (wanted, is_type) = match symbol {
        Symbol::Global(id) if program.global(id).cases().is_some() => (vec![id], false),
        Symbol::Global(ty) if let Some(matrix) = Matrix::of(program, ty, program.modules()) => {
            (matrix.definitions, true)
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
    let (chosen, kept) = Default::default();
    let mut search = Search { workspace, before, refusal, chosen, result: before.clone(), kept };
    let candidates = search.candidates(&wanted);
    search.add(&candidates);

    let Search { mut result, mut kept, .. } = search;
    let mut holders: FxHashMap<&str, usize> = FxHashMap::default();
    wanted.iter().for_each(|&id| *holders.entry(program.name(id)).or_default() += 1);
    for (id, errors) in wanted.into_iter().filter_map(|id| Some((id, kept.remove(&id)?))) {
        let Some(error) = errors.first().filter(|_| is_type) else { return Err(errors) };
        let (name, reason) = (program.name(id).to_owned(), refusal.reason(error).to_owned());
        let path = (holders[&*name] > 1).then(|| program.module(id.module).source().path.clone());
        result.summary.push(Step::Kept { name, path, reason });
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
    /// Why the others are not inlined.
    kept: FxHashMap<GlobalId, Vec<Diagnostic>>,
}

impl Search<'_> {
    /// Those that are worth trying.
    fn candidates(&mut self, wanted: &[GlobalId]) -> Vec<(GlobalId, Use)> {
        let (program, mut candidates) = (&self.before.program, Vec::new());
        let (uses, mut hosts) = (uses_of(program, wanted), FxHashMap::default());
        for &id in wanted {
            match only_use(program, self.refusal, id, &uses[&id]) {
                Ok(only) => match only.host(program).map(|host| outermost(&mut hosts, host)) {
                    Some(host) if host == id => {
                        let reason = "it is recursive once the others are inlined";
                        self.kept.insert(id, vec![self.refusal.because(reason)]);
                    }
                    host => {
                        hosts.extend(host.map(|host| (id, host)));
                        candidates.push((id, only));
                    }
                },
                Err(error) => _ = self.kept.insert(id, vec![error]),
            }
        }
        candidates
    }

    /// Usually all can be inlined as they are. If not, halving finds the few that cannot.
    fn add(&mut self, candidates: &[(GlobalId, Use)]) {
        if candidates.is_empty() {
            return;
        }
        let Err(errors) = self.attempt(candidates, Additions::default()) else { return };
        if let [(id, _)] = candidates {
            if !Additions::IN_ORDER.into_iter().any(|it| self.attempt(candidates, it).is_ok()) {
                self.kept.insert(*id, errors);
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
        let write = |labels: &Labels| {
            let mut after =
                self.workspace.apply(self.before, hosts::edits(program, &chosen, labels));
            (renamed_parameters(program, &mut after), after)
        };
        // Which parameters are renamed is known only once the declarations have been written.
        let after = match write(&Labels::default()) {
            (labels, after) if labels.is_empty() || after.program.errors().is_empty() => after,
            (labels, _) => write(&labels).1,
        };
        verify(self.refusal, program, &after, &hosts::renaming(&chosen))?;
        (self.chosen, self.result) = (chosen, after);
        Ok(())
    }
}

/// The declaration in which one ends up, given where each that is inlined goes. It shortens the
/// way for the next time, as in union-find.
fn outermost(hosts: &mut FxHashMap<GlobalId, GlobalId>, start: GlobalId) -> GlobalId {
    let way = Vec::from_iter(std::iter::successors(Some(start), |id| hosts.get(id).copied()));
    let Some((&last, inner)) = way.split_last() else { return start };
    hosts.extend(inner.iter().map(|&id| (id, last)));
    last
}

/// A parameter that would capture a name gets a prime like any variable. This gives the labels for
/// its named arguments, and adds it to the summary.
fn renamed_parameters(before: &Program, after: &mut Stage) -> Labels {
    let (program, mut report) = (&after.program, Edits::default());
    let names = before.modules().flat_map(Module::global_ids).filter_map(|old| {
        let new = program.module(old.module).declared(before.name(old))?;
        let names = (0..before.global(old).params.len()).map(|at| program.param_name(new, at));
        let is_renamed = names.clone().enumerate().any(|(at, it)| it != before.param_name(old, at));
        is_renamed.then(|| (old, Vec::from_iter(names.map(str::to_owned))))
    });
    let names = Vec::from_iter(names);
    let labels = relabel(before, names.iter().map(|(id, names)| (*id, &names[..])), &mut report);
    after.summary.retain(|step| !matches!(step, Step::Renamed { .. }));
    after.summary.append(&mut report.summary);
    labels
}
