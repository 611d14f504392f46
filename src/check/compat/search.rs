//! Looking through the normal form of a value, on a small budget.

use crate::check::machine::Machine;
use crate::check::value::{Callee, Node, Value};
use crate::resolve::{HoleId, HoleKind, Level, TermKind};

/// The work allowed for looking through one type.
const STEPS: u64 = 2_000;

impl<'a> Machine<'a> {
    /// A part of a value's normal form. `pick` gives `Ok` for what it finds, or else the value to
    /// look into instead of the part.
    pub(super) fn find(
        &mut self,
        value: Value<'a>,
        pick: impl Fn(&mut Self, Value<'a>) -> Result<Value<'a>, Value<'a>>,
    ) -> Option<Value<'a>> {
        self.aside(STEPS, |this| {
            let mut pending = vec![value];
            while let Some(value) = pending.pop().filter(|_| this.spend(1)) {
                let forced = this.force_to_wrapper(value);
                let part = match pick(this, forced) {
                    Ok(found) => return Some(found),
                    Err(part) => part,
                };
                match *part {
                    Node::Wrapped(wrapper) => {
                        let home = this.module(wrapper.module);
                        if let TermKind::Annotated { ty, .. } = home.term(wrapper.term).kind {
                            pending.push(this.eval(home, ty, &wrapper.env));
                        }
                        pending.push(wrapper.value);
                    }
                    Node::Bind { action, rest, .. } => pending.extend([action, rest]),
                    Node::Hole { env, .. } if this.spend(env.depth() as usize) => {
                        pending.extend(env.all());
                    }
                    _ => {}
                }
                let Some((receiver, head)) = part.as_application() else { continue };
                pending.extend(receiver);
                match head {
                    Callee::Global { args, .. } => pending.extend(args.iter().map(|it| it.get())),
                    Callee::Local(closure) => {
                        for case in &this.local(closure.id).cases.items {
                            let binders = this.fresh(case.binders.len());
                            pending.extend(case.body.map(|body| this.open(closure, body, binders)));
                        }
                    }
                }
            }
            None
        })
    }

    /// A `_` or an omitted implicit argument of this module, solved or not.
    pub(super) fn blank_in(&mut self, value: Value<'a>) -> Option<Value<'a>> {
        if self.traces.holes_made == 0 || self.world.own.module.holes.is_empty() {
            return None;
        }
        self.find(value, |this, part| match part {
            Node::Hole { id, .. } if this.is_blank(*id) => Ok(part),
            _ => Err(part),
        })
    }

    /// A variable of the context, apart from those that an unsolved hole could come to mention.
    pub(super) fn variable_in(&mut self, value: Value<'a>) -> Option<Value<'a>> {
        self.find(value, |this, part| match this.solved(part) {
            part @ Node::Var(var) if var.level.get() != Level::MAX => Ok(part),
            Node::Hole { .. } => Err(&Node::Unknown),
            part => Err(part),
        })
    }

    fn is_blank(&self, hole: HoleId) -> bool {
        let own = &self.world.own.module;
        hole.module == own.id && !matches!(own.holes[hole.index as usize].kind, HoleKind::Open)
    }
}
