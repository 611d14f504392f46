//! What can be asked by walking a checked declaration again, and the answers.

use rustc_hash::FxHashMap;

use crate::resolve::{GlobalId, Level, LocalId, Normal, TermId};

/// The work allowed for reducing one type.
pub const STEPS: u64 = 100_000;

/// A term's type and context, as text and as a tree.
#[derive(Debug)]
pub struct Description {
    pub ty: String,
    pub context: Vec<String>,
    /// With closures by identity.
    pub tree: Normal,
}

/// A question, with room for its answer.
pub enum Probe<'p> {
    Term {
        wanted: TermId,
        found: Option<Description>,
    },
    Situation {
        wanted: TermId,
        found: Option<Situation>,
    },
    Solutions {
        found: Vec<(TermId, String)>,
    },
    Locals {
        wanted: &'p dyn Fn(LocalId) -> bool,
        parameters: &'p Parameters,
        found: Vec<(LocalId, Surroundings)>,
    },
}

/// For matches and comatches that are lifted, the variables that their calls pass.
pub type Parameters = FxHashMap<LocalId, Vec<Level>>;

/// Variables have the levels that they have at the place of the match or comatch.
#[derive(Debug)]
pub struct Surroundings {
    /// The type that it takes apart or builds.
    pub subject: Normal,
    /// The type of a match that has no motive.
    pub goal: Option<Normal>,
    /// The variables that it and these types need, each after those that its own type mentions.
    pub captures: Vec<Capture>,
    /// The variables that it names which enclosing cases have replaced. One whose value is only
    /// assumed may be among the captures too, and is then passed instead.
    pub refinements: Vec<Refined>,
    /// The matches on which these types get stuck. While they are local, the types are not equal to
    /// themselves, so a call could not be checked against them.
    pub stuck: Vec<LocalId>,
}

#[derive(Debug)]
pub struct Capture {
    pub level: Level,
    /// The same variable, or one refined to it that the text names instead.
    pub passed: Level,
    /// The name of `passed`, and one to use if that is `_`.
    pub name: String,
    pub hint: String,
    pub ty: Normal,
}

#[derive(Debug)]
pub struct Refined {
    pub level: Level,
    pub value: Normal,
    /// It takes a function to be injective, so it need not hold when the program runs.
    pub assumed: bool,
}

/// What a type reduces to at its outermost level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Type,
    Global(GlobalId),
    Variable(Level),
    /// It is stuck, or an error hides it.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct ShownType {
    pub text: String,
    pub head: Head,
}

#[derive(Clone, Debug)]
pub struct VariableInScope {
    pub name: String,
    pub ty: ShownType,
    /// Whether the expected type mentions it.
    pub is_in_goal: bool,
}

#[derive(Clone, Debug)]
pub struct Situation {
    /// `None` where the type of the term is inferred.
    pub expected: Option<ShownType>,
    /// The expected type with its implicit arguments written out.
    pub explicit_goal: Option<String>,
    pub found: ShownType,
    /// Those that the text can name here, the innermost first.
    pub variables: Vec<VariableInScope>,
}
