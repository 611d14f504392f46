//! What the editor can do, and what we say to it unasked.

use std::sync::atomic::{AtomicI32, Ordering};

use lsp_types::notification::{Notification, ShowMessage};
use lsp_types::request::Request;
use lsp_types::{Documentation, MarkupContent, MarkupKind, MessageType, ShowMessageParams};
use serde::Serialize;
use serde_json::{Value, json};

use super::positions::Unit;
use super::transport::send;

#[derive(Clone, Debug, Default)]
pub struct Client {
    pub unit: Unit,
    pub hover_markup: Markup,
    pub completion_markup: Markup,
    pub signature_markup: Markup,
    pub completion_kinds: Vocabulary,
    pub document_symbol_kinds: Vocabulary,
    pub workspace_symbol_kinds: Vocabulary,
    pub token_types: Vocabulary,
    pub token_modifiers: Vocabulary,
    pub takes_snippets: bool,
    /// Whether a completion can ask to have its lines indented.
    pub indents_on_request: bool,
    pub takes_label_offsets: bool,
    pub nests_symbols: bool,
    pub shows_related_places: bool,
    /// Whether a code action can be more than a command.
    pub takes_action_literals: bool,
    pub resolves_edits: bool,
    /// Whether it has said that it takes no `workspace/applyEdit`.
    pub refuses_sent_edits: bool,
    pub takes_versioned_edits: bool,
    pub prepares_renames: bool,
    pub watches_files: bool,
    pub tells_settings: bool,
    pub refreshes_hints: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Markup {
    #[default]
    Plain,
    Markdown,
}

/// The values of one of the protocol's enumerations that the editor knows. `None` is all.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary(Option<Vec<Value>>);

/// An editor that lists no kinds of symbols or completions knows those of the first protocol.
const FIRST_KINDS: std::ops::RangeInclusive<u8> = 1..=18;

impl Client {
    /// Reads only what it needs, so that an oddity elsewhere in the capabilities does no harm.
    pub fn new(capabilities: &Value) -> Self {
        let get = |path: &str| capabilities.pointer(path).unwrap_or(&Value::Null);
        let is_set = |path| get(path) == true;
        let list = |path| get(path).as_array().into_iter().flatten().filter_map(Value::as_str);
        let markup = |path| list(path).find_map(Markup::named).unwrap_or_default();
        let words = |path| Vocabulary(get(path).as_array().cloned());
        let kinds = |path| {
            Vocabulary(words(path).0.or_else(|| Some(FIRST_KINDS.map(Value::from).collect())))
        };
        Self {
            unit: list("/general/positionEncodings").find_map(Unit::named).unwrap_or_default(),
            hover_markup: markup("/textDocument/hover/contentFormat"),
            completion_markup: markup(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            signature_markup: markup(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            completion_kinds: kinds("/textDocument/completion/completionItemKind/valueSet"),
            document_symbol_kinds: kinds("/textDocument/documentSymbol/symbolKind/valueSet"),
            workspace_symbol_kinds: kinds("/workspace/symbol/symbolKind/valueSet"),
            token_types: words("/textDocument/semanticTokens/tokenTypes"),
            token_modifiers: words("/textDocument/semanticTokens/tokenModifiers"),
            takes_snippets: is_set("/textDocument/completion/completionItem/snippetSupport"),
            indents_on_request: get(
                "/textDocument/completion/completionItem/insertTextModeSupport",
            )
            .is_object(),
            takes_label_offsets: is_set(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            nests_symbols: is_set("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            shows_related_places: is_set("/textDocument/publishDiagnostics/relatedInformation"),
            takes_action_literals: get("/textDocument/codeAction/codeActionLiteralSupport")
                .is_object(),
            resolves_edits: is_set("/textDocument/codeAction/dataSupport")
                && list("/textDocument/codeAction/resolveSupport/properties")
                    .any(|it| it == "edit"),
            refuses_sent_edits: get("/workspace/applyEdit") == false,
            takes_versioned_edits: is_set("/workspace/workspaceEdit/documentChanges"),
            prepares_renames: is_set("/textDocument/rename/prepareSupport"),
            watches_files: is_set("/workspace/didChangeWatchedFiles/dynamicRegistration"),
            tells_settings: is_set("/workspace/configuration"),
            refreshes_hints: is_set("/workspace/inlayHint/refreshSupport"),
        }
    }
}

impl Markup {
    fn named(name: &str) -> Option<Self> {
        match name {
            "plaintext" => Some(Self::Plain),
            "markdown" => Some(Self::Markdown),
            _ => None,
        }
    }

    pub fn content(self, value: String) -> MarkupContent {
        match self {
            Self::Plain => MarkupContent { kind: MarkupKind::PlainText, value },
            Self::Markdown => MarkupContent { kind: MarkupKind::Markdown, value },
        }
    }

    pub fn documentation(self, text: String) -> Documentation {
        match self {
            Self::Plain => Documentation::String(text),
            Self::Markdown => Documentation::MarkupContent(self.content(text)),
        }
    }
}

impl Vocabulary {
    pub fn has(&self, value: &impl Serialize) -> bool {
        self.0.as_ref().is_none_or(|known| known.contains(&json!(value)))
    }

    pub fn first_known<T: Serialize + Copy>(&self, choices: &[T]) -> Option<T> {
        choices.iter().copied().find(|choice| self.has(choice))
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
