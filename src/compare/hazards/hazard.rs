//! One such reason, as data.

use crate::compare::Side;
use crate::source::Diagnostic;

#[derive(Debug)]
pub struct Hazard {
    pub kind: HazardKind,
    /// The program that the diagnostic points into.
    pub side: Side,
    pub diagnostic: Diagnostic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HazardKind {
    /// A type that an extern mentions has changed polarity.
    ExternType,
    /// `main` is in another module.
    MovedMain,
    /// A variable hides a method or another name on one side only.
    HiddenName,
    /// A function now has a name that the compiled program takes from JavaScript.
    HiddenJavaScript,
    /// A case replaces other variables than before, on the strength of `x.f = y.f`.
    AssumedEqual,
    /// There is a new reason for `pol` to reject or misread the program.
    Defect,
}

impl HazardKind {
    pub fn consequence(self) -> &'static str {
        match self {
            Self::ExternType => "an extern depends on how the type is compiled",
            Self::MovedMain => "`main` would leave its module",
            Self::HiddenName => "a variable would hide a name from the compiled program",
            Self::HiddenJavaScript => "the compiled program would lose a name that it needs",
            Self::AssumedEqual => "the compiled program might compute another result",
            Self::Defect => "`pol` might fail on the result",
        }
    }
}

impl Hazard {
    /// Whether it is the old program that fails, which is no reason to refuse a rewrite.
    pub fn is_repair(&self) -> bool {
        self.kind == HazardKind::HiddenName && self.side == Side::Old
    }
}
