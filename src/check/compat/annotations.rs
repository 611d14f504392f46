//! `pol` keeps annotations and `do` in normal forms. It looks past an annotation only if the other
//! side is no variable, and past the left one first.

use crate::check::checker::Checker;
use crate::check::machine::Machine;
use crate::check::value::{Node, Value, Wrapper};
use crate::resolve::Case;
use crate::source::{Code, Diagnostic, Severity, Span};

impl<'a> Machine<'a> {
    /// The annotation or `do` that stands around a value's outermost form.
    #[inline]
    pub(super) fn wrapper(&mut self, value: Value<'a>) -> Option<&'a Wrapper<'a>> {
        match self.traces.has_wrappers.then(|| self.force_to_wrapper(value))? {
            Node::Wrapped(wrapper) => Some(wrapper),
            _ => None,
        }
    }

    /// The wrapper at which a comparison fails. Each side is given as it came, and forced.
    pub(super) fn fatal_wrapper(
        &mut self,
        given: [Value<'a>; 2],
        forced: [Value<'a>; 2],
    ) -> Option<&'a Wrapper<'a>> {
        let [left, right] = given.map(|side| self.wrapper(side));
        let has_hole = forced.iter().any(|side| matches!(side, Node::Hole { .. }));
        match (left, right) {
            (_, Some(_)) if forced[0].as_var().is_some() => right,
            (Some(_), None) if forced[1].as_var().is_some() => left,
            _ => left.or(right).filter(|wrapper| wrapper.is_block && !has_hole),
        }
    }

    pub(super) fn has_annotated_variable(&mut self, value: Value<'a>) -> bool {
        let pick = |this: &mut Self, part: Value<'a>| match part {
            Node::Wrapped(_) if this.force(part).as_var().is_some() => Ok(part),
            Node::Hole { .. } => Err(&Node::Unknown),
            _ => Err(part),
        };
        self.traces.has_wrappers && self.find(value, pick).is_some()
    }
}

impl Checker<'_, '_> {
    /// `pol` has failed to see past a wrapper at `span`.
    pub(super) fn report_wrapper(&mut self, span: Span, wrapper: &Wrapper) {
        let (message, help) = match wrapper.is_block {
            true => {
                ("`pol` cannot compare a `do` block", "write the block's one action without `do`")
            }
            false => ("`pol` cannot see past an annotation in this type", "remove the annotation"),
        };
        self.blame_wrapper(Severity::Error, message, span, wrapper, help);
    }

    /// `pol` takes `x` = `(x : T)` for a cycle, but it does not find every cycle.
    pub(super) fn warn_of_annotated_index(&mut self, case: &Case) {
        if let Some(wrapper) = self.machine.traces.annotated_index.take() {
            let message = "`pol` may fail to unify a variable with itself under an annotation";
            let help = "remove the annotation";
            self.blame_wrapper(Severity::Warning, message, case.name, wrapper, help);
        }
    }

    fn blame_wrapper(
        &mut self,
        severity: Severity,
        message: &str,
        span: Span,
        wrapper: &Wrapper,
        help: &str,
    ) {
        let home = self.machine.module(wrapper.module);
        let defect = Diagnostic::new(severity, Code::PolDefect, message)
            .label(self.module.source(), span, "")
            .label(home.source(), home.term(wrapper.term).span, "it comes from here");
        self.defects.found.push(defect.help(help));
    }
}
