//! Random terms of a given type.

use super::{BIT, Generator, Index, Part, Ty, list};
use crate::source::Dialect;
use crate::syntax::Polarity;

impl Generator {
    fn resolved(&self, Ty(ty, index): Ty) -> Ty {
        let step = |index: &Index| {
            self.refinements.iter().find(|(var, _)| *index == Index::Variable(*var)).map(|it| it.1)
        };
        Ty(ty, std::iter::successors(index, step).last())
    }

    /// A part with its own index variable replaced.
    pub(super) fn instance(&self, at: usize, index: Option<Index>) -> Part {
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
    pub(super) fn cases(
        &mut self,
        subject: Ty,
        goal: Option<Ty>,
        limit: usize,
        depth: usize,
    ) -> String {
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
                // `pol` looks up the types of a pattern's parameters.
                self.type_text(ty);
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

    pub(super) fn term(&mut self, ty: Ty, limit: usize, depth: usize) -> String {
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
            6 if self.is_for_running && ty == BIT && self.one_in(3) => {
                let variable = self.rng.choice(variables);
                self.library_call(variable, limit, depth - 1)
            }
            _ => self.call(ty, limit, depth),
        }
    }

    fn call(&mut self, ty: Ty, limit: usize, depth: usize) -> String {
        let index = ty.1.unwrap_or(Index::Constant(self.rng.bool()));
        let instances = (0..self.parts.len()).map(|at| (at, self.instance(at, Some(index))));
        let fitting = instances.filter(|(at, part)| {
            let is_hidden = (part.result.is_none() || self.is_for_running)
                && self.scope.iter().any(|(name, _)| *name == part.name);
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
        let call = self.application(at, &part, index, limit, depth.saturating_sub(1));
        let receiver =
            part.result.map(|_| format!("({}).", self.term(part.subject, limit, depth - 1)));
        receiver.unwrap_or_default() + &call
    }

    /// The name and arguments of `part`, which is the instance at `index` of the one at `at`.
    pub(super) fn application(
        &mut self,
        at: usize,
        part: &Part,
        index: Index,
        limit: usize,
        depth: usize,
    ) -> String {
        self.imports.insert(part.module);
        let mut args = Vec::new();
        if let Some(Index::Variable(own)) = self.parts[at].subject.1 {
            let label = if self.has_implicits { format!("i{own} := ") } else { String::new() };
            if !(self.has_implicits && self.one_in(if self.is_for_running { 30 } else { 3 })) {
                args.push(label + &self.index_text(index));
            }
        }
        for (name, ty) in &part.params {
            let is_named = name != "_" && self.dialect == Dialect::Current && self.one_in(4);
            args.push(format!(
                "{}{}",
                if is_named { format!("{name} := ") } else { String::new() },
                self.term(*ty, limit, depth)
            ));
        }
        format!("{}{}", part.name, list(args))
    }
}
