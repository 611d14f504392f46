//! New text as small edits, which leave the cursor, marks and folds where they are.

use std::ops::Range;

use similar::DiffTag;

use crate::source::{Span, align};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    /// In the old text.
    pub span: Span,
    pub text: String,
}

/// The edits are in order, and do not overlap.
pub fn text_edits(old: &str, new: &str) -> Vec<TextEdit> {
    let edits = changed_lines(old, new).into_iter().filter_map(|(from, to)| {
        let (head, tail) = shared_ends(&old[from.clone()], &new[to.clone()]);
        let (from, to) = (from.start + head..from.end - tail, to.start + head..to.end - tail);
        let is_change = !from.is_empty() || !to.is_empty();
        is_change.then(|| TextEdit { span: from.into(), text: new[to].to_owned() })
    });
    edits.collect()
}

/// The bytes of each side. Where as many lines come as go, each line is a change of its own.
fn changed_lines(old: &str, new: &str) -> Vec<(Range<usize>, Range<usize>)> {
    let [old, new] = [old, new].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    let [old_starts, new_starts] = [&old, &new].map(|lines| {
        let mut starts = vec![0];
        for line in lines {
            starts.push(starts[starts.len() - 1] + line.len());
        }
        starts
    });
    let bytes = |from: Range<usize>, to: Range<usize>| {
        (old_starts[from.start]..old_starts[from.end], new_starts[to.start]..new_starts[to.end])
    };
    let mut changes = Vec::new();
    for operation in align(&old, &new) {
        match operation.as_tag_tuple() {
            (DiffTag::Equal, ..) => {}
            (_, from, to) if from.len() == to.len() => {
                changes.extend(from.zip(to).map(|(from, to)| bytes(from..from + 1, to..to + 1)));
            }
            (_, from, to) => changes.push(bytes(from, to)),
        }
    }
    changes
}

/// How many bytes two texts share at the start and at the end, without cutting into a character or
/// a `\r\n`, where an editor has no position.
fn shared_ends(old: &str, new: &str) -> (usize, usize) {
    let can_cut = |text: &str, at: usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let head = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let head = (0..=head).rfind(|&at| can_cut(old, at) && can_cut(new, at)).unwrap_or(0);
    let ends = old[head..].bytes().rev().zip(new[head..].bytes().rev());
    let tail = ends.take_while(|(a, b)| a == b).count();
    let fits = |&tail: &usize| can_cut(old, old.len() - tail) && can_cut(new, new.len() - tail);
    (head, (0..=tail).rfind(fits).unwrap_or(0))
}
