//! The life of the server, and which function answers which message.

use lsp_server::{ErrorCode, Message, Response};
use lsp_types::notification::{self as told, Notification};
use lsp_types::request::{self as asked, Request};
use lsp_types::{DidOpenTextDocumentParams, LogMessageParams, MessageType};
use serde_json::{Value, from_value};

use super::capabilities::{ask_for_settings, introduction, watch_files};
use super::client::{Client, ask, notify, show};
use super::diagnostics::Published;
use super::inbox::{Inbox, Work};
use super::reply::{Failure, Reply, fail, guarded};
use super::snapshot::Snapshot;
use super::transport::send;
use super::workspace::Workspace;
use super::{
    actions, completion, definition, formatting, highlighting, hover, references, symbols,
};
use crate::source::Cancel;

/// Runs until the editor leaves, and tells whether it asked for a shutdown first.
pub fn serve() -> bool {
    let (inbox, mut server) = (Inbox::open(), Server::default());
    while let Some(message) = inbox.next() {
        match message {
            Message::Request(it) => {
                let work = |cancel| guarded(|| server.request(&it.method, it.params, cancel));
                let is_wanted = || !inbox.has_cancellation(&it.id);
                let reply = is_wanted().then(|| inbox.run(Work::Request(it.id.clone()), work));
                let reply = reply.filter(|reply| reply.is_ok() || is_wanted());
                let cancelled = || fail(ErrorCode::RequestCanceled, "cancelled");
                send(response(it.id, reply.unwrap_or_else(cancelled)));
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
            Message::Response(it) => server.response(&it),
        }
        if server.phase == Phase::Running && server.is_stale && inbox.is_empty() {
            inbox.run(Work::Check, |cancel| server.publish_diagnostics(cancel));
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
    fn request(&mut self, method: &str, params: Value, cancel: Cancel) -> Reply<Value> {
        match (self.phase, method) {
            (Phase::Starting, asked::Initialize::METHOD) => {
                self.client = Client::new(&params["capabilities"]);
                self.workspace = Workspace::new(&params);
                self.phase = Phase::Running;
                Ok(introduction(&self.client))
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
            _ => self.feature(method, params, cancel),
        }
    }

    fn feature(&self, method: &str, params: Value, cancel: Cancel) -> Reply<Value> {
        fn answer<R: Request>(
            snapshot: &Snapshot,
            params: Value,
            feature: fn(&Snapshot, R::Params) -> Reply<R::Result>,
        ) -> Reply<Value> {
            Ok(serde_json::to_value(feature(snapshot, from_value(params)?)?)?)
        }
        let snapshot = Snapshot::new(&self.workspace, &self.client, subject(&params), cancel);
        macro_rules! features {
            ($($request:ident => $feature:path,)*) => {
                match method {
                    $(asked::$request::METHOD => {
                        answer::<asked::$request>(&snapshot, params, $feature)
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
            References => references::in_project,
            DocumentHighlightRequest => references::in_document,
            PrepareRenameRequest => references::prepare_rename,
            Rename => references::rename,
            DocumentSymbolRequest => symbols::in_document,
            WorkspaceSymbolRequest => symbols::in_workspace,
            Completion => completion::complete,
            SignatureHelpRequest => completion::signature,
            SemanticTokensFullRequest => highlighting::all,
            SemanticTokensRangeRequest => highlighting::range,
            InlayHintRequest => highlighting::hints,
            CodeActionRequest => actions::offer,
            CodeActionResolveRequest => actions::resolve,
            ExecuteCommand => actions::execute,
        }
    }

    fn notification(&mut self, method: &str, params: Value) -> Reply<()> {
        match method {
            told::DidOpenTextDocument::METHOD => {
                let params: DidOpenTextDocumentParams = from_value(params)?;
                self.published.reopen(&params.text_document.uri);
                self.workspace.open(params);
            }
            told::DidChangeTextDocument::METHOD => {
                self.workspace.change(from_value(params)?, self.client.unit)?;
            }
            told::DidCloseTextDocument::METHOD => self.workspace.close(&from_value(params)?),
            told::DidSaveTextDocument::METHOD | told::DidChangeWatchedFiles::METHOD => {}
            told::Initialized::METHOD => {
                watch_files(&self.client);
                ask_for_settings(&self.client);
            }
            told::DidChangeConfiguration::METHOD if params["settings"].is_null() => {
                ask_for_settings(&self.client);
            }
            told::DidChangeConfiguration::METHOD => self.configure(&params["settings"]),
            told::DidChangeWorkspaceFolders::METHOD => {
                let event = &params["event"];
                self.workspace.change_folders(&event["added"], &event["removed"]);
            }
            _ => return Ok(()),
        }
        self.is_stale = true;
        Ok(())
    }

    /// The shape of a result tells what it answers: only the settings come as a list.
    fn response(&mut self, response: &Response) {
        match &response.response_result {
            Ok(Value::Array(sections)) => sections.iter().for_each(|it| self.configure(it)),
            _ => actions::report_if_not_applied(response),
        }
    }

    fn configure(&mut self, settings: &Value) {
        if self.workspace.configure(settings) && self.client.refreshes_hints {
            ask::<asked::InlayHintRefreshRequest>(());
        }
    }

    fn publish_diagnostics(&mut self, cancel: Cancel) {
        let snapshot = Snapshot::new(&self.workspace, &self.client, None, cancel);
        self.is_stale = false;
        let outcome = guarded(|| {
            match snapshot.analyse(|_| ()) {
                Ok(()) => self.published.update(&snapshot),
                Err(_) => self.is_stale = true,
            }
            Ok(())
        });
        let failure = outcome.err().map(|failure| failure.message);
        if let Some(message) = failure.as_ref().filter(|_| failure != self.last_failure) {
            show(MessageType::ERROR, message.clone());
        }
        self.last_failure = failure;
    }
}

/// The document that a request is about, which a code action names in its ticket.
fn subject(params: &Value) -> Option<lsp_types::Uri> {
    let places = ["/textDocument/uri", "/data/uri", "/arguments/0/uri"];
    places.into_iter().find_map(|place| params.pointer(place))?.as_str()?.parse().ok()
}
