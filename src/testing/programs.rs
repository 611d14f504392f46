//! Random well-typed programs that always terminate, made to be hard to rewrite: few names for
//! many variables, variables named like globals, nested matches and comatches, indexed types with
//! absurd cells, comments between any two tokens, and several modules.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::source::Dialect;
use crate::syntax::{Polarity, lex};

pub struct Generated {
    /// In the form that [`super::files`] reads.
    pub text: String,
    pub dialect: Dialect,
    pub types: Vec<String>,
    /// A file that sees all others.
    pub main: &'static str,
    /// Closed terms of a first-order type.
    pub probes: Vec<String>,
}

const PROBES: usize = 3;

/// A value of the type `Bit`, which is type 0, as an index.
#[derive(Clone, Copy, PartialEq)]
enum Index {
    Constant(bool),
    /// These have names of their own, so that they can always be written.
    Variable(usize),
}

#[derive(Clone, Copy, PartialEq)]
struct Ty(usize, Option<Index>);

const BIT: Ty = Ty(0, None);

struct Type {
    name: String,
    polarity: Polarity,
    module: usize,
    is_indexed: bool,
}

/// A producer, or a consumer if it has a result. A cell calls only consumers that come before its own.
#[derive(Clone)]
struct Part {
    name: String,
    module: usize,
    /// If its index is a variable, that is the first parameter.
    subject: Ty,
    params: Vec<(String, Ty)>,
    result: Option<Ty>,
}

struct Generator {
    rng: Rng,
    dialect: Dialect,
    /// Whether the parameters that are indices are implicit.
    has_implicits: bool,
    types: Vec<Type>,
    parts: Vec<Part>,
    module: usize,
    imports: BTreeSet<usize>,
    scope: Vec<(String, Ty)>,
    refinements: Vec<(usize, Index)>,
    /// For fresh names.
    counter: usize,
}

pub fn generate(seed: u64) -> Generated {
    let mut rng = Rng::with_seed(seed);
    // Whether an argument can be inferred is hard to tell without trying.
    let attempts = if seed % 2 == 1 { 20 } else { 0 };
    let mut with_implicits = (0..attempts).map(|_| attempt(rng.fork(), true));
    let found = with_implicits
        .find(|it| it.text.contains("implicit") && super::load(&it.text).errors().is_empty());
    found.unwrap_or_else(|| attempt(rng, false))
}

fn attempt(mut rng: Rng, has_implicits: bool) -> Generated {
    let dialect =
        if !has_implicits && rng.u8(..3) == 0 { Dialect::Paper } else { Dialect::Current };
    let modules = if dialect == Dialect::Paper { 1 } else { rng.usize(1..=4) };
    let (types, parts, scope, refinements, imports) = Default::default();
    let mut generator = Generator {
        rng,
        dialect,
        has_implicits,
        types,
        parts,
        module: 0,
        imports,
        scope,
        refinements,
        counter: 0,
    };
    generator.declare(modules);
    let mut text: String = (0..modules)
        .map(|module| format!("=== m{module}.pol\n{}", generator.module(module)))
        .collect();
    let mut main = "/m0.pol";
    if dialect == Dialect::Current {
        main = "/all.pol";
        text += "=== all.pol\n";
        text.extend((0..modules).map(|module| format!("use \"./m{module}.pol\"\n")));
    }
    let types = generator.types.iter().map(|ty| ty.name.clone()).collect();
    Generated {
        text,
        dialect,
        types,
        main,
        probes: (0..PROBES).map(|n| format!("On.probe{n}")).collect(),
    }
}

impl Generator {
    fn one_in(&mut self, n: u8) -> bool {
        self.rng.u8(..n) == 0
    }

    fn fresh(&mut self) -> usize {
        self.counter += 1;
        self.counter
    }

    fn variable_name(&mut self) -> String {
        let names = ["x", "x", "y", "x'", "_", "P1", "c3"];
        let usable = if self.dialect == Dialect::Paper { 5 } else { 7 };
        names[self.rng.usize(..usable)].to_owned()
    }

    fn some_type(&mut self, module: usize, index: Option<Index>) -> Ty {
        let visible = self.types.iter().take_while(|ty| ty.module <= module).count();
        let ty = self.rng.usize(..visible);
        let index = index.filter(|_| self.rng.bool()).unwrap_or(Index::Constant(self.rng.bool()));
        Ty(ty, self.types[ty].is_indexed.then_some(index))
    }

    fn declare(&mut self, modules: usize) {
        self.types.push(Type {
            name: "Bit".into(),
            polarity: Polarity::Data,
            module: 0,
            is_indexed: false,
        });
        let mut module = 0;
        for ty in 1..=self.rng.usize(2..=3) {
            module = self.rng.usize(module..modules.min(module + 2));
            let (polarity, is_indexed) =
                (if self.rng.bool() { Polarity::Data } else { Polarity::Codata }, self.one_in(3));
            self.types.push(Type { name: format!("T{ty}"), polarity, module, is_indexed });
        }
        let on_bit = |name: String, module, result| Part {
            name,
            module,
            subject: BIT,
            params: Vec::new(),
            result,
        };
        self.parts.extend(["Off", "On"].map(|name| on_bit(name.to_owned(), 0, None)));
        // Every type has one producer that needs nothing.
        for ty in 1..self.types.len() {
            let index = self.types[ty].is_indexed.then(|| Index::Variable(self.fresh()));
            let module = self.types[ty].module;
            self.parts.push(Part {
                name: format!("P{ty}"),
                module,
                subject: Ty(ty, index),
                params: Vec::new(),
                result: None,
            });
        }
        for _ in 0..self.rng.usize(3..10) {
            let is_consumer = !self.one_in(3);
            let ty = self.rng.usize(usize::from(!is_consumer)..self.types.len());
            let Type { polarity, module: home, is_indexed, .. } = self.types[ty];
            let module = if is_consumer == (polarity == Polarity::Data) {
                self.rng.usize(home..modules)
            } else {
                home
            };
            let index = if self.rng.bool() {
                Index::Variable(self.fresh())
            } else {
                Index::Constant(self.rng.bool())
            };
            let index = is_indexed.then_some(index);
            let params = (0..self.rng.usize(..3))
                .map(|_| (self.variable_name(), self.some_type(module, index)))
                .collect();
            let result = is_consumer.then(|| self.some_type(module, index));
            let name = format!("{}{}", if is_consumer { "c" } else { "Q" }, self.parts.len() - 2);
            self.parts.push(Part { name, module, subject: Ty(ty, index), params, result });
        }
        self.parts.extend((0..PROBES).map(|n| on_bit(format!("probe{n}"), modules - 1, Some(BIT))));
    }

    fn members(&self, ty: usize) -> Vec<usize> {
        let of_codata = self.types[ty].polarity == Polarity::Codata;
        (0..self.parts.len())
            .filter(|&at| {
                self.parts[at].subject.0 == ty && self.parts[at].result.is_some() == of_codata
            })
            .collect()
    }

    fn module(&mut self, module: usize) -> String {
        (self.module, self.imports) = (module, BTreeSet::new());
        let mut decls = Vec::new();
        for ty in
            (0..self.types.len()).filter(|&ty| self.types[ty].module == module).collect::<Vec<_>>()
        {
            let members: Vec<String> = self
                .members(ty)
                .into_iter()
                .map(|at| self.doc() + &self.signature(at, true))
                .collect();
            let Type { name, polarity, is_indexed, .. } = &self.types[ty];
            decls.push(format!(
                "{} {name}{} {{ {} }}",
                polarity.keyword(),
                if *is_indexed { "(i: Bit)" } else { "" },
                members.join(", ")
            ));
        }
        for at in 0..self.parts.len() {
            let part = self.parts[at].clone();
            if part.module == module && !self.members(part.subject.0).contains(&at) {
                let attribute = if !self.one_in(6) {
                    ""
                } else if self.dialect == Dialect::Paper {
                    "@hidden "
                } else {
                    "#[opaque] "
                };
                let head = format!(
                    "{}{attribute}{}def {}",
                    self.doc(),
                    if part.result.is_some() { "" } else { "co" },
                    self.signature(at, false)
                );
                self.scope = part.params.clone();
                let limit = if part.result.is_some() { at } else { usize::MAX };
                decls.push(format!("{head} {}", self.cases(part.subject, part.result, limit, 3)));
            }
        }
        if self.types[1].module == module && self.dialect == Dialect::Current {
            let [param, index] =
                if self.types[1].is_indexed { ["(i: Bit)", "(i)"] } else { ["", ""] };
            let args = if self.has_implicits { "" } else { index };
            decls.push(format!("#[transparent] let other1{param}: T1{index} {{ P1{args} }}"));
        }
        self.rng.shuffle(&mut decls);
        let uses: String = self
            .imports
            .iter()
            .filter(|&&it| it != module)
            .map(|it| format!("use \"./m{it}.pol\"\n"))
            .collect();
        self.with_comments(&format!("{uses}\n{}\n", decls.join("\n\n")))
    }

    fn doc(&mut self) -> String {
        let mark = if self.dialect == Dialect::Paper { "-- |" } else { "///" };
        if self.one_in(5) { format!("\n{mark} doc {}\n", self.fresh()) } else { String::new() }
    }

    fn with_comments(&mut self, text: &str) -> String {
        let (mut output, mut copied) = (String::new(), 0);
        let rarity = [5, 25, 255][self.rng.usize(..3)];
        for token in lex(text, self.dialect).into_iter().filter(|token| !token.is_comment()) {
            output += &text[copied..token.span.end as usize];
            copied = token.span.end as usize;
            if self.one_in(rarity) {
                let [before, after] =
                    [[" ", "\n"], ["\n", "\n"], ["\n\n", "\n\n"]][self.rng.usize(..3)];
                output += &format!(
                    "{before}{} note {}{after}",
                    self.dialect.comment_mark(),
                    self.fresh()
                );
            }
        }
        output + &text[copied..]
    }

    fn resolved(&self, Ty(ty, index): Ty) -> Ty {
        let step = |index: &Index| {
            self.refinements.iter().find(|(var, _)| *index == Index::Variable(*var)).map(|it| it.1)
        };
        Ty(ty, std::iter::successors(index, step).last())
    }

    fn index_text(&mut self, index: Index) -> String {
        self.imports.insert(0);
        match index {
            Index::Constant(is_on) => if is_on { "On" } else { "Off" }.to_owned(),
            Index::Variable(var) => format!("i{var}"),
        }
    }

    fn type_text(&mut self, Ty(ty, index): Ty) -> String {
        self.imports.insert(self.types[ty].module);
        let index = index.map(|index| format!("({})", self.index_text(index)));
        self.imports.extend(index.is_some().then_some(0));
        self.types[ty].name.clone() + &index.unwrap_or_default()
    }

    fn signature(&mut self, at: usize, is_member: bool) -> String {
        let Part { name, subject, params, result, .. } = self.parts[at].clone();
        let index = subject.1.filter(|index| matches!(index, Index::Variable(_))).map(|index| {
            (
                format!(
                    "{}{}",
                    if self.has_implicits { "implicit " } else { "" },
                    self.index_text(index)
                ),
                BIT,
            )
        });
        let params = index
            .into_iter()
            .chain(params)
            .map(|(name, ty)| format!("{name}: {}", self.type_text(ty)));
        let params = list(params.collect());
        let is_omitted = is_member && subject.1.is_none() && !self.one_in(5);
        let subject = if is_omitted { String::new() } else { self.type_text(subject) };
        match result {
            Some(result) => {
                let dot = if is_omitted && self.dialect == Dialect::Paper { "" } else { "." };
                format!("{subject}{dot}{name}{params}: {}", self.type_text(result))
            }
            None => format!("{name}{params}{}{subject}", if is_omitted { "" } else { ": " }),
        }
    }

    /// A part with its own index variable replaced.
    fn instance(&self, at: usize, index: Option<Index>) -> Part {
        let mut part = self.parts[at].clone();
        let own = part.subject.1.filter(|own| matches!(own, Index::Variable(_)));
        let types = part
            .params
            .iter_mut()
            .map(|(_, ty)| ty)
            .chain(&mut part.result)
            .chain([&mut part.subject]);
        types.filter(|ty| own.is_some() && ty.1 == own).for_each(|ty| ty.1 = index);
        part
    }

    /// `goal` is `None` for cocases.
    fn cases(&mut self, subject: Ty, goal: Option<Ty>, limit: usize, depth: usize) -> String {
        self.imports.insert(self.types[subject.0].module);
        let mut members = self.members(subject.0);
        self.rng.shuffle(&mut members);
        let (mut cases, sums_up) = (Vec::new(), self.dialect == Dialect::Paper && self.rng.bool());
        for at in members {
            let (scope, refinements, var) =
                (self.scope.len(), self.refinements.len(), self.fresh());
            let part = self.instance(at, Some(Index::Variable(var)));
            let mut binders: Vec<String> = (part.subject.1 == Some(Index::Variable(var)))
                .then(|| format!("i{var}"))
                .into_iter()
                .collect();
            for (_, ty) in part.params {
                binders.push(self.variable_name());
                self.scope.extend(binders.last().map(|name| (name.clone(), ty)));
            }
            let is_absurd = match (part.subject.1, self.resolved(subject).1) {
                (Some(Index::Variable(var)), Some(other))
                | (Some(other), Some(Index::Variable(var))) => {
                    self.refinements.push((var, other));
                    false
                }
                (one, other) => one != other,
            };
            let dot = if goal.is_none() && self.dialect == Dialect::Current { "." } else { "" };
            let pattern = format!("{dot}{}{}", part.name, list(binders));
            match goal.or(part.result).filter(|_| !is_absurd) {
                Some(ty) => cases.push(format!(
                    "{pattern} => {}",
                    self.term(ty, if goal.is_none() { at } else { limit }, depth)
                )),
                None if sums_up => {}
                None => cases.push(format!("{pattern} absurd")),
            }
            self.scope.truncate(scope);
            self.refinements.truncate(refinements);
        }
        cases.extend(sums_up.then(|| "..absurd".to_owned()));
        format!("{{ {} }}", cases.join(", "))
    }

    fn variables(&self) -> Vec<(String, Ty)> {
        let is_visible =
            |at: &usize| self.scope[at + 1..].iter().all(|(name, _)| *name != self.scope[*at].0);
        let visible = (0..self.scope.len())
            .filter(is_visible)
            .map(|at| &self.scope[at])
            .filter(|(name, _)| name != "_");
        visible.map(|(name, ty)| (name.clone(), self.resolved(*ty))).collect()
    }

    fn term(&mut self, ty: Ty, limit: usize, depth: usize) -> String {
        let ty = self.resolved(ty);
        let variables = self.variables();
        let label = |this: &mut Self, stem: &str| {
            if this.one_in(5) { format!(" {stem}{}", this.fresh()) } else { String::new() }
        };
        match if depth == 0 { 0 } else { self.rng.u8(..8) } {
            0 | 1
                if let Some((name, _)) = self
                    .rng
                    .choice(variables.iter().filter(|it| it.1 == ty).collect::<Vec<_>>()) =>
            {
                name.clone()
            }
            2 | 3
                if let Some((name, of)) = self
                    .rng
                    .choice(variables.clone())
                    .filter(|it| self.types[it.1.0].polarity == Polarity::Data) =>
            {
                format!(
                    "{name}.match{} {}",
                    label(self, "m"),
                    self.cases(of, Some(ty), limit, depth - 1)
                )
            }
            4 if self.types[ty.0].polarity == Polarity::Codata => {
                format!("comatch{} {}", label(self, "L"), self.cases(ty, None, limit, depth - 1))
            }
            // `pol` fails on a `let` whose type has a variable.
            5 if self.dialect == Dialect::Current && !matches!(ty.1, Some(Index::Variable(_))) => {
                let (name, of) = (self.variable_name(), self.some_type(self.module, None));
                let binding = format!(
                    "let {name}: {} := ({});",
                    self.type_text(of),
                    self.term(of, limit, depth - 1)
                );
                self.scope.push((name, of));
                let body = self.term(ty, limit, depth - 1);
                self.scope.pop();
                format!("({binding} {body})")
            }
            _ => self.call(ty, limit, depth),
        }
    }

    fn call(&mut self, ty: Ty, limit: usize, depth: usize) -> String {
        let index = ty.1.unwrap_or(Index::Constant(self.rng.bool()));
        let instances = (0..self.parts.len()).map(|at| (at, self.instance(at, Some(index))));
        let fitting = instances.filter(|(at, part)| {
            let is_hidden =
                part.result.is_none() && self.scope.iter().any(|(name, _)| *name == part.name);
            let terminates = part.result.is_none() || *at < limit;
            let is_small = depth > 0 || (part.params.is_empty() && part.result.is_none());
            part.module <= self.module
                && part.result.unwrap_or(part.subject) == ty
                && terminates
                && is_small
                && !is_hidden
        });
        let fitting: Vec<_> = fitting.collect();
        let Some((at, part)) = self.rng.choice(fitting) else {
            // A variable hides the simplest producer, so there is a second way to it.
            self.imports.insert(self.types[ty.0].module);
            return format!(
                "other{}{}",
                ty.0,
                list(ty.1.map(|index| self.index_text(index)).into_iter().collect())
            );
        };
        self.imports.insert(part.module);
        let mut args = Vec::new();
        if let Some(Index::Variable(own)) = self.parts[at].subject.1 {
            let label = if self.has_implicits { format!("i{own} := ") } else { String::new() };
            if !(self.has_implicits && self.one_in(3)) {
                args.push(label + &self.index_text(index));
            }
        }
        for (name, ty) in &part.params {
            let is_named = name != "_" && self.dialect == Dialect::Current && self.one_in(4);
            args.push(format!(
                "{}{}",
                if is_named { format!("{name} := ") } else { String::new() },
                self.term(*ty, limit, depth - 1)
            ));
        }
        let receiver =
            part.result.map(|_| format!("({}).", self.term(part.subject, limit, depth - 1)));
        format!("{}{}{}", receiver.unwrap_or_default(), part.name, list(args))
    }
}

fn list(items: Vec<String>) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}
