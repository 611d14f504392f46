//! What checking a declaration came to, and what that depended on.
//!
//! The signatures that a declaration needs follow from its text. The rest is noted on the way: the
//! bodies that are unfolded, and the holes of other declarations. A rule that looks at anything
//! else outside its declaration has to note that here too.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::report::Report;
use crate::resolve::{GlobalId, HoleId, ModuleId};

#[derive(Debug)]
pub struct Record {
    pub unfolded: Box<[GlobalId]>,
    pub foreign_holes: Box<[HoleId]>,
    /// All of its report but the types of its locals, unless that is empty.
    pub remarks: Option<Box<Report>>,
    pub verdict: Verdict,
    /// Whether an earlier declaration had used up its fuel, so that this one got less.
    pub follows_loop: bool,
    /// Whether it matters how many holes come before its own, and before the foreign ones.
    pub counts_holes: bool,
    /// Whether it was taken over from the version before.
    pub is_reused: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It was checked in full, and without an error.
    Passed,
    Failed,
    OutOfFuel,
}

/// The dependencies of the declaration that is being checked, so far.
pub struct Dependencies {
    /// The indices of the declaration's own holes.
    pub own_holes: Range<u32>,
    /// Some of `unfolded`, by the last bits of their indices. Most unfoldings stop here.
    recent: [GlobalId; 16],
    unfolded: FxHashSet<GlobalId>,
    foreign_holes: RefCell<FxHashSet<HoleId>>,
    /// Whether it has met a hole of its module that was not solved by its own declaration. Then the
    /// order of checking matters, and the result is never reused.
    is_entangled: Cell<bool>,
    counts_holes: bool,
}

impl Dependencies {
    pub fn new() -> Self {
        Self {
            own_holes: 0..0,
            recent: [GlobalId { module: ModuleId(u32::MAX), index: u32::MAX }; 16],
            unfolded: FxHashSet::default(),
            foreign_holes: RefCell::default(),
            is_entangled: Cell::new(false),
            counts_holes: false,
        }
    }

    /// Notes that a body is unfolded. It gives `false` only if that is not the first time.
    #[inline(always)]
    pub fn unfold(&mut self, id: GlobalId) -> bool {
        self.recent[id.index as usize % self.recent.len()] != id && self.unfold_anew(id)
    }

    #[cold]
    fn unfold_anew(&mut self, id: GlobalId) -> bool {
        self.recent[id.index as usize % self.recent.len()] = id;
        self.unfolded.insert(id)
    }

    pub fn read_foreign_hole(&self, id: HoleId) {
        self.foreign_holes.borrow_mut().insert(id);
    }

    pub fn compare_hole_numbers(&mut self, foreign: HoleId) {
        self.read_foreign_hole(foreign);
        self.counts_holes = true;
    }

    pub fn entangle(&self) {
        self.is_entangled.set(true);
    }

    /// `None` if the result must not be reused.
    pub fn record(self, report: &Report, verdict: Verdict, follows_loop: bool) -> Option<Record> {
        (!self.is_entangled.get()).then(|| Record {
            unfolded: self.unfolded.into_iter().collect(),
            foreign_holes: self.foreign_holes.into_inner().into_iter().collect(),
            remarks: report.remarks().map(Box::new),
            verdict,
            follows_loop,
            counts_holes: self.counts_holes,
            is_reused: false,
        })
    }
}
