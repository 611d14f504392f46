//! Reading one version of one piece into a template.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::catalog::{Catalog, EntityId, Kind, Written};
use super::landmark::{Landmark, Receiver, Scope, Slot};
use super::layout::{after_comment_beside, code_before, code_from};
use super::template::{Mark, Name, PieceId, Segment, Template, Variable};
use crate::merge::three::Version;
use crate::resolve::{
    Global, GlobalId, HoleKind, LocalId, Lookup, Module, Modules, TermId, TermKind,
};
use crate::source::{Span, deep};
use crate::syntax::{Signature, items};

/// The name of a variable that a piece binds, and the text of its value.
pub type Binding<'a> = (&'a str, &'a str);

pub struct Scan<'a, 'c> {
    catalog: &'c Catalog<'a>,
    version: Version,
    module: &'a Module,
    piece: PieceId,
    pub scope: Scope,
    pub marks: Vec<Mark>,
    pub names: FxHashMap<Name, &'a str>,
    /// The [`Name::Bound`] variables, which are numbered in order at first.
    pub bound: Vec<Binding<'a>>,
    pub landmarks: Vec<Landmark>,
    slot: Slot,
    inferred: usize,
    /// Where each statement ends, in the text and among the marks.
    cuts: Vec<(u32, usize)>,
}

impl<'a, 'c> Scan<'a, 'c> {
    pub fn new(
        catalog: &'c Catalog<'a>,
        version: Version,
        module: &'a Module,
        piece: PieceId,
    ) -> Self {
        let (scope, marks, names, bound, landmarks, slot, inferred, cuts) = Default::default();
        Self {
            catalog,
            version,
            module,
            piece,
            scope,
            marks,
            names,
            bound,
            landmarks,
            slot,
            inferred,
            cuts,
        }
    }

    /// The template, with its bound variables and its landmarks.
    pub fn finish(self, span: Span, kept: Span) -> (Template<'a>, Vec<Binding<'a>>, Vec<Landmark>) {
        let ends = self.cuts.iter().copied().chain([(kept.end, self.marks.len())]);
        let mut start = (kept.start, 0);
        let segments = ends.map(|end| {
            let (offset, mark) = std::mem::replace(&mut start, end);
            Segment { span: Span::new(offset, end.0), marks: mark..end.1 }
        });
        let Self { piece, module, marks, inferred, names, .. } = self;
        let template = Template {
            piece,
            module,
            span,
            kept,
            segments: segments.collect(),
            marks,
            inferred,
            names,
        };
        (template, self.bound, self.landmarks)
    }

    pub fn variable(&mut self, name: Name, text: &'a str) -> Variable {
        self.names.insert(name, text);
        Variable { piece: self.piece, name }
    }

    /// The parameters of a global, under the names that these binders give them.
    pub fn params(&mut self, id: EntityId, binders: impl Iterator<Item = Span>) -> Vec<Variable> {
        let (numbers, module) = (&self.catalog.entity(id).params[self.version], self.module);
        let named = numbers.iter().zip(binders);
        named.map(|(&at, it)| self.variable(Name::Param(id, at), module.binder_name(it))).collect()
    }

    pub fn bind(&mut self, binder: Span, variable: Variable) {
        self.marks.extend((!binder.is_empty()).then_some(Mark::Binder(binder, variable)));
    }

    fn enter(&mut self, variables: &[Variable]) {
        self.marks.extend(variables.iter().map(|&it| Mark::Enter(it)));
        self.scope.own.extend(variables);
    }

    pub fn under(&mut self, variables: &[Variable], term: TermId) {
        self.enter(variables);
        self.term(term);
        self.marks.push(Mark::Leave(variables.len()));
        self.scope.own.truncate(self.scope.own.len() - variables.len());
    }

    /// A receiver comes before the parameters that it sees.
    pub fn signature(&mut self, id: EntityId, written: &Signature, global: &Global) {
        let params = self.params(id, global.params.iter().map(|param| param.binder));
        let mut receiver = Vec::new();
        if let Some(it) = &global.receiver {
            receiver.push(self.variable(Name::Receiver, self.module.binder_name(it.binder)));
            self.bind(it.binder, receiver[0]);
            self.under(&params, it.ty);
        }
        let mut rest = global.params.iter().zip(params);
        for group in items(&written.params) {
            let (params, variables): (Vec<_>, Vec<_>) =
                rest.by_ref().take(group.binders.len()).unzip();
            params.iter().zip(&variables).for_each(|(param, &it)| self.bind(param.binder, it));
            params.first().into_iter().for_each(|param| self.term(param.ty));
            self.enter(&variables);
        }
        global.result.into_iter().for_each(|result| self.under(&receiver, result));
    }

    /// A whole body, which is cut after each of its statements.
    pub fn body(&mut self, mut id: TermId) {
        loop {
            let (binder, ty, value, body) = match self.module.term(id).kind {
                TermKind::Do { body } => {
                    id = body;
                    continue;
                }
                TermKind::Let { binder, ty, value, body } => (binder, ty, value, body),
                TermKind::Bind { binder, value, body } => (binder, None, value, body),
                _ => return self.term(id),
            };
            let variable = self.binding(binder, ty, value);
            self.enter(&[variable]);
            let mut end = code_from(self.module, self.module.term(value).span.end);
            while self.module.text(end) == ")" {
                end = code_from(self.module, end.end);
            }
            self.cuts.push((after_comment_beside(self.module, end.end), self.marks.len()));
            id = body;
        }
    }

    fn binding(&mut self, binder: Span, ty: Option<TermId>, value: TermId) -> Variable {
        let variable = Variable { piece: self.piece, name: Name::Bound(self.bound.len() as u32) };
        self.bound.push((
            self.module.binder_name(binder),
            self.module.text(self.module.term(value).span),
        ));
        self.bind(binder, variable);
        ty.into_iter().chain([value]).for_each(|term| self.term_in(Slot::Value(variable), term));
        variable
    }

    fn term_in(&mut self, slot: Slot, id: TermId) {
        let outer = std::mem::replace(&mut self.slot, slot);
        self.term(id);
        self.slot = outer;
    }

    /// Reads a receiver or a scrutinee, and gives its marks.
    fn receiver(&mut self, term: Option<TermId>) -> Range<usize> {
        let start = self.marks.len();
        term.into_iter().for_each(|term| self.term(term));
        start..self.marks.len()
    }

    fn landmark(
        &mut self,
        written: Written,
        kind: Kind,
        scope: Option<Scope>,
        marks: Range<usize>,
    ) {
        // The end is enough to tell receivers apart, and keeps a long chain of calls linear.
        const MOST_MARKS: usize = 16;
        let (mut receiver, slot) = (Receiver::default(), self.slot);
        for mark in self.marks[marks].iter().rev().take(MOST_MARKS) {
            match *mark {
                Mark::Use(_, variable) => receiver.0.push(variable),
                Mark::Call { callee, .. } => receiver.1.push(callee),
                _ => {}
            }
        }
        self.landmarks.push(Landmark { written, kind, scope, slot, receiver });
    }

    fn term(&mut self, id: TermId) {
        deep(|| self.term_level(id));
    }

    fn term_level(&mut self, id: TermId) {
        let term = self.module.term(id);
        match term.kind {
            TermKind::Var(level) => {
                // The span of `x()` has the parentheses too.
                let name = match term.span.is_empty() || self.module.text(term.span).ends_with(')')
                {
                    true => code_from(self.module, term.span.start),
                    false => term.span,
                };
                self.marks.extend(self.scope.get(level).map(|it| Mark::Use(name, it)));
            }
            TermKind::Call { head, name, receiver, args } => {
                let receiver = self.receiver(receiver);
                self.call(head, [name, name.to(term.span)], receiver, self.module.args(args));
            }
            TermKind::Local { index, scrutinee } => {
                let marks = self.receiver(scrutinee);
                self.local(LocalId { module: self.module.id, index }, scrutinee.is_some(), marks);
            }
            TermKind::Let { binder, ty, value, body } => {
                let variable = self.binding(binder, ty, value);
                self.under(&[variable], body);
            }
            TermKind::Bind { binder, value, body } => {
                let variable = self.binding(binder, None, value);
                self.under(&[variable], body);
            }
            TermKind::Do { body } => self.term(body),
            TermKind::Annotated { value, ty } => {
                [value, ty].into_iter().for_each(|it| self.term(it))
            }
            TermKind::Literal { ty, .. } => self.need(Written::Global(ty)),
            TermKind::Hole(index) => {
                let kind = self.module.holes[index as usize].kind;
                self.inferred += usize::from(!matches!(kind, HoleKind::Open));
            }
            TermKind::Type | TermKind::Invalid => {}
        }
    }

    fn need(&mut self, written: Written) {
        self.marks.extend(self.catalog.id(self.version, written).map(Mark::Need));
    }

    pub fn mention(&mut self, id: GlobalId, name: Span) {
        self.call(id, [name; 2], 0..0, &[]);
    }

    fn call(
        &mut self,
        head: GlobalId,
        [name, call]: [Span; 2],
        receiver: Range<usize>,
        args: &[TermId],
    ) {
        let (module, program) = (self.module, self.catalog.programs[self.version]);
        let Some(callee) = self.catalog.id(self.version, Written::Global(head)) else { return };
        if module.text(name) != program.name(head) {
            self.marks.push(Mark::Need(callee));
            if let Lookup::Found((home, it)) = module.lookup_operator(program, module.text(name)) {
                self.need(Written::Nameless(home.id, it.decl));
            }
            return args.iter().for_each(|&arg| self.term(arg));
        }
        let (entity, at) = (self.catalog.entity(callee), self.marks.len());
        if entity.kind.subject().is_some() && self.catalog.may_be_lifted(callee) {
            let passed = args.iter().map(|&arg| match module.term(arg).kind {
                TermKind::Var(level) => self.scope.get(level),
                _ => None,
            });
            let scope = passed.collect::<Option<_>>().map(|own| Scope { own, ..Scope::default() });
            self.landmark(Written::Global(head), entity.kind, scope, receiver);
        }
        self.marks.push(Mark::Need(callee));
        for (&arg, &param) in args.iter().zip(&entity.params[self.version]) {
            self.marks.extend(self.label_of(arg).map(|label| Mark::Label(label, callee, param)));
            self.term_in(Slot::Argument(callee, param), arg);
        }
        self.marks[at] = Mark::Call { name, callee, call, marks: self.marks.len() - at - 1 };
    }

    fn label_of(&self, arg: TermId) -> Option<Span> {
        let (module, span) = (self.module, self.module.term(arg).span);
        if module.named_args.is_empty() || span.is_empty() {
            return None;
        }
        let mut before = code_before(module, span.start);
        while module.text(before) == "(" {
            before = code_before(module, before.start);
        }
        (module.text(before) == ":=").then(|| code_before(module, before.start))
    }

    fn local(&mut self, id: LocalId, is_match: bool, scrutinee: Range<usize>) {
        let program = self.catalog.programs[self.version];
        let local = program.local(id);
        let member = local.cases.items.iter().find_map(|case| case.member);
        let ty = program.type_of(id).or_else(|| program.subject_of(member?));
        let Some(ty) = ty.and_then(|ty| self.catalog.id(self.version, Written::Global(ty))) else {
            return;
        };
        let (whole, own) = (local.parenthesized, local.span);
        let around = [Span::new(whole.start, own.start), Span::new(own.end, whole.end)];
        let mut around = around.into_iter().flat_map(|span| self.module.text(span).chars());
        let is_bare = !is_match && around.all(|c| c.is_whitespace() || "()".contains(c));
        self.marks.push(Mark::Local(if is_bare { whole } else { own }, id));
        let captured = local.free.iter().filter_map(|&level| Some((level, self.scope.get(level)?)));
        let scope = Scope { captured: captured.collect(), depth: local.depth, own: Vec::new() };
        let kind = Kind::members(ty, local.polarity).dual();
        self.landmark(Written::Local(id), kind, Some(scope), scrutinee);
    }
}

impl Catalog<'_> {
    /// Whether some version has no such global.
    pub(super) fn may_be_lifted(&self, id: EntityId) -> bool {
        Version::ALL.into_iter().any(|version| self.global(version, id).is_none())
    }
}
