//! One such reason, as data.

use crate::compare::Side;
use crate::resolve::GlobalId;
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
    /// Another global is the first `main` that `pol run` finds.
    OtherMain,
    /// A function has come to hide a name of JavaScript's that the program needs.
    HiddenJavaScript,
    /// JavaScript calls a destructor of its own accord, on one side only.
    CalledByJavaScript,
    /// Two things of one name have come to meet in the compiled program. A new name for either
    /// of these globals of the old program would part them.
    SharedName([Option<GlobalId>; 2]),
    /// A variable hides another name on one side only, or two names no longer meet.
    HiddenName,
    /// A type that the compiler reads is a blank on one side only.
    WrittenOut,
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
            Self::OtherMain => "`pol run` would start at another `main`",
            Self::HiddenJavaScript => {
                "a function would hide a part of JavaScript that `pol run` needs"
            }
            Self::CalledByJavaScript => {
                "it would change which destructors JavaScript calls by itself"
            }
            Self::SharedName(_) => "`pol run` would mix up two things of one name",
            Self::HiddenName => "a variable would hide a name from the compiled program",
            Self::WrittenOut | Self::AssumedEqual => {
                "the compiled program might compute another result"
            }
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
