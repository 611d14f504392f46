//! Finding the global that a name means, and what to say when there is none.

use super::resolver::Resolver;
use super::*;
use crate::source::{Code, Diagnostic, Dialect, Span, nearest};
use crate::syntax::{Polarity, Token, TokenKind};

/// Past this many, suggestions cost more than they are worth.
const MAX_SUGGESTIONS: usize = 100;

/// What the place of a name calls for, which narrows the suggestions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Term,
    Method,
    Pattern(Polarity),
}

impl<'p> Resolver<'p> {
    /// The global that a call names, if it may be called with or without a receiver like this.
    pub fn callable(&mut self, span: Span, name: &'p str, after_dot: bool) -> Option<GlobalId> {
        let id = self.known(span, name, if after_dot { Wanted::Method } else { Wanted::Term })?;
        let role = &self.global(id).role;
        let message = match role {
            Role::Note => format!("`{name}` is a note, and not a term"),
            _ if role.is_consumer() == after_dot => return Some(id),
            _ if after_dot => format!("the {} `{name}` cannot be called after a dot", role.noun()),
            _ => format!("the {} `{name}` needs a receiver, as in `x.{name}`", role.noun()),
        };
        let error = self.error(Code::MisusedName, span, message, "");
        self.report(self.with_declaration(error, id));
        None
    }

    pub fn literal_type(&mut self, span: Span, name: &'static str) -> Option<GlobalId> {
        let message = format!("this literal needs `extern {name}: Type`");
        let error = match self.find(name) {
            Lookup::Missing if self.is_follow_on_error(name) => return None,
            Lookup::Missing => {
                self.module.unknown_names.push((span, name.into()));
                let error = self.error(Code::UnknownName, span, message, "");
                match name == "I64" && self.find("Z") != Lookup::Missing {
                    true => error.note("a numeral used to stand for calls of `S` and `Z`").help(
                        "if that is meant, run `polar migrate`; otherwise declare or import `I64`",
                    ),
                    false => error.help("declare or import it"),
                }
            }
            Lookup::Ambiguous(..) => return self.known(span, name, Wanted::Term),
            Lookup::Found(id) => match self.global(id) {
                Global { role: Role::Extern, params, .. } if params.is_empty() => return Some(id),
                _ => self.with_declaration(self.error(Code::MisusedName, span, message, ""), id),
            },
        };
        self.report(error);
        None
    }

    pub fn find(&mut self, name: &'p str) -> Lookup<GlobalId> {
        match self.module.declared(name) {
            Some(id) => Lookup::Found(id),
            None => {
                *self.imported.entry(name).or_insert_with(|| self.module.lookup(self.program, name))
            }
        }
    }

    /// Finds a global, or reports why not. Sugar looks for a name that is not the text at `span`.
    pub fn known(&mut self, span: Span, name: &'p str, wanted: Wanted) -> Option<GlobalId> {
        let error = match self.find(name) {
            Lookup::Found(id) => return Some(id),
            Lookup::Ambiguous(one, other) => {
                let error = self.error(
                    Code::AmbiguousName,
                    span,
                    format!("two imports declare `{name}`"),
                    "",
                );
                self.with_declaration(self.with_declaration(error, one), other)
            }
            Lookup::Missing if name.contains("::") => {
                self.error(Code::UnknownName, span, "qualified names are not supported".into(), "")
            }
            Lookup::Missing if self.is_follow_on_error(name) => return None,
            Lookup::Missing => {
                self.module.unknown_names.push((span, name.into()));
                let label =
                    if name == self.text(span) { "" } else { "this notation stands for it" };
                let error =
                    self.error(Code::UnknownName, span, format!("unknown name `{name}`"), label);
                self.advise(error, name, wanted)
            }
        };
        self.report(error);
        None
    }

    fn advise(&self, error: Diagnostic, name: &str, wanted: Wanted) -> Diagnostic {
        match (wanted, self.suggestion(name, wanted)) {
            (Wanted::Term, _) if self.text(self.self_parameter) == name => {
                let label = "a self parameter is in scope only in the result type";
                error.label(&self.parsed.source, self.self_parameter, label)
            }
            (_, Some(near)) => error.help(format!("did you mean `{near}`?")),
            (Wanted::Pattern(polarity), None) => error.note(format!(
                "each case names a {}; there is no case for all the rest",
                member_noun(polarity)
            )),
            (_, None) => error,
        }
    }

    fn suggestion(&self, name: &str, wanted: Wanted) -> Option<&str> {
        if self.module.unknown_names.len() > MAX_SUGGESTIONS {
            return None;
        }
        let fits = |global: &&Global| match (wanted, &global.role) {
            (Wanted::Pattern(wanted), Role::Member { polarity, .. }) => wanted == *polarity,
            (Wanted::Pattern(_), _) | (_, Role::Note) => false,
            (_, role) => role.is_consumer() == (wanted == Wanted::Method),
        };
        let globals = self.module.visible(self.program).flat_map(|module| {
            module.globals.iter().filter(fits).map(|global| module.text(global.name))
        });
        let variables = self.scope.iter().map(|bound| bound.name).filter(|name| *name != "_");
        let others = variables.chain(["Type"]).filter(|_| wanted == Wanted::Term);
        nearest(name, globals.chain(others)).first().copied()
    }

    /// Whether an error elsewhere, in a `use` or in syntax, may be why a name is missing.
    pub fn is_follow_on_error(&mut self, name: &str) -> bool {
        let (program, imports) = (self.program, &self.module.imports);
        let unparsed_names = self.unparsed_names.get_or_insert_with(|| {
            let is_use = |token: Token| self.parsed.source.slice(token.span) == "use";
            self.imports_incomplete |=
                self.parsed.dialect == Dialect::Current && self.parsed.broken_tokens().any(is_use);
            let files = imports.iter().map(|&id| &*program.module(id).parsed).chain([self.parsed]);
            let words = files.flat_map(|file| {
                let tokens = file.broken_tokens();
                let names =
                    tokens.filter(|it| matches!(it.kind, TokenKind::Name | TokenKind::Operator));
                names.map(|token| file.source.slice(token.span))
            });
            words.collect()
        });
        self.imports_incomplete || unparsed_names.contains(name)
    }
}
