//! `let` and `do`.

use crate::check::checker::Checker;
use crate::check::value::Value;
use crate::resolve::{TermId, TermKind};
use crate::source::{Code, Diagnostic};

impl<'a> Checker<'a, '_> {
    /// Looks at the expression that ends a `let` or a `do` block, whose type is `found`.
    pub(super) fn report_blank_at_end_of_block(&mut self, end: TermId, found: Value<'a>) {
        let term = self.module.term(end);
        let recorded = match term.kind {
            TermKind::Local { scrutinee: Some(_), .. } => self.defects.last_scrutinee_type,
            _ => found,
        };
        let why = "it is part of a type that `pol` records for this end of a `let` or `do`";
        self.report_blank_in_recorded_type(recorded, term.span, why);
    }

    /// `pol` moves a type across the binder of a `let` or a statement without adjusting its
    /// variables. It may then go either way, so this is a warning.
    pub(super) fn warn_of_type_across_binder(&mut self, end: TermId, ty: Value<'a>) {
        let Some(variable) = self.machine.variable_in(ty) else { return };
        let term = self.module.term(end);
        if !matches!(term.kind, TermKind::Hole(_)) {
            let [ty, variable] = self.show([ty, variable]);
            let message = "`pol` is likely to fail on a `let` or `do` whose type has a variable";
            let label = match ty == variable {
                true => format!("this has the type `{ty}`"),
                false => format!("this has the type `{ty}`, which mentions `{variable}`"),
            };
            let warning = Diagnostic::warning(Code::PolDefect, message)
                .label(self.module.source(), term.span, label)
                .help("move the rest into a top-level `let`, and pass the bound value to it");
            self.defects.found.push(warning);
        }
    }
}
