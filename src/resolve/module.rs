//! Resolved modules.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::global::{Global, Operator, Role};
use super::ids::{GlobalId, LocalId, ModuleId};
use super::term::{Args, Hole, Local, Term, TermId, TermKind};
use crate::source::{Diagnostic, Dialect, Source, Span};
use crate::syntax::{Form, Member, Parsed, Polarity};

#[derive(Debug)]
pub struct Module {
    pub id: ModuleId,
    pub parsed: Arc<Parsed>,
    /// The modules of the `use` lines that work, each once.
    pub imports: Vec<ModuleId>,
    /// For an expression that stands in no file, the module whose scope it has.
    pub host: Option<ModuleId>,
    pub globals: Vec<Global>,
    pub operators: Vec<Operator>,
    /// One for each of `parsed.decls`, then one for the main expression if there is one.
    pub extents: Vec<Extent>,
    pub main: Option<TermId>,
    pub terms: Vec<Term>,
    pub arguments: Vec<TermId>,
    pub locals: Vec<Local>,
    pub holes: Vec<Hole>,
    pub named_args: Vec<NamedArg>,
    /// The names and operators that nothing visible declares, each with the place that needs it.
    pub unknown_names: Vec<(Span, Box<str>)>,
    /// For a call that is [`TermKind::Invalid`], its receiver and arguments.
    pub invalid_call_parts: FxHashMap<TermId, Vec<TermId>>,
    pub has_numerals: bool,
    pub diagnostics: Vec<Diagnostic>,
    pub(super) by_name: FxHashMap<Box<str>, u32>,
    pub(super) by_symbol: FxHashMap<Box<str>, usize>,
}

/// What one top-level declaration added to each of its module's vectors.
#[derive(Clone, Debug, Default)]
pub struct Extent {
    pub span: Span,
    pub globals: Range<u32>,
    pub terms: Range<u32>,
    pub locals: Range<u32>,
    pub holes: Range<u32>,
    /// Whether it resolved without an error.
    pub sound: bool,
    pub(super) arguments: Range<u32>,
    pub(super) named_args: Range<u32>,
    /// All that other declarations can rely on without unfolding this one: from the attribute or
    /// keyword up to the body, or to the end of a type's members.
    pub(super) signature: Span,
    /// The first term that is not part of that.
    pub(super) end_of_signature: TermId,
    pub(super) expansion: Expansion,
}

/// The terms that short notations stand for, which are limited for each file.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Expansion {
    /// `None` if there is no numeral.
    pub sum_of_numerals: Option<u64>,
    /// The terms of the types that were read again for a further parameter.
    pub repeated_terms: usize,
}

pub(super) fn part<'a, T>(all: &'a [T], range: &Range<u32>) -> &'a [T] {
    &all[range.start as usize..range.end as usize]
}

/// The `x` of an argument `x := e`.
#[derive(Debug)]
pub struct NamedArg {
    pub span: Span,
    pub head: GlobalId,
    pub param: u32,
}

impl Module {
    pub fn source(&self) -> &Arc<Source> {
        &self.parsed.source
    }

    pub fn dialect(&self) -> Dialect {
        self.parsed.dialect
    }

    #[inline]
    pub fn text(&self, span: Span) -> &str {
        self.parsed.source.slice(span)
    }

    /// A binder's name, which is `_` for one that was not written.
    pub fn binder_name(&self, binder: Span) -> &str {
        if binder.is_empty() { "_" } else { self.text(binder) }
    }

    #[inline]
    pub fn term(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize]
    }

    #[inline]
    pub fn args(&self, args: Args) -> &[TermId] {
        &self.arguments[args.start as usize..][..args.len as usize]
    }

    pub fn global_id(&self, index: u32) -> GlobalId {
        GlobalId { module: self.id, index }
    }

    pub fn global_ids(&self) -> impl Iterator<Item = GlobalId> + use<> {
        let module = self.id;
        (0..self.globals.len() as u32).map(move |index| GlobalId { module, index })
    }

    pub fn local_ids(&self) -> impl Iterator<Item = LocalId> + use<> {
        let module = self.id;
        (0..self.locals.len() as u32).map(move |index| LocalId { module, index })
    }

    /// The module's own declaration of a name.
    pub fn declared(&self, name: &str) -> Option<GlobalId> {
        self.by_name.get(name).map(|&index| self.global_id(index))
    }

    pub fn operator(&self, symbol: &str) -> Option<&Operator> {
        self.by_symbol.get(symbol).map(|&at| &self.operators[at])
    }

    /// The index of the declaration, or main expression, that holds an offset.
    pub fn extent_at(&self, offset: u32) -> Option<usize> {
        let at =
            self.extents.partition_point(|extent| extent.span.start <= offset).checked_sub(1)?;
        (offset <= self.extents[at].span.end).then_some(at)
    }

    pub fn globals_of(&self, extent: &Extent) -> &[Global] {
        part(&self.globals, &extent.globals)
    }

    pub fn locals_of(&self, extent: &Extent) -> &[Local] {
        part(&self.locals, &extent.locals)
    }

    /// Every term of a declaration, in no useful order.
    pub fn terms_of(&self, extent: &Extent) -> &[Term] {
        part(&self.terms, &extent.terms)
    }

    /// The `def`s and `codef`s, each with its type.
    pub fn definitions(&self) -> impl Iterator<Item = (GlobalId, GlobalId)> {
        let all = self.global_ids().zip(&self.globals).filter(|(_, it)| it.cases().is_some());
        all.filter_map(|(id, global)| Some((id, self.type_of(global)?)))
    }

    /// How a global of this module is written, if it is a constructor or destructor.
    pub fn written_member(&self, id: GlobalId) -> Option<&Member> {
        let global = &self.globals[id.index as usize];
        let Role::Member { of, .. } = global.role else { return None };
        match &self.parsed.decls[global.decl as usize].form {
            Form::Type { members, .. } => members.items.get((id.index - of.index - 1) as usize),
            _ => None,
        }
    }

    /// The type whose matrix a producer or consumer belongs to.
    pub fn type_of(&self, global: &Global) -> Option<GlobalId> {
        match self.term(global.subject()?).kind {
            TermKind::Call { head, .. } => Some(head),
            _ => None,
        }
    }
}

/// Look-up across modules. Ids come only from modules that are already resolved.
pub trait Modules {
    fn module(&self, id: ModuleId) -> &Module;

    #[inline]
    fn global(&self, id: GlobalId) -> &Global {
        &self.module(id.module).globals[id.index as usize]
    }

    fn local(&self, id: LocalId) -> &Local {
        &self.module(id.module).locals[id.index as usize]
    }

    #[inline]
    fn name(&self, id: GlobalId) -> &str {
        self.module(id.module).text(self.global(id).name)
    }

    fn param_name(&self, id: GlobalId, param: usize) -> &str {
        self.module(id.module).text(self.global(id).params[param].binder)
    }

    /// The type whose matrix a producer or consumer belongs to.
    fn subject_of(&self, id: GlobalId) -> Option<GlobalId> {
        self.module(id.module).type_of(self.global(id))
    }

    /// A type's constructors or destructors, in order.
    fn members(&self, ty: GlobalId) -> Vec<GlobalId> {
        let Role::Type { members, .. } = self.global(ty).role else { return Vec::new() };
        (1..=members).map(|offset| GlobalId { index: ty.index + offset, ..ty }).collect()
    }

    fn polarity(&self, ty: GlobalId) -> Option<Polarity> {
        match self.global(ty).role {
            Role::Type { polarity, .. } => Some(polarity),
            _ => None,
        }
    }
}
