//! What the editor can do, and what we say to it unasked.

use std::sync::atomic::{AtomicI32, Ordering};

use lsp_types::notification::{Notification, ShowMessage};
use lsp_types::request::Request;
use lsp_types::{MessageType, ShowMessageParams};
use serde_json::Value;

use super::positions::Unit;
use super::transport::send;

#[derive(Clone, Copy, Debug, Default)]
pub struct Client {
    pub unit: Unit,
    pub reads_markdown: bool,
    pub nests_symbols: bool,
    pub shows_related_places: bool,
    /// Whether a code action can be more than a command.
    pub takes_action_literals: bool,
    pub resolves_edits: bool,
    pub takes_versioned_edits: bool,
    pub watches_files: bool,
}

impl Client {
    /// Reads only what it needs, so that an oddity elsewhere in the capabilities does no harm.
    pub fn new(capabilities: &Value) -> Self {
        let get = |path: &str| capabilities.pointer(path).unwrap_or(&Value::Null);
        let is_set = |path| get(path) == true;
        let list = |path| get(path).as_array().into_iter().flatten().filter_map(Value::as_str);
        Self {
            unit: list("/general/positionEncodings").find_map(Unit::named).unwrap_or_default(),
            reads_markdown: list("/textDocument/hover/contentFormat").any(|it| it == "markdown"),
            nests_symbols: is_set("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            shows_related_places: is_set("/textDocument/publishDiagnostics/relatedInformation"),
            takes_action_literals: get("/textDocument/codeAction/codeActionLiteralSupport")
                .is_object(),
            resolves_edits: is_set("/textDocument/codeAction/dataSupport")
                && list("/textDocument/codeAction/resolveSupport/properties")
                    .any(|it| it == "edit"),
            takes_versioned_edits: is_set("/workspace/workspaceEdit/documentChanges"),
            watches_files: is_set("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        }
    }
}

pub fn notify<N: Notification>(params: N::Params) {
    send(lsp_server::Notification::new(N::METHOD.to_owned(), params));
}

pub fn ask<R: Request>(params: R::Params) {
    static NEXT_ID: AtomicI32 = AtomicI32::new(1);
    let id = NEXT_ID.fetch_add(1, Ordering::Relaxed).into();
    send(lsp_server::Request::new(id, R::METHOD.to_owned(), params));
}

pub fn show(typ: MessageType, message: String) {
    notify::<ShowMessage>(ShowMessageParams { typ, message });
}
