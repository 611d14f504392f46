//! The state of resolving one module, and the pass over its declarations.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::*;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::{Form, Parsed};

/// Resolves a module whose imports are in `program`. Whatever is in error becomes
/// [`TermKind::Invalid`], so that the rest can still be checked.
pub fn resolve(
    program: &dyn Modules,
    id: ModuleId,
    parsed: &Arc<Parsed>,
    imports: &Imports,
) -> Module {
    let module = Module {
        id,
        parsed: parsed.clone(),
        imports: imports.modules.clone(),
        host: imports.host,
        globals: Vec::new(),
        operators: Vec::new(),
        extents: Vec::with_capacity(parsed.decls.len()),
        main: None,
        terms: Vec::with_capacity(parsed.source.text.len() / 8),
        arguments: Vec::new(),
        locals: Vec::new(),
        holes: Vec::new(),
        named_args: Vec::new(),
        unknown_names: Vec::new(),
        invalid_call_parts: FxHashMap::default(),
        has_numerals: false,
        diagnostics: Vec::new(),
        by_name: FxHashMap::default(),
        by_symbol: FxHashMap::default(),
    };
    let mut resolver = Resolver {
        program,
        parsed,
        module,
        imports_incomplete: imports.incomplete,
        imported: FxHashMap::default(),
        scope: Vec::new(),
        innermost: FxHashMap::default(),
        open_locals: Vec::new(),
        labels: FxHashMap::default(),
        unparsed_names: None,
        invalid_terms: 0,
        sum_of_numerals: 0,
        repeated_terms: 0,
        self_parameter: Span::default(),
    };
    resolver.declare();
    for (at, decl) in parsed.decls.iter().enumerate() {
        resolver.within_extent(at, |this, first| this.declaration(&decl.form, first));
    }
    if let Some(main) = &parsed.main {
        resolver.module.extents.push(Extent { span: main.span, ..Extent::default() });
        resolver
            .within_extent(parsed.decls.len(), |this, _| this.module.main = Some(this.expr(main)));
    }
    resolver.module
}

pub(super) struct Resolver<'p> {
    pub program: &'p dyn Modules,
    pub parsed: &'p Parsed,
    pub module: Module,
    pub imports_incomplete: bool,
    /// Remembers look-ups among the imports, which may be many.
    pub imported: FxHashMap<&'p str, Lookup<GlobalId>>,
    /// The variables in scope, by level.
    pub scope: Vec<Bound<'p>>,
    pub innermost: FxHashMap<&'p str, Level>,
    pub open_locals: Vec<OpenLocal>,
    pub labels: FxHashMap<&'p str, Span>,
    /// The names in declarations that did not parse, once they are needed.
    pub unparsed_names: Option<FxHashSet<&'p str>>,
    pub invalid_terms: usize,
    pub sum_of_numerals: u64,
    /// The terms of the types that were read again for a further parameter.
    pub repeated_terms: usize,
    /// That of the signature that was read last. Empty if it has none.
    pub self_parameter: Span,
}

pub(super) struct Bound<'p> {
    pub name: &'p str,
    hides: Option<Level>,
    pub uses: u32,
}

/// A match or comatch whose cases are being resolved.
pub(super) struct OpenLocal {
    pub depth: Level,
    pub free: Vec<Level>,
}

impl<'p> Resolver<'p> {
    pub fn text(&self, span: Span) -> &'p str {
        self.parsed.source.slice(span)
    }

    pub fn error(&self, code: Code, span: Span, message: String, label: &str) -> Diagnostic {
        Diagnostic::error(code, message).label(&self.parsed.source, span, label)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.module.diagnostics.push(diagnostic);
    }

    /// A global of this module, which is not in `program` yet, or of another.
    pub fn global(&self, id: GlobalId) -> &Global {
        &self.home(id).globals[id.index as usize]
    }

    pub fn home(&self, id: GlobalId) -> &Module {
        if id.module == self.module.id { &self.module } else { self.program.module(id.module) }
    }

    pub fn with_declaration(&self, diagnostic: Diagnostic, id: GlobalId) -> Diagnostic {
        let global = self.global(id);
        let label = format!("the {} is declared here", global.role.noun());
        diagnostic.label(self.home(id).source(), global.name, label)
    }

    pub fn push(&mut self, span: Span, kind: TermKind) -> TermId {
        self.invalid_terms += usize::from(matches!(kind, TermKind::Invalid));
        self.module.terms.push(Term { span, kind });
        TermId(self.module.terms.len() as u32 - 1)
    }

    pub fn depth(&self) -> Level {
        self.scope.len() as Level
    }

    pub fn bind(&mut self, binder: Span) {
        let name = if binder.is_empty() { "_" } else { self.text(binder) };
        if name == "Type" {
            self.report(self.type_is_reserved(binder));
        }
        let hides = if name == "_" { None } else { self.innermost.insert(name, self.depth()) };
        self.scope.push(Bound { name, hides, uses: 0 });
    }

    pub fn unbind_to(&mut self, depth: Level) {
        for bound in self.scope.drain(depth as usize..).rev() {
            match bound.hides {
                Some(level) => self.innermost.insert(bound.name, level),
                None => self.innermost.remove(bound.name),
            };
        }
    }

    pub fn type_is_reserved(&self, span: Span) -> Diagnostic {
        let message = "`Type` cannot be declared or bound".to_owned();
        self.error(Code::MisusedName, span, message, "this is the type of types")
    }

    fn within_extent(&mut self, at: usize, resolve: impl FnOnce(&mut Self, u32)) {
        let sizes = |module: &Module| {
            [module.terms.len(), module.locals.len(), module.holes.len()].map(|len| len as u32)
        };
        let (before, faults) = (sizes(&self.module), self.faults());
        resolve(self, self.module.extents[at].globals.start);
        let (after, sound) = (sizes(&self.module), faults == self.faults());
        let extent = &mut self.module.extents[at];
        [extent.terms, extent.locals, extent.holes] = [0, 1, 2].map(|n| before[n]..after[n]);
        extent.sound = sound;
    }

    fn faults(&self) -> usize {
        self.module.diagnostics.len() + self.invalid_terms
    }

    fn declaration(&mut self, form: &'p Form, index: u32) {
        if let Some(signature) = form.signature() {
            self.signature(signature, index);
        }
        match form {
            Form::Type { members, .. } => {
                for (member, index) in members.items.iter().zip(index + 1..) {
                    self.unbind_to(0);
                    self.signature(&member.signature, index);
                }
            }
            Form::Definition { polarity, cases, .. } => {
                let cases = self.cases(cases, *polarity);
                self.module.globals[index as usize].role =
                    Role::Definition { polarity: *polarity, cases };
            }
            Form::Let { body, .. } => {
                let resolved = self.expr(body);
                if let Role::Let { body, .. } = &mut self.module.globals[index as usize].role {
                    *body = resolved;
                }
            }
            Form::Extern { .. } | Form::Infix { .. } | Form::Note { .. } => {}
        }
        self.unbind_to(0);
    }
}
