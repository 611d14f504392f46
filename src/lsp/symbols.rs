//! The outline of a document, and the search for a declaration in the whole workspace.

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation,
    SymbolKind, WorkspaceSymbolParams, WorkspaceSymbolResponse,
};

use super::client::Vocabulary;
use super::positions::Lines;
use super::reply::Reply;
use super::snapshot::Snapshot;
use crate::ide::{self, Symbol};
use crate::syntax::parse;

pub fn in_document(
    snapshot: &Snapshot,
    params: DocumentSymbolParams,
) -> Reply<Option<DocumentSymbolResponse>> {
    let uri = &params.text_document.uri;
    let source = snapshot.document(uri)?;
    let (lines, known) = (snapshot.lines(&source), &snapshot.client.document_symbol_kinds);
    let symbols = ide::symbols(&parse(&source));
    Ok(Some(match snapshot.client.nests_symbols {
        true => Vec::from_iter(symbols.into_iter().map(|it| nested(known, &lines, it))).into(),
        false => Vec::from_iter(symbols.into_iter().flat_map(Symbol::flattened).map(|symbol| {
            flat(known, Location::new(uri.clone(), lines.range(symbol.span)), symbol)
        }))
        .into(),
    }))
}

pub fn in_workspace(
    snapshot: &Snapshot,
    params: WorkspaceSymbolParams,
) -> Reply<Option<WorkspaceSymbolResponse>> {
    let found = ide::search_symbols(&snapshot.files(), &snapshot.all_files(), &params.query);
    let locations = snapshot.locations(found.iter().map(|(source, it)| (&**source, it.name_span)));
    let known = &snapshot.client.workspace_symbol_kinds;
    let symbols = found.into_iter().zip(locations).map(|((_, it), place)| flat(known, place, it));
    Ok(Some(WorkspaceSymbolResponse::Flat(symbols.collect())))
}

fn kind(known: &Vocabulary, kind: ide::SymbolKind) -> SymbolKind {
    let choices: &[SymbolKind] = match kind {
        ide::SymbolKind::Data => &[SymbolKind::ENUM],
        ide::SymbolKind::Codata => &[SymbolKind::INTERFACE],
        ide::SymbolKind::Constructor => &[SymbolKind::ENUM_MEMBER, SymbolKind::CONSTRUCTOR],
        ide::SymbolKind::Destructor | ide::SymbolKind::Definition => &[SymbolKind::METHOD],
        ide::SymbolKind::Codefinition => &[SymbolKind::CLASS],
        ide::SymbolKind::Function => &[SymbolKind::FUNCTION],
        ide::SymbolKind::Constant => &[SymbolKind::CONSTANT],
        ide::SymbolKind::Operator => &[SymbolKind::OPERATOR, SymbolKind::FUNCTION],
        ide::SymbolKind::Note => &[SymbolKind::STRING],
    };
    // An editor that lists its kinds has promised to cope with any other.
    known.first_known(choices).unwrap_or(choices[choices.len() - 1])
}

#[expect(deprecated, reason = "the struct cannot be built without its field `deprecated`")]
fn nested(known: &Vocabulary, lines: &Lines, symbol: Symbol) -> DocumentSymbol {
    let is_type = matches!(symbol.kind, ide::SymbolKind::Data | ide::SymbolKind::Codata);
    let children = symbol.children.into_iter().map(|child| nested(known, lines, child));
    DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: kind(known, symbol.kind),
        tags: None,
        deprecated: None,
        range: lines.range(symbol.span),
        selection_range: lines.range(symbol.name_span),
        children: is_type.then(|| children.collect()),
    }
}

#[expect(deprecated, reason = "the struct cannot be built without its field `deprecated`")]
fn flat(known: &Vocabulary, location: Location, symbol: Symbol) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name,
        kind: kind(known, symbol.kind),
        tags: None,
        deprecated: None,
        location,
        container_name: symbol.parent,
    }
}
