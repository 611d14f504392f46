//! Calls: what their names mean, and which argument goes to which parameter.

use super::resolver::Resolver;
use super::*;
use crate::source::{Code, Diagnostic, Dialect, Span, count};
use crate::syntax::{Call, items};

/// An argument as it was written.
pub struct Given {
    pub name: Option<Span>,
    pub value: TermId,
}

impl<'p> Resolver<'p> {
    /// `variables` says whether the name can mean one.
    pub fn call(&mut self, call: &Call, receiver: Option<TermId>, variables: bool) -> TermKind {
        let args = items(&call.args);
        let given: Vec<Given> =
            args.iter().map(|arg| Given { name: arg.name, value: self.expr(&arg.value) }).collect();
        let kind = self.call_with(call, receiver, &given, variables);
        self.keep_parts(&kind, receiver.into_iter().chain(given.iter().map(|arg| arg.value)));
        kind
    }

    /// The parts of an invalid call, which is the next term, may have errors of their own.
    pub fn keep_parts(&mut self, kind: &TermKind, parts: impl IntoIterator<Item = TermId>) {
        if matches!(kind, TermKind::Invalid) {
            let next = TermId(self.module.terms.len() as u32);
            self.module.invalid_call_parts.insert(next, parts.into_iter().collect());
        }
    }

    fn call_with(
        &mut self,
        call: &Call,
        receiver: Option<TermId>,
        given: &[Given],
        variables: bool,
    ) -> TermKind {
        let name = self.text(call.name);
        if receiver.is_some()
            && self.parsed.dialect == Dialect::Paper
            && self.innermost.contains_key(name)
        {
            let error = self.error(
                Code::MisusedName,
                call.name,
                format!("`{name}` is a variable here"),
                "",
            );
            self.report(
                error.note("in the paper's dialect, a variable hides a method of the same name"),
            );
            return TermKind::Invalid;
        }
        if receiver.is_none() && variables {
            let level = self.innermost.get(name).copied();
            if level.is_some() || name == "Type" {
                if let Some(list) = call.args.as_ref().filter(|_| !given.is_empty()) {
                    self.report(self.takes_no_arguments(name, list.span));
                    return TermKind::Invalid;
                }
                return level.map_or(TermKind::Type, |level| self.variable(level));
            }
        }
        match self.callable(call.name, name, receiver.is_some()) {
            Some(head) => self.apply(head, call.name, receiver, given),
            None => TermKind::Invalid,
        }
    }

    fn takes_no_arguments(&self, name: &str, span: Span) -> Diagnostic {
        let error = self.error(Code::Arguments, span, format!("`{name}` takes no arguments"), "");
        match name {
            "Type" => error,
            _ => error.note(format!(
                "`{name}` is a variable; a function is applied through its destructor, as in `{name}.ap(…)`"
            )),
        }
    }

    /// Pairs arguments with parameters, and fills in a hole for each implicit one left out.
    pub fn apply(
        &mut self,
        head: GlobalId,
        name: Span,
        receiver: Option<TermId>,
        given: &[Given],
    ) -> TermKind {
        let start = self.module.arguments.len() as u32;
        let len = self.global(head).params.len() as u32;
        let mut rest = given.iter().peekable();
        for param in 0..len {
            let declared = &self.global(head).params[param as usize];
            let param_name = self.home(head).text(declared.binder);
            let label = rest.peek().and_then(|arg| arg.name);
            let names_it = label.is_some_and(|label| self.text(label) == param_name);
            let value = if declared.implicit && !names_it {
                let hole = self.hole(HoleKind::Implicit { head, param }, name);
                self.push(Span::at(name.end), hole)
            } else if let Some(label) = label.filter(|_| !names_it) {
                self.report(self.misnamed_argument(head, label, param_name));
                return TermKind::Invalid;
            } else if let Some(arg) = rest.next() {
                self.module.named_args.extend(label.map(|span| NamedArg { span, head, param }));
                arg.value
            } else {
                self.report(self.wrong_argument_count(head, name, given));
                return TermKind::Invalid;
            };
            self.module.arguments.push(value);
        }
        if rest.peek().is_some() {
            self.report(self.wrong_argument_count(head, name, given));
            return TermKind::Invalid;
        }
        TermKind::Call { head, name, receiver, args: Args { start, len } }
    }

    fn misnamed_argument(&self, head: GlobalId, label: Span, expected: &str) -> Diagnostic {
        let message = format!("the argument here cannot be named `{}`", self.text(label));
        let found = match expected {
            "_" => "the parameter in this position has no name".to_owned(),
            _ => format!("the parameter in this position is `{expected}`"),
        };
        let error = self.error(Code::Arguments, label, message, &found);
        self.with_declaration(error, head).note("a named argument must stand at its own position")
    }

    fn wrong_argument_count(&self, head: GlobalId, name: Span, given: &[Given]) -> Diagnostic {
        let (home, global) = (self.home(head), self.global(head));
        let is_implicit = |label: Span| {
            global.params.iter().any(|it| it.implicit && home.text(it.binder) == self.text(label))
        };
        let wanted = global.params.iter().filter(|param| !param.implicit).count();
        let found = given.iter().filter(|arg| !arg.name.is_some_and(is_implicit)).count();
        let callee = home.text(global.name);
        let message = match found == wanted {
            true => format!("an implicit argument of `{callee}` is out of its position"),
            false => {
                format!("`{callee}` takes {}, but is given {found}", count(wanted, "argument"))
            }
        };
        let error = self.with_declaration(self.error(Code::Arguments, name, message, ""), head);
        match global.params.iter().find(|param| param.implicit) {
            Some(param) if found > wanted => error.help(format!(
                "an implicit parameter is passed only by name, as in `{} := …`",
                home.text(param.binder)
            )),
            _ => error,
        }
    }
}
