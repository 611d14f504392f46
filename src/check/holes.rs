//! Holes, which are the metavariables: solving them by pattern unification, and putting their
//! solutions to use. The spine of a hole is its environment, which has all variables in its scope.

use super::machine::Machine;
use super::quote::{Quote, Style};
use super::solution::{Solution, Unsolvable, VARIABLES_IN_A_STEP};
use super::value::{Env, Node, Value};
use crate::resolve::{Captured, HoleId, Level, LocalId, Normal, Role};

impl<'a> Machine<'a> {
    #[inline]
    pub fn solution(&self, id: HoleId) -> Option<&'a Solution> {
        let (solution, is_here) =
            (self.world.final_solution(id), id.module == self.world.own.module.id);
        if !(is_here && self.used.own_holes.contains(&id.index)) {
            self.used.read_foreign_hole(id);
            if is_here && !solution.is_some_and(|it| it.is_by_owner) {
                self.used.entangle();
            }
        }
        solution
    }

    pub fn hole(&mut self, id: HoleId, env: &Env<'a>) -> Value<'a> {
        match self.sees_solutions.then(|| self.solution(id)).flatten() {
            Some(solution) => self.instantiate(&solution.term, env),
            None => self.compat_incomparable(Node::Hole { id, env: self.alloc(*env) }),
        }
    }

    /// Like `force`, but also through solved holes.
    pub fn solved(&mut self, mut value: Value<'a>) -> Value<'a> {
        while let Some(solution) = self.solution_of(value) {
            value = solution;
        }
        self.force(value)
    }

    /// What a value stands for, if it is a solved hole.
    pub fn solution_of(&mut self, value: Value<'a>) -> Option<Value<'a>> {
        let &Node::Hole { id, env } = self.force(value) else { return None };
        let solution = self.solution(id)?;
        self.compat_instance(id, solution, env);
        let solution = self.instantiate(&solution.term, env);
        self.compat_solution(id, env, solution);
        Some(solution)
    }

    pub fn solve(&mut self, id: HoleId, env: &Env<'a>, given: Value<'a>) -> Result<(), Unsolvable> {
        let own = self.world.own;
        if id.module != own.module.id {
            return Err(Unsolvable::Imported);
        }
        let depth = own.module.holes[id.index as usize].depth;
        let mut scope = Vec::with_capacity(depth as usize);
        self.spend(depth as usize / VARIABLES_IN_A_STEP);
        for argument in env.all() {
            match self.force(argument) {
                Node::Var(var) => scope.push(*var),
                Node::Unknown => return self.equal(&Node::Unknown, given).or(Ok(())),
                _ => return Err(Unsolvable::NotAVariable),
            }
        }
        scope.reverse();
        let mut quote = Quote::new(scope, Style::Solution(id));
        if let Node::Hole { env, .. } = self.force(given) {
            self.admit_arguments(&mut quote, env)?;
        }
        let value = self.solved(given);
        self.compat_solving(id, value);
        // Unfolding may get rid of what stands in the way.
        let term =
            self.quote(&mut quote, value).or_else(|_| self.quote(&mut quote.unfolded(), value))?;
        let (mut settled, mut may_reduce) = (true, false);
        term.walk(&mut |part| match part {
            Normal::Hole { id, .. } => settled &= self.solution(*id).is_some(),
            Normal::Local { .. } => (settled, may_reduce) = (false, true),
            Normal::Call { head, receiver, .. } => {
                may_reduce |= receiver.is_some()
                    || matches!(self.global(*head).role, Role::Let { transparent: true, .. });
            }
            _ => {}
        });
        let variables = self.needed_variables(&term, depth);
        let is_by_owner = self.used.own_holes.contains(&id.index);
        let blemish = self.compat_solved(id, env, given);
        let solution = Solution { term, variables, settled, is_by_owner, may_reduce, blemish };
        own.solutions[id.index as usize].set(solution).map_err(|_| Unsolvable::Cyclic)
    }

    /// The variables below `depth` in a solution, apart from those that a closure keeps only in
    /// case it is lifted.
    fn needed_variables(&self, term: &Normal, depth: Level) -> Vec<Level> {
        let mut levels = Vec::new();
        term.walk_some(&mut |part, inside| match part {
            Normal::Var(level) if *level < depth => levels.push(*level),
            Normal::Local { id, scrutinee, captured } => {
                let needed = self.dependencies(*id, true);
                let kept = captured.iter().filter(|(level, _)| needed.binary_search(level).is_ok());
                *inside = Some(kept.map(|(_, value)| value).chain(scrutinee.as_deref()).collect());
            }
            _ => {}
        });
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    /// The variables that a match or comatch depends on. An unsolved hole in it may come to depend
    /// on any, which counts only if `pessimistic`.
    pub fn dependencies(&self, id: LocalId, pessimistic: bool) -> Vec<Level> {
        let local = self.local(id);
        let mut levels = local.free.to_vec();
        for index in local.holes.clone() {
            match self.solution(HoleId { module: id.module, index }) {
                Some(solution) => {
                    levels.extend(solution.variables.iter().filter(|&&level| level < local.depth))
                }
                None if pessimistic && !self.is_paper() => return (0..local.depth).collect(),
                None => {}
            }
        }
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    pub fn instantiate(&mut self, normal: &'a Normal, env: &Env<'a>) -> Value<'a> {
        self.nested(|this| this.instantiate_head(normal, env)).unwrap_or(&Node::Unknown)
    }

    fn instantiate_head(&mut self, normal: &'a Normal, env: &Env<'a>) -> Value<'a> {
        match normal {
            Normal::Type => &Node::Type,
            Normal::Literal(literal) => self.compat_incomparable(Node::Literal(literal)),
            Normal::Var(level) => env.get(*level),
            Normal::Call { head, receiver, args } => {
                let receiver = receiver.as_ref().map(|receiver| self.instantiate(receiver, env));
                let values = self.slots(args.len());
                for (slot, arg) in values.iter().zip(args) {
                    slot.set(self.instantiate(arg, env));
                }
                self.call(*head, receiver, values)
            }
            Normal::Local { id, scrutinee, captured } => {
                let scrutinee =
                    scrutinee.as_ref().map(|scrutinee| self.instantiate(scrutinee, env));
                let inner = self.restore(self.local(*id).depth, captured, env);
                self.close(*id, scrutinee, &inner)
            }
            Normal::Hole { id, captured } => {
                let inner = self.restore(
                    self.module(id.module).holes[id.index as usize].depth,
                    captured,
                    env,
                );
                self.hole(*id, &inner)
            }
            Normal::Bind { name, action, rest, .. } => {
                let (action, var) =
                    (self.instantiate(action, env), self.var(name, "_", Level::MAX));
                let rest = self.instantiate(rest, &self.push(env, self.alloc(Node::Var(var))));
                self.compat_incomparable(Node::Bind { var, action, rest })
            }
            Normal::Cases { .. } | Normal::Unknown => &Node::Unknown,
        }
    }

    fn restore(&mut self, depth: Level, captured: &'a Captured, env: &Env<'a>) -> Env<'a> {
        let values = self.slots(depth as usize);
        self.spend(values.len() / 4);
        for (level, value) in captured {
            values[*level as usize].set(self.instantiate(value, env));
        }
        Env::of(values)
    }
}
