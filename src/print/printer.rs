//! Trees as source text, in a module's dialect and with its operators. Lines are never broken.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::draft::{Draft, Priority, Variable};
use crate::resolve::{
    GlobalId, HoleKind, Level, LocalId, Lookup, Module, Modules, Normal, Notation,
};
use crate::source::{Dialect, MAX_NESTING, deep};
use crate::syntax::Polarity;

/// What a free variable of a tree stands for.
#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Variable(Variable),
    Value(&'a Normal),
}

/// What the text around a term allows without parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// The receiver or result of a signature: a plain call, whose indices must not be holes.
    Subject,
    /// Before a dot or an operator.
    Chain,
    /// After an operator.
    Operand,
    Anywhere,
}

pub struct Printer<'a> {
    pub program: &'a dyn Modules,
    pub home: &'a Module,
    pub meaning: &'a dyn Fn(Level) -> Option<Meaning<'a>>,
    /// The names of the matches and comatches that are lifted.
    pub lifted: Option<&'a FxHashMap<LocalId, String>>,
    /// Whether implicit arguments are written.
    pub explicit: bool,
    /// Every global that has been written.
    pub mentions: RefCell<Vec<GlobalId>>,
}

/// The variables that the tree itself binds, which have consecutive levels.
type Bound = Vec<(Level, Variable)>;

impl<'a> Printer<'a> {
    pub fn new(
        program: &'a dyn Modules,
        home: &'a Module,
        meaning: &'a dyn Fn(Level) -> Option<Meaning<'a>>,
    ) -> Self {
        Self { program, home, meaning, lifted: None, explicit: false, mentions: RefCell::default() }
    }

    pub fn write(&self, draft: &mut Draft, normal: &Normal, place: Precedence) {
        self.term(draft, &mut Vec::new(), normal, place);
    }

    fn is_paper(&self) -> bool {
        self.home.dialect() == Dialect::Paper
    }

    fn term(&self, draft: &mut Draft, bound: &mut Bound, normal: &Normal, place: Precedence) {
        deep(|| match normal {
            Normal::Type => draft.text("Type"),
            Normal::Literal(literal) => draft.text(&literal.to_string()),
            Normal::Var(level) => {
                let inner = bound
                    .first()
                    .and_then(|(first, _)| bound.get(level.checked_sub(*first)? as usize));
                match inner
                    .map(|&(_, variable)| Meaning::Variable(variable))
                    .or_else(|| (self.meaning)(*level))
                {
                    Some(Meaning::Variable(variable)) => draft.mention(variable),
                    Some(Meaning::Value(value)) => self.write(draft, value, place),
                    None => self.term(draft, bound, &Normal::Unknown, place),
                }
            }
            Normal::Call { head, receiver, args } => {
                self.call(draft, bound, *head, receiver.as_deref(), args, place)
            }
            Normal::Local { id, scrutinee, captured } => {
                let name =
                    self.lifted.and_then(|lifted| lifted.get(id)).map_or("…", String::as_str);
                self.callee(draft, bound, name, scrutinee.as_deref());
                self.arguments(draft, bound, captured.iter().map(|(_, value)| (None, value)));
            }
            Normal::Cases { id, scrutinee, level, bodies } => {
                self.cases(draft, bound, *id, scrutinee.as_deref(), (*level, bodies), place)
            }
            Normal::Bind { .. } => parenthesized(draft, place < Precedence::Anywhere, |draft| {
                self.block(draft, bound, normal)
            }),
            Normal::Hole { id, .. } => {
                let is_open = matches!(
                    self.program.module(id.module).holes[id.index as usize].kind,
                    HoleKind::Open
                );
                draft.text(if is_open { "?" } else { "_" });
            }
            // In a program, inference may still find it.
            Normal::Unknown => draft.text(if self.lifted.is_some() { "_" } else { "…" }),
        });
    }

    fn call(
        &self,
        draft: &mut Draft,
        bound: &mut Bound,
        head: GlobalId,
        receiver: Option<&Normal>,
        args: &[Normal],
        place: Precedence,
    ) {
        self.mentions.borrow_mut().push(head);
        if let (None, [left, right], false) = (receiver, args, place == Precedence::Subject)
            && let Some(symbol) = self.operator(head)
        {
            return parenthesized(draft, place == Precedence::Chain, |draft| {
                self.term(draft, bound, left, Precedence::Chain);
                draft.text(&format!(" {symbol} "));
                self.term(draft, bound, right, Precedence::Operand);
            });
        }
        if let ([predecessor], true) =
            (args, self.home.has_numerals && self.program.name(head) == "S")
        {
            return self.successors(draft, bound, predecessor);
        }
        self.callee(draft, bound, self.program.name(head), receiver);
        let params = self.program.global(head).params.iter().zip(args).enumerate();
        let written =
            params.filter_map(|(at, (param, arg))| match self.program.param_name(head, at) {
                _ if !param.implicit => Some((None, arg)),
                name if (self.explicit || place == Precedence::Subject) && name != "_" => {
                    Some((Some(name), arg))
                }
                _ => None,
            });
        self.arguments(draft, bound, written);
    }

    fn callee(&self, draft: &mut Draft, bound: &mut Bound, name: &str, receiver: Option<&Normal>) {
        match receiver {
            Some(receiver) => {
                self.term(draft, bound, receiver, Precedence::Chain);
                draft.text(".");
                draft.method(name, self.home.dialect());
            }
            None => draft.global(name),
        }
    }

    fn arguments<'n>(
        &self,
        draft: &mut Draft,
        bound: &mut Bound,
        args: impl Iterator<Item = (Option<&'n str>, &'n Normal)>,
    ) {
        let mut before = "(";
        for (name, arg) in args {
            draft.text(std::mem::replace(&mut before, ", "));
            if let Some(name) = name {
                draft.text(&format!("{name} := "));
            }
            self.term(draft, bound, arg, Precedence::Anywhere);
        }
        draft.text(if before == "(" { "" } else { ")" });
    }

    /// `S` of something, as a numeral if it ends in `Z`.
    fn successors(&self, draft: &mut Draft, bound: &mut Bound, mut inner: &Normal) {
        let mut count = 1;
        while let Normal::Call { head, receiver: None, args } = inner {
            match (self.program.name(*head), &args[..]) {
                ("S", [predecessor]) => (inner, count) = (predecessor, count + 1),
                ("Z", []) if count < MAX_NESTING as usize => return draft.text(&count.to_string()),
                _ => break,
            }
        }
        for _ in 0..count {
            draft.global("S");
            draft.text("(");
        }
        self.term(draft, bound, inner, Precedence::Anywhere);
        draft.text(&")".repeat(count));
    }

    fn operator(&self, head: GlobalId) -> Option<&'a str> {
        let name = self.program.name(head);
        if self.is_paper() {
            return (name == "Fun").then_some("->");
        }
        let symbols = self.home.visible(self.program).flat_map(|module| {
            let for_head =
                module.operators.iter().filter(move |it| module.text(it.target_name) == name);
            for_head.map(move |operator| (module.id, module.text(operator.symbol)))
        });
        let mut usable = symbols.filter(|(id, symbol)| {
            matches!(self.home.lookup_operator(self.program, symbol), Lookup::Found((module, _)) if module.id == *id)
        });
        usable.next().map(|(_, symbol)| symbol)
    }

    fn cases(
        &self,
        draft: &mut Draft,
        bound: &mut Bound,
        id: LocalId,
        scrutinee: Option<&Normal>,
        (level, bodies): (Level, &[Option<Normal>]),
        place: Precedence,
    ) {
        let (module, local) = (self.program.module(id.module), self.program.local(id));
        let is_lambda = local.notation != Notation::Braces;
        parenthesized(draft, is_lambda && place < Precedence::Anywhere, |draft| {
            if let Some(scrutinee) = scrutinee {
                self.term(draft, bound, scrutinee, Precedence::Chain);
            }
            let label =
                local.label.map(|label| format!(" {}", module.text(label))).unwrap_or_default();
            draft.text(&if is_lambda {
                "\\".to_owned()
            } else {
                format!("{}{label} {{", local.polarity.pick(".match", "comatch"))
            });
            let mut before = if is_lambda { "" } else { " " };
            for (case, body) in local.cases.items.iter().zip(bodies) {
                draft.text(std::mem::replace(&mut before, ", "));
                let names = case.binders.iter().map(|&binder| module.binder_name(binder));
                let binders: Vec<Variable> =
                    names.map(|name| draft.variable(name, Priority::Ordinary, false)).collect();
                if let (Notation::PaperLambda, Some(&last)) = (local.notation, binders.last()) {
                    draft.binder(last);
                    draft.text(". ");
                } else {
                    let is_dotted =
                        local.polarity == Polarity::Codata && !is_lambda && !self.is_paper();
                    draft.text(if is_dotted { "." } else { "" });
                    draft.text(module.text(case.name));
                    draft.binders(&binders);
                    draft.text(if body.is_some() { " => " } else { " absurd" });
                }
                binders.iter().for_each(|&binder| draft.enter(binder));
                bound.extend((level..).zip(binders));
                if let Some(body) = body {
                    self.term(draft, bound, body, Precedence::Anywhere);
                }
                bound.truncate(bound.len() - case.binders.len());
                draft.leave(case.binders.len());
            }
            if local.cases.rest_absurd.is_some() {
                draft.text(&format!("{before}..absurd"));
            }
            draft.text(if is_lambda { "" } else { " }" });
        });
    }

    fn block(&self, draft: &mut Draft, bound: &mut Bound, mut last: &Normal) {
        let outer = bound.len();
        draft.text("do { ");
        while let Normal::Bind { name, level, action, rest } = last {
            let variable = draft.variable(name, Priority::Ordinary, false);
            if &**name != "_" {
                draft.binder(variable);
                draft.text(" <- ");
            }
            self.term(draft, bound, action, Precedence::Anywhere);
            draft.text("; ");
            draft.enter(variable);
            bound.push((*level, variable));
            last = rest;
        }
        self.term(draft, bound, last, Precedence::Anywhere);
        draft.text(" }");
        draft.leave(bound.len() - outer);
        bound.truncate(outer);
    }
}

pub fn parenthesized(draft: &mut Draft, is_needed: bool, inside: impl FnOnce(&mut Draft)) {
    draft.text(if is_needed { "(" } else { "" });
    inside(draft);
    draft.text(if is_needed { ")" } else { "" });
}
