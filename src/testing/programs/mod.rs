//! Random well-typed programs that always terminate, made to be hard to rewrite: few names for
//! many variables, variables named like globals, nested matches and comatches, indexed types with
//! absurd cells, comments between any two tokens, and several modules.

mod declarations;
mod running;
mod terms;

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::source::Dialect;
use crate::syntax::Polarity;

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
    /// Whether there are externs, holes in imported signatures, and a `main` that reaches each cell.
    is_for_running: bool,
    /// Whether any variable may be named like a global, and not only the parameter of a member.
    may_hide: bool,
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
    let mut with_implicits = (0..attempts).map(|_| attempt(rng.fork(), true, false));
    let found = with_implicits
        .find(|it| it.text.contains("implicit") && super::load(&it.text).errors().is_empty());
    found.unwrap_or_else(|| attempt(rng, false, false))
}

/// A program for `pol run`, in the current dialect. Inference may fail in it. An extern mentions
/// the last of its types.
pub fn generate_for_running(seed: u64) -> Generated {
    attempt(Rng::with_seed(seed), seed % 2 == 1, true)
}

fn attempt(mut rng: Rng, has_implicits: bool, is_for_running: bool) -> Generated {
    let dialect = if !has_implicits && !is_for_running && rng.u8(..3) == 0 {
        Dialect::Paper
    } else {
        Dialect::Current
    };
    let modules = if dialect == Dialect::Paper { 1 } else { rng.usize(1..=4) };
    let (types, parts, scope, refinements, imports) = Default::default();
    let may_hide = !is_for_running || rng.u8(..4) == 0;
    let mut generator = Generator {
        rng,
        dialect,
        has_implicits,
        is_for_running,
        may_hide,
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
    let mut types: Vec<_> = generator.types.iter().map(|ty| ty.name.clone()).collect();
    if is_for_running {
        text += &generator.main(modules - 1);
        types.push(running::EXTERN_TYPE.to_owned());
    }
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
        let usable = if self.dialect == Dialect::Paper || !self.may_hide { 5 } else { 7 };
        names[self.rng.usize(..usable)].to_owned()
    }

    /// As a variable of a definition, it would hide a method or a pattern.
    fn field_name(&mut self) -> String {
        match self.rng.u8(..4) {
            0 if self.dialect == Dialect::Current => format!("c{}", self.rng.usize(2..9)),
            1 if self.dialect == Dialect::Current && self.one_in(3) => "On".to_owned(),
            _ => self.variable_name(),
        }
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
}

fn list(items: Vec<String>) -> String {
    if items.is_empty() { String::new() } else { format!("({})", items.join(", ")) }
}
