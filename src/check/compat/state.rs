//! What has to be remembered, within one declaration, to tell where `pol` would fail.

use super::names::Compiled;
use crate::check::solution::Blemish;
use crate::check::value::{Env, Node, Value, Var, Wrapper};
use crate::resolve::{GlobalId, HoleId, Level};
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
    /// Where each group of variables after the parameters starts: a pattern, or a single binder.
    pub(super) groups: Vec<Level>,
    /// The enclosing cases whose unifiers take a function to be injective.
    pub(super) assumptions: Vec<Assumption>,
    /// By level.
    pub(super) variables: Vec<Compiled<'a>>,
    /// Whether a `let` or a statement has been met, without which no variable hides another.
    pub(super) has_lets: bool,
    /// The holes that are no types, each with the variables in its scope.
    pub(super) compiled_holes: Vec<(Span, Value<'a>, Vec<Compiled<'a>>)>,
    /// Warnings about the compiled program, which are taken back if they turn out to be in a type.
    pub(super) at_run_time: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
pub(super) struct Assumption {
    /// The name in the case's pattern.
    pub case: Span,
    /// Whether it equates two variables, of which the pattern's is the one that is replaced.
    pub is_directed: bool,
}

/// How many suspects, groups, assumptions and variables there were when a scope began.
pub struct Scope([usize; 4]);

impl Defects<'_> {
    pub fn new(has_indirect_imports: bool) -> Self {
        Self {
            found: Vec::new(),
            has_indirect_imports,
            suspects: Vec::new(),
            last_scrutinee_type: &Node::Unknown,
            groups: Vec::new(),
            assumptions: Vec::new(),
            variables: Vec::new(),
            has_lets: false,
            compiled_holes: Vec::new(),
            at_run_time: Vec::new(),
        }
    }

    pub fn enter_scope(&self) -> Scope {
        Scope([
            self.suspects.len(),
            self.groups.len(),
            self.assumptions.len(),
            self.variables.len(),
        ])
    }

    pub fn leave_scope(&mut self, Scope([suspects, groups, assumptions, variables]): Scope) {
        self.groups.truncate(groups);
        self.variables.truncate(variables);
        self.assumptions.truncate(assumptions);
        self.suspects.truncate(suspects);
    }
}

/// A hole of another module that a test of equality has met.
#[derive(Clone, Copy)]
pub(super) enum Encounter<'a> {
    /// It was replaced by its solution.
    Solved { id: HoleId, env: &'a Env<'a>, solution: Value<'a> },
    /// Not one of them: a hole of this module was replaced by its solution.
    Own,
    /// It became part of the solution of a hole that has the same number.
    Confused { id: HoleId, own: HoleId },
}

/// A call that `pol` leaves unreduced in the solution of a hole.
pub(super) struct Redex<'a> {
    pub hole: HoleId,
    pub call: Value<'a>,
    /// Which side of the test of equality it is on.
    pub is_turned: bool,
}

/// A hole that was solved inside the bodies of comatches.
pub(super) struct HoleInComatch {
    pub id: HoleId,
    /// The lowest level among its arguments.
    pub outermost: Level,
    /// How many comatches were around it.
    pub comatches: usize,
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
    /// How often a hole has been evaluated to itself, or an annotation that may hold one.
    pub(super) holes_made: usize,
    pub(super) has_wrappers: bool,
    /// The variables that the latest case has solved inside the bodies of comatches.
    pub(super) solved_in_comatch: Vec<&'a Var<'a>>,
    /// The annotation under which the latest case has unified a variable with itself.
    pub(super) annotated_index: Option<&'a Wrapper<'a>>,
    /// Where the test of equality is: whether its sides have changed places, and in how many bodies.
    pub(super) is_turned: bool,
    pub(super) comatches_entered: usize,
    /// This and the rest is what the latest test of equality has met.
    pub(super) foreign_holes: Vec<Encounter<'a>>,
    pub(super) holes_in_comatch: Vec<HoleInComatch>,
    pub(super) redexes: Vec<Redex<'a>>,
    /// Whether a hole was solved that may have taken one of those in.
    pub(super) has_solved_after_redex: bool,
    /// A hole whose solution `pol` may have in another form.
    pub(super) blemished: Option<(HoleId, Blemish)>,
    /// The annotation or `do` on which `pol` would have failed.
    pub(super) fatal_wrapper: Option<&'a Wrapper<'a>>,
}

impl Traces<'_> {
    /// A test of equality begins, and holes that were met outside it do not count.
    pub(super) fn forget_holes(&mut self) {
        self.foreign_holes.clear();
        self.holes_in_comatch.clear();
        self.redexes.clear();
        (self.has_solved_after_redex, self.blemished) = (false, None);
    }
}
