//! Evaluation: call by value, left to right. It also runs on terms that have not been checked yet,
//! since declarations come in any order, and there it gives an unknown value for nonsense.

use super::machine::Machine;
use super::value::{Callee, Closure, Env, Node, Stuck, Value, Values};
use crate::resolve::{Cases, GlobalId, HoleId, Level, LocalId, Module, Role, TermId, TermKind};

/// A term that waits to be evaluated.
#[derive(Clone, Copy)]
struct Code<'a> {
    module: &'a Module,
    term: TermId,
    env: Env<'a>,
}

/// The outcome of one reduction. Giving the body back makes a tail call a loop. The functions
/// that return one are inlined, so that it is not copied through memory.
enum Step<'a> {
    Done(Value<'a>),
    Enter(Code<'a>, Option<GlobalId>),
}

impl<'a> Machine<'a> {
    #[inline]
    pub fn eval(&mut self, module: &'a Module, term: TermId, env: &Env<'a>) -> Value<'a> {
        match module.term(term).kind {
            TermKind::Var(level) => env.get(level),
            TermKind::Type => &Node::Type,
            _ => self.run(Code { module, term, env: *env }, None),
        }
    }

    fn run(&mut self, mut code: Code<'a>, within: Option<GlobalId>) -> Value<'a> {
        let outer = self.unfolding.len();
        self.unfolding.extend(within);
        let value = self.nested(|this| {
            loop {
                match this.step(&code) {
                    Step::Done(value) => return value,
                    Step::Enter(..) if !this.spend(2) => return &Node::Unknown,
                    Step::Enter(next, within) => {
                        code = next;
                        if let Some(within) = within {
                            this.unfolding.truncate(outer.max(1));
                            this.unfolding.push(within);
                        }
                    }
                }
            }
        });
        self.unfolding.truncate(outer);
        value.unwrap_or(&Node::Unknown)
    }

    fn finish(&mut self, step: Step<'a>) -> Value<'a> {
        match step {
            Step::Done(value) => value,
            Step::Enter(code, within) => self.run(code, within),
        }
    }

    #[inline(always)]
    fn step(&mut self, &Code { module, term, ref env }: &Code<'a>) -> Step<'a> {
        let go_on = |term, env| Step::Enter(Code { module, term, env }, None);
        Step::Done(match module.term(term).kind {
            TermKind::Type => &Node::Type,
            TermKind::Var(level) => env.get(level),
            TermKind::Literal { ref value, .. } => self.compat_incomparable(Node::Literal(value)),
            TermKind::Call { head, receiver, args, .. } => {
                let receiver = receiver.map(|receiver| self.eval(module, receiver, env));
                let values = self.slots(args.len as usize);
                self.spend(values.len() / 4);
                for (at, &arg) in module.args(args).iter().enumerate() {
                    values[at].set(self.eval(module, arg, env));
                }
                return self.call_step(head, receiver, values);
            }
            TermKind::Local { index, scrutinee } => {
                let scrutinee = scrutinee.map(|scrutinee| self.eval(module, scrutinee, env));
                return self.local_step(LocalId { module: module.id, index }, scrutinee, env);
            }
            TermKind::Let { value, body, .. } => {
                let value = self.eval(module, value, env);
                return go_on(body, self.push(env, value));
            }
            TermKind::Do { body: inner } | TermKind::Annotated { value: inner, .. } => {
                if self.sees_solutions || self.is_paper() {
                    return go_on(inner, *env);
                }
                let value = self.eval(module, inner, env);
                self.compat_wrap(module, term, env, value)
            }
            TermKind::Bind { binder, value, body } => {
                let action = self.eval(module, value, env);
                let var = self.var(module.binder_name(binder), "_", Level::MAX);
                let rest = self.eval(module, body, &self.push(env, self.alloc(Node::Var(var))));
                self.compat_incomparable(Node::Bind { var, action, rest })
            }
            TermKind::Hole(index) => self.hole(HoleId { module: module.id, index }, env),
            TermKind::Invalid => &Node::Unknown,
        })
    }

    /// The value of a call whose arguments have been evaluated.
    pub fn call(
        &mut self,
        head: GlobalId,
        receiver: Option<Value<'a>>,
        args: Values<'a>,
    ) -> Value<'a> {
        let step = self.call_step(head, receiver, args);
        self.finish(step)
    }

    #[inline(always)]
    fn call_step(
        &mut self,
        head: GlobalId,
        receiver: Option<Value<'a>>,
        args: Values<'a>,
    ) -> Step<'a> {
        let consumer = Callee::Global { head, args };
        let step = match (receiver, &self.global(head).role) {
            (Some(receiver), _) => self.consume(receiver, consumer),
            (None, &Role::Let { transparent, body }) => {
                self.compat_require_import(head);
                if !transparent {
                    return Step::Done(self.alloc(Node::Call { head, args }));
                }
                self.used.unfold(head);
                Step::Enter(
                    Code { module: self.module(head.module), term: body, env: Env::of(args) },
                    Some(head),
                )
            }
            _ => Step::Done(self.alloc(Node::Call { head, args })),
        };
        if matches!(step, Step::Done(_)) || !self.unfolding.is_empty() {
            return step;
        }
        let folded = self.alloc(match receiver {
            Some(receiver) => {
                Node::Stuck(self.alloc(Stuck { receiver, consumer, blocker: &Node::Unknown }))
            }
            None => Node::Call { head, args },
        });
        let result = self.finish(step);
        Step::Done(self.alloc(Node::Unfolded { folded, result }))
    }

    /// The value of a comatch, or of a match whose scrutinee has been evaluated.
    pub fn close(&mut self, id: LocalId, scrutinee: Option<Value<'a>>, env: &Env<'a>) -> Value<'a> {
        let step = self.local_step(id, scrutinee, env);
        self.finish(step)
    }

    fn local_step(&mut self, id: LocalId, scrutinee: Option<Value<'a>>, env: &Env<'a>) -> Step<'a> {
        self.compat_closure();
        let closure = self.alloc(Closure { id, env: *env });
        match scrutinee {
            Some(scrutinee) => self.consume(scrutinee, Callee::Local(closure)),
            None => Step::Done(self.alloc(Node::Comatch(closure))),
        }
    }

    /// Reduces by the cell in which a producer and a consumer meet, whichever of the two holds it.
    #[inline(always)]
    fn consume(&mut self, receiver: Value<'a>, consumer: Callee<'a>) -> Step<'a> {
        let producer = self.force(receiver);
        let step = match (*producer, consumer) {
            (Node::Unknown, _) => Some(Step::Done(producer)),
            (Node::Call { head, .. }, _) if !self.global(head).role.is_producer() => None,
            (Node::Call { head, args }, Callee::Global { head: method, args: method_args }) => {
                let (mut owner, mut member) = ((head, args), (method, method_args));
                if self.global(method).cases().is_some() {
                    (owner, member) = (member, owner);
                }
                if self.used.unfold(owner.0) {
                    self.compat_require_import(owner.0);
                }
                let (module, env) = (self.module(owner.0.module), Env::of(owner.1));
                let cases = self.global(owner.0).cases();
                cases.and_then(|cases| self.select(module, cases, &env, member, Some(owner.0)))
            }
            (Node::Call { head, args }, Callee::Local(closure))
            | (Node::Comatch(closure), Callee::Global { head, args }) => {
                let (module, cases) =
                    (self.module(closure.id.module), &self.local(closure.id).cases);
                self.select(module, cases, &closure.env, (head, args), None)
            }
            _ => None,
        };
        step.unwrap_or_else(|| {
            let blocker = if let Node::Stuck(inner) = producer { inner.blocker } else { producer };
            Step::Done(self.alloc(Node::Stuck(self.alloc(Stuck { receiver, consumer, blocker }))))
        })
    }

    /// `None` if the case is absurd.
    #[inline(always)]
    fn select(
        &self,
        module: &'a Module,
        cases: &'a Cases,
        env: &Env<'a>,
        (member, args): (GlobalId, Values<'a>),
        within: Option<GlobalId>,
    ) -> Option<Step<'a>> {
        match cases.get(member) {
            Some(case) if case.binders.len() == args.len() => Some(Step::Enter(
                Code { module, term: case.body?, env: self.extend(env, args) },
                within,
            )),
            None if cases.rest_absurd.is_some() => None,
            _ => Some(Step::Done(&Node::Unknown)),
        }
    }

    /// The outermost form of a value, under the refinements that hold now.
    #[inline]
    pub fn force(&mut self, mut value: Value<'a>) -> Value<'a> {
        loop {
            match self.force_to_wrapper(value) {
                Node::Wrapped(wrapper) => value = wrapper.value,
                forced => return forced,
            }
        }
    }

    /// Like [`Self::force`], but stops at an annotation or a `do`.
    #[inline]
    pub fn force_to_wrapper(&mut self, mut value: Value<'a>) -> Value<'a> {
        loop {
            value = match value {
                Node::Unfolded { result, .. } => result,
                Node::Var(var) => match var.refinement.get() {
                    Some(refinement) => refinement.value,
                    None => return value,
                },
                Node::Stuck(stuck @ Stuck { blocker: Node::Var(var), .. })
                    if var.refinement.get().is_some() =>
                {
                    self.resume(stuck)
                }
                _ => return value,
            };
        }
    }

    fn resume(&mut self, stuck: &Stuck<'a>) -> Value<'a> {
        let value = self.nested(|this| {
            let receiver = this.force_to_wrapper(stuck.receiver);
            let step = this.consume(receiver, stuck.consumer);
            this.finish(step)
        });
        value.unwrap_or(&Node::Unknown)
    }

    /// The body of one case of a closure.
    pub fn open(&mut self, closure: &Closure<'a>, body: TermId, binders: Values<'a>) -> Value<'a> {
        self.eval(self.module(closure.id.module), body, &self.extend(&closure.env, binders))
    }

    /// The pairs of bodies of two instances of one match or comatch, each with the binders.
    pub fn open_both(
        &mut self,
        left: &Closure<'a>,
        right: &Closure<'a>,
    ) -> Vec<(Value<'a>, Value<'a>, Values<'a>)> {
        let cases = self.local(left.id).cases.items.iter().rev();
        let pairs = cases.filter_map(|case| {
            let (body, binders) = (case.body?, self.fresh(case.binders.len()));
            Some((self.open(left, body, binders), self.open(right, body, binders), binders))
        });
        pairs.collect()
    }
}
