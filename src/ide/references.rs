//! The places that name one thing.

use super::analysis::{Analysis, Location};
use super::cursor::{touches, unfinished_calls};
use crate::program::Program;
use crate::resolve::{Module, ModuleId, Modules};
use crate::rewrite::{OccurrenceKind, Symbol};
use crate::source::{Order, Span};

#[derive(Clone, Debug)]
pub struct Reference {
    pub location: Location,
    pub is_declaration: bool,
}

/// In this file only, in order.
pub fn occurrences(analysis: Analysis, module: &Module, offset: u32) -> Vec<Reference> {
    analysis.mended(module, |Analysis { program, .. }, module| {
        let symbol = symbol_at(program, module, offset);
        symbol.map(|(_, it)| find(program, it, &|id| id == module.id)).unwrap_or_default()
    })
}

/// In the whole project, by path and then in order.
pub fn references(analysis: Analysis, module: &Module, offset: u32) -> Vec<Reference> {
    let exported = analysis.mended(module, |Analysis { program, .. }, module| {
        let (_, symbol) = symbol_at(program, module, offset)?;
        let (home, name) = symbol.declaration(program);
        symbol.is_exported(program).then_some((home.id, name))
    });
    let Some((home, name)) = exported else { return occurrences(analysis, module, offset) };
    let whole = &with_importers(analysis, module, home);
    // Mending a module numbers its globals anew, so the symbol is found again by its place.
    let find_in = |program: &Program, is_wanted: &dyn Fn(ModuleId) -> bool| {
        let symbol = Symbol::at(program, program.module(home), name.start);
        symbol.map(|(_, it)| find(program, it, is_wanted)).unwrap_or_default()
    };
    let is_broken = |id: ModuleId| !whole.module(id).parsed.broken.is_empty();
    let mut found = find_in(whole, &|id| !is_broken(id));
    let viewers = whole.modules().filter(|it| it.id == home || it.imports.contains(&home));
    for broken in viewers.map(|it| it.id).filter(|&id| is_broken(id)) {
        found.extend(find_in(&whole.mended(broken), &|id| id == broken));
    }
    found.order_by(|one, other| one.location.source.path.cmp(&other.location.source.path));
    found
}

/// The program of a module, and of the files in the project of `asker` that import it.
fn with_importers(analysis: Analysis, asker: &Module, home: ModuleId) -> Program {
    let home = &analysis.program.module(home).source().path;
    let mut candidates = (analysis.project)(&asker.source().path).files;
    candidates.extend(analysis.program.sources().map(|source| source.path.clone()));
    analysis.program.reload_some(analysis.files, &candidates, |outlines, _| {
        let importers = outlines.iter().filter(|it| it.imports().any(|it| it == home));
        importers.map(|it| &it.source.path).chain([home]).cloned().collect()
    })
}

/// Like [`Symbol::at`], but also for the name of a call that lacks arguments so far.
pub fn symbol_at(program: &Program, module: &Module, offset: u32) -> Option<(Span, Symbol)> {
    Symbol::at(program, module, offset).or_else(|| {
        let (name, id) = unfinished_calls(program, module).find(|(it, _)| touches(*it, offset))?;
        Some((name, Symbol::Global(id)))
    })
}

fn find(program: &Program, symbol: Symbol, is_wanted: &dyn Fn(ModuleId) -> bool) -> Vec<Reference> {
    let resolved = symbol.occurrences(program).into_iter().filter(|it| is_wanted(it.module));
    let mut places: Vec<_> =
        resolved.map(|it| (it.module, it.span, it.kind == OccurrenceKind::Declaration)).collect();
    for module in program.modules().filter(|it| is_wanted(it.id)) {
        let calls =
            unfinished_calls(program, module).filter(|&(_, id)| Symbol::Global(id) == symbol);
        places.extend(calls.map(|(name, _)| (module.id, name, false)));
    }
    places.order();
    let reference = |(id, span, is_declaration): (ModuleId, Span, bool)| {
        let source = program.module(id).source().clone();
        Reference { location: Location { source, span }, is_declaration }
    };
    places.into_iter().map(reference).collect()
}
