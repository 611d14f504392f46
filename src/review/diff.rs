//! The lines in which two texts differ, with a few around them.

use std::fmt;

use serde::{Serialize, Serializer};
use similar::{DiffOp, group_diff_ops};

use crate::source::{align, hunk_header};

const CONTEXT_LINES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Same,
    Removed,
    Added,
    /// Stands for lines that are left out.
    Gap,
}

#[derive(Clone, Debug, Default)]
pub struct Diff(pub Vec<(Sign, String)>);

impl Sign {
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Same => "  ",
            Self::Removed => "- ",
            Self::Added => "+ ",
            Self::Gap => "",
        }
    }
}

impl Diff {
    /// Equal texts are shown once, since what they mean may still differ.
    pub fn of_excerpts([old, new]: [&str; 2]) -> Self {
        if old == new {
            return Self(new.lines().map(|line| (Sign::Same, line.to_owned())).collect());
        }
        let lines = [old, new].map(|text| text.lines().collect());
        Self::of(&lines, |at, _| (at > 0).then(|| "…".to_owned()))
    }

    pub fn of_files(texts: [&str; 2]) -> Self {
        let lines = texts.map(|text| text.split_inclusive('\n').collect());
        Self::of(&lines, |_, hunk| Some(hunk_header(hunk)))
    }

    fn of(lines: &[Vec<&str>; 2], heading: impl Fn(usize, &[DiffOp]) -> Option<String>) -> Self {
        let ([old, new], mut diff) = (lines, Vec::new());
        let signed = |sign| move |line: &&str| (sign, line.trim_end_matches(['\r', '\n']).into());
        for (at, hunk) in group_diff_ops(align(old, new), CONTEXT_LINES).iter().enumerate() {
            diff.extend(heading(at, hunk).map(|heading| (Sign::Gap, heading)));
            for op in hunk {
                if let DiffOp::Equal { .. } = op {
                    diff.extend(old[op.old_range()].iter().map(signed(Sign::Same)));
                } else {
                    diff.extend(old[op.old_range()].iter().map(signed(Sign::Removed)));
                    diff.extend(new[op.new_range()].iter().map(signed(Sign::Added)));
                }
            }
        }
        Self(diff)
    }

    pub fn shows_a_difference(&self) -> bool {
        self.0.iter().any(|(sign, _)| matches!(sign, Sign::Removed | Sign::Added))
    }

    /// At most a few thousand bytes of it.
    pub fn abridged(&self) -> Self {
        const MOST_LINES: usize = 40;
        const MOST_BYTES: usize = 200;
        let short = |(sign, line): &(Sign, String)| match line.len() > MOST_BYTES {
            true => (*sign, format!("{}…", &line[..line.floor_char_boundary(MOST_BYTES)])),
            false => (*sign, line.clone()),
        };
        let rest = self.0.len().saturating_sub(MOST_LINES);
        let rest = (rest > 0).then(|| (Sign::Gap, format!("… and {rest} more")));
        Self(self.0.iter().take(MOST_LINES).map(short).chain(rest).collect())
    }
}

/// The positions of the items that both lists keep, as `[old, new]`.
pub fn kept(old: &[&str], new: &[&str]) -> impl Iterator<Item = [usize; 2]> + use<> {
    let equal = align(old, new).into_iter().filter(|op| matches!(op, DiffOp::Equal { .. }));
    equal.flat_map(|op| op.old_range().zip(op.new_range())).map(<[usize; 2]>::from)
}

impl fmt::Display for Diff {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|(sign, line)| writeln!(out, "{}{line}", sign.prefix()))
    }
}

impl Serialize for Diff {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
