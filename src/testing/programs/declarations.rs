//! Random signatures, and the modules that hold them.

use std::collections::BTreeSet;

use super::running::LIBRARY;
use super::{BIT, Generator, Index, PROBES, Part, Ty, Type, list};
use crate::source::Dialect;
use crate::syntax::{Polarity, lex};

impl Generator {
    pub(super) fn some_type(&mut self, module: usize, index: Option<Index>) -> Ty {
        let visible = self.types.iter().take_while(|ty| ty.module <= module).count();
        let ty = self.rng.usize(..visible);
        let index = index.filter(|_| self.rng.bool()).unwrap_or(Index::Constant(self.rng.bool()));
        Ty(ty, self.types[ty].is_indexed.then_some(index))
    }

    pub(super) fn declare(&mut self, modules: usize) {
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
            let is_member = is_consumer == (polarity == Polarity::Codata);
            let module = if is_member { home } else { self.rng.usize(home..modules) };
            let index = if self.rng.bool() {
                Index::Variable(self.fresh())
            } else {
                Index::Constant(self.rng.bool())
            };
            let index = is_indexed.then_some(index);
            let mut params: Vec<_> = (0..self.rng.usize(..3))
                .map(|_| {
                    let name = if is_member { self.field_name() } else { self.variable_name() };
                    (name, self.some_type(module, index))
                })
                .collect();
            let result = is_consumer.then(|| self.some_type(module, index));
            // A field named `On` would hide that index from the rest of the signature.
            let mut types = params.iter().map(|(_, ty)| *ty).chain(result).chain([Ty(ty, index)]);
            if types.any(|ty| ty.1 == Some(Index::Constant(true))) {
                params.iter_mut().filter(|it| it.0 == "On").for_each(|it| it.0 = "y".to_owned());
            }
            let name = format!("{}{}", if is_consumer { "c" } else { "Q" }, self.parts.len() - 2);
            self.parts.push(Part { name, module, subject: Ty(ty, index), params, result });
        }
        if self.is_for_running {
            self.declare_observers();
        }
        self.parts.extend((0..PROBES).map(|n| on_bit(format!("probe{n}"), modules - 1, Some(BIT))));
    }

    pub(super) fn members(&self, ty: usize) -> Vec<usize> {
        let of_codata = self.types[ty].polarity == Polarity::Codata;
        (0..self.parts.len())
            .filter(|&at| {
                self.parts[at].subject.0 == ty && self.parts[at].result.is_some() == of_codata
            })
            .collect()
    }

    pub(super) fn module(&mut self, module: usize) -> String {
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
        if self.is_for_running && module == 0 {
            decls.extend(LIBRARY.map(str::to_owned));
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
}
