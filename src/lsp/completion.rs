//! Completion and signature help.

use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionParams, CompletionResponse,
    CompletionTriggerKind, InsertTextFormat, InsertTextMode, ParameterInformation, ParameterLabel,
    SignatureHelp, SignatureHelpParams, SignatureInformation, TextEdit,
};

use super::client::Client;
use super::positions::Lines;
use super::reply::Reply;
use super::snapshot::Snapshot;
use crate::ide::{self, Category, Completion};
use crate::source::Span;

/// A quote and a slash matter only in a path, and elsewhere they start or end something else.
const PATH_TRIGGERS: [&str; 2] = ["\"", "/"];

pub const TRIGGERS: [&str; 4] = [".", "\\", PATH_TRIGGERS[0], PATH_TRIGGERS[1]];

pub fn complete(
    snapshot: &Snapshot,
    params: CompletionParams,
) -> Reply<Option<CompletionResponse>> {
    let (module, offset) = snapshot.place(&params.text_document_position)?;
    let mut found = snapshot.analyse(|analysis| ide::completions(analysis, module, offset))?;
    let context =
        params.context.filter(|it| it.trigger_kind == CompletionTriggerKind::TRIGGER_CHARACTER);
    if context.and_then(|it| it.trigger_character).is_some_and(|it| PATH_TRIGGERS.contains(&&*it)) {
        found.items.retain(|item| item.category == Category::Text);
    }
    let lines = snapshot.lines(module.source());
    let range = lines.range(found.span);
    let items = found.items.into_iter().enumerate();
    let items =
        items.map(|(rank, item)| convert(snapshot.client, &lines, range, rank, item)).collect();
    Ok(Some(CompletionList { is_incomplete: found.is_partial, items }.into()))
}

fn convert(
    client: &Client,
    lines: &Lines,
    range: lsp_types::Range,
    rank: usize,
    item: Completion,
) -> CompletionItem {
    let snippet = item.snippet.filter(|_| client.takes_snippets);
    let has_lines = snippet.as_ref().is_some_and(|it| it.contains('\n'));
    let comma = |at| vec![TextEdit::new(lines.range(Span::at(at)), ",".to_owned())];
    CompletionItem {
        additional_text_edits: item.comma_at.map(comma),
        label: item.label,
        kind: client.completion_kinds.first_known(kinds(item.category)),
        detail: item.detail,
        documentation: item.docs.map(|docs| client.completion_markup.documentation(docs)),
        sort_text: Some(format!("{rank:04}")),
        insert_text_format: snippet.as_ref().map(|_| InsertTextFormat::SNIPPET),
        insert_text_mode: (has_lines && client.indents_on_request)
            .then_some(InsertTextMode::ADJUST_INDENTATION),
        text_edit: Some(TextEdit::new(range, snippet.unwrap_or(item.text)).into()),
        ..CompletionItem::default()
    }
}

fn kinds(category: Category) -> &'static [CompletionItemKind] {
    match category {
        Category::Type => &[CompletionItemKind::STRUCT, CompletionItemKind::CLASS],
        Category::Producer => &[CompletionItemKind::CONSTRUCTOR],
        Category::Consumer => &[CompletionItemKind::METHOD],
        Category::Function => &[CompletionItemKind::FUNCTION],
        Category::Variable => &[CompletionItemKind::VARIABLE],
        Category::Parameter => &[CompletionItemKind::FIELD],
        Category::Keyword => &[CompletionItemKind::KEYWORD],
        Category::Text => &[CompletionItemKind::FILE],
        Category::Operator | Category::Comment | Category::Number => &[],
    }
}

pub fn signature(snapshot: &Snapshot, params: SignatureHelpParams) -> Reply<Option<SignatureHelp>> {
    let (module, offset) = snapshot.place(&params.text_document_position_params)?;
    let found = snapshot.analyse(|analysis| ide::signature_help(analysis, module, offset))?;
    let Some(ide::SignatureHelp { signature, docs, active }) = found else { return Ok(None) };
    // These offsets count UTF-16 units, whatever has been agreed for positions.
    let column = |at: u32| signature.text[..at as usize].encode_utf16().count() as u32;
    let label = |span: &Span| match snapshot.client.takes_label_offsets {
        true => ParameterLabel::LabelOffsets([column(span.start), column(span.end)]),
        false => ParameterLabel::Simple(signature.text[span.range()].to_owned()),
    };
    let labels = signature.parameters.iter().map(label);
    let parameters = labels.map(|label| ParameterInformation { label, documentation: None });
    let information = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: signature.text.clone(),
        documentation: docs.map(|docs| snapshot.client.signature_markup.documentation(docs)),
        active_parameter: None,
    };
    let (active_signature, active_parameter) = (Some(0), Some(active as u32));
    Ok(Some(SignatureHelp { signatures: vec![information], active_signature, active_parameter }))
}
