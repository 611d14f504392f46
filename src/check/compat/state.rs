//! What has to be remembered, within one declaration, to tell where `pol` would fail.

use crate::check::value::{Node, Value, Wrapper};
use crate::resolve::{GlobalId, Level};
use crate::source::{Diagnostic, Span};

/// The checker's part.
pub struct Defects<'a> {
    /// Where `pol` fails. These matter only if nothing else is wrong with the declaration.
    pub found: Vec<Diagnostic>,
    /// Whether the module can reach one that it does not import, so that look-ups can fail.
    pub(super) has_indirect_imports: bool,
    /// The variables in scope whose types or refinements may make `pol` fail at a hole.
    pub(super) suspects: Vec<Level>,
    /// The type of the scrutinee of the latest match. `pol` records it as the type of the match.
    pub(super) last_scrutinee_type: Value<'a>,
    pub(super) has_warned_of_let: bool,
}

/// How many suspects there were when a scope began.
pub struct Scope(usize);

impl Defects<'_> {
    pub fn new(has_indirect_imports: bool) -> Self {
        Self {
            found: Vec::new(),
            has_indirect_imports,
            suspects: Vec::new(),
            last_scrutinee_type: &Node::Unknown,
            has_warned_of_let: false,
        }
    }

    pub fn enter_scope(&self) -> Scope {
        Scope(self.suspects.len())
    }

    pub fn leave_scope(&mut self, Scope(suspects): Scope) {
        self.suspects.truncate(suspects);
    }
}

/// The evaluator's part. Most of it says that nothing troublesome has been made yet, so that the
/// search for it can be skipped.
#[derive(Default)]
pub struct Traces<'a> {
    /// The declarations that `pol` would look up in modules that are not imported: the first of
    /// each module, with the place that needs it.
    pub missing_imports: Vec<(GlobalId, Span)>,
    /// Whether there is a value that `pol` may fail to find equal to itself.
    pub(super) has_incomparable_values: bool,
    /// How often a hole has been evaluated to itself.
    pub(super) holes_made: usize,
    pub(super) has_wrappers: bool,
    /// The annotation or `do` on which `pol` would have failed in the latest test of equality.
    pub(super) fatal_wrapper: Option<&'a Wrapper<'a>>,
}
