//! What rewrites and the editor ask about checked code. Most of it is costly and seldom needed, so
//! it is found on request, by walking one declaration again.

use bumpalo::Bump;

use super::checker::Checker;
use super::declaration::steps_for;
use super::machine::Machine;
use super::probe::{Description, Parameters, Probe, STEPS, Situation, Surroundings};
use super::quote::{Quote, Style};
use super::unit::World;
use super::value::{Env, Node, Value};
use crate::resolve::{Extent, HoleId, Level, LocalId, Normal, Role, TermId, TermKind};
use crate::source::Diagnostic;

impl<'w> World<'w> {
    fn probe<'p>(self, extent: &Extent, probe: Probe<'p>) -> Option<Probe<'p>> {
        let arena = Bump::new();
        let machine = Machine::new(
            self,
            &arena,
            steps_for(&self.own.module, extent.terms.len()).saturating_mul(4),
        );
        let mut checker = Checker { probe: Some(probe), ..Checker::new(machine) };
        checker.declaration(extent);
        checker.probe
    }

    /// The surroundings of some of one declaration's matches and comatches, inner ones first.
    pub fn surroundings(
        self,
        extent: &Extent,
        wanted: &dyn Fn(LocalId) -> bool,
        parameters: &Parameters,
    ) -> Vec<(LocalId, Surroundings)> {
        match self.probe(extent, Probe::Locals { wanted, parameters, found: Vec::new() }) {
            Some(Probe::Locals { found, .. }) => found,
            _ => Vec::new(),
        }
    }

    /// `None` if an error keeps the checker from reaching the term.
    pub fn describe(self, term: TermId) -> Option<Description> {
        match self.probe(self.extent_of(term)?, Probe::Term { wanted: term, found: None })? {
            Probe::Term { found, .. } => found,
            _ => None,
        }
    }

    /// `None` if an error keeps the checker from reaching the term. The term itself may be invalid.
    pub fn situation(self, term: TermId) -> Option<Situation> {
        match self.probe(self.extent_of(term)?, Probe::Situation { wanted: term, found: None })? {
            Probe::Situation { found, .. } => found,
            _ => None,
        }
    }

    /// The solved holes of a declaration, each with its solution as text.
    pub fn shown_solutions(self, extent: &Extent) -> Vec<(TermId, String)> {
        match self.probe(extent, Probe::Solutions { found: Vec::new() }) {
            Some(Probe::Solutions { found }) => found,
            _ => Vec::new(),
        }
    }

    fn extent_of(self, term: TermId) -> Option<&'w Extent> {
        let extents = &self.own.module.extents;
        extents.get(extents.partition_point(|extent| extent.terms.end <= term.0))
    }

    /// What a hole stands for, over the variables in its scope, with no solved hole left in it.
    pub fn filling(self, hole: HoleId, parameters: &Parameters, unfold: bool) -> Option<Normal> {
        let solution = self.final_solution(hole)?;
        let arena = Bump::new();
        let mut machine = Machine::new(self, &arena, self.own.module.source().settings.fuel);
        let values =
            machine.fresh(machine.module(hole.module).holes[hole.index as usize].depth as usize);
        let scope: Vec<_> = values.iter().filter_map(|value| value.get().as_var()).collect();
        scope.iter().zip(0..).for_each(|(var, level)| var.level.set(level));
        let value = machine.instantiate(&solution.term, &Env::of(values));
        let quote = Quote::new(scope, Style::Lifted(parameters));
        Some(machine.tree(if unfold { quote.unfolded() } else { quote }, value))
    }

    /// The normal form of a closed term, as text.
    pub fn evaluate(self, term: TermId) -> Result<String, Diagnostic> {
        let (arena, module) = (Bump::new(), &self.own.module);
        let steps = steps_for(module, module.terms.len());
        let mut checker = Checker::new(Machine::new(self, &arena, steps));
        checker.machine.sees_solutions = true;
        checker.machine.place = module.term(term).span;
        let value = checker.eval(term);
        let tree = checker.machine.tree(Quote::new(Vec::new(), Style::Display).unfolded(), value);
        checker
            .machine
            .out_of_fuel()
            .map_or_else(|| Ok(checker.print(&[tree], false).concat()), Err)
    }
}

impl<'a> Checker<'a, '_> {
    pub fn probe_term(&mut self, id: TermId, expected: Option<Value<'a>>, ty: Value<'a>) {
        let mut probe = self.probe.take();
        match &mut probe {
            Some(Probe::Term { wanted, found })
                if *wanted == id && !matches!(ty, Node::Unknown) =>
            {
                let tree = self.quote_simplest(ty, &Parameters::default());
                let (ty, context) = self.goal_and_context(ty);
                *found = Some(Description { ty, context, tree });
            }
            Some(Probe::Situation { wanted, found }) if *wanted == id => {
                *found = Some(self.situation(expected, ty));
            }
            Some(Probe::Solutions { found })
                if matches!(self.module.term(id).kind, TermKind::Hole(_)) =>
            {
                found.extend(self.shown_solution(id).map(|text| (id, text)));
            }
            _ => {}
        }
        self.probe = probe;
    }

    /// A value as it was written, unless reducing it gets rid of closures or variables.
    pub fn quote_simplest(&mut self, value: Value<'a>, parameters: &Parameters) -> Normal {
        let depth = self.context.len() as Level;
        let quote = |this: &Self| Quote::new(this.vars(), Style::Lifted(parameters));
        let burden = |tree: &Normal| (tree.locals().len(), tree.variables(depth).len());
        let folded = self.machine.tree(quote(self), value);
        let mut may_reduce = false;
        folded.walk(&mut |part| match part {
            Normal::Call { head, receiver, .. } => {
                may_reduce |= receiver.is_some()
                    || matches!(self.machine.global(*head).role, Role::Let { .. });
            }
            Normal::Local { .. } => may_reduce = true,
            _ => {}
        });
        if !may_reduce || burden(&folded) == (0, 0) {
            return folded;
        }
        let unfolding = quote(self).unfolded();
        let unfolded = self.machine.aside(STEPS, |machine| {
            let tree = machine.tree(unfolding, value);
            (!machine.fuel.is_exhausted()).then_some(tree)
        });
        unfolded.filter(|unfolded| burden(unfolded) < burden(&folded)).unwrap_or(folded)
    }
}
