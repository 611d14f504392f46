//! New names for the things that would meet in one module when declarations move.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::edits::{Renames, words};
use super::objections::Subject;
use crate::compare::{HazardKind, compare, hazards, own_main};
use crate::print::fresh;
use crate::program::Program;
use crate::resolve::{GlobalId, Module, ModuleId, Modules};
use crate::rewrite::Step;
use crate::rewrite::edits::Edits;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::symbol::Symbol;
use crate::rewrite::workspace::{Stage, Workspace};
use crate::source::{Code, Diagnostic};

/// Renames what would clash after the `moves`, which bring declarations into the module of `ty`.
/// The moves themselves are not made.
pub fn rename_clashes(
    workspace: &Workspace,
    before: &Stage,
    refusal: &Refusal,
    ty: GlobalId,
    moves: &dyn Fn(&Program) -> Edits,
) -> Result<Stage, Vec<Diagnostic>> {
    let mut stage = before.clone();
    // One clash can hide another. Each round leaves fewer things that share a name, so this ends.
    loop {
        let (program, mut renames) = (&stage.program, Renames::default());
        let moved = workspace.apply(&stage, moves(program));
        let losers = Clashes::new(program, &moved, ty, refusal).losers();
        if losers.is_empty() {
            return Ok(stage);
        }
        let all_words = program.sources().flat_map(|source| words(&source.text));
        let operators =
            program.modules().flat_map(|it| it.operators.iter().map(|op| it.text(op.symbol)));
        let mut taken: FxHashSet<String> = all_words.chain(operators).map(str::to_owned).collect();
        for symbol in losers {
            let subject = Subject::new(program, refusal, symbol);
            let new = new_name(&subject, &taken);
            renames.add(program, symbol, &subject.occurrences, &new);
            taken.insert(new);
        }
        stage = renames.apply(workspace, &stage, refusal)?;
    }
}

struct Clashes<'a> {
    before: &'a Program,
    after: &'a Program,
    ty: GlobalId,
    refusal: &'a Refusal<'a>,
    /// The declarations that move, by module and index.
    moved: FxHashSet<(ModuleId, usize)>,
}

impl<'a> Clashes<'a> {
    fn new(before: &'a Program, after: &'a Stage, ty: GlobalId, refusal: &'a Refusal) -> Self {
        let moved = after.summary.iter().filter_map(|step| {
            let Step::Moved { name, from, .. } = step else { return None };
            declaration_of(before, Symbol::declared(before.at(from)?, name)?)
        });
        Self { before, after: &after.program, ty, refusal, moved: moved.collect() }
    }

    /// Of each group that would meet, all but the one with the best claim to its name.
    fn losers(&self) -> BTreeSet<Symbol> {
        let mut losers = BTreeSet::new();
        for (name, viewers) in self.contested() {
            let holders = self.before.modules().filter_map(|it| Symbol::declared(it, name));
            let mut holders: Vec<_> = holders.collect();
            holders.sort_by_cached_key(|&it| std::cmp::Reverse(self.claim(it)));
            for viewer in viewers.into_iter().map(|id| self.after.module(id)) {
                let rivals =
                    holders.iter().filter(|&&it| !losers.contains(&it) && self.sees(viewer, it));
                let rivals = Vec::from_iter(rivals.skip(1).filter(|&&it| !self.is_fixed(it)));
                losers.extend(rivals);
            }
        }
        if losers.is_empty() { self.losers_in_runs() } else { losers }
    }

    /// Likewise for those that no module sees together, and that would meet in a compiled program.
    fn losers_in_runs(&self) -> BTreeSet<Symbol> {
        let (programs, after) = ([self.before, self.after], self.after);
        if !after.modules().any(|it| own_main(after, it).is_some())
            || !after.modules().all(|it| after.is_resolved(it.id))
        {
            return BTreeSet::new();
        }
        let comparison = compare(programs, &|_, module| module.source().path.clone());
        let losers = hazards(programs, &comparison).into_iter().filter_map(|hazard| {
            let HazardKind::SharedName(pair) = hazard.kind else { return None };
            let symbols = pair.into_iter().flatten().map(Symbol::Global);
            symbols.filter(|&it| !self.is_fixed(it)).min_by_key(|&it| self.claim(it))
        });
        losers.collect()
    }

    /// The names that mean two things after the moves, with the modules in which they newly do.
    fn contested(&self) -> BTreeMap<&'a str, BTreeSet<ModuleId>> {
        let mut contested: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for module in self.after.modules() {
            let earlier =
                self.before.at(&module.source().path).map(clashing_names).unwrap_or_default();
            for name in clashing_names(module).difference(&earlier) {
                contested.entry(*name).or_default().insert(module.id);
            }
        }
        contested
    }

    fn moves(&self, symbol: Symbol) -> bool {
        declaration_of(self.before, symbol).is_some_and(|it| self.moved.contains(&it))
    }

    fn sees(&self, viewer: &Module, symbol: Symbol) -> bool {
        let home =
            if self.moves(symbol) { self.ty.module } else { symbol.declaration(self.before).0.id };
        home == viewer.id || symbol.is_exported(self.before) && viewer.imports.contains(&home)
    }

    fn is_fixed(&self, symbol: Symbol) -> bool {
        symbol == Symbol::Global(self.ty)
            || Subject::new(self.before, self.refusal, symbol).fixed().is_some()
    }

    /// A library's name comes before a client's, and one that stays before one that moves.
    fn claim(&self, symbol: Symbol) -> impl Ord + use<> {
        let importers = self.before.downstream([symbol.declaration(self.before).0.id]).len();
        (self.is_fixed(symbol), symbol.is_exported(self.before), importers, !self.moves(symbol))
    }
}

fn declaration_of(program: &Program, symbol: Symbol) -> Option<(ModuleId, usize)> {
    let (module, name) = symbol.declaration(program);
    Some((module.id, module.extent_at(name.start)?))
}

fn clashing_names(module: &Module) -> BTreeSet<&str> {
    let clashes = module.diagnostics.iter().filter(|it| {
        matches!(it.code, Code::DuplicateName | Code::AmbiguousName | Code::HiddenImport)
    });
    clashes.flat_map(|it| &it.labels).map(|label| label.source.slice(label.span)).collect()
}

/// The old name after that of its file, as in `StlcEq` and `stlc_cmp`. An operator gets longer.
fn new_name(subject: &Subject, taken: &FxHashSet<String>) -> String {
    let (home, span) = subject.symbol.declaration(subject.program);
    let old = home.text(span);
    if let Symbol::Operator(..) = subject.symbol {
        let last = old.chars().last().unwrap_or('+');
        let longer = std::iter::successors(Some(old.to_owned()), |it| Some(format!("{it}{last}")));
        return longer.into_iter().find(|it| !taken.contains(it)).unwrap_or_default();
    }
    let file = home.source().path.file_stem().unwrap_or_default().to_string_lossy();
    let file = file.trim_start_matches(|c: char| !c.is_alphabetic());
    let qualified = match old.starts_with(char::is_lowercase) {
        true => format!("{}_{old}", fresh::snake_case([file])),
        false => format!("{}{old}", fresh::pascal_case([file])),
    };
    let stem = if subject.illegal(&qualified).is_none() { &qualified } else { old };
    fresh::primed(stem, |name| !taken.contains(name))
}
