//! Code actions. An offer only says what to do, and the edit is worked out once it is chosen: on
//! `codeAction/resolve`, or else by a command that sends the edit to the editor.

mod cases;
mod imports;
mod refactor;

use lsp_server::{ErrorCode, Response};
use lsp_types::request::ApplyWorkspaceEdit;
use lsp_types::{
    ApplyWorkspaceEditParams, CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams,
    Command, ExecuteCommandParams, MessageType, Uri, WorkspaceEdit,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, from_value, json};

use super::client::{ask, show};
use super::diagnostics::wording;
use super::edits::workspace_edit;
use super::reply::{Reply, fail};
use super::snapshot::Snapshot;
use crate::project::display;
use crate::resolve::Module;
use crate::source::{Diagnostic, Span};

pub const COMMAND: &str = "polar.applyAction";

pub const KINDS: [CodeActionKind; 3] =
    [CodeActionKind::QUICKFIX, CodeActionKind::REFACTOR_REWRITE, CodeActionKind::REFACTOR_EXTRACT];

/// What the editor hands back. Its offsets hold for one version of one document.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: Uri,
    version: i32,
    title: String,
    action: Action,
}

#[derive(Serialize, Deserialize)]
enum Action {
    AddCases { start: u32 },
    AddUse { line: String },
    Transpose { cursor: u32 },
    Lift { start: u32 },
}

/// A title, and what it stands for.
type Offer = (String, Action);

type Finder = fn(&Snapshot, &Module, Span) -> Vec<Offer>;

const FINDERS: [(CodeActionKind, Finder); 4] = [
    (CodeActionKind::QUICKFIX, cases::offers),
    (CodeActionKind::QUICKFIX, imports::offers),
    (CodeActionKind::REFACTOR_REWRITE, refactor::transpositions),
    (CodeActionKind::REFACTOR_EXTRACT, refactor::liftings),
];

pub fn offer(
    snapshot: &Snapshot,
    params: CodeActionParams,
) -> Reply<Option<Vec<CodeActionOrCommand>>> {
    let uri = params.text_document.uri;
    let (module, version) = (snapshot.module(&uri)?, snapshot.workspace.buffer(&uri)?.version);
    let selection = without_margins(module, snapshot.lines(module.source()).span(params.range));
    let mut actions = Vec::new();
    for (kind, find) in FINDERS {
        let includes = |wanted: &CodeActionKind| {
            let rest = kind.as_str().strip_prefix(wanted.as_str());
            wanted.as_str().is_empty()
                || rest.is_some_and(|it| it.is_empty() || it.starts_with('.'))
        };
        if params.context.only.as_ref().is_none_or(|only| only.iter().any(includes)) {
            actions.extend(find(snapshot, module, selection).into_iter().map(|(title, action)| {
                present(snapshot, &kind, Ticket { uri: uri.clone(), version, title, action })
            }));
        }
    }
    Ok(Some(actions))
}

/// A selection of whole lines starts before the code that it means.
fn without_margins(module: &Module, span: Span) -> Span {
    let text = module.text(span);
    match text.trim().len() as u32 {
        0 => Span::at(span.start),
        length => {
            let start = span.end - text.trim_start().len() as u32;
            Span::new(start, start + length)
        }
    }
}

fn present(snapshot: &Snapshot, kind: &CodeActionKind, ticket: Ticket) -> CodeActionOrCommand {
    let (data, title) = (json!(ticket), ticket.title);
    let command = Command::new(title.clone(), COMMAND.to_owned(), Some(vec![data.clone()]));
    if !snapshot.client.takes_action_literals {
        return command.into();
    }
    let command = Some(command).filter(|_| !snapshot.client.resolves_edits);
    CodeAction { title, kind: Some(kind.clone()), command, data: Some(data), ..Default::default() }
        .into()
}

/// The command goes, since an editor that resolves after all would apply the edit twice.
pub fn resolve(snapshot: &Snapshot, action: CodeAction) -> Reply<CodeAction> {
    let ticket = from_value(action.data.clone().unwrap_or_default())?;
    Ok(CodeAction { edit: edit(snapshot, &ticket)?, command: None, ..action })
}

pub fn execute(snapshot: &Snapshot, params: ExecuteCommandParams) -> Reply<Option<Value>> {
    if params.command != COMMAND {
        return fail(ErrorCode::InvalidParams, format!("there is no command `{}`", params.command));
    }
    let ticket: Ticket = from_value(params.arguments.into_iter().next().unwrap_or_default())?;
    if let Some(edit) = edit(snapshot, &ticket)? {
        ask::<ApplyWorkspaceEdit>(ApplyWorkspaceEditParams { label: Some(ticket.title), edit });
    }
    Ok(None)
}

pub fn report_if_not_applied(response: &Response) {
    if let Ok(result) = &response.response_result
        && result["applied"] == false
    {
        let reason = result["failureReason"].as_str().unwrap_or("it gave no reason");
        show(MessageType::ERROR, format!("The editor did not apply the edit: {reason}"));
    }
}

/// A refusal is a message and no edit, because some editors only log a failed request.
fn edit(snapshot: &Snapshot, ticket: &Ticket) -> Reply<Option<WorkspaceEdit>> {
    let module = snapshot.module(&ticket.uri)?;
    let is_current = snapshot.workspace.buffer(&ticket.uri)?.version == ticket.version;
    let outcome = match &ticket.action {
        _ if !is_current => None,
        Action::AddCases { start } => cases::add(snapshot, module, *start).map(|it| Ok(vec![it])),
        Action::AddUse { line } => Some(Ok(vec![imports::add(module, line)])),
        Action::Transpose { cursor } => refactor::transpose(snapshot, module, *cursor),
        Action::Lift { start } => refactor::lift(snapshot, module, *start),
    };
    match outcome {
        None => fail(ErrorCode::ContentModified, "the text has changed since this was offered"),
        Some(Ok(changes)) => Ok(Some(workspace_edit(snapshot, &changes))),
        Some(Err(reasons)) => {
            show(MessageType::ERROR, refusal(&ticket.title, &reasons));
            Ok(None)
        }
    }
}

fn refusal(title: &str, reasons: &[Diagnostic]) -> String {
    const MOST_REASONS: usize = 3;
    let mut text = format!("{title} was refused.");
    for reason in reasons.iter().take(MOST_REASONS) {
        text += &format!("\n{}", wording(reason));
        for (at, label) in reason.labels.iter().enumerate() {
            let (file, line) = (display(&label.source.path), label.source.line(label.span.start));
            let why = if at == 0 { "" } else { &label.text };
            text += format!("\n  at {file}:{line} {why}").trim_end();
        }
    }
    match reasons.len().saturating_sub(MOST_REASONS) {
        0 => text,
        more => format!("{text}\nand {more} more"),
    }
}
