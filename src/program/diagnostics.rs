//! Everything that there is to say about a program, in a fixed order.

use super::{Program, use_line};
use crate::resolve::{Module, ModuleId, Modules};
use crate::source::{Code, Diagnostic, Dialect, Order, Span};
use crate::syntax::misread_implicit;

/// Past this many unknown names in a module, or modules with such names, looking for each
/// elsewhere is not worth its time.
const MOST_SEARCHES: usize = 100;

impl Program {
    /// By path, then by place.
    pub fn diagnostics<'p>(&'p self) -> Vec<Diagnostic> {
        let mut searches = 0;
        let of_module = |module: &'p Module| {
            let may_search = searches < MOST_SEARCHES;
            searches += usize::from(!module.unknown_names.is_empty());
            (module, self.gather(module.id, may_search))
        };
        let mut modules: Vec<_> = self.modules().map(of_module).collect();
        modules.retain(|(_, diagnostics)| !diagnostics.is_empty());
        modules.order_by_key(|(module, _)| &module.source().path);
        self.unreadable
            .iter()
            .cloned()
            .chain(modules.into_iter().flat_map(|(_, diagnostics)| diagnostics))
            .collect()
    }

    pub fn errors(&self) -> Vec<Diagnostic> {
        self.diagnostics().into_iter().filter(Diagnostic::is_error).collect()
    }

    pub fn is_well_typed(&self) -> bool {
        !self.modules().any(|module| self.has_errors(module.id))
    }

    /// Much cheaper than asking for the errors, which come with advice.
    pub fn has_errors(&self, id: ModuleId) -> bool {
        self.recorded(id).any(Diagnostic::is_error)
            || !self.unit(id).report.missing_imports.is_empty()
    }

    /// Whether the module parses and each of its names means something. It may have type errors.
    pub fn is_resolved(&self, id: ModuleId) -> bool {
        let module = self.module(id);
        let is_fatal = |it: &Diagnostic| it.is_error() && it.code != Code::Arguments;
        let parts = [&module.parsed.errors, &self.links[&id].errors, &module.diagnostics];
        !parts.into_iter().flatten().any(is_fatal)
    }

    fn recorded(&self, id: ModuleId) -> impl Iterator<Item = &Diagnostic> {
        let (module, report) = (self.module(id), &self.unit(id).report);
        let parts = [
            &module.parsed.errors,
            &self.links[&id].errors,
            &module.diagnostics,
            &report.diagnostics,
        ];
        parts.into_iter().flatten()
    }

    /// One module's, by place.
    pub fn diagnostics_of(&self, id: ModuleId) -> Vec<Diagnostic> {
        self.gather(id, true)
    }

    fn gather(&self, id: ModuleId, may_search: bool) -> Vec<Diagnostic> {
        let (module, report) = (self.module(id), &self.unit(id).report);
        let mut all: Vec<Diagnostic> = self.recorded(id).cloned().collect();
        all.extend(misread_implicit(&module.parsed));
        let line = |to: ModuleId| use_line(&module.source().path, &self.module(to).source().path);
        let homes = if may_search { self.imports_for_unknown_names(id) } else { Vec::new() };
        for (span, home) in homes {
            let about_it =
                all.iter_mut().filter(|it| it.code == Code::UnknownName && place(it) == Some(span));
            for error in about_it {
                error.help = Some(format!("add `{}`", line(home)));
            }
        }
        all.extend(report.missing_imports.iter().map(|&(global, span)| {
            let message = format!(
                "checking this needs `{}`, whose module is not imported",
                self.name(global)
            );
            Diagnostic::error(Code::MissingImport, message)
                .label(module.source(), span, "")
                .label(
                    self.module(global.module).source(),
                    self.global(global).name,
                    "declared here",
                )
                .note("imports are not transitive")
                .help(format!("add `{}`", line(global.module)))
        }));
        all.order_by_key(|diagnostic| place(diagnostic).map(|span| span.start));
        all.dedup_by(|one, other| place(one) == place(other) && one.message == other.message);
        all
    }

    /// For the unknown names of a module, the loaded module that it could import to get each.
    fn imports_for_unknown_names(&self, id: ModuleId) -> Vec<(Span, ModuleId)> {
        let unknown = &self.module(id).unknown_names;
        if unknown.is_empty() {
            return Vec::new();
        }
        let (dialect, downstream) = (self.module(id).dialect(), self.downstream([id]));
        let can_import = |module: &&Module| {
            [dialect, module.dialect()] == [Dialect::Current; 2] && !downstream.contains(&module.id)
        };
        let homes = unknown.iter().take(MOST_SEARCHES).filter_map(|(span, name)| {
            let declares = |module: &&Module| {
                module.declared(name).is_some() || module.operator(name).is_some()
            };
            let folder = self.module(id).source().path.parent()?;
            let distance = |module: &&Module| {
                pathdiff::diff_paths(&module.source().path, folder).map(|path| path.iter().count())
            };
            Some((
                *span,
                self.modules().filter(declares).filter(can_import).min_by_key(distance)?.id,
            ))
        });
        homes.collect()
    }
}

fn place(diagnostic: &Diagnostic) -> Option<Span> {
    diagnostic.labels.first().map(|label| label.span)
}
