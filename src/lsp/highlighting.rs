//! Semantic tokens and inlay hints.

use lsp_types::{
    InlayHint, InlayHintKind, InlayHintParams, Range, SemanticToken, SemanticTokens,
    SemanticTokensParams, SemanticTokensRangeParams, SemanticTokensRangeResult,
    SemanticTokensResult, Uri,
};
use serde_json::{Value, json};

use super::client::Client;
use super::reply::Reply;
use super::snapshot::Snapshot;
use crate::ide::{self, Category};
use crate::source::Span;

const TYPES: [(Category, &str); 11] = [
    (Category::Type, "type"),
    (Category::Producer, "enumMember"),
    (Category::Consumer, "method"),
    (Category::Function, "function"),
    (Category::Variable, "variable"),
    (Category::Parameter, "parameter"),
    (Category::Keyword, "keyword"),
    (Category::Operator, "operator"),
    (Category::Comment, "comment"),
    (Category::Number, "number"),
    (Category::Text, "string"),
];

/// The types that the editor knows. A token's type is an index into these.
fn types(client: &Client) -> Vec<(Category, &'static str)> {
    TYPES.into_iter().filter(|(_, name)| client.token_types.has(name)).collect()
}

pub fn legend(client: &Client) -> Value {
    let types: Vec<_> = types(client).into_iter().map(|(_, name)| name).collect();
    let modifiers = client.token_modifiers.first_known(&["declaration"]);
    json!({ "tokenTypes": types, "tokenModifiers": Vec::from_iter(modifiers) })
}

pub fn all(
    snapshot: &Snapshot,
    params: SemanticTokensParams,
) -> Reply<Option<SemanticTokensResult>> {
    Ok(Some(tokens(snapshot, &params.text_document.uri, None)?.into()))
}

pub fn range(
    snapshot: &Snapshot,
    params: SemanticTokensRangeParams,
) -> Reply<Option<SemanticTokensRangeResult>> {
    Ok(Some(tokens(snapshot, &params.text_document.uri, Some(params.range))?.into()))
}

fn tokens(snapshot: &Snapshot, uri: &Uri, range: Option<Range>) -> Reply<SemanticTokens> {
    let module = snapshot.module(uri)?;
    let (lines, types) = (snapshot.lines(module.source()), types(snapshot.client));
    let marks_declarations = snapshot.client.token_modifiers.has(&"declaration");
    let span = range.map_or(Span::from(0..module.source().text.len()), |it| lines.span(it));
    let (mut data, mut last) = (Vec::new(), lsp_types::Position::default());
    for found in snapshot.analyse(|analysis| ide::highlights(analysis, module, span))? {
        let Some(index) = types.iter().position(|(it, _)| *it == found.category) else { continue };
        // Few editors take a token of several lines, as a string can be.
        for Range { start, end } in lines.ranges_by_line(found.span) {
            let from = if start.line == last.line { last.character } else { 0 };
            data.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character - from,
                length: end.character - start.character,
                token_type: index as u32,
                token_modifiers_bitset: u32::from(found.is_declaration && marks_declarations),
            });
            last = start;
        }
    }
    Ok(SemanticTokens { result_id: None, data })
}

pub fn hints(snapshot: &Snapshot, params: InlayHintParams) -> Reply<Option<Vec<InlayHint>>> {
    if !snapshot.workspace.wants_hints {
        return Ok(Some(Vec::new()));
    }
    let module = snapshot.module(&params.text_document.uri)?;
    let lines = snapshot.lines(module.source());
    let hints =
        snapshot.analyse(|analysis| ide::hints(analysis, module, lines.span(params.range)))?;
    let hints = hints.into_iter().map(|hint| InlayHint {
        position: lines.position(hint.offset),
        label: hint.text.into(),
        kind: Some(InlayHintKind::PARAMETER),
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    });
    Ok(Some(hints.collect()))
}
