//! The state of resolving one module, and the pass over its declarations.

use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::module::Expansion;
use super::*;
use crate::source::{Code, Diagnostic, Span, fitted};
use crate::syntax::{Decl, Form, Parsed};

/// A short file could otherwise stand for more terms than fit in memory.
pub const MAX_SUM_OF_NUMERALS: u64 = 2_000_000;
pub const MAX_REPEATED_TERMS: usize = 1_000_000;

/// Resolves a module whose imports are in `program`. Whatever is in error becomes
/// [`TermKind::Invalid`], so that the rest can still be checked.
pub fn resolve(
    program: &dyn Modules,
    id: ModuleId,
    parsed: &Arc<Parsed>,
    imports: &Imports,
) -> Module {
    let mut resolver = Resolver::new(program, id, parsed, imports);
    resolver.declare();
    resolver.finish()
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
    /// What the notations of the current declaration have expanded to so far.
    pub expansion: Expansion,
    /// These two are the totals of all earlier declarations.
    pub sum_of_numerals: u64,
    pub repeated_terms: usize,
    /// The self parameter of the latest signature in this declaration. Empty if it has none.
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
    pub fn new(
        program: &'p dyn Modules,
        id: ModuleId,
        parsed: &'p Arc<Parsed>,
        imports: &Imports,
    ) -> Self {
        let globals_of = |at| match &parsed.decls.stored(at).0.form {
            Form::Type { members, .. } => 1 + members.items.len(),
            _ => 1,
        };
        let globals = (0..parsed.decls.len()).map(globals_of).sum();
        let module = Module {
            id,
            parsed: parsed.clone(),
            imports: imports.modules.clone(),
            host: imports.host,
            globals: Vec::with_capacity(globals),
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
            by_name: FxHashMap::with_capacity_and_hasher(globals, FxBuildHasher),
            by_symbol: FxHashMap::default(),
        };
        Self {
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
            expansion: Expansion::default(),
            sum_of_numerals: 0,
            repeated_terms: 0,
            self_parameter: Span::default(),
        }
    }

    /// Resolves all that has been declared.
    pub fn finish(mut self) -> Module {
        for at in 0..self.parsed.decls.len() {
            self.declaration(at);
        }
        self.conclude()
    }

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

    /// Whether the file stays within its limits with a declaration of this expansion.
    pub fn can_afford(&self, expansion: Expansion) -> bool {
        self.sum_of_numerals + expansion.sum_of_numerals.unwrap_or(0) <= MAX_SUM_OF_NUMERALS
            && self.repeated_terms.saturating_add(expansion.repeated_terms) <= MAX_REPEATED_TERMS
    }

    /// Runs `resolve`, and notes what it adds to the module as the extent of a declaration.
    pub fn within_extent(&mut self, at: usize, resolve: impl FnOnce(&mut Self)) {
        let sizes = |Module { terms, arguments, locals, holes, named_args, .. }: &Module| {
            [terms.len(), arguments.len(), locals.len(), holes.len(), named_args.len()]
        };
        let (before, faults) = (sizes(&self.module), self.faults());
        self.module.extents[at].end_of_signature = self.next_term();
        self.self_parameter = Span::default();
        resolve(self);
        let (after, sound) = (sizes(&self.module), faults == self.faults());
        let it = &mut self.module.extents[at];
        [it.terms, it.arguments, it.locals, it.holes, it.named_args] =
            std::array::from_fn(|n| before[n] as u32..after[n] as u32);
        (it.sound, it.expansion) = (sound, std::mem::take(&mut self.expansion));
        self.sum_of_numerals += it.expansion.sum_of_numerals.unwrap_or(0);
        self.repeated_terms = self.repeated_terms.saturating_add(it.expansion.repeated_terms);
        self.module.has_numerals |= it.expansion.sum_of_numerals.is_some();
    }

    fn next_term(&self) -> TermId {
        TermId(self.module.terms.len() as u32)
    }

    fn faults(&self) -> usize {
        self.module.diagnostics.len() + self.invalid_terms
    }

    /// Resolves the main expression, which comes after all declarations.
    pub fn conclude(mut self) -> Module {
        if let Some(main) = &self.parsed.main {
            self.module.extents.push(Extent { span: main.span, ..Extent::default() });
            let at = self.parsed.decls.len();
            self.within_extent(at, |this| this.module.main = Some(this.expr(main)));
        }
        self.module.terms = fitted(self.module.terms);
        self.module
    }

    pub fn declaration(&mut self, at: usize) {
        let index = self.module.extents[at].globals.start;
        self.parsed.decls.read_once(at, |Decl { form, .. }| {
            self.within_extent(at, |this| {
                this.signatures(form, index);
                this.module.extents[at].end_of_signature = this.next_term();
                this.body(form, index);
                this.unbind_to(0);
            });
        });
    }

    fn signatures(&mut self, form: &Form, index: u32) {
        if let Some(signature) = form.signature() {
            self.signature(signature, index);
        }
        if let Form::Type { members, .. } = form {
            for (member, index) in members.items.iter().zip(index + 1..) {
                self.unbind_to(0);
                self.signature(&member.signature, index);
            }
        }
    }

    fn body(&mut self, form: &Form, index: u32) {
        match form {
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
            Form::Type { .. } | Form::Extern { .. } | Form::Infix { .. } | Form::Note { .. } => {}
        }
    }
}
