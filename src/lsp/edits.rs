//! New text as small edits, which leave the cursor, marks and folds where they are.

use std::ops::Range;

use lsp_types::{
    DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextEdit,
    WorkspaceEdit,
};
use similar::DiffTag;

use super::positions::{Lines, Unit};
use super::snapshot::Snapshot;
use crate::source::{Change, align};

pub fn workspace_edit(snapshot: &Snapshot, changes: &[Change]) -> WorkspaceEdit {
    let files = changes.iter().map(|Change { before, after }| {
        let version = snapshot.workspace.buffer_at(&before.path).map(|buffer| buffer.version);
        (snapshot.uri(&before.path), version, text_edits(&before.text, after, snapshot.client.unit))
    });
    if !snapshot.client.takes_versioned_edits {
        return WorkspaceEdit::new(files.map(|(uri, _, edits)| (uri, edits)).collect());
    }
    let documents = files.map(|(uri, version, edits)| TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
        edits: edits.into_iter().map(OneOf::Left).collect(),
    });
    let document_changes = Some(DocumentChanges::Edits(documents.collect()));
    WorkspaceEdit { document_changes, ..WorkspaceEdit::default() }
}

pub fn text_edits(old: &str, new: &str, unit: Unit) -> Vec<TextEdit> {
    let lines = Lines::new(old, unit);
    let edits = changed_lines(old, new).into_iter().filter_map(|(from, to)| {
        let (head, tail) = shared_ends(&old[from.clone()], &new[to.clone()]);
        let (from, to) = (from.start + head..from.end - tail, to.start + head..to.end - tail);
        let is_change = !from.is_empty() || !to.is_empty();
        is_change.then(|| TextEdit::new(lines.range(from.into()), new[to].to_owned()))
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
/// a `\r\n`, where the protocol has no position.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_edits_of_any_two_texts_lead_from_one_to_the_other() {
        let mut random = fastrand::Rng::with_seed(7);
        let pieces = ["a", " ", "𝔹", "𝕍", "é", "è", "\n", "\r\n", "\r"];
        let mut text = || (0..random.usize(..12)).map(|_| pieces[random.usize(..9)]).collect();
        for unit in [Unit::Utf8, Unit::Utf16, Unit::Utf32].repeat(2_000) {
            let (old, new): (String, String) = (text(), text());
            let (lines, mut edited) = (Lines::new(&old, unit), old.clone());
            for edit in text_edits(&old, &new, unit).iter().rev() {
                edited.replace_range(lines.span(edit.range).range(), &edit.new_text);
            }
            assert_eq!(edited, new, "from {old:?}");
        }
    }
}
