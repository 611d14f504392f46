//! Values written out as trees, to be kept or printed.

use super::{GlobalId, HoleId, Level, LocalId};
use crate::source::deep;
use crate::syntax::Literal;

/// The values of some of the variables that are in scope at a hole, match or comatch.
pub type Captured = Vec<(Level, Normal)>;

#[derive(Debug)]
pub enum Normal {
    Type,
    Literal(Literal),
    Var(Level),
    Call {
        head: GlobalId,
        receiver: Option<Box<Normal>>,
        args: Vec<Normal>,
    },
    /// A match or comatch, by its identity.
    Local {
        id: LocalId,
        scrutinee: Option<Box<Normal>>,
        captured: Captured,
    },
    /// A match or comatch, by the body of each written case. The binders start at `level`.
    Cases {
        id: LocalId,
        scrutinee: Option<Box<Normal>>,
        level: Level,
        bodies: Vec<Option<Normal>>,
    },
    Bind {
        name: Box<str>,
        level: Level,
        action: Box<Normal>,
        rest: Box<Normal>,
    },
    Hole {
        id: HoleId,
        captured: Captured,
    },
    /// Left out, or not known.
    Unknown,
}

impl Normal {
    /// Visits this tree and all trees within it, from left to right.
    pub fn walk<'n>(&'n self, visit: &mut dyn FnMut(&'n Self)) {
        self.walk_some(&mut |normal, _| visit(normal));
    }

    /// Like [`Self::walk`], but `visit` may say which of the trees within one to go on with.
    pub fn walk_some<'n>(&'n self, visit: &mut impl FnMut(&'n Self, &mut Option<Vec<&'n Self>>)) {
        let mut pending = vec![self];
        while let Some(normal) = pending.pop() {
            let mut chosen = None;
            visit(normal, &mut chosen);
            if let Some(chosen) = chosen {
                pending.extend(chosen);
                continue;
            }
            match normal {
                Self::Call { receiver, args, .. } => {
                    pending.extend(args.iter().rev().chain(receiver.as_deref()))
                }
                Self::Local { scrutinee, captured, .. } => {
                    pending.extend(
                        captured.iter().rev().map(|(_, value)| value).chain(scrutinee.as_deref()),
                    );
                }
                Self::Cases { scrutinee, bodies, .. } => {
                    pending.extend(bodies.iter().rev().flatten().chain(scrutinee.as_deref()));
                }
                Self::Bind { action, rest, .. } => pending.extend([&**rest, &**action]),
                Self::Hole { captured, .. } => {
                    pending.extend(captured.iter().rev().map(|(_, value)| value))
                }
                Self::Type | Self::Literal(_) | Self::Var(_) | Self::Unknown => {}
            }
        }
    }

    /// The variables below `depth` that it mentions, each once and in order.
    pub fn variables(&self, depth: Level) -> Vec<Level> {
        let mut levels = Vec::new();
        self.walk(&mut |normal| match normal {
            Self::Var(level) if *level < depth => levels.push(*level),
            _ => {}
        });
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    /// The globals that it calls, from left to right.
    pub fn globals(&self) -> Vec<GlobalId> {
        let mut globals = Vec::new();
        self.walk(&mut |normal| {
            if let Self::Call { head, .. } = normal {
                globals.push(*head);
            }
        });
        globals
    }

    /// The matches and comatches in it.
    pub fn locals(&self) -> Vec<LocalId> {
        let mut locals = Vec::new();
        self.walk(&mut |normal| {
            if let Self::Local { id, .. } | Self::Cases { id, .. } = normal {
                locals.push(*id);
            }
        });
        locals
    }
}

impl Drop for Normal {
    // The drop that the compiler writes would recurse on the thread's own stack.
    fn drop(&mut self) {
        match self {
            Self::Call { receiver, args, .. } => deep(|| (*receiver, *args) = (None, Vec::new())),
            Self::Local { scrutinee, captured, .. } => {
                deep(|| (*scrutinee, *captured) = (None, Vec::new()))
            }
            Self::Cases { scrutinee, bodies, .. } => {
                deep(|| (*scrutinee, *bodies) = (None, Vec::new()))
            }
            Self::Bind { action, rest, .. } => {
                deep(|| (**action, **rest) = (Self::Unknown, Self::Unknown))
            }
            Self::Hole { captured, .. } => deep(|| captured.clear()),
            Self::Type | Self::Literal(_) | Self::Var(_) | Self::Unknown => {}
        }
    }
}
