//! Copying text in which parameters stand for arguments, and some calls for their definitions.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::{FxHashMap, FxHashSet};

use super::site::{Form, Site};
use super::uses::Use;
use crate::check::Parameters;
use crate::print::{Draft, Meaning, Precedence, parenthesized};
use crate::program::Program;
use crate::resolve::{
    Cases, GlobalId, HoleId, Level, Lookup, Module, ModuleId, Normal, TermId, TermKind,
};
use crate::rewrite::comments::Lexed;
use crate::rewrite::copier::{Copier, Replacer};
use crate::rewrite::labels::Labels;
use crate::source::{Span, deep};

/// The definitions to inline.
pub type Chosen = BTreeMap<GlobalId, (Use, Additions)>;

/// What is written out because `pol` would not infer it in the new place.
#[derive(Clone, Copy, Default)]
pub struct Additions {
    pub annotation: bool,
    pub implicits: bool,
}

impl Additions {
    pub const IN_ORDER: [Self; 3] = [
        Self { annotation: true, implicits: false },
        Self { annotation: false, implicits: true },
        Self { annotation: true, implicits: true },
    ];
}

/// What stays the same while one declaration is written.
pub struct Inliner<'a> {
    pub program: &'a Program,
    pub chosen: &'a Chosen,
    pub lexed: &'a FxHashMap<ModuleId, Lexed<'a>>,
    pub inferred: &'a FxHashSet<(ModuleId, TermId)>,
    pub labels: &'a Labels,
    /// Writes what takes the place of a call of a chosen definition.
    pub write_call: fn(&Origin<'a, '_>, &mut Draft, TermId, Site),
    /// The modules that have what the new text names.
    pub imports: RefCell<BTreeSet<ModuleId>>,
    /// How many more arguments may be copied. One that is used twice doubles with each definition
    /// that passes it on, so writing stops at zero, and verification refuses what is left.
    pub copies_left: Cell<usize>,
}

impl Inliner<'_> {
    pub fn needs(&self, globals: impl IntoIterator<Item = GlobalId>) {
        self.imports.borrow_mut().extend(globals.into_iter().map(|id| id.module));
    }

    pub fn needs_members(&self, cases: &Cases) {
        self.needs(cases.items.iter().filter_map(|case| case.member));
    }

    fn needs_head(&self, module: &Module, term: TermId) {
        match module.term(term).kind {
            TermKind::Literal { ty, .. } => self.needs([ty]),
            TermKind::Local { index, .. } => {
                self.needs_members(&module.locals[index as usize].cases)
            }
            TermKind::Call { head, name, .. } => {
                self.needs([head]);
                if Form::of(self.program, module, term) == Form::Operation
                    && let Lookup::Found((home, _)) =
                        module.lookup_operator(self.program, module.text(name))
                {
                    self.imports.borrow_mut().insert(home.id);
                }
            }
            _ => {}
        }
    }

    /// Whether a term has a match or comatch in it, or is about to.
    pub fn has_cases(&self, module: &Module, term: TermId) -> bool {
        let mut found = false;
        module.walk(term, &mut |term| match term.kind {
            TermKind::Local { .. } => found = true,
            TermKind::Call { head, .. } => found |= self.chosen.contains_key(&head),
            _ => {}
        });
        found
    }
}

/// What is replaced in the text that one copier copies.
#[derive(Clone, Copy)]
pub struct Context<'a, 'c> {
    pub inliner: &'c Inliner<'a>,
    /// For the text of a definition: where it is called, and the argument to write for each
    /// parameter that does not simply become a variable.
    pub arguments: Option<(&'c Origin<'a, 'c>, &'c [Option<TermId>])>,
    /// A term that is written at another site than its own.
    pub moved: Option<(TermId, Site)>,
}

impl<'a> Context<'a, '_> {
    fn argument(&self, level: Level) -> Option<(&Origin<'a, '_>, TermId)> {
        let (origin, arguments) = self.arguments?;
        Some((origin, (*arguments.get(level as usize)?)?))
    }

    fn site(&self, module: &Module, id: TermId) -> Site {
        match self.moved {
            Some((moved, site)) if moved == id => site,
            _ => Site::of(
                module,
                module.term(id).span,
                self.inliner.inferred.contains(&(module.id, id)),
            ),
        }
    }
}

impl<'a> Replacer<'a> for Context<'a, '_> {
    fn replace(&self, copier: &mut Copier<'a, '_>, id: TermId) -> bool {
        let (module, term) = (copier.module, copier.module.term(id));
        match term.kind {
            TermKind::Var(level) if let Some((origin, argument)) = self.argument(level) => {
                copier.omit(term.span);
                origin.substitute(copier, argument, self.site(module, id));
            }
            TermKind::Call { head, .. } if self.inliner.chosen.contains_key(&head) => {
                copier.omit(term.span);
                let origin = Origin { module, scope: &copier.scope, context: self };
                (self.inliner.write_call)(&origin, copier.draft, id, self.site(module, id));
            }
            _ => {
                self.inliner.needs_head(module, id);
                return false;
            }
        }
        true
    }
}

/// The place of a call, in whose scope its arguments are to be read wherever they are written.
pub struct Origin<'a, 'c> {
    pub module: &'a Module,
    pub scope: &'c [Option<Meaning<'a>>],
    pub context: &'c Context<'a, 'c>,
}

impl<'a> Origin<'a, '_> {
    /// What an argument is in the new text, if it is a variable there or is inferred to be one.
    pub fn variable(&self, argument: TermId) -> Option<Meaning<'a>> {
        let level = match self.module.term(argument).kind {
            TermKind::Var(level) => level,
            _ if let Some(Normal::Var(level)) = self.filling(argument) => level,
            _ => return None,
        };
        *self.scope.get(level as usize)?
    }

    /// What inference has found for an argument, unless that would be the copy of a closure.
    fn filling(&self, argument: TermId) -> Option<Normal> {
        let TermKind::Hole(index) = self.module.term(argument).kind else { return None };
        let world = self.context.inliner.program.world(self.module.id);
        let filling =
            world.filling(HoleId { module: self.module.id, index }, &Parameters::default(), false);
        filling.filter(|it| it.locals().is_empty())
    }

    /// Writes an argument for a use of its parameter. Its comments have gone above the call, unless
    /// it has cases, in which case it is written only once.
    fn substitute(&self, into: &mut Copier<'a, '_>, argument: TermId, site: Site) {
        let inliner = self.context.inliner;
        if inliner.copies_left.replace(inliner.copies_left.get().saturating_sub(1)) == 0 {
            return;
        }
        let drops_comments = into.drops_comments || !inliner.has_cases(self.module, argument);
        let spells_out = into.spells_out;
        let set_up =
            |it: &mut Copier| (it.drops_comments, it.spells_out) = (drops_comments, spells_out);
        match self.filling(argument) {
            Some(Normal::Var(level))
                if let Some((outer, argument)) = self.context.argument(level) =>
            {
                deep(|| outer.substitute(into, argument, site));
            }
            Some(filling) => self.with_copier(into.draft, None, |copier| {
                let place = if site.allows == Form::Chain {
                    Precedence::Chain
                } else {
                    Precedence::Operand
                };
                copier.spells_out = spells_out;
                copier.print(&filling, place);
            }),
            None if self.module.term(argument).span.is_empty() => into.draft.text("_"),
            None => self.write(into.draft, argument, site, set_up),
        }
    }

    /// Writes a term at another site.
    pub fn write(
        &self,
        draft: &mut Draft,
        id: TermId,
        site: Site,
        set_up: impl FnOnce(&mut Copier),
    ) {
        let form = Form::of(self.context.inliner.program, self.module, id);
        parenthesized(draft, form > site.allows, |draft| {
            self.copy(draft, id, self.module.term(id).span, Some(site), set_up);
        });
    }

    /// Copies some `text`, which is a term with any parentheses and comments around it.
    pub fn copy(
        &self,
        draft: &mut Draft,
        id: TermId,
        text: Span,
        site: Option<Site>,
        set_up: impl FnOnce(&mut Copier),
    ) {
        self.with_copier(draft, site.map(|site| (id, site)), |copier| {
            set_up(copier);
            copier.cursor = text.start;
            copier.term(id, Precedence::Anywhere);
            copier.copy_to(text.end);
        });
    }

    fn with_copier(
        &self,
        draft: &mut Draft,
        moved: Option<(TermId, Site)>,
        write: impl FnOnce(&mut Copier<'a, '_>),
    ) {
        Context { moved, ..*self.context }.with_copier(
            self.module,
            self.scope.to_vec(),
            draft,
            write,
        );
    }
}

impl<'a> Context<'a, '_> {
    pub fn with_copier(
        &self,
        module: &'a Module,
        scope: Vec<Option<Meaning<'a>>>,
        draft: &mut Draft,
        write: impl FnOnce(&mut Copier<'a, '_>),
    ) {
        let plain = Copier::new(self.inliner.program, module, draft);
        let relabelled = self.inliner.labels.get(&module.id).map_or(&[][..], Vec::as_slice);
        let mut copier = Copier { scope, relabelled, replacer: Some(self), ..plain };
        write(&mut copier);
        self.inliner.needs(copier.mentions);
    }
}
