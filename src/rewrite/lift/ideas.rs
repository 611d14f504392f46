//! The names that would suit a local, made of words for where it stands and what it does.

use super::hints::NameHint;
use crate::check::Surroundings;
use crate::print::fresh;
use crate::program::Program;
use crate::resolve::{Case, Global, LocalId, Module, Modules, Normal, TermId, TermKind};
use crate::syntax::Polarity;

/// So many of the names that a local calls are tried, to tell it from its neighbours.
const MOST_CALLEES: usize = 6;

pub struct Described<'a> {
    pub program: &'a Program,
    pub id: LocalId,
    pub hint: &'a NameHint<'a>,
    pub facts: &'a Surroundings,
}

impl<'a> Described<'a> {
    /// From the best on.
    pub fn ideas(&self) -> Vec<String> {
        let (NameHint { path, purpose, is_argument, .. }, place) = (self.hint, self.place());
        let purpose = purpose.filter(|it| says_something(it));
        let with = |words: &[&str], last: Option<&str>| Some(self.name(&[words, &[last?]]));
        let action = (*is_argument || place.is_empty()).then(|| self.action()).flatten();
        let ideas = match action {
            _ if self.hint.in_signature && !self.is_family() => vec![self.by_type()],
            _ if purpose.is_some() && !is_argument => {
                vec![with(place, purpose), with(path, purpose)]
            }
            _ if self.is_family()
                && place.is_empty()
                && let [callee, ..] = self.callees()[..] =>
            {
                vec![with(&[callee], Some("family"))]
            }
            _ if self.is_family() && !place.is_empty() => vec![with(place, Some("family"))],
            Some(action) => [&[], &place[..place.len().min(1)], place]
                .map(|words| Some(self.name(&[words, &action])))
                .into(),
            None if purpose.is_some() => vec![with(place, purpose), with(path, purpose)],
            None if place.is_empty() => vec![self.without_place()],
            None => {
                let detail = self.hint.detail.filter(|it| is_made_of_words(it));
                vec![Some(self.name(&[place])), with(place, detail).or_else(|| self.by_type())]
            }
        };
        ideas.into_iter().flatten().collect()
    }

    /// Longer names, for when those of [`Self::ideas`] are taken or would suit a neighbour as well.
    pub fn further_ideas(&self) -> Vec<String> {
        let (place, callees) = (self.place(), self.callees());
        if self.is_family() {
            let words = self.argument_type().into_iter().chain(callees);
            return words.map(|word| self.name(&[place, &[word, "family"]])).collect();
        }
        let stem = match place {
            [] => self.ideas().into_iter().next().unwrap_or_default(),
            _ => self.name(&[place]),
        };
        let captures = self.facts.captures.iter().map(|capture| capture.name.as_str());
        let words = callees.into_iter().chain(captures.filter(|it| is_made_of_words(it)));
        let words = words.filter(|word| !stem.contains(&self.name(&[&[word]])));
        let by_words = words.map(|word| self.name(&[&[&stem, "with", word]]));
        self.by_type().filter(|_| !place.is_empty()).into_iter().chain(by_words).collect()
    }

    /// Where it stands, if that tells a reader something.
    fn place(&self) -> &'a [&'a str] {
        let path = &self.hint.path;
        // A declaration called `T` or `F` is seldom a truth value.
        let is_told = !matches!(path[..], ["T" | "F"]) && path.iter().any(|it| says_something(it));
        if is_told { path } else { &[] }
    }

    /// Its place, and the type that it takes apart, is applied to or builds.
    fn by_type(&self) -> Option<String> {
        let (place, ty) = (self.place(), self.ty()?);
        let stutters = place.last().is_none_or(|last| last.eq_ignore_ascii_case(ty));
        Some(match (self.polarity(), self.argument_type()) {
            (Polarity::Data, _) if place.is_empty() => self.name(&[&["match", "on", ty]]),
            (Polarity::Data, _) => self.name(&[place, &["on", ty]]),
            (_, Some(argument)) if !place.is_empty() => self.name(&[place, &["on", argument]]),
            _ if stutters => self.name(&[&["mk", ty]]),
            _ => self.name(&[place, &[ty]]),
        })
    }

    /// Types stand in for the place, and what it calls or answers for types that say nothing either.
    fn without_place(&self) -> Option<String> {
        let (ty, goal) = (self.ty()?, self.facts.goal.as_ref().and_then(|it| self.head_of(it)));
        let cases = self.cases().iter().map(|case| self.module().text(case.name));
        let word = || self.callees().into_iter().chain(cases).find(|it| says_something(it));
        let words = match (self.polarity(), goal) {
            (_, Some(goal)) if says_something(ty) || says_something(goal) => Some([ty, "to", goal]),
            _ if says_something(ty) => None,
            (Polarity::Data, _) => word().map(|word| [word, "on", ty]),
            (Polarity::Codata, _) => word().map(|word| [ty, "with", word]),
        };
        words.map(|words| self.name(&[&words])).or_else(|| self.by_type())
    }

    /// For a function, what it does: a verb, and the name of what it calls, if that says more.
    fn action(&self) -> Option<[&'a str; 2]> {
        let (module, (case, _)) = (self.module(), self.only_cocase()?);
        let depth = self.program.local(self.id).depth;
        let argument = depth + (case.binders.len() as u32).checked_sub(1)?;
        let mut uses_argument = false;
        module.walk(case.body?, &mut |term| {
            uses_argument |= matches!(term.kind, TermKind::Var(level) if level == argument);
        });
        match module.term(case.body?).kind {
            TermKind::Var(_) if uses_argument => Some(["identity", ""]),
            TermKind::Var(_) | TermKind::Literal { .. } => Some(["constant", ""]),
            TermKind::Call { head, .. } => {
                let callee = Some(self.program.name(head)).filter(|it| says_something(it));
                let callee = callee.or_else(|| self.callees().first().copied())?;
                Some([if uses_argument { "apply" } else { "always" }, callee])
            }
            _ => None,
        }
    }

    /// The first few names that its cases call and that say something, outer ones first.
    fn callees(&self) -> Vec<&'a str> {
        let (module, mut names) = (self.module(), Vec::new());
        let mut pending = Vec::from_iter(self.cases().iter().rev().filter_map(|case| case.body));
        while let Some(id) = pending.pop().filter(|_| names.len() < MOST_CALLEES) {
            if let TermKind::Call { head, .. } = module.term(id).kind {
                let name = self.program.name(head);
                // Deep in a body, `T` and `F` are as likely a type and a function as truth values.
                let is_word = says_something(name) && !["T", "F"].contains(&name);
                names.extend((is_word && !names.contains(&name)).then_some(name));
            }
            // What a local inside calls goes into the name of that one.
            if !matches!(module.term(id).kind, TermKind::Local { .. }) {
                let known = pending.len();
                pending.extend(module.parts(id).filter(|&it| !module.term(it).span.is_empty()));
                pending[known..].reverse();
            }
        }
        names
    }

    /// Whether it is a function that gives a type, such as the motive of a proof.
    fn is_family(&self) -> bool {
        self.type_in_signature(|destructor| destructor.result) == Some("Type")
            && self.argument().is_some()
    }

    fn argument(&self) -> Option<TermId> {
        Some(self.only_cocase()?.1.params.last()?.ty)
    }

    fn argument_type(&self) -> Option<&'a str> {
        self.type_in_signature(|_| self.argument()).filter(|it| says_something(it))
    }

    /// The head of a type in the signature of a function's destructor, as it is for this function.
    fn type_in_signature(&self, pick: impl Fn(&Global) -> Option<TermId>) -> Option<&'a str> {
        let (case, destructor) = self.only_cocase()?;
        let module = self.program.module(case.member?.module);
        let receiver = &module.term(destructor.receiver.as_ref()?.ty).kind;
        match (&module.term(pick(destructor)?).kind, receiver, &self.facts.subject) {
            (TermKind::Type, ..) => Some("Type"),
            (&TermKind::Call { head, .. }, ..) => Some(self.program.name(head)),
            (
                TermKind::Var(level),
                TermKind::Call { args, .. },
                Normal::Call { args: given, .. },
            ) => {
                let is_it = |&id| matches!(&module.term(id).kind, TermKind::Var(it) if it == level);
                self.head_of(given.get(module.args(*args).iter().position(is_it)?)?)
            }
            _ => None,
        }
    }

    fn head_of(&self, ty: &Normal) -> Option<&'a str> {
        match *ty {
            Normal::Type => Some("Type"),
            Normal::Call { head, receiver: None, .. } => Some(self.program.name(head)),
            _ => None,
        }
    }

    /// The case of a comatch that has just one, and its destructor.
    fn only_cocase(&self) -> Option<(&'a Case, &'a Global)> {
        let ([only], Polarity::Codata) = (self.cases(), self.polarity()) else { return None };
        Some((only, self.program.global(only.member?)))
    }

    fn cases(&self) -> &'a [Case] {
        &self.program.local(self.id).cases.items
    }

    /// The type that it builds or takes apart.
    fn ty(&self) -> Option<&'a str> {
        Some(self.program.name(self.program.type_of(self.id)?))
    }

    fn module(&self) -> &'a Module {
        self.program.module(self.id.module)
    }

    fn polarity(&self) -> Polarity {
        self.program.local(self.id).polarity
    }

    fn name(&self, words: &[&[&str]]) -> String {
        joined(words.iter().copied().flatten().map(|word| spelled_out(word)), self.polarity())
    }
}

/// The lengths of the runs of letters in a name.
fn word_lengths(name: &str) -> impl Iterator<Item = usize> {
    spelled_out(name).split(|c: char| !c.is_alphabetic()).map(|word| word.chars().count())
}

/// Names such as `g`, `sq2`, `h_t` and `main` tell a reader nothing.
fn says_something(name: &str) -> bool {
    const SHORT_WORDS: [&str; 8] = ["eq", "ge", "gt", "id", "if", "le", "lt", "or"];
    (name != "main" && word_lengths(name).any(|length| length > 2))
        || SHORT_WORDS.iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// Unlike `h_eval` or `ctx2`, which the type of the variable says better.
fn is_made_of_words(name: &str) -> bool {
    says_something(name) && word_lengths(name.trim_end_matches('\'')).all(|length| length > 1)
}

/// These constructors are known by one letter, which gets lost inside a longer name.
fn spelled_out(name: &str) -> &str {
    match name {
        "Z" => "Zero",
        "S" => "Succ",
        "T" => "True",
        "F" => "False",
        _ => name,
    }
}

/// `snake_case` for a definition, and `PascalCase` for a codefinition.
pub fn joined<'a>(names: impl Iterator<Item = &'a str>, polarity: Polarity) -> String {
    match polarity {
        Polarity::Data => fresh::snake_case(names),
        Polarity::Codata => fresh::pascal_case(names),
    }
}
