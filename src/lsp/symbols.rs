//! The outline of a document.

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation,
    SymbolKind, Uri,
};

use super::positions::Lines;
use super::reply::Reply;
use super::snapshot::Snapshot;
use crate::ide::{self, Symbol};
use crate::syntax::parse;

pub fn symbols(
    snapshot: &Snapshot,
    params: DocumentSymbolParams,
) -> Reply<Option<DocumentSymbolResponse>> {
    let uri = &params.text_document.uri;
    let source = snapshot.source(snapshot.workspace.buffer(uri)?);
    let lines = snapshot.lines(&source);
    let nested = ide::symbols(&parse(&source)).into_iter().map(|it| convert(&lines, it)).collect();
    Ok(Some(match snapshot.client.nests_symbols {
        true => DocumentSymbolResponse::Nested(nested),
        false => DocumentSymbolResponse::Flat(flattened(uri, None, nested)),
    }))
}

fn kind(kind: ide::SymbolKind) -> SymbolKind {
    match kind {
        ide::SymbolKind::Data => SymbolKind::ENUM,
        ide::SymbolKind::Codata => SymbolKind::INTERFACE,
        ide::SymbolKind::Constructor => SymbolKind::ENUM_MEMBER,
        ide::SymbolKind::Destructor | ide::SymbolKind::Definition => SymbolKind::METHOD,
        ide::SymbolKind::Codefinition => SymbolKind::CLASS,
        ide::SymbolKind::Function => SymbolKind::FUNCTION,
        ide::SymbolKind::Constant => SymbolKind::CONSTANT,
        ide::SymbolKind::Operator => SymbolKind::OPERATOR,
        ide::SymbolKind::Note => SymbolKind::STRING,
    }
}

#[expect(deprecated, reason = "the struct cannot be built without its field `deprecated`")]
fn convert(lines: &Lines, symbol: Symbol) -> DocumentSymbol {
    let is_type = matches!(symbol.kind, ide::SymbolKind::Data | ide::SymbolKind::Codata);
    let children = symbol.children.into_iter().map(|child| convert(lines, child));
    DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: kind(symbol.kind),
        tags: None,
        deprecated: None,
        range: lines.range(symbol.span),
        selection_range: lines.range(symbol.name_span),
        children: is_type.then(|| children.collect()),
    }
}

#[expect(deprecated, reason = "the struct cannot be built without its field `deprecated`")]
fn flattened(
    uri: &Uri,
    parent: Option<&str>,
    nested: Vec<DocumentSymbol>,
) -> Vec<SymbolInformation> {
    let mut flat = Vec::new();
    for symbol in nested {
        flat.push(SymbolInformation {
            name: symbol.name.clone(),
            kind: symbol.kind,
            tags: None,
            deprecated: None,
            location: Location::new(uri.clone(), symbol.range),
            container_name: parent.map(str::to_owned),
        });
        flat.extend(flattened(uri, Some(&symbol.name), symbol.children.unwrap_or_default()));
    }
    flat
}
