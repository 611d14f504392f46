//! The typing rules of declarations.

use super::cases::Owner;
use super::checker::Checker;
use super::value::{Env, Node, Value};
use crate::resolve::{Extent, GlobalId, Role, TermId};
use crate::source::{Code, Diagnostic};

impl<'a> Checker<'a, '_> {
    pub fn declaration(&mut self, extent: &Extent) {
        for index in extent.globals.clone() {
            self.scoped(|this| this.global(this.module.global_id(index)));
        }
        if let Some(main) = self.module.main.filter(|main| extent.terms.contains(&main.0)) {
            self.infer(main, false);
        }
    }

    fn global(&mut self, id: GlobalId) {
        let global = self.machine.global(id);
        let params = self.machine.slots(global.params.len());
        let mut previous: Option<(TermId, Value)> = None;
        for (at, param) in global.params.iter().enumerate() {
            let ty = match previous {
                Some((term, ty)) if term == param.ty => ty,
                _ => self.check_type(param.ty),
            };
            previous = Some((param.ty, ty));
            params[at].set(self.declare(param.binder, "_", ty));
            self.env = Env::of(&params[..=at]);
        }

        // `pol` evaluates the type of a member or an extern only where it is used.
        let has_body = matches!(global.role, Role::Definition { .. } | Role::Let { .. });
        let ty = match (&global.receiver, global.result) {
            (Some(receiver), Some(result)) => self.scoped(|this| {
                let ty = this.check_type(receiver.ty);
                this.bind(receiver.binder, ty);
                this.consumer_result(result, has_body);
                ty
            }),
            (_, result) => {
                result.map_or(&Node::Type, |result| self.check(result, &Node::Type, has_body))
            }
        };
        match &global.role {
            Role::Definition { polarity, cases } => {
                if let Some(subject) = self.subject(ty, *polarity, global.name) {
                    self.cases(cases, global.name, subject, Owner::Definition(id, params));
                }
            }
            Role::Let { body, .. } => drop(self.check(*body, ty, false)),
            _ => {}
        }
    }

    /// Both compilers infer here and ignore the answer. Published programs rely on that.
    fn consumer_result(&mut self, term: TermId, evaluated: bool) {
        let typed = self.infer(term, evaluated);
        self.compat_type(typed.value);
        if !matches!(self.machine.solved(typed.ty), Node::Type | Node::Unknown | Node::Hole { .. })
        {
            let [shown] = self.show([typed.ty]);
            let warning = Diagnostic::warning(Code::NotAType, "this result type is not a type")
                .label(
                    self.module.source(),
                    self.module.term(term).span,
                    format!("it is a value of `{shown}`"),
                );
            self.report(
                warning.note("`pol` accepts it, but nothing can be built that has it as its type"),
            );
        }
    }
}
