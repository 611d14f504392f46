//! Why a symbol cannot have a new name: the name is illegal or taken, or its old one is relied on.

use super::scopes::{captured, sibling};
use crate::compare::{BUILT_BY_EXTERNS, extern_mentioning};
use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules, Role};
use crate::rewrite::refusal::Refusal;
use crate::rewrite::symbol::{Occurrence, OccurrenceKind, Symbol};
use crate::source::{Diagnostic, Dialect, Span};
use crate::syntax::{TokenKind, is_name, is_upper, lex};

pub struct Subject<'a> {
    pub program: &'a Program,
    pub refusal: &'a Refusal<'a>,
    pub symbol: Symbol,
    pub occurrences: Vec<Occurrence>,
}

impl<'a> Subject<'a> {
    pub fn new(program: &'a Program, refusal: &'a Refusal, symbol: Symbol) -> Self {
        Self { program, refusal, symbol, occurrences: symbol.occurrences(program) }
    }

    pub fn objection(&self, new: &str) -> Option<Diagnostic> {
        self.fixed().or_else(|| self.illegal(new)).or_else(|| self.taken(new))
    }

    pub fn because(&self, reason: &str) -> Diagnostic {
        let (home, span) = self.symbol.declaration(self.program);
        self.refusal.because(reason).label(home.source(), span, "")
    }

    /// Why it can have no other name at all.
    pub fn fixed(&self) -> Option<Diagnostic> {
        let Symbol::Global(id) = self.symbol else { return None };
        if let Some(error) = self.known_to_the_runtime(id, self.program.name(id)) {
            return Some(error);
        }
        let sugar = self.occurrences.iter().find(|it| {
            it.kind == OccurrenceKind::Sugar
                && self.program.module(it.module).dialect() == Dialect::Paper
        })?;
        let source = self.program.module(sugar.module).source();
        let error = self.because("a notation of the paper's dialect relies on its name");
        Some(error.label(
            source,
            sugar.span,
            format!("this stands for `{}`", self.program.name(id)),
        ))
    }

    fn known_to_the_runtime(&self, id: GlobalId, name: &str) -> Option<Diagnostic> {
        match self.program.global(id).role {
            Role::Extern => Some(self.because("the compiler knows an extern by its name")),
            Role::Let { .. } if name == "main" => {
                Some(self.because("`main` is the name of what a program runs"))
            }
            Role::Member { of, .. } if BUILT_BY_EXTERNS.contains(&name) => {
                let user = extern_mentioning(self.program, of)?;
                let source = self.program.module(user.module).source();
                let error = self.because(&format!("externs know `{name}` by its name"));
                let label = format!("the type of this extern mentions `{}`", self.program.name(of));
                Some(error.label(source, self.program.global(user).name, label))
            }
            _ => None,
        }
    }

    pub fn illegal(&self, new: &str) -> Option<Diagnostic> {
        let has = |dialect| {
            self.occurrences.iter().any(|it| self.program.module(it.module).dialect() == dialect)
        };
        let dialects = [Dialect::Current, Dialect::Paper].into_iter().filter(|&it| has(it));
        if let Some(rule) = dialects.into_iter().find_map(|it| self.broken_rule(new, it)) {
            let noun = self.symbol.noun(self.program);
            let reason = format!("`{}` is no legal name for this {noun}", new.escape_debug());
            return Some(self.because(&reason).note(rule));
        }
        let Symbol::Global(id) = self.symbol else { return None };
        self.known_to_the_runtime(id, new)
    }

    fn broken_rule(&self, new: &str, dialect: Dialect) -> Option<&'static str> {
        let only_token = match lex(new, dialect)[..] {
            [token] if token.span == Span::from(0..new.len()) => Some(token.kind),
            _ => None,
        };
        match self.symbol {
            Symbol::Operator(..) => (only_token != Some(TokenKind::Operator))
                .then_some("an operator is made of mathematical symbols and dashes, such as `<+>`"),
            _ if new == "Type" || only_token == Some(TokenKind::Keyword) => {
                Some("that word is reserved")
            }
            _ if !is_name(new, dialect) => {
                Some("a name starts with a letter, and goes on with letters, digits, `_` and `'`")
            }
            Symbol::Global(id)
                if dialect == Dialect::Paper
                    && is_upper(new) == self.program.global(id).role.is_consumer() =>
            {
                Some(
                    "in the paper's dialect, the names of definitions and destructors start in lower case, and those of other declarations in upper case",
                )
            }
            _ => None,
        }
    }

    fn taken(&self, new: &str) -> Option<Diagnostic> {
        let program = self.program;
        let (home, declared) = self.symbol.declaration(program);
        let error = || self.because(&format!("the name `{new}` is taken"));
        let holder = match self.symbol {
            Symbol::Variable(..) => {
                match (sibling(home, declared, new), captured(home, declared, new)) {
                    (None, Some(used)) => {
                        return Some(error().label(
                            home.source(),
                            used,
                            "the new name would hide this",
                        ));
                    }
                    (sibling, _) => Symbol::Variable(home.id, sibling?),
                }
            }
            _ => self.symbol.viewers(program).find_map(|viewer| self.holder(viewer, new))?,
        };
        let (module, span) = holder.declaration(program);
        Some(error().label(module.source(), span, format!("by this {}", holder.noun(program))))
    }

    /// What a module that sees the symbol knows under its new name already.
    fn holder(&self, viewer: &Module, new: &str) -> Option<Symbol> {
        let program = self.program;
        let mut imports = viewer.imports.iter().map(|&id| program.module(id));
        let exported = |it: &Module| Symbol::declared(it, new).filter(|it| it.is_exported(program));
        Symbol::declared(viewer, new).or_else(|| {
            // Two imports may declare one name, as long as the module uses neither.
            let other = imports.find_map(exported)?;
            let is_named = |all: &[Occurrence]| all.iter().any(|it| it.module == viewer.id);
            (is_named(&self.occurrences) || is_named(&other.occurrences(program))).then_some(other)
        })
    }
}
