//! New names for those that the current dialect forbids or would read differently.
//!
//! A new name occurs nowhere in the file, so it can neither capture nor be captured.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compare::compiles_to;
use crate::migrate::outcome::Renaming;
use crate::migrate::spelling::{
    HIDES_DECLARATION, MAIN_IS_TAKEN, new_name, objection, objection_beside_main,
};
use crate::resolve::{Extent, Module, Role, TermKind, Variables};
use crate::source::{Order, Span};
use crate::syntax::TokenKind;

#[derive(Default)]
pub struct Names<'m> {
    pub renamings: Vec<Renaming>,
    /// Names that change wherever they stand, with their positions in `renamings`.
    everywhere: FxHashMap<&'m str, usize>,
    /// Variables that change while a global keeps their old name.
    variables: FxHashMap<Span, usize>,
    taken: FxHashSet<String>,
}

impl<'m> Names<'m> {
    pub fn choose(module: &'m Module) -> Self {
        let taken = module.parsed.tokens().names().map(str::to_owned).collect();
        let mut names = Self { taken, ..Self::default() };

        let mut labels = module.locals.iter().filter_map(|local| local.label);
        let main_is_needed = module.main.is_some()
            && (module.declared("main").is_some() || labels.any(|it| module.text(it) == "main"));
        // A member takes a name from `main`, but only a function hides one of JavaScript's.
        let is_in_the_way = |name: &str| {
            module.main.is_some()
                && module.declared(name).is_some_and(|id| {
                    compiles_to(name, "main")
                        || matches!(module.globals[id.index as usize].role, Role::Definition { .. })
                })
        };
        for token in module.parsed.tokens().code().filter(|token| token.kind == TokenKind::Name) {
            let name = module.text(token.span);
            let reason = match name {
                _ if names.everywhere.contains_key(name) => continue,
                "main" if main_is_needed => MAIN_IS_TAKEN,
                _ if let Some(reason) = objection_beside_main(name)
                    && is_in_the_way(name) =>
                {
                    reason
                }
                _ if let Some(reason) = objection(name) => reason,
                _ => continue,
            };
            let renaming = names.add(name, reason);
            names.everywhere.insert(name, renaming);
        }
        module.extents.iter().for_each(|extent| names.unhide_globals(module, extent));
        names
    }

    /// The new spelling of the name at `span`.
    pub fn at(&self, module: &'m Module, span: Span) -> &str {
        let old = module.text(span);
        let renaming = self.variables.get(&span).or_else(|| self.everywhere.get(old));
        renaming.map_or(old, |&at| &self.renamings[at].new)
    }

    fn add(&mut self, old: &str, reason: &'static str) -> usize {
        let new = new_name(old, |name| self.taken.insert(name.to_owned()));
        self.renamings.push(Renaming { old: old.to_owned(), new, reason });
        self.renamings.len() - 1
    }

    /// In the paper's dialect, no variable hides the type that a signature yields or receives, nor
    /// the names behind a numeral or an arrow.
    fn unhide_globals(&mut self, module: &'m Module, extent: &Extent) {
        let (terms, globals) = (module.terms_of(extent), module.globals_of(extent));
        let sugared = terms.iter().filter_map(|term| match term.kind {
            TermKind::Call { head, name, .. } if !term.span.is_empty() => {
                (name.is_empty() || module.text(name) == "->").then_some(head)
            }
            _ => None,
        });
        let written = |id| !module.term(id).span.is_empty();
        let subjects = globals.iter().filter(|global| global.subject().is_some_and(written));
        let heads = sugared.chain(subjects.filter_map(|global| module.type_of(global)));
        let needed: FxHashSet<&str> =
            heads.map(|head| module.text(module.globals[head.index as usize].name)).collect();

        let Variables { binders: mut spans, uses } = Variables::of(module, extent);
        // A variable may be followed by `()`.
        spans.extend(uses.into_iter().map(|(id, binder)| {
            let start = module.term(id).span.start;
            Span::new(start, start + (binder.end - binder.start))
        }));
        spans.retain(|&span| needed.contains(module.text(span)));
        spans.order();
        let mut chosen = FxHashMap::default();
        for span in spans {
            let old = module.text(span);
            let renaming = *(chosen.entry(old)).or_insert_with(|| self.add(old, HIDES_DECLARATION));
            self.variables.insert(span, renaming);
        }
    }
}
