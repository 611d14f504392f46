//! Merging sequences as `diff3` does, and git's conflict markers.

use std::hash::Hash;
use std::ops::Range;

use similar::DiffOp;

use super::values::{Three, Version};
use crate::source::align;

/// A stretch of the three sequences.
pub struct Hunk {
    pub ranges: Three<Range<usize>>,
    /// The side that changed it, the base if none did, or `None` for a conflict.
    pub winner: Option<Version>,
}

/// Cuts the sequences at the items that both sides have kept.
pub fn hunks<T: Eq + Hash>(items: Three<&[T]>) -> Vec<Hunk> {
    let base = items[Version::Base];
    let [in_ours, in_theirs] = Version::SIDES.map(|side| {
        let mut places = vec![None; base.len()];
        for op in align(base, items[side]).iter().filter(|op| matches!(op, DiffOp::Equal { .. })) {
            op.old_range().zip(op.new_range()).for_each(|(old, new)| places[old] = Some(new));
        }
        places
    });
    let kept = (0..base.len()).filter_map(|at| Some(Three([at, in_ours[at]?, in_theirs[at]?])));
    let (mut all, mut done) = (Vec::new(), Three([0; 3]));
    for cut in kept.map(Some).chain([None]) {
        let end = cut.unwrap_or(Three::of(|version| items[version].len()));
        let ranges = Three::of(|version| done[version]..end[version]);
        let Three([old, ours, theirs]) = Three::of(|it| &items[it][ranges[it].clone()]);
        let winner = match () {
            () if ours == old => Some(Version::Theirs),
            () => (theirs == old || theirs == ours).then_some(Version::Ours),
        };
        all.extend((end != done).then_some(Hunk { ranges, winner }));
        done = Three::of(|version| end[version] + 1);
        let ranges = Three::of(|version| end[version]..done[version]);
        all.extend(cut.map(|_| Hunk { ranges, winner: Some(Version::Base) }));
    }
    all
}

/// The merged text, and how many conflicts it has.
pub fn merge_lines(texts: Three<&str>) -> (String, usize) {
    let lines = Three::of(|version| lines_of(texts[version]));
    let (mut text, mut conflicts) = (String::new(), 0);
    for Hunk { ranges, winner } in hunks(Three::of(|version| &lines[version][..])) {
        let of = |version: Version| &lines[version][ranges[version].clone()];
        match winner {
            Some(version) => text.extend(of(version).iter().copied()),
            None => conflicts += mark(&mut text, Version::SIDES.map(of)),
        }
    }
    (text, conflicts)
}

/// One text for two, with markers around the lines in which they differ.
pub fn with_markers(texts: [&str; 2]) -> String {
    let ([ours, theirs], mut text) = (texts.map(lines_of), String::new());
    mark(&mut text, [&ours, &theirs]);
    text
}

/// Our and their version of a text with conflict markers.
pub fn both_sides(text: &str) -> [String; 2] {
    let (mut sides, mut is_in) = ([String::new(), String::new()], [true; 2]);
    for line in lines_of(text) {
        match line.get(..7) {
            Some("<<<<<<<") => is_in = [true, false],
            Some("|||||||") if is_in != [true; 2] => is_in = [false; 2],
            Some("=======") if is_in != [true; 2] => is_in = [false, true],
            Some(">>>>>>>") => is_in = [true; 2],
            _ => sides.iter_mut().zip(is_in).filter(|it| it.1).for_each(|it| it.0.push_str(line)),
        }
    }
    sides
}

fn lines_of(text: &str) -> Vec<&str> {
    text.split_inclusive('\n').collect()
}

/// Gives the number of conflicts that it has written.
fn mark(text: &mut String, [ours, theirs]: [&[&str]; 2]) -> usize {
    let ending =
        if ours.iter().chain(theirs).any(|it| it.ends_with("\r\n")) { "\r\n" } else { "\n" };
    let mut conflicts = 0;
    for op in align(ours, theirs) {
        let (own, other) = (&ours[op.old_range()], &theirs[op.new_range()]);
        if let DiffOp::Equal { .. } = op {
            text.extend(own.iter().copied());
            continue;
        }
        for (marker, lines) in [("<<<<<<< ours", own), ("=======", other), (">>>>>>> theirs", &[])]
        {
            text.push_str(if text.is_empty() || text.ends_with('\n') { "" } else { ending });
            text.extend([marker, ending].into_iter().chain(lines.iter().copied()));
        }
        conflicts += 1;
    }
    conflicts
}
