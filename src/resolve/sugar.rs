//! Operators and numerals, which stand for calls.

use super::calls::Given;
use super::find::Wanted;
use super::resolver::{MAX_SUM_OF_NUMERALS, Resolver};
use super::*;
use crate::source::{Code, Dialect, Span, count};
use crate::syntax::Expr;

impl<'p> Resolver<'p> {
    /// All operators have one precedence and group to the right.
    pub fn operators(&mut self, first: &Expr, rest: &[(Span, Expr)]) -> TermId {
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
                if self.is_follow_on_error(symbol) {
                    return None;
                }
                self.module.unknown_names.push((span, symbol.into()));
                let error =
                    self.error(Code::UnknownName, span, format!("unknown operator `{symbol}`"), "");
                match symbol {
                    "->" if self.find("Fun") != Lookup::Missing => error
                        .note("`->` used to be built in")
                        .help("run `polar migrate`, or declare `infix _ -> _ := Fun(_, _)`"),
                    _ if symbol.starts_with("--") => error
                        .note("a comment used to start with `--`")
                        .help("run `polar migrate`, or start the comment with `//`"),
                    _ => error.help(format!("declare it, as in `infix _ {symbol} _ := F(_, _)`")),
                }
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
        let own = self.expansion.sum_of_numerals.get_or_insert(0);
        let before = self.sum_of_numerals + *own;
        *own += u64::from(count);
        if before + u64::from(count) > MAX_SUM_OF_NUMERALS {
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
}
