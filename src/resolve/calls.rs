//! Calls: what their names mean, and which argument goes to which parameter.

use super::globals::Wanted;
use super::resolver::Resolver;
use super::*;
use crate::source::{Code, Diagnostic, Dialect, Span, count};
use crate::syntax::{Call, Expr, items};

/// An argument as it was written.
struct Given {
    name: Option<Span>,
    value: TermId,
}

/// A short file could otherwise stand for more terms than fit in memory.
const MAX_SUM_OF_NUMERALS: u64 = 2_000_000;

impl<'p> Resolver<'p> {
    /// `variables` says whether the name can mean one.
    pub fn call(&mut self, call: &'p Call, receiver: Option<TermId>, variables: bool) -> TermKind {
        let args = items(&call.args);
        let given: Vec<Given> =
            args.iter().map(|arg| Given { name: arg.name, value: self.expr(&arg.value) }).collect();
        let kind = self.call_with(call, receiver, &given, variables);
        self.keep_parts(&kind, receiver.into_iter().chain(given.iter().map(|arg| arg.value)));
        kind
    }

    /// The parts of an invalid call, which is the next term, may have errors of their own.
    fn keep_parts(&mut self, kind: &TermKind, parts: impl IntoIterator<Item = TermId>) {
        if matches!(kind, TermKind::Invalid) {
            let next = TermId(self.module.terms.len() as u32);
            self.module.stranded.insert(next, parts.into_iter().collect());
        }
    }

    fn call_with(
        &mut self,
        call: &'p Call,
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

    /// All operators have one precedence and group to the right.
    pub fn operators(&mut self, first: &'p Expr, rest: &'p [(Span, Expr)]) -> TermId {
        let operands = std::iter::once(first).chain(rest.iter().map(|(_, operand)| operand));
        let mut operands: Vec<(Span, TermId)> =
            operands.map(|it| (it.span, self.expr(it))).collect();
        let Some((last, mut right)) = operands.pop() else {
            return self.push(first.span, TermKind::Invalid);
        };
        for ((start, left), &(symbol, _)) in operands.into_iter().zip(rest).rev() {
            let kind = match self.operator(symbol) {
                Some(head) => self.apply_operator(head, symbol, [left, right]),
                None => TermKind::Invalid,
            };
            self.keep_parts(&kind, [left, right]);
            right = self.push(start.to(last), kind);
        }
        right
    }

    /// The operands are the only two arguments, whether or not the parameters are implicit.
    fn apply_operator(&mut self, head: GlobalId, name: Span, operands: [TermId; 2]) -> TermKind {
        let arity = self.global(head).params.len();
        if arity != 2 {
            let (symbol, target) = (self.text(name), self.home(head).text(self.global(head).name));
            let message = format!(
                "`{symbol}` stands for `{target}`, which has {}",
                count(arity, "parameter")
            );
            let error = self.error(Code::Infix, name, message, "an operator passes two arguments");
            self.report(self.with_declaration(error, head));
            return TermKind::Invalid;
        }
        let args = Args { start: self.module.arguments.len() as u32, len: 2 };
        self.module.arguments.extend(operands);
        TermKind::Call { head, name, receiver: None, args }
    }

    /// An operator stands for a name, which must be visible where the operator is used.
    fn operator(&mut self, span: Span) -> Option<GlobalId> {
        if self.parsed.dialect == Dialect::Paper {
            return self.sugar(span, "Fun", "a type", |role| matches!(role, Role::Type { .. }));
        }
        let symbol = self.text(span);
        let error = match self.module.lookup_operator(self.program, symbol) {
            Lookup::Found((home, operator)) => {
                let target = operator.target.map(|_| operator.target_name)?;
                let name = match home.id == self.module.id {
                    true => self.text(target),
                    false => self.program.module(home.id).text(target),
                };
                return self.callable(span, name, false);
            }
            Lookup::Ambiguous(one, other) => {
                let message = format!("two imports declare the operator `{symbol}`");
                let error = self.error(Code::AmbiguousName, span, message, "");
                [one, other].iter().fold(error, |error, (module, operator)| {
                    error.label(module.source(), operator.symbol, "declared here")
                })
            }
            Lookup::Missing => {
                if self.is_excused(symbol) {
                    return None;
                }
                self.module.unknown_names.push((span, symbol.into()));
                self.error(Code::UnknownName, span, format!("unknown operator `{symbol}`"), "")
                    .help(format!("declare it, as in `infix _ {symbol} _ := F(_, _)`"))
            }
        };
        self.report(error);
        None
    }

    /// The global that a notation of the paper's dialect stands for.
    fn sugar(
        &mut self,
        span: Span,
        name: &'p str,
        kind: &str,
        fits: fn(&Role) -> bool,
    ) -> Option<GlobalId> {
        let id = self.known(span, name, Wanted::Term)?;
        if fits(&self.global(id).role) {
            return Some(id);
        }
        let message = format!("this notation needs `{name}` to be {kind}");
        let error = self.error(Code::MisusedName, span, message, "");
        self.report(self.with_declaration(error, id));
        None
    }

    pub fn numeral(&mut self, span: Span, count: u32) -> TermId {
        self.module.has_numerals = true;
        let before = self.sum_of_numerals;
        self.sum_of_numerals += u64::from(count);
        if self.sum_of_numerals > MAX_SUM_OF_NUMERALS {
            if before <= MAX_SUM_OF_NUMERALS {
                let message = format!(
                    "the numerals of this file add up to more than the limit of {MAX_SUM_OF_NUMERALS}"
                );
                let error = self.error(Code::Limit, span, message, "");
                self.report(error.note("a numeral stands for that many nested calls of `S`"));
            }
            return self.push(span, TermKind::Invalid);
        }
        let name = Span::at(span.start);
        let producer = "a constructor or codefinition";
        let zero = self.sugar(span, "Z", producer, Role::is_producer);
        let mut kind = zero.map_or(TermKind::Invalid, |zero| self.apply(zero, name, None, &[]));
        let successor =
            (count > 0).then(|| self.sugar(span, "S", producer, Role::is_producer)).flatten();
        for _ in 0..count {
            let value = self.push(span, kind);
            kind = match successor {
                Some(successor) => {
                    self.apply(successor, name, None, &[Given { name: None, value }])
                }
                None => TermKind::Invalid,
            };
            if matches!(kind, TermKind::Invalid) {
                break;
            }
        }
        self.push(span, kind)
    }

    /// Pairs arguments with parameters, and fills in a hole for each implicit one left out.
    fn apply(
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
