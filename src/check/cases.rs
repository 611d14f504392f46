//! The cases of a definition, codefinition, match or comatch, which all follow one rule.

use super::MissingCases;
use super::checker::Checker;
use super::unify::{Failure, Unifier};
use super::value::{Env, Node, Value, Values};
use crate::resolve::{Case, Cases, GlobalId, LocalId, Modules, Role, TermId, member_noun};
use crate::source::{Code, Diagnostic, Dialect, Span, count};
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
        let typed =
            scrutinee.map(|scrutinee| self.infer(scrutinee, wanted || local.motive.is_some()));
        let ty = typed.map_or(goal, |typed| typed.ty);
        let place = scrutinee.map_or(local.span, |scrutinee| self.module.term(scrutinee).span);
        let Some(subject) = self.subject(ty, local.polarity, place) else { return &Node::Unknown };
        self.report.local_types.push((id.index, subject.ty));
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
        self.cases(&local.cases, header, subject, owner);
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
                self.machine.look_up(head);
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
                let error = self.with_hole_help(error, ty);
                self.report(error);
            }
        }
        None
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

    fn is_proper(&mut self, cases: &Cases, case: &Case, member: GlobalId, ty: GlobalId) -> bool {
        let world = self.machine.world;
        let Role::Member { polarity, of } = world.global(member).role else { return false };
        let (name, noun) = (world.name(member), member_noun(polarity));
        let error = match cases.get(member) {
            _ if of != ty => {
                let message = format!("`{name}` is not a {noun} of `{}`", world.name(ty));
                self.error(
                    Code::InvalidCase,
                    case.name,
                    message,
                    format!("it belongs to `{}`", world.name(of)),
                )
            }
            Some(first) if first.span != case.span => self
                .error(Code::InvalidCase, case.name, format!("a second case for `{name}`"), "")
                .label(self.module.source(), first.name, "the first is here"),
            _ => return true,
        };
        self.report(error);
        false
    }

    fn has_right_binders(&mut self, case: &Case, member: GlobalId) -> bool {
        let params = &self.machine.global(member).params;
        if params.len() == case.binders.len() {
            return true;
        }
        let (name, wanted) = (self.machine.world.name(member), count(params.len(), "parameter"));
        let message =
            format!("`{name}` has {wanted}, but the pattern binds {}", case.binders.len());
        let mut error = self.error(
            Code::InvalidCase,
            Span::new(case.name.start, case.pattern_end),
            message,
            "",
        );
        if params.iter().any(|param| param.implicit) {
            error = error.note("a pattern binds the implicit parameters too");
        }
        self.report(error.help(format!("write `{}`", self.pattern_text(member))));
        false
    }

    /// Binds a member's parameters, and unifies its indices with the subject's.
    fn pattern(
        &mut self,
        member: GlobalId,
        binders: &[Span],
        subject: Subject<'a>,
    ) -> (Values<'a>, Result<Unifier<'a>, Failure<'a>>) {
        let (home, global) = (self.machine.module(member.module), self.machine.global(member));
        self.audit_pattern(member);
        let args = self.machine.slots(global.params.len());
        for (at, param) in global.params.iter().enumerate() {
            let ty = self.machine.eval(home, param.ty, &Env::of(&args[..at]));
            let name = binders.get(at).map_or("_", |&binder| self.module.binder_name(binder));
            args[at].set(self.declare(name, home.text(param.binder), ty));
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
                (args, self.machine.unify(indices, subject.indices))
            }
            _ => (args, Err(Failure::Unknown)),
        }
    }

    fn case(&mut self, case: &'a Case, member: GlobalId, subject: Subject<'a>, owner: Owner<'a>) {
        self.scoped(|this| {
            let span = Span::new(case.span.start, case.pattern_end);
            this.machine.place = span;
            match (this.pattern(member, &case.binders, subject), case.body) {
                ((args, Ok(unifier)), Some(body)) => {
                    let goal = this.goal(owner, member, args);
                    unifier
                        .iter()
                        .for_each(|(var, refinement)| var.refinement.set(Some(*refinement)));
                    if !unifier.is_empty() {
                        this.audit_refinement(goal);
                    }
                    this.check(body, goal, false);
                    unifier.iter().for_each(|(var, _)| var.refinement.set(None));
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

    fn judge_absurdity(
        &mut self,
        span: Span,
        member: GlobalId,
        outcome: Result<Unifier<'a>, Failure<'a>>,
        claimed: bool,
    ) {
        let world = self.machine.world;
        let name = world.name(member);
        let error = match outcome {
            Ok(_) if !claimed => return,
            Err(Failure::Clash(..)) if claimed => return,
            Err(Failure::Unknown) => return self.machine.met_unknown = true,
            Ok(_) => self
                .error(
                    Code::Absurdity,
                    span,
                    format!("the case for `{name}` is not absurd"),
                    "the types allow it",
                )
                .help("give it a body"),
            Err(Failure::Clash(left, right)) => {
                let [left, right] = self.show([left, right]);
                let label = format!("it would take `{left}` to be `{right}`");
                self.error(
                    Code::Absurdity,
                    span,
                    format!("the case for `{name}` can never be taken"),
                    label,
                )
                .help("write `absurd` in place of `=>` and the body")
            }
            Err(Failure::Undecided(left, right)) => self.undecided(span, name, left, right),
        };
        self.report(error);
    }

    fn missing_cases(&mut self, cases: &Cases, header: Span, subject: Subject<'a>) {
        let world = self.machine.world;
        let mut missing = world.members(subject.ty);
        // The second declaration of a name is an error of its own, and no case can name it.
        let is_nameable =
            |id: GlobalId| world.module(id.module).declared(world.name(id)) == Some(id);
        missing.retain(|&member| cases.get(member).is_none() && is_nameable(member));
        let mut texts = Vec::new();
        for &member in &missing {
            self.scoped(|this| match (this.pattern(member, &[], subject).1, cases.rest_absurd) {
                (outcome, Some(span)) => this.judge_absurdity(span, member, outcome, true),
                (Err(Failure::Clash(..)), _) => texts.push(this.pattern_text(member) + " absurd"),
                _ => texts.push(this.pattern_text(member) + " => ?"),
            });
        }
        let message = match missing[..] {
            _ if texts.is_empty() => return,
            [only] => format!("there is no case for `{}`", world.name(only)),
            _ => format!(
                "{} of `{}` are missing",
                count(missing.len(), "case"),
                world.name(subject.ty)
            ),
        };
        let lines: String = texts.iter().map(|text| format!("\n    {text},")).collect();
        let error: Diagnostic = self.error(Code::MissingCase, header, message, "");
        self.report(error.help(format!("add{lines}")));
        self.report.missing_cases.push(MissingCases { span: cases.span, cases: texts });
    }

    /// A pattern with the names of the parameters, primed where they would hide a variable.
    fn pattern_text(&self, member: GlobalId) -> String {
        let (world, global) = (self.machine.world, self.machine.global(member));
        let is_dotted = global.receiver.is_some() && self.module.dialect() == Dialect::Current;
        let binders = (0..global.params.len()).map(|at| {
            let mut name = world.param_name(member, at).to_owned();
            while name != "_" && self.context.iter().any(|entry| entry.var.name == name) {
                name.push('\'');
            }
            name
        });
        let binders: Vec<String> = binders.collect();
        let list =
            if binders.is_empty() { String::new() } else { format!("({})", binders.join(", ")) };
        format!("{}{}{list}", if is_dotted { "." } else { "" }, world.name(member))
    }
}
