//! The outline of a document. It needs only the syntax.

use lsp_types::{
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Location, SymbolInformation,
    SymbolKind, Uri,
};

use super::positions::Lines;
use super::reply::Reply;
use super::snapshot::Snapshot;
use crate::source::{Source, Span};
use crate::syntax::{Decl, ExprKind, Form, Signature, parse};

pub fn symbols(
    snapshot: &Snapshot,
    params: DocumentSymbolParams,
) -> Reply<Option<DocumentSymbolResponse>> {
    let uri = &params.text_document.uri;
    let source = snapshot.source(snapshot.workspace.buffer(uri)?);
    let outline = Outline { source: &source, lines: snapshot.lines(&source) };
    let nested = parse(&source).decls.iter().filter_map(|it| outline.declaration(it)).collect();
    Ok(Some(match snapshot.client.nests_symbols {
        true => DocumentSymbolResponse::Nested(nested),
        false => DocumentSymbolResponse::Flat(flattened(uri, None, nested)),
    }))
}

struct Outline<'a> {
    source: &'a Source,
    lines: Lines<'a>,
}

impl Outline<'_> {
    fn declaration(&self, decl: &Decl) -> Option<DocumentSymbol> {
        Some(match &decl.form {
            Form::Type { polarity, signature, members } => {
                let kind = polarity.pick(SymbolKind::ENUM_MEMBER, SymbolKind::METHOD);
                let members =
                    members.items.iter().map(|it| self.signed(kind, it.span, &it.signature));
                let kind = polarity.pick(SymbolKind::ENUM, SymbolKind::INTERFACE);
                let children = Some(members.collect());
                DocumentSymbol { children, ..self.signed(kind, decl.span, signature) }
            }
            Form::Definition { polarity, signature, .. } => self.signed(
                polarity.pick(SymbolKind::METHOD, SymbolKind::CLASS),
                decl.span,
                signature,
            ),
            Form::Let { signature, .. } | Form::Extern { signature } => {
                let kind = if signature.params.is_some() {
                    SymbolKind::FUNCTION
                } else {
                    SymbolKind::CONSTANT
                };
                self.signed(kind, decl.span, signature)
            }
            Form::Infix { pattern, .. } => {
                let ExprKind::Operators { rest, .. } = &pattern.kind else { return None };
                self.symbol(SymbolKind::OPERATOR, decl.span, rest.first()?.0)
            }
            Form::Note { name } => self.symbol(SymbolKind::STRING, decl.span, *name),
        })
    }

    fn signed(&self, kind: SymbolKind, whole: Span, signature: &Signature) -> DocumentSymbol {
        let words: Vec<&str> = self.source.slice(signature.span).split_whitespace().collect();
        let detail = (signature.span != signature.name).then(|| words.join(" "));
        DocumentSymbol { detail, ..self.symbol(kind, whole, signature.name) }
    }

    #[expect(deprecated, reason = "the struct cannot be built without its field `deprecated`")]
    fn symbol(&self, kind: SymbolKind, whole: Span, name: Span) -> DocumentSymbol {
        DocumentSymbol {
            name: self.source.slice(name).to_owned(),
            detail: None,
            kind,
            tags: None,
            deprecated: None,
            range: self.lines.range(whole),
            selection_range: self.lines.range(name),
            children: None,
        }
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
