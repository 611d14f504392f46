//! The life of the server, and which function answers which message.

use lsp_server::{ErrorCode, Message, Response};
use lsp_types::notification::{self as told, Notification};
use lsp_types::request::{self as asked, Request};
use lsp_types::{LogMessageParams, MessageType, Registration, RegistrationParams};
use serde_json::{Value, from_value, json};

use super::client::{Client, ask, notify, show};
use super::diagnostics::Published;
use super::reply::{Failure, Reply, fail, guarded};
use super::snapshot::Snapshot;
use super::transport::{Inbox, send};
use super::workspace::Workspace;
use super::{actions, definition, formatting, hover, symbols};

/// Runs until the editor leaves, and tells whether it asked for a shutdown first.
pub fn serve() -> bool {
    let (mut inbox, mut server) = (Inbox::open(), Server::default());
    while let Some(message) = inbox.next() {
        match message {
            Message::Request(it) if inbox.has_cancellation(&it.id) => {
                send(response(it.id, fail(ErrorCode::RequestCanceled, "cancelled")));
            }
            Message::Request(it) => {
                send(response(it.id, guarded(|| server.request(&it.method, it.params))));
            }
            Message::Notification(it) if it.method == told::Exit::METHOD => break,
            Message::Notification(it) if server.phase == Phase::Running => {
                if let Err(failure) = guarded(|| server.notification(&it.method, it.params)) {
                    let message = format!("{}: {}", it.method, failure.message);
                    notify::<told::LogMessage>(LogMessageParams {
                        typ: MessageType::ERROR,
                        message,
                    });
                }
            }
            Message::Notification(_) => {}
            Message::Response(it) => actions::report_if_not_applied(&it),
        }
        if server.phase == Phase::Running && inbox.is_empty() {
            server.publish_diagnostics();
        }
    }
    server.phase == Phase::ShutDown
}

fn response(id: lsp_server::RequestId, reply: Reply<Value>) -> Response {
    match reply {
        Ok(result) => Response::new_ok(id, result),
        Err(Failure { code, message }) => Response::new_err(id, code as i32, message),
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Phase {
    #[default]
    Starting,
    Running,
    ShutDown,
}

#[derive(Default)]
struct Server {
    phase: Phase,
    client: Client,
    workspace: Workspace,
    published: Published,
    /// Whether a buffer or a file may have changed since diagnostics were published.
    is_stale: bool,
    /// A bug that every keystroke meets is reported once.
    last_failure: Option<String>,
}

impl Server {
    fn request(&mut self, method: &str, params: Value) -> Reply<Value> {
        match (self.phase, method) {
            (Phase::Starting, asked::Initialize::METHOD) => {
                self.client = Client::new(&params["capabilities"]);
                self.phase = Phase::Running;
                Ok(self.introduction())
            }
            (Phase::Starting, _) => {
                fail(ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (Phase::ShutDown, _) | (_, asked::Initialize::METHOD) => {
                fail(ErrorCode::InvalidRequest, format!("it is too late for `{method}`"))
            }
            (_, asked::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => self.feature(method, params),
        }
    }

    fn feature(&self, method: &str, params: Value) -> Reply<Value> {
        fn answer<R: Request>(
            snapshot: &Snapshot,
            params: Value,
            feature: fn(&Snapshot, R::Params) -> Reply<R::Result>,
        ) -> Reply<Value> {
            Ok(serde_json::to_value(feature(snapshot, from_value(params)?)?)?)
        }
        macro_rules! features {
            ($($request:ident => $feature:path,)*) => {
                match method {
                    $(asked::$request::METHOD => {
                        answer::<asked::$request>(&self.snapshot(), params, $feature)
                    })*
                    _ => fail(ErrorCode::MethodNotFound, format!("there is no method `{method}`")),
                }
            };
        }
        features! {
            Formatting => formatting::document,
            RangeFormatting => formatting::range,
            HoverRequest => hover::hover,
            GotoDefinition => definition::definition,
            DocumentSymbolRequest => symbols::symbols,
            CodeActionRequest => actions::offer,
            CodeActionResolveRequest => actions::resolve,
            ExecuteCommand => actions::execute,
        }
    }

    /// Each change brings the whole text, so a lost message is made good by the next.
    fn introduction(&self) -> Value {
        json!({
            "serverInfo": { "name": "polar", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": self.client.unit.name(),
                "textDocumentSync": {
                    "openClose": true,
                    "change": lsp_types::TextDocumentSyncKind::FULL,
                    "save": true,
                },
                "documentFormattingProvider": true,
                "documentRangeFormattingProvider": true,
                "hoverProvider": true,
                "definitionProvider": true,
                "documentSymbolProvider": true,
                "codeActionProvider": match self.client.takes_action_literals {
                    true => json!({ "codeActionKinds": actions::KINDS, "resolveProvider": true }),
                    false => json!(true),
                },
                "executeCommandProvider": { "commands": [actions::COMMAND] },
            },
        })
    }

    fn notification(&mut self, method: &str, params: Value) -> Reply<()> {
        match method {
            told::DidOpenTextDocument::METHOD => self.workspace.open(from_value(params)?),
            told::DidChangeTextDocument::METHOD => {
                self.workspace.change(from_value(params)?, self.client.unit)?;
            }
            told::DidCloseTextDocument::METHOD => self.workspace.close(&from_value(params)?),
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => {}
            told::Initialized::METHOD if self.client.watches_files => watch_files(),
            _ => return Ok(()),
        }
        self.is_stale = true;
        Ok(())
    }

    fn snapshot(&self) -> Snapshot<'_> {
        Snapshot::new(&self.workspace, self.client)
    }

    fn publish_diagnostics(&mut self) {
        if !std::mem::take(&mut self.is_stale) {
            return;
        }
        let outcome = guarded(|| {
            self.published.update(&Snapshot::new(&self.workspace, self.client));
            Ok(())
        });
        let failure = outcome.err().map(|failure| failure.message);
        if let Some(message) = failure.as_ref().filter(|_| failure != self.last_failure) {
            show(MessageType::ERROR, message.clone());
        }
        self.last_failure = failure;
    }
}

fn watch_files() {
    let watchers = ["**/*.pol", "**/polar.toml"].map(|glob| json!({ "globPattern": glob }));
    let registration = Registration {
        id: "files".to_owned(),
        method: told::DidChangeWatchedFiles::METHOD.to_owned(),
        register_options: Some(json!({ "watchers": watchers })),
    };
    ask::<asked::RegisterCapability>(RegistrationParams { registrations: vec![registration] });
}
