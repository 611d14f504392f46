//! A piece of code as tokens without comments, whose variables can be given other names.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::diff::kept;
use crate::resolve::{Level, Module, TermId, TermKind};
use crate::source::{Span, deep};
use crate::syntax::{TokenKind, lex};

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
    events: Vec<Event<'a>>,
    /// The variables in scope during the walk, from the level `first` on.
    scope: Vec<usize>,
    first: Level,
}

/// What decides the meaning of names, in the order of a walk.
enum Event<'a> {
    Enter(usize),
    Leave(usize),
    Use(usize),
    /// A global, or a variable whose binder is not known.
    Other(&'a str),
}

impl<'a> Fragment<'a> {
    /// Text whose names stay as they are.
    pub fn plain(module: &'a Module, span: Span) -> Self {
        let (binders, uses) = Default::default();
        let (names, used, events, scope) = Default::default();
        Self { module, span, names, used, binders, uses, events, scope, first: 0 }
    }

    /// A term, if there is one, under `outer` binders of which the first has the level `first`.
    pub fn of(module: &'a Module, term: Option<TermId>, first: Level, outer: &[Span]) -> Self {
        let span = term.map(|term| module.term(term).span).unwrap_or_default();
        let mut fragment = Self { first, ..Self::plain(module, span) };
        fragment.under(outer, term);
        fragment
    }

    fn under(&mut self, binders: &[Span], body: Option<TermId>) {
        let outside = self.scope.len();
        for &binder in binders {
            let variable = self.names.len();
            self.names.push(self.module.binder_name(binder));
            self.used.push(false);
            self.binders.extend((!binder.is_empty()).then_some((binder.start, variable)));
            self.scope.push(variable);
            self.events.push(Event::Enter(variable));
        }
        body.into_iter().for_each(|body| self.walk(body));
        self.events.extend(self.scope.drain(outside..).rev().map(Event::Leave));
    }

    fn walk(&mut self, id: TermId) {
        let (module, term) = (self.module, self.module.term(id));
        deep(|| match term.kind {
            TermKind::Var(level) => {
                match level.checked_sub(self.first).and_then(|at| self.scope.get(at as usize)) {
                    Some(&variable) => {
                        self.used[variable] = true;
                        self.uses.insert(term.span.start, variable);
                        self.events.push(Event::Use(variable));
                    }
                    None => self.events.push(Event::Other(module.text(term.span))),
                }
            }
            TermKind::Call { name, receiver, args, .. } => {
                self.events.extend(receiver.is_none().then(|| Event::Other(module.text(name))));
                receiver.iter().chain(module.args(args)).for_each(|&part| self.walk(part));
            }
            TermKind::Local { index, scrutinee } => {
                let local = &module.locals[index as usize];
                self.under(&[], scrutinee);
                local.motive.into_iter().for_each(|(binder, ty)| self.under(&[binder], Some(ty)));
                local.cases.items.iter().for_each(|case| self.under(&case.binders, case.body));
            }
            TermKind::Let { binder, ty, value, body } => {
                ty.into_iter().chain([value]).for_each(|part| self.walk(part));
                self.under(&[binder], Some(body));
            }
            TermKind::Bind { binder, value, body } => {
                self.walk(value);
                self.under(&[binder], Some(body));
            }
            TermKind::Do { body } => self.walk(body),
            TermKind::Annotated { value, ty } => {
                [value, ty].into_iter().for_each(|it| self.walk(it))
            }
            TermKind::Type | TermKind::Literal { .. } | TermKind::Hole(_) | TermKind::Invalid => {}
        });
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
                Event::Other(name) => return bound.get(name).is_none_or(Vec::is_empty),
            }
            true
        })
    }

    fn tokens(&self) -> impl Iterator<Item = (TokenKind, Span)> {
        let start = self.span.start;
        let tokens = lex(self.module.text(self.span), self.module.dialect()).into_iter();
        let code = tokens.filter(|token| !token.is_comment());
        code.map(move |it| (it.kind, Span::new(start + it.span.start, start + it.span.end)))
    }

    fn variable_at(&self, offset: u32) -> Option<usize> {
        self.uses.get(&offset).or_else(|| self.binders.get(&offset)).copied()
    }

    /// On one line, with these names, or as written if there are none.
    pub fn spell(&self, names: &[&str]) -> String {
        let (mut text, mut end) = (String::new(), self.span.start);
        for (kind, span) in self.tokens() {
            let written = self.module.text(span);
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
                None => (fragment.module.text(span), None),
            };
            fragment.tokens().map(anonymous).unzip::<_, _, Vec<_>, Vec<_>>()
        });
        let pairs = kept(&before.0, &after.0);
        pairs.filter_map(|[one, other]| Some([before.1[one]?, after.1[other]?])).collect()
    }
}
