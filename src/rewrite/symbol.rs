//! What a name in the text stands for, and all the places that name the same thing.

use crate::program::Program;
use crate::resolve::{
    GlobalId, Lookup, Module, ModuleId, Modules, Role, Term, TermId, TermKind, Variables,
};
use crate::source::{Order, Span, parallel};

/// Anything that has a name. Those that are no globals are known by the name that declares them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Symbol {
    Global(GlobalId),
    /// A parameter too.
    Variable(ModuleId, Span),
    /// Of a local match or comatch.
    Label(ModuleId, Span),
    Operator(ModuleId, Span),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence {
    pub module: ModuleId,
    pub span: Span,
    pub kind: OccurrenceKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum OccurrenceKind {
    Declaration,
    /// In a term, in a pattern, or as the name of an argument.
    Use,
    /// An operator, a literal or the paper's `\`, which stands for the name without spelling it.
    Sugar,
}

impl Symbol {
    /// The symbol whose name is at an offset, and that name. A cursor stands between characters,
    /// so it is on a name at either end, and between two it is on the one that starts there.
    pub fn at(program: &Program, module: &Module, offset: u32) -> Option<(Span, Self)> {
        let extent = &module.extents[module.extent_at(offset)?];
        let is_there = |span: Span| !span.is_empty() && span.contains(Span::at(offset));
        let Variables { binders, uses } = Variables::of(module, extent);
        let uses = uses.into_iter().map(|(id, binder)| (variable_name(module, id, binder), binder));
        let variables = (binders.into_iter().map(|binder| (binder, binder)).chain(uses))
            .filter(|&(_, binder)| module.binder_name(binder) != "_")
            .map(|(span, binder)| (span, Self::Variable(module.id, binder)));
        let arguments = module.named_args.iter().map(|arg| {
            let param = &program.global(arg.head).params[arg.param as usize];
            (arg.span, Self::Variable(arg.head.module, param.binder))
        });
        let labels = extent.locals.clone().filter_map(|at| module.locals[at as usize].label);
        let labels = labels.map(|label| (label, Self::Label(module.id, label)));
        let infixes =
            module.operators.iter().map(|it| (it.symbol, Self::Operator(module.id, it.symbol)));
        let mut found: Vec<_> = (variables.chain(arguments).chain(labels).chain(infixes))
            .filter(|&(span, _)| is_there(span))
            .collect();
        mentions(module, &mut |id, span, _| {
            if is_there(span) {
                found.extend(match module.text(span) {
                    name if name == program.name(id) => Some((span, Self::Global(id))),
                    symbol => Self::operator(program, module, symbol).map(|it| (span, it)),
                });
            }
        });
        found.into_iter().min_by_key(|(span, _)| span.end == offset)
    }

    /// The global, label or operator that a module declares under a name.
    pub fn declared(module: &Module, name: &str) -> Option<Self> {
        let operator = || Some(Self::Operator(module.id, module.operator(name)?.symbol));
        let global = module.declared(name).map(Self::Global);
        global.or_else(operator).or_else(|| Self::label(module, name))
    }

    pub(super) fn label(module: &Module, name: &str) -> Option<Self> {
        let mut labels = module.locals.iter().filter_map(|local| local.label);
        Some(Self::Label(module.id, labels.find(|&label| module.text(label) == name)?))
    }

    fn operator(program: &Program, module: &Module, symbol: &str) -> Option<Self> {
        match module.lookup_operator(program, symbol) {
            Lookup::Found((home, operator)) => Some(Self::Operator(home.id, operator.symbol)),
            _ => None,
        }
    }

    /// The module that declares it, and its name there.
    pub fn declaration(self, program: &Program) -> (&Module, Span) {
        let (module, span) = match self {
            Self::Global(id) => (id.module, program.global(id).name),
            Self::Variable(module, span)
            | Self::Label(module, span)
            | Self::Operator(module, span) => (module, span),
        };
        (program.module(module), span)
    }

    pub fn name(self, program: &Program) -> &str {
        let (module, span) = self.declaration(program);
        module.text(span)
    }

    pub fn noun(self, program: &Program) -> &'static str {
        match self {
            Self::Global(id) => program.global(id).role.noun(),
            Self::Variable(..) if self.parameter(program).is_some() => "parameter",
            Self::Variable(..) => "variable",
            Self::Label(..) => "label",
            Self::Operator(..) => "operator",
        }
    }

    /// The global that it is a parameter of, and its position there.
    pub(super) fn parameter(self, program: &Program) -> Option<(GlobalId, u32)> {
        let Self::Variable(id, binder) = self else { return None };
        let module = program.module(id);
        module.extents[module.extent_at(binder.start)?].globals.clone().find_map(|index| {
            let params = &module.globals[index as usize].params;
            let at = params.iter().position(|param| param.binder == binder)?;
            Some((module.global_id(index), at as u32))
        })
    }

    /// Whether other modules can name it.
    pub fn is_exported(self, program: &Program) -> bool {
        matches!(self, Self::Global(_) | Self::Operator(..)) || self.parameter(program).is_some()
    }

    /// The modules that can name it: its own, and those that import that one directly.
    pub(super) fn viewers(self, program: &Program) -> impl Iterator<Item = &Module> {
        let (home, is_exported) = (self.declaration(program).0.id, self.is_exported(program));
        program
            .modules()
            .filter(move |it| it.id == home || is_exported && it.imports.contains(&home))
    }

    /// Every place in the program that names it, in the order of the modules and then of the text.
    pub fn occurrences(self, program: &Program) -> Vec<Occurrence> {
        let in_module = |module: &&Module| {
            let mut found = Vec::new();
            self.find_in(program, module, &mut |span, kind| {
                found.push(Occurrence { module: module.id, span, kind });
            });
            // The type of `a b: T` is met once for each parameter, and a numeral has many calls.
            found.order();
            found.dedup();
            found
        };
        parallel::flat_map(&Vec::from_iter(self.viewers(program)), in_module).collect()
    }

    fn find_in(
        self,
        program: &Program,
        module: &Module,
        found: &mut dyn FnMut(Span, OccurrenceKind),
    ) {
        let (home, declared) = self.declaration(program);
        let (name, is_home) = (home.text(declared), home.id == module.id);
        if is_home {
            found(declared, OccurrenceKind::Declaration);
        }
        match self {
            Self::Global(wanted) => mentions(module, &mut |id, span, kind| {
                if id == wanted {
                    found(
                        span,
                        if module.text(span) == name { kind } else { OccurrenceKind::Sugar },
                    );
                }
            }),
            Self::Operator(..) if Self::operator(program, module, name) == Some(self) => {
                mentions(module, &mut |_, span, kind| {
                    if module.text(span) == name {
                        found(span, kind);
                    }
                });
            }
            Self::Variable(..) => {
                let parameter = self.parameter(program);
                let arguments = module.named_args.iter();
                for argument in arguments.filter(|it| Some((it.head, it.param)) == parameter) {
                    found(argument.span, OccurrenceKind::Use);
                }
                let extent = module.extent_at(declared.start).filter(|_| is_home);
                let uses = extent.map(|at| Variables::of(module, &module.extents[at]).uses);
                for (id, _) in uses.into_iter().flatten().filter(|(_, of)| *of == declared) {
                    found(variable_name(module, id, declared), OccurrenceKind::Use);
                }
            }
            Self::Operator(..) | Self::Label(..) => {}
        }
    }
}

/// The term `x()` has the parentheses too.
fn variable_name(module: &Module, term: TermId, binder: Span) -> Span {
    let start = module.term(term).span.start;
    Span::new(start, start + (binder.end - binder.start))
}

/// Visits each piece of a module's text that stands for a global, by its name or as sugar.
fn mentions(module: &Module, visit: &mut dyn FnMut(GlobalId, Span, OccurrenceKind)) {
    let mut cases = Vec::from_iter(module.locals.iter().map(|local| &local.cases));
    for (id, global) in module.global_ids().zip(&module.globals) {
        visit(id, global.name, OccurrenceKind::Declaration);
        if let Role::Definition { cases: its_cases, .. } = &global.role {
            cases.push(its_cases);
        }
    }
    let patterns = cases.into_iter().flat_map(|it| &it.items).map(|it| (it.member, it.name));
    let targets = module.operators.iter().map(|it| (it.target, it.target_name));
    let terms = module.terms.iter().filter_map(|Term { span, kind }| match *kind {
        TermKind::Call { head, name, .. } if !name.is_empty() => Some((Some(head), name)),
        TermKind::Call { head, .. } | TermKind::Literal { ty: head, .. } => {
            Some((Some(head), *span))
        }
        _ => None,
    });
    for (id, span) in patterns.chain(targets).chain(terms) {
        if let Some(id) = id.filter(|_| !span.is_empty()) {
            visit(id, span, OccurrenceKind::Use);
        }
    }
}
