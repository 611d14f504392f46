//! What the server offers, and what it asks of the editor once that is ready.

use lsp_types::notification::{DidChangeWatchedFiles, Notification};
use lsp_types::request::{RegisterCapability, WorkspaceConfiguration};
use lsp_types::{
    ConfigurationItem, ConfigurationParams, Registration, RegistrationParams, TextDocumentSyncKind,
};
use serde_json::{Value, json};

use super::client::{Client, ask};
use super::workspace::SETTINGS_SECTION;
use super::{actions, completion, highlighting};

/// The answer to `initialize`.
pub fn introduction(client: &Client) -> Value {
    json!({
        "serverInfo": { "name": "polar", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": client.unit.name(),
            "textDocumentSync": {
                "openClose": true,
                "change": TextDocumentSyncKind::INCREMENTAL,
                "save": true,
            },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            "completionProvider": { "triggerCharacters": completion::TRIGGERS },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": match client.prepares_renames {
                true => json!({ "prepareProvider": true }),
                false => json!(true),
            },
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "semanticTokensProvider": {
                "legend": highlighting::legend(client),
                "full": true,
                "range": true,
            },
            "inlayHintProvider": true,
            "documentFormattingProvider": true,
            "documentRangeFormattingProvider": true,
            "codeActionProvider": match client.takes_action_literals {
                true => json!({ "codeActionKinds": actions::KINDS, "resolveProvider": true }),
                false => json!(true),
            },
            "executeCommandProvider": { "commands": [actions::COMMAND] },
        },
    })
}

pub fn watch_files(client: &Client) {
    let watchers = ["**/*.pol", "**/polar.toml"].map(|glob| json!({ "globPattern": glob }));
    let registration = Registration {
        id: "files".to_owned(),
        method: DidChangeWatchedFiles::METHOD.to_owned(),
        register_options: Some(json!({ "watchers": watchers })),
    };
    if client.watches_files {
        ask::<RegisterCapability>(RegistrationParams { registrations: vec![registration] });
    }
}

pub fn ask_for_settings(client: &Client) {
    let item = ConfigurationItem { scope_uri: None, section: Some(SETTINGS_SECTION.to_owned()) };
    if client.tells_settings {
        ask::<WorkspaceConfiguration>(ConfigurationParams { items: vec![item] });
    }
}
