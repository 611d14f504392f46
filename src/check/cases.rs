//! The cases of a definition, codefinition, match or comatch, which all follow one rule.

use super::checker::Checker;
use super::unify::{Failure, Unifier};
use super::value::{Env, Node, Value, Values, apply, undo};
use crate::resolve::{Case, Cases, GlobalId, Level, LocalId, Modules, Role, TermId, TermKind};
use crate::source::{Code, Span};
use crate::syntax::Polarity;

/// The type that is taken apart or built.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub ty: GlobalId,
    pub indices: Values<'a>,
}

/// Whose cases they are, which decides the type that each body must have.
#[derive(Clone, Copy)]
pub enum Owner<'a> {
    /// A `def` or `codef`, with its parameters.
    Definition(GlobalId, Values<'a>),
    Match(Value<'a>),
    /// A match with this motive, whose variable follows those of the `Env`.
    Motive(TermId, Env<'a>),
    Comatch,
}

impl<'a> Checker<'a, '_> {
    /// Checks a match or comatch against a type.
    pub fn local(
        &mut self,
        id: LocalId,
        scrutinee: Option<TermId>,
        goal: Value<'a>,
        wanted: bool,
    ) -> Value<'a> {
        let local = self.machine.local(id);
        let mut is_needed = wanted;
        if let Some((_, motive)) = local.motive {
            self.module.walk(motive, &mut |term| {
                is_needed |= matches!(term.kind, TermKind::Hole(_))
                    || matches!(term.kind, TermKind::Var(level) if level == local.depth);
            });
        }
        let typed = scrutinee.map(|scrutinee| self.infer(scrutinee, is_needed));
        let ty = typed.map_or(goal, |typed| typed.ty);
        let place = scrutinee.map_or(local.span, |scrutinee| self.module.term(scrutinee).span);
        let subject = self.subject(ty, local.polarity, place);
        let Some(subject) = subject.or_else(|| self.evident_subject(ty, &local.cases)) else {
            return &Node::Unknown;
        };
        if scrutinee.is_none() {
            self.compat_comatch(local.span, goal);
        }
        self.report.local_types.insert(id.index, subject.ty);
        let owner = match (typed, local.motive) {
            (Some(typed), Some((binder, motive))) => {
                self.scoped(|this| {
                    this.bind(binder, ty);
                    this.check(motive, &Node::Type, false);
                });
                let found = self.machine.eval(
                    self.module,
                    motive,
                    &self.machine.push(&self.env, typed.value),
                );
                self.expect(self.module.term(motive).span, found, goal);
                Owner::Motive(motive, self.env)
            }
            (Some(_), None) => Owner::Match(goal),
            (None, _) if self.refers_to_self(subject.ty, local.span) => return &Node::Unknown,
            (None, _) => Owner::Comatch,
        };
        let header = Span::new(local.span.start, local.cases.span.start.max(local.span.start + 1));
        let outer = self.matched.len();
        if let (Owner::Match(_), Some(scrutinee)) = (owner, scrutinee)
            && let TermKind::Var(level) = self.module.term(scrutinee).kind
        {
            self.matched.push(self.context[level as usize].var);
        }
        self.cases(&local.cases, header, subject, owner);
        self.matched.truncate(outer);
        self.compat_local_end(ty);
        if self.probe.is_some() {
            self.probe_local(
                id,
                ty,
                if let Owner::Match(goal) = owner { Some(goal) } else { None },
            );
        }
        if wanted {
            self.machine.close(id, typed.map(|typed| typed.value), &self.env)
        } else {
            &Node::Unknown
        }
    }

    pub fn subject(
        &mut self,
        ty: Value<'a>,
        polarity: Polarity,
        span: Span,
    ) -> Option<Subject<'a>> {
        self.machine.place = span;
        match *self.machine.force(ty) {
            Node::Call { head, args } if self.machine.world.polarity(head) == Some(polarity) => {
                self.compat_subject(span, head, ty);
                return Some(Subject { ty: head, indices: args });
            }
            Node::Unknown => self.machine.met_unknown = true,
            _ => {
                let [shown] = self.show([ty]);
                let (message, label) = polarity.pick(
                    ("only a value of a data type can be matched on", "this has the type"),
                    ("a comatch can only build a codata type", "the type expected here is"),
                );
                let error =
                    self.error(Code::CannotMatch, span, message, format!("{label} `{shown}`"));
                let error = match (self.machine.force(ty), polarity) {
                    (Node::Hole { .. }, _) => {
                        let message = polarity.pick(
                            "the type of what is matched on must be known without a hole",
                            "the type of a comatch must be known without a hole",
                        );
                        self.error(Code::CannotMatch, span, message, "")
                    }
                    (Node::Call { head, .. }, _)
                        if self.machine.world.polarity(*head).is_some() =>
                    {
                        error.note(polarity.pick(
                            "that is a codata type, which is taken apart by its destructors",
                            "that is a data type, which is built by its constructors",
                        ))
                    }
                    _ => error,
                };
                let error = self.explain_blocker(error, ty);
                self.report(error);
            }
        }
        None
    }

    /// When an error hides the type, the cases may still tell it, if it has no indices.
    fn evident_subject(&mut self, ty: Value<'a>, cases: &Cases) -> Option<Subject<'a>> {
        let member = cases.items.iter().find_map(|case| case.member)?;
        let Role::Member { of, .. } = self.machine.global(member).role else { return None };
        let is_hidden = matches!(self.machine.force(ty), Node::Unknown);
        (is_hidden && self.machine.global(of).params.is_empty())
            .then_some(Subject { ty: of, indices: &[] })
    }

    /// A comatch has no name that could stand for self.
    fn refers_to_self(&mut self, ty: GlobalId, span: Span) -> bool {
        let world = self.machine.world;
        let needs_self = |id: &GlobalId| {
            world.global(*id).receiver.as_ref().is_some_and(|it| it.needed_by_types)
        };
        let Some(member) = world.members(ty).into_iter().find(needs_self) else { return false };
        let message = format!("a local comatch cannot build `{}`", world.name(ty));
        let label =
            "its result type depends on self, or has a hole or an implicit argument that could";
        let error = self.error(Code::CannotMatch, span, message, "");
        let error = error.label(world.module(ty.module).source(), world.global(member).name, label);
        self.report(error.help("write a `codef` instead"));
        true
    }

    /// `header` is where to report what is missing.
    pub fn cases(
        &mut self,
        cases: &'a Cases,
        header: Span,
        subject: Subject<'a>,
        owner: Owner<'a>,
    ) {
        let mut all_named_well = true;
        for case in &cases.items {
            match case.member.filter(|&member| self.is_proper(cases, case, member, subject.ty)) {
                Some(member) if self.has_right_binders(case, member) => {
                    self.case(case, member, subject, owner)
                }
                Some(_) => {}
                None => all_named_well = false,
            }
        }
        let Role::Type { members, .. } = self.machine.global(subject.ty).role else { return };
        if all_named_well && cases.items.len() < members as usize {
            self.missing_cases(cases, header, subject);
        }
    }

    /// Binds a member's parameters, and unifies its indices with the subject's.
    pub fn pattern(
        &mut self,
        member: GlobalId,
        binders: &[Span],
        subject: Subject<'a>,
    ) -> (Values<'a>, Result<Unifier<'a>, Failure<'a>>) {
        let (home, global) = (self.machine.module(member.module), self.machine.global(member));
        self.compat_pattern(member);
        let args = self.machine.slots(global.params.len());
        for (at, param) in global.params.iter().enumerate() {
            let ty = self.machine.eval(home, param.ty, &Env::of(&args[..at]));
            let binder = binders.get(at).copied().unwrap_or_default();
            args[at].set(self.declare(binder, home.text(param.binder), ty));
        }
        self.env = self.machine.extend(&self.env, args);
        if subject.indices.is_empty() {
            return (args, Ok(Vec::new()));
        }
        let ty = global
            .subject()
            .map_or(&Node::Unknown, |ty| self.machine.eval(home, ty, &Env::of(args)));
        match ty {
            Node::Call { args: indices, .. } => {
                let first_bound = (self.context.len() - args.len()) as Level;
                (args, self.machine.unify(indices, subject.indices, first_bound))
            }
            _ => (args, Err(Failure::Unknown)),
        }
    }

    fn case(&mut self, case: &'a Case, member: GlobalId, subject: Subject<'a>, owner: Owner<'a>) {
        self.scoped(|this| {
            let span = Span::new(case.span.start, case.pattern_end);
            this.machine.place = span;
            this.compat_case(case, member);
            match (this.pattern(member, &case.binders, subject), case.body) {
                ((args, Ok(unifier)), Some(body)) => {
                    let goal = this.goal(owner, member, args);
                    apply(&unifier);
                    this.compat_unifier(case, &unifier, goal);
                    this.check(body, goal, false);
                    undo(&unifier);
                }
                ((_, outcome), body) => this.judge_absurdity(span, member, outcome, body.is_none()),
            }
        });
    }

    /// The type of a cell's body: the consumer's result, with the producer for self.
    fn goal(&mut self, owner: Owner<'a>, member: GlobalId, args: Values<'a>) -> Value<'a> {
        let machine = &mut self.machine;
        let (producer, (consumer, consumer_args)) = match owner {
            Owner::Match(goal) => return goal,
            Owner::Motive(motive, env) => {
                let env = machine.push(&env, machine.alloc(Node::Call { head: member, args }));
                return machine.eval(self.module, motive, &env);
            }
            Owner::Comatch => (Node::Unknown, (member, args)),
            Owner::Definition(id, params) if machine.global(id).receiver.is_some() => {
                (Node::Call { head: member, args }, (id, params))
            }
            Owner::Definition(head, params) => (Node::Call { head, args: params }, (member, args)),
        };
        let env = machine.push(&Env::of(consumer_args), machine.alloc(producer));
        let result = machine.global(consumer).result;
        result.map_or(&Node::Unknown, |result| {
            machine.eval(machine.module(consumer.module), result, &env)
        })
    }
}
