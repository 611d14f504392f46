//! Imports are not transitive, and `pol` fails when it has to look up a declaration of a module
//! that is not imported, even one that the text never names. This finds those look-ups, also where
//! `pol` does work that we can skip.

use crate::check::checker::Checker;
use crate::check::quote::{Quote, Style};
use crate::check::value::Value;
use crate::resolve::{GlobalId, Module, Modules, Normal, TermKind};
use crate::source::Order;

/// The work allowed for following `pol` into one value.
const STEPS: u64 = 20_000;

/// Whether a module can reach one that it does not import.
pub fn has_indirect_imports(program: &dyn Modules, module: &Module) -> bool {
    let mut direct = module.imports.clone();
    direct.order();
    let mut indirect = direct.iter().flat_map(|&id| &program.module(id).imports);
    indirect.any(|id| direct.binary_search(id).is_err())
}

impl<'a> Checker<'a, '_> {
    fn normal_form(&mut self, value: Value<'a>) -> Normal {
        let quote = Quote::new(Vec::new(), Style::Display).unfolded();
        self.machine.aside(STEPS, |machine| machine.tree(quote, value))
    }

    /// Evaluation notes the look-ups that it makes.
    pub(super) fn require_imports_to_normalize(&mut self, ty: Value<'a>) {
        if self.defects.has_indirect_imports {
            self.normal_form(ty);
        }
    }

    /// `pol` normalizes the whole context again after each unification.
    pub(super) fn require_imports_of_context(&mut self, goal: Value<'a>) {
        if self.defects.has_indirect_imports {
            let types: Vec<Value> =
                self.context.iter().map(|entry| entry.ty).chain([goal]).collect();
            for ty in types {
                self.normal_form(ty);
            }
        }
    }

    /// `pol` checks some values as if they were written: a refined variable's, and a comatch's type.
    pub(super) fn require_imports_to_check(&mut self, value: Value<'a>) {
        if self.defects.has_indirect_imports {
            self.normal_form(value).walk(&mut |part| {
                if let Normal::Call { head, .. } = part {
                    self.machine.compat_require_import(*head);
                }
            });
        }
    }

    pub(super) fn require_imports_of_parameters(&mut self, member: GlobalId) {
        if self.defects.has_indirect_imports {
            for param in &self.machine.global(member).params {
                self.machine.module(member.module).walk(param.ty, &mut |term| {
                    if let TermKind::Call { head, .. } = term.kind {
                        self.machine.compat_require_import(head);
                    }
                });
            }
        }
    }
}
