//! Whether there is one case for each member, and `absurd` exactly where the types rule it out.

use super::MissingCases;
use super::cases::Subject;
use super::checker::Checker;
use super::unify::{Failure, Unifier};
use crate::print::fresh;
use crate::resolve::{Case, Cases, GlobalId, Modules, Role, member_noun};
use crate::source::{Code, Dialect, Span, count};

impl<'a> Checker<'a, '_> {
    pub fn is_proper(
        &mut self,
        cases: &Cases,
        case: &Case,
        member: GlobalId,
        ty: GlobalId,
    ) -> bool {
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

    pub fn has_right_binders(&mut self, case: &Case, member: GlobalId) -> bool {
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

    pub fn judge_absurdity(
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
                let trees = [left, right].map(|value| self.readable(value, false));
                let [left, right] = self.print_each(&trees, false);
                let label = format!("it would take `{left}` to be `{right}`");
                let message = format!("the case for `{name}` can never be taken");
                self.label_renamed(self.error(Code::Absurdity, span, message, label), &trees)
                    .help("write `absurd` in place of `=>` and the body")
            }
            Err(Failure::Undecided(left, right)) => self.undecided(span, name, left, right),
        };
        self.report(error);
    }

    pub fn missing_cases(&mut self, cases: &Cases, header: Span, subject: Subject<'a>) {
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
        let error = self.error(Code::MissingCase, header, message, "");
        self.report(error.help(format!("add{lines}")));
        self.report.missing_cases.push(MissingCases { span: cases.span, cases: texts });
    }

    /// A pattern with the names of the parameters, primed where they would hide a variable.
    fn pattern_text(&self, member: GlobalId) -> String {
        let (world, global) = (self.machine.world, self.machine.global(member));
        let is_dotted = global.receiver.is_some() && self.module.dialect() == Dialect::Current;
        let mut binders: Vec<String> = Vec::new();
        for at in 0..global.params.len() {
            let is_in_scope = |name: &str| self.context.iter().any(|entry| entry.var.name == name);
            let is_free = |name: &str| {
                name == "_" || !(is_in_scope(name) || binders.iter().any(|it| it == name))
            };
            binders.push(fresh::primed(world.param_name(member, at), is_free));
        }
        let list =
            if binders.is_empty() { String::new() } else { format!("({})", binders.join(", ")) };
        format!("{}{}{list}", if is_dotted { "." } else { "" }, world.name(member))
    }
}
