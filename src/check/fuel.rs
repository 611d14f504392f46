//! The budget that stops a program that loops or grows for ever.

use crate::resolve::GlobalId;
use crate::source::Span;

/// A level of recursion takes far more memory than a step.
const STEPS_FOR_EACH_LEVEL: u64 = 40;
const LEAST_DEPTH: u64 = 1_000;

/// This many steps take well under a millisecond.
pub const STEPS_BETWEEN_LOOKS: u64 = 8_000;

#[derive(Clone, Copy)]
pub struct Fuel {
    /// The steps that may be taken before the next look at whether the work is cancelled.
    pub steps: u64,
    pub reserve: u64,
    pub depth: u64,
    pub max_depth: u64,
    /// From then on every computation gives an unknown value at once.
    pub exhausted: Option<Exhausted>,
}

#[derive(Clone, Copy)]
pub struct Exhausted {
    pub place: Span,
    pub too_deep: bool,
    pub outermost: Option<GlobalId>,
    pub busiest: Option<GlobalId>,
}

impl Fuel {
    pub fn new(steps: u64) -> Self {
        // A round number reads better in the message.
        let max_depth = (steps / STEPS_FOR_EACH_LEVEL / LEAST_DEPTH).max(1) * LEAST_DEPTH;
        let ready = steps.min(STEPS_BETWEEN_LOOKS);
        Self { steps: ready, reserve: steps - ready, depth: 0, max_depth, exhausted: None }
    }

    pub fn is_exhausted(&self) -> bool {
        self.exhausted.is_some()
    }
}
