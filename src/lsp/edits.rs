//! Changes to files, as the protocol's edits.

use lsp_types::{
    DocumentChanges, MessageType, OneOf, OptionalVersionedTextDocumentIdentifier, TextDocumentEdit,
    TextEdit, WorkspaceEdit,
};

use super::client::show;
use super::positions::{Lines, Unit};
use super::reply::Reply;
use super::snapshot::Snapshot;
use crate::ide::{self, Analysis};
use crate::project::{display, left_out};
use crate::resolve::Module;
use crate::rewrite::{Plan, Step};
use crate::source::Change;

/// The edit of a plan. What the user might not expect of it is shown as a message.
pub fn announced_edit(
    snapshot: &Snapshot,
    module: &Module,
    mut plan: Plan,
) -> Reply<WorkspaceEdit> {
    let missed = |it: Analysis| left_out(it.files, &it.scope(module, module), &plan.changes);
    plan.warnings.extend(snapshot.analyse(missed)?);
    let remarks = ide::remarks(&plan, &display);
    let asides = plan.summary.iter().filter(|step| matches!(step, Step::Remark(_))).count();
    if !remarks.is_empty() {
        let level = if remarks.len() == asides { MessageType::INFO } else { MessageType::WARNING };
        show(level, remarks.join("\n"));
    }
    Ok(workspace_edit(snapshot, &plan.changes))
}

pub fn workspace_edit(snapshot: &Snapshot, changes: &[Change]) -> WorkspaceEdit {
    let files = changes.iter().map(|Change { before, after }| {
        let version = snapshot.workspace.buffer_at(&before.path).map(|buffer| buffer.version);
        (
            snapshot.workspace.uri(&before.path),
            version,
            text_edits(&before.text, after, snapshot.client.unit),
        )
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
    let edits = ide::text_edits(old, new).into_iter();
    edits.map(|edit| TextEdit::new(lines.range(edit.span), edit.text)).collect()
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
