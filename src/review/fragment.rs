//! A piece of code as tokens without comments, whose variables can be given other names.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::diff::kept;
use crate::resolve::{GlobalId, Level, Module, TermId, TermKind, Visit};
use crate::source::Span;
use crate::syntax::TokenKind;

/// A name for each variable of a fragment.
pub type Names<'a> = Vec<&'a str>;

pub struct Fragment<'a> {
    module: &'a Module,
    span: Span,
    /// As written, with those that are bound around the fragment first.
    pub names: Names<'a>,
    pub used: Vec<bool>,
    /// The variable that is bound or used at an offset.
    binders: FxHashMap<u32, usize>,
    uses: FxHashMap<u32, usize>,
    events: Vec<Event>,
    /// The names in calls and patterns, with the globals that they stand for.
    globals: Vec<(Span, GlobalId)>,
    /// The new name of the global at an offset.
    renamed: FxHashMap<u32, &'a str>,
}

/// What decides the meaning of names, in the order of a walk.
enum Event {
    Enter(usize),
    Leave(usize),
    Use(usize),
    /// A global, or a variable whose binder is not known.
    Other(Span),
}

impl<'a> Fragment<'a> {
    /// Text whose names stay as they are.
    pub fn plain(module: &'a Module, span: Span) -> Self {
        let (binders, uses, renamed) = Default::default();
        let (names, used, events, globals) = Default::default();
        Self { module, span, names, used, binders, uses, events, globals, renamed }
    }

    /// A term, if there is one, under `outer` binders of which the first has the level `first`.
    pub fn of(module: &'a Module, term: Option<TermId>, first: Level, outer: &[Span]) -> Self {
        let span = term.map(|term| module.term(term).span).unwrap_or_default();
        let (mut fragment, mut scope) = (Self::plain(module, span), Vec::new());
        module.walk_under(outer, term, &mut |visit| match visit {
            Visit::Enter(binder) => scope.push(fragment.enter(binder)),
            Visit::Leave => fragment.events.extend(scope.pop().map(Event::Leave)),
            Visit::Term(id) => fragment
                .note_name(id, |level| scope.get(level.checked_sub(first)? as usize).copied()),
        });
        fragment
    }

    fn enter(&mut self, binder: Span) -> usize {
        let variable = self.names.len();
        self.names.push(self.module.binder_name(binder));
        self.used.push(false);
        self.binders.extend((!binder.is_empty()).then_some((binder.start, variable)));
        self.events.push(Event::Enter(variable));
        variable
    }

    /// Records the globals that a term names itself, and its head if a binder could hide that.
    fn note_name(&mut self, id: TermId, variable_at: impl Fn(Level) -> Option<usize>) {
        let term = self.module.term(id);
        match term.kind {
            TermKind::Call { head, name, .. } => self.globals.push((name, head)),
            TermKind::Local { index, .. } => {
                let cases = self.module.locals[index as usize].cases.items.iter();
                self.globals.extend(cases.filter_map(|case| Some((case.name, case.member?))));
            }
            _ => {}
        }
        let event = match term.kind {
            TermKind::Var(level) if let Some(variable) = variable_at(level) => {
                self.used[variable] = true;
                self.uses.insert(term.span.start, variable);
                Event::Use(variable)
            }
            TermKind::Var(_) => Event::Other(term.span),
            TermKind::Call { name, receiver: None, .. } => Event::Other(name),
            _ => return,
        };
        self.events.push(event);
    }

    /// Writes globals with their new names, unless a variable has one of those. `names_of` gives
    /// the old and the new name, of which sugar shows neither.
    pub fn follow(&mut self, names_of: impl Fn(GlobalId) -> Option<[&'a str; 2]>) {
        for &(span, id) in &self.globals {
            if let Some([old, new]) = names_of(id)
                && self.module.text(span) == old
                && !self.names.contains(&new)
            {
                self.renamed.insert(span.start, new);
            }
        }
    }

    fn spelling(&self, token: Span) -> &'a str {
        self.renamed.get(&token.start).copied().unwrap_or(self.module.text(token))
    }

    /// Whether every name would still mean what it does.
    pub fn allows(&self, names: &[&str]) -> bool {
        let mut bound: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        self.events.iter().all(|event| {
            match *event {
                Event::Enter(variable) => bound.entry(names[variable]).or_default().push(variable),
                Event::Leave(variable) => _ = bound.entry(names[variable]).or_default().pop(),
                Event::Use(variable) => {
                    let name = names[variable];
                    return name != "_" && bound[name].last() == Some(&variable);
                }
                Event::Other(name) => {
                    return bound.get(self.spelling(name)).is_none_or(Vec::is_empty);
                }
            }
            true
        })
    }

    fn tokens(&self) -> impl Iterator<Item = (TokenKind, Span)> {
        self.module.parsed.tokens().within(self.span).code().map(|it| (it.kind, it.span))
    }

    fn variable_at(&self, offset: u32) -> Option<usize> {
        self.uses.get(&offset).or_else(|| self.binders.get(&offset)).copied()
    }

    /// On one line, with these names, or as written if there are none.
    pub fn spell(&self, names: &[&str]) -> String {
        let (mut text, mut end) = (String::new(), self.span.start);
        for (kind, span) in self.tokens() {
            let written = self.spelling(span);
            let token = match self.variable_at(span.start).and_then(|it| names.get(it)) {
                Some(name) => Cow::Borrowed(*name),
                None if kind == TokenKind::Literal => {
                    written.replace('\n', "\\n").replace('\r', "\\r").into()
                }
                None => written.into(),
            };
            text += if span.start > end && !text.is_empty() { " " } else { "" };
            text += &token;
            end = span.end;
        }
        text
    }

    /// The variables, as `[old, new]`, that are bound at corresponding places inside two fragments.
    pub fn corresponding([old, new]: [&Self; 2]) -> Vec<[usize; 2]> {
        let [before, after] = [old, new].map(|fragment| {
            let anonymous = |(_, span): (TokenKind, Span)| match fragment.variable_at(span.start) {
                Some(_) => ("", fragment.binders.get(&span.start).copied()),
                None => (fragment.spelling(span), None),
            };
            fragment.tokens().map(anonymous).unzip::<_, _, Vec<_>, Vec<_>>()
        });
        let pairs = kept(&before.0, &after.0);
        pairs.filter_map(|[one, other]| Some([before.1[one]?, after.1[other]?])).collect()
    }
}
