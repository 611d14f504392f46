//! Which lines of two texts to show as the same, in near-linear time.
//!
//! A transposition permutes nearly every line, which is the worst case of Myers' algorithm. So
//! that runs only on small ranges, and large ones are first cut at lines that plainly correspond.
//! Sizes decide this and never a clock, so the result is always the same.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use similar::DiffOp;
use similar::algorithms::{Capture, Compact, Replace, patience};

/// The most lines, of both sides together, that are searched for their best alignment.
const SMALL: usize = 400;

/// Each round of cutting takes a pass over the text, so their number is bounded.
const ROUNDS: u32 = 8;

/// Operations that cover both texts in order, with no two of a kind in a row.
pub fn align<Line: Eq + Hash>(old: &[Line], new: &[Line]) -> Vec<DiffOp> {
    let mut numbers = FxHashMap::default();
    let [old, new] = [old, new].map(|lines| {
        let numbered = lines.iter().map(|line| {
            let next = numbers.len() as u32;
            *numbers.entry(line).or_insert(next)
        });
        numbered.collect::<Vec<u32>>()
    });
    let mut aligner = Aligner { old: &old, new: &new, ops: Vec::new(), done: (0, 0) };
    aligner.align(0..old.len(), 0..new.len(), ROUNDS);
    aligner.replace_up_to(old.len(), new.len());
    aligner.ops
}

/// The line of a unified diff that says where a group of operations applies.
pub fn hunk_header(hunk: &[DiffOp]) -> String {
    let [old, new] = [DiffOp::old_range, DiffOp::new_range].map(|range| {
        let start = hunk.first().map_or(0, |op| range(op).start);
        match hunk.last().map_or(0, |op| range(op).end) - start {
            0 => format!("{start},0"),
            1 => format!("{}", start + 1),
            lines => format!("{},{lines}", start + 1),
        }
    });
    format!("@@ -{old} +{new} @@")
}

struct Aligner<'a> {
    old: &'a [u32],
    new: &'a [u32],
    ops: Vec<DiffOp>,
    /// How far `ops` reach on each side.
    done: (usize, usize),
}

impl Aligner<'_> {
    fn align(&mut self, old: Range<usize>, new: Range<usize>, rounds: u32) {
        let (before, after) = (&self.old[old.clone()], &self.new[new.clone()]);
        let head = before.iter().zip(after).take_while(|(a, b)| a == b).count();
        let ends = before[head..].iter().rev().zip(after[head..].iter().rev());
        let tail = ends.take_while(|(a, b)| a == b).count();
        self.keep(old.start, new.start, head);
        let (old, new) = (old.start + head..old.end - tail, new.start + head..new.end - tail);
        if !old.is_empty() && !new.is_empty() {
            if old.len() + new.len() <= SMALL {
                self.search(old.clone(), new.clone());
            } else if rounds > 0 {
                self.cut(old.clone(), new.clone(), rounds - 1);
            }
        }
        self.keep(old.end, new.end, tail);
    }

    fn search(&mut self, old: Range<usize>, new: Range<usize>) {
        // Most often the lines that both have are few and in one order, which needs no search.
        let [olds, news] =
            [(self.old, &old), (self.new, &new)].map(|(lines, range)| &lines[range.clone()]);
        let shared = |lines: &[u32], others: &[u32]| {
            let others = FxHashSet::from_iter(others);
            Vec::from_iter((0..lines.len()).filter(|&at| others.contains(&lines[at])))
        };
        let (in_old, in_new) = (shared(olds, news), shared(news, olds));
        if in_old.iter().map(|&at| olds[at]).eq(in_new.iter().map(|&at| news[at])) {
            let pairs = in_old.into_iter().zip(in_new);
            return pairs.for_each(|(i, j)| self.keep(old.start + i, new.start + j, 1));
        }
        // `capture_diff` does the same, but has every algorithm of the crate compiled.
        let mut found = Compact::new(Replace::new(Capture::new()), self.old, self.new);
        let Ok(()) = patience::diff(&mut found, self.old, old, self.new, new);
        for op in found.into_inner().into_inner().into_ops() {
            if let DiffOp::Equal { old_index, new_index, len } = op {
                self.keep(old_index, new_index, len);
            }
        }
    }

    fn cut(&mut self, old: Range<usize>, new: Range<usize>, rounds: u32) {
        let pairs = corresponding(&self.old[old.clone()], &self.new[new.clone()], rounds > 1);
        if pairs.is_empty() {
            return;
        }
        let mut from = (old.start, new.start);
        for (i, j) in longest_ascending(&pairs) {
            let (i, j) = (old.start + i, new.start + j);
            self.align(from.0..i, from.1..j, rounds);
            self.keep(i, j, 1);
            from = (i + 1, j + 1);
        }
        self.align(from.0..old.end, from.1..new.end, rounds);
    }

    fn keep(&mut self, old_index: usize, new_index: usize, count: usize) {
        if count == 0 {
            return;
        }
        self.replace_up_to(old_index, new_index);
        match self.ops.last_mut() {
            Some(DiffOp::Equal { len, .. }) => *len += count,
            _ => self.ops.push(DiffOp::Equal { old_index, new_index, len: count }),
        }
        self.done = (old_index + count, new_index + count);
    }

    fn replace_up_to(&mut self, old_end: usize, new_end: usize) {
        let (old_index, new_index) = self.done;
        let (old_len, new_len) = (old_end - old_index, new_end - new_index);
        if old_len + new_len > 0 {
            self.ops.push(DiffOp::Replace { old_index, old_len, new_index, new_len });
        }
    }
}

/// Pairs the n-th copy of a line on one side with its n-th copy on the other, in the old order.
/// Lines that occur once on each side are better evidence, and can be preferred.
fn corresponding(old: &[u32], new: &[u32], prefer_unique: bool) -> Vec<(usize, usize)> {
    #[derive(Default)]
    struct Copies {
        counts: [u32; 2],
        unpaired: Option<usize>,
    }
    let mut copies: FxHashMap<u32, Copies> = FxHashMap::default();
    let mut next_copy = vec![None; new.len()];
    for (j, line) in new.iter().enumerate().rev() {
        let copies = copies.entry(*line).or_default();
        copies.counts[1] += 1;
        next_copy[j] = copies.unpaired.replace(j);
    }
    let mut pairs = Vec::new();
    for (i, line) in old.iter().enumerate() {
        let Some(copies) = copies.get_mut(line) else { continue };
        copies.counts[0] += 1;
        if let Some(j) = copies.unpaired {
            copies.unpaired = next_copy[j];
            pairs.push((i, j));
        }
    }
    let is_unique = |&(i, _): &(usize, usize)| copies[&old[i]].counts == [1, 1];
    if prefer_unique && pairs.iter().any(is_unique) {
        pairs.retain(is_unique);
    }
    pairs
}

/// The most pairs that are in order on the new side too, by patience sorting.
fn longest_ascending(pairs: &[(usize, usize)]) -> Vec<(usize, usize)> {
    let mut tops: Vec<usize> = Vec::new();
    let mut previous = Vec::with_capacity(pairs.len());
    for (index, &(_, j)) in pairs.iter().enumerate() {
        let pile = tops.partition_point(|&top| pairs[top].1 < j);
        previous.push(pile.checked_sub(1).map(|left| tops[left]));
        match tops.get_mut(pile) {
            Some(top) => *top = index,
            None => tops.push(index),
        }
    }
    let backwards = std::iter::successors(tops.last().copied(), |&index| previous[index]);
    let mut chosen: Vec<_> = backwards.map(|index| pairs[index]).collect();
    chosen.reverse();
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Checks that the operations turn `old` into `new`, and counts the lines that they keep.
    fn kept(old: &[u32], new: &[u32]) -> usize {
        let (mut reached, mut kept) = ((0, 0), 0);
        for op in align(old, new) {
            assert_eq!((op.old_range().start, op.new_range().start), reached);
            reached = (op.old_range().end, op.new_range().end);
            if let DiffOp::Equal { len, .. } = op {
                assert_eq!(old[op.old_range()], new[op.new_range()]);
                kept += len;
            }
        }
        assert_eq!(reached, (old.len(), new.len()));
        kept
    }

    #[test]
    fn random_texts_are_covered() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..150 {
            let (longest, kinds) = (1 << random.usize(..11), 1 << random.u32(..11));
            let [old, new] = [(); 2].map(|()| {
                (0..random.usize(..longest)).map(|_| random.u32(..kinds)).collect::<Vec<_>>()
            });
            kept(&old, &new);
        }
    }

    #[test]
    fn a_large_transposition_keeps_a_path_through_the_matrix() {
        let rows: Vec<u32> = (0..100 * 100).collect();
        let columns: Vec<u32> = rows.iter().map(|cell| cell % 100 * 100 + cell / 100).collect();
        assert_eq!(kept(&rows, &columns), 199);
    }

    #[test]
    fn distant_edits_among_repeated_lines_stay_small() {
        let old: Vec<u32> = (0..5000).map(|line| line % 7).collect();
        let mut new = old.clone();
        new.insert(4900, 99);
        new.remove(2500);
        new.insert(10, 3);
        assert!(kept(&old, &new) >= old.len() - 10);
    }
}
