//! Index unification: the equations that hold in a case, or the proof that the case is absurd.

use super::machine::Machine;
use super::value::{Callee, Closure, Env, Node, Refinement, Value, Values, Var, apply, undo};
use crate::resolve::{GlobalId, Level, Role};

/// Why there is no unifier. The pattern's side comes first.
pub enum Failure<'a> {
    Clash(Value<'a>, Value<'a>),
    Undecided(Value<'a>, Value<'a>),
    /// An error elsewhere hides the answer.
    Unknown,
}

pub type Unifier<'a> = Vec<(&'a Var<'a>, Refinement<'a>)>;

type Outcome<'a> = Result<(), Failure<'a>>;

/// The unifier takes effect only when it is complete, because `pol` reduces nothing on the way.
#[derive(Default)]
struct Problem<'a> {
    unifier: Unifier<'a>,
    /// The binders of the comatches that have been opened, which nothing may be solved by.
    rigid: Vec<&'a Var<'a>>,
    /// Whether the equation in hand follows only if a function is injective.
    assumed: bool,
    /// While the pattern's variables, which start at this level, are the only ones solved, the
    /// subject's side cannot mention them. Not looking keeps nested lambdas linear.
    unseen_from: Option<Level>,
}

impl<'a> Machine<'a> {
    pub fn unify(
        &mut self,
        pattern: Values<'a>,
        subject: Values<'a>,
        first_bound: Level,
    ) -> Result<Unifier<'a>, Failure<'a>> {
        let mut problem = Problem { unseen_from: Some(first_bound), ..Problem::default() };
        self.unify_args(&mut problem, pattern, subject).map(|()| problem.unifier)
    }

    /// From right to left, and the first failure decides, as in `pol`.
    fn unify_args(
        &mut self,
        problem: &mut Problem<'a>,
        left: Values<'a>,
        right: Values<'a>,
    ) -> Outcome<'a> {
        left.iter()
            .zip(right)
            .rev()
            .try_for_each(|(left, right)| self.unify_values(problem, left.get(), right.get()))
    }

    fn unify_values(
        &mut self,
        problem: &mut Problem<'a>,
        left: Value<'a>,
        right: Value<'a>,
    ) -> Outcome<'a> {
        let assumed = problem.assumed;
        let outcome = self.nested(|this| this.unify_heads(problem, left, right));
        problem.assumed = assumed;
        outcome.unwrap_or(Err(Failure::Unknown))
    }

    fn unify_heads(
        &mut self,
        problem: &mut Problem<'a>,
        as_left: Value<'a>,
        as_right: Value<'a>,
    ) -> Outcome<'a> {
        let (as_left, as_right) =
            (self.substituted(problem, as_left), self.substituted(problem, as_right));
        let (left, right) = (self.force(as_left), self.force(as_right));
        let undecided = Err(Failure::Undecided(left, right));
        let is_flexible =
            |var: &Var<'a>| !problem.rigid.iter().any(|rigid| std::ptr::eq(*rigid, var));
        match (*left, *right) {
            (Node::Unknown, _) | (_, Node::Unknown) => Err(Failure::Unknown),
            (Node::Type, Node::Type) => Ok(()),
            (Node::Var(one), Node::Var(other)) if std::ptr::eq(one, other) => {
                self.compat_same_variable([as_left, as_right]);
                Ok(())
            }
            (Node::Var(_), Node::Var(var))
                if is_flexible(var) && self.compat_replaces_right([as_left, as_right]) =>
            {
                self.refine(problem, var, as_left).map_or(undecided, Ok)
            }
            (Node::Var(var), _) if problem.unseen_from.is_some_and(|it| it <= var.level.get()) => {
                problem
                    .unifier
                    .push((var, Refinement { value: as_right, assumed: problem.assumed }));
                Ok(())
            }
            (Node::Var(var), _) if is_flexible(var) => {
                self.refine(problem, var, as_right).map_or(undecided, Ok)
            }
            (_, Node::Var(var)) if is_flexible(var) => {
                self.refine(problem, var, as_left).map_or(undecided, Ok)
            }
            (Node::Call { head, args }, Node::Call { head: other, args: others }) => {
                if head != other {
                    return if self.are_apart(head, other) {
                        Err(Failure::Clash(left, right))
                    } else {
                        undecided
                    };
                }
                problem.assumed |=
                    matches!(self.global(head).role, Role::Let { .. } | Role::Extern);
                self.unify_args(problem, args, others)
            }
            (Node::Stuck(one), Node::Stuck(other)) => match (one.consumer, other.consumer) {
                (
                    Callee::Global { head, args },
                    Callee::Global { head: other_head, args: others },
                ) if head == other_head => {
                    problem.assumed = true;
                    self.unify_args(problem, args, others)?;
                    self.unify_values(problem, one.receiver, other.receiver)
                }
                (Callee::Local(_), Callee::Local(_)) if self.is_paper() => {
                    self.identical(problem, left, right)
                }
                _ => undecided,
            },
            (Node::Comatch(_), Node::Comatch(_)) | (Node::Hole { .. }, Node::Hole { .. })
                if self.is_paper() =>
            {
                self.identical(problem, left, right)
            }
            (Node::Comatch(one), Node::Comatch(other)) if one.id == other.id => {
                self.unify_bodies(problem, one, other)
            }
            _ => undecided,
        }
    }

    /// Whether calls of two different globals can never be equal. `pol` also takes an opaque `let`
    /// to differ from everything else, which would prove anything.
    fn are_apart(&self, one: GlobalId, other: GlobalId) -> bool {
        match (&self.global(one).role, &self.global(other).role) {
            (Role::Type { .. }, Role::Type { .. }) | (Role::Extern, Role::Extern) => true,
            (one, other) => one.is_producer() && other.is_producer(),
        }
    }

    /// The paper's compiler looks inside a closure only to see whether the two sides are the same.
    fn identical(
        &mut self,
        problem: &Problem<'a>,
        left: Value<'a>,
        right: Value<'a>,
    ) -> Outcome<'a> {
        apply(&problem.unifier);
        let verdict = self.equal(left, right);
        undo(&problem.unifier);
        verdict.map_err(|_| Failure::Undecided(left, right))
    }

    fn unify_bodies(
        &mut self,
        problem: &mut Problem<'a>,
        left: &Closure<'a>,
        right: &Closure<'a>,
    ) -> Outcome<'a> {
        problem.unseen_from = None;
        let solved_before = problem.unifier.len();
        self.open_both(left, right).into_iter().try_for_each(|(left, right, binders)| {
            problem.rigid.extend(binders.iter().filter_map(|binder| binder.get().as_var()));
            self.unify_values(problem, left, right)
        })?;
        self.compat_solved_in_comatch(problem.unifier[solved_before..].iter().map(|(var, _)| *var));
        Ok(())
    }

    /// A value, or what the unifier so far replaces it by.
    fn substituted(&mut self, problem: &mut Problem<'a>, mut value: Value<'a>) -> Value<'a> {
        while let Node::Var(var) = self.force(value)
            && let Some((_, refinement)) =
                problem.unifier.iter().find(|(solved, _)| std::ptr::eq(*solved, *var))
        {
            problem.assumed |= refinement.assumed;
            value = self.compat_rewrap(value, refinement.value);
        }
        value
    }

    /// Solves a variable, or gives `None` if the occurs check fails.
    fn refine(
        &mut self,
        problem: &mut Problem<'a>,
        var: &'a Var<'a>,
        value: Value<'a>,
    ) -> Option<()> {
        problem.unseen_from = None;
        let value = self.without(problem, var, value)?;
        problem.unifier.push((var, Refinement { value, assumed: problem.assumed }));
        Some(())
    }

    /// The value in a form that mentions neither `var` nor a rigid variable, if it has one. A call
    /// stays folded unless that would mention one.
    fn without(
        &mut self,
        problem: &Problem<'a>,
        var: &Var<'a>,
        value: Value<'a>,
    ) -> Option<Value<'a>> {
        match self.mentions(problem, var, value) {
            true => self.rebuilt(problem, var, value),
            false => Some(value),
        }
    }

    fn rebuilt(
        &mut self,
        problem: &Problem<'a>,
        var: &Var<'a>,
        value: Value<'a>,
    ) -> Option<Value<'a>> {
        let forced = self.force(value);
        // Searching a part before rebuilding it would be quadratic, and pays only if it is folded.
        let part = |this: &mut Self, value: Value<'a>| {
            this.nested(|this| match value {
                Node::Call { .. } | Node::Stuck(_) => this.rebuilt(problem, var, value),
                _ => this.without(problem, var, value),
            })?
        };
        let arguments = |this: &mut Self, args: Values<'a>| {
            let values = this.slots(args.len());
            for (slot, arg) in values.iter().zip(args) {
                slot.set(part(this, arg.get())?);
            }
            Some(values)
        };
        match *forced {
            Node::Call { head, args } => {
                arguments(self, args).map(|args| self.alloc(Node::Call { head, args }))
            }
            Node::Stuck(stuck) if let Callee::Global { head, args } = stuck.consumer => {
                let args = arguments(self, args)?;
                let receiver = part(self, stuck.receiver)?;
                Some(self.call(head, Some(receiver), args))
            }
            _ => (!self.mentions(problem, var, forced)).then_some(forced),
        }
    }

    pub fn may_mention(&mut self, var: &Var<'a>, value: Value<'a>) -> bool {
        self.aside(200, |this| this.mentions(&Problem::default(), var, value))
    }

    fn mentions(&mut self, problem: &Problem<'a>, wanted: &Var<'a>, value: Value<'a>) -> bool {
        let mut pending = vec![value];
        let captured =
            |env: Env<'a>, levels: Vec<Level>| levels.into_iter().map(move |level| env.get(level));
        while let Some(value) = pending.pop().filter(|_| self.spend(1)) {
            match *value {
                Node::Var(var) => {
                    let is_it = |other: &Var<'a>| std::ptr::eq(other, var);
                    if is_it(wanted) || problem.rigid.iter().any(|rigid| is_it(rigid)) {
                        return true;
                    }
                    let so_far =
                        problem.unifier.iter().find(|(solved, _)| is_it(solved)).map(|(_, it)| *it);
                    pending
                        .extend(var.refinement.get().or(so_far).map(|refinement| refinement.value));
                }

                Node::Bind { action, rest, .. } => pending.extend([action, rest]),
                Node::Hole { env, .. } if !self.is_paper() => pending.extend(env.all()),
                Node::Wrapped(wrapper) => pending.push(wrapper.value),
                // The result mentions nothing that the call does not.
                Node::Unfolded { folded, .. } => pending.push(folded),
                _ => {}
            }
            let Some((receiver, head)) = value.as_application() else { continue };
            pending.extend(receiver);
            match head {
                Callee::Global { args, .. } => pending.extend(args.iter().map(|arg| arg.get())),
                Callee::Local(closure) => {
                    pending.extend(captured(closure.env, self.dependencies(closure.id, true)))
                }
            }
        }
        self.fuel.is_exhausted()
    }
}
