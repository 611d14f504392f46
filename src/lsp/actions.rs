//! Code actions. An offer only says what to do, and the edit is worked out once it is chosen: on
//! `codeAction/resolve`, or else by a command that sends the edit to the editor. An editor that
//! takes neither gets each edit with its offer.

use lsp_server::{ErrorCode, Response};
use lsp_types::request::ApplyWorkspaceEdit;
use lsp_types::{
    ApplyWorkspaceEditParams, CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams,
    Command, ExecuteCommandParams, MessageType, Uri, WorkspaceEdit,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, from_value, json};

use super::client::{ask, show};
use super::edits::{announced_edit, workspace_edit};
use super::reply::{Reply, fail};
use super::snapshot::Snapshot;
use crate::ide::{self, Action, ActionKind, Analysis, Failure, Offer};
use crate::project::display;
use crate::resolve::Module;
use crate::rewrite::Plan;

pub const COMMAND: &str = "polar.applyAction";

pub const KINDS: [CodeActionKind; 4] = [
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_REWRITE,
    CodeActionKind::REFACTOR_EXTRACT,
    CodeActionKind::REFACTOR_INLINE,
];

/// What the editor hands back. Its offsets hold for one version of one document.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: Uri,
    /// `None` if the document is not open.
    version: Option<i32>,
    title: String,
    action: Action,
}

fn kind(kind: ActionKind) -> CodeActionKind {
    match kind {
        ActionKind::Fix => CodeActionKind::QUICKFIX,
        ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
    }
}

pub fn offer(
    snapshot: &Snapshot,
    params: CodeActionParams,
) -> Reply<Option<Vec<CodeActionOrCommand>>> {
    let uri = params.text_document.uri;
    let (module, version) = (snapshot.module(&uri)?, version(snapshot, &uri));
    let selection = snapshot.lines(module.source()).span(params.range);
    let is_wanted = |it: ActionKind| {
        let only = params.context.only.as_ref();
        only.is_none_or(|only| only.iter().any(|wanted| includes(wanted, &kind(it))))
    };
    let offers =
        snapshot.analyse(|analysis| ide::offers(analysis, module, selection, &is_wanted))?;
    let ticket = |Offer { title, action }| Ticket { uri: uri.clone(), version, title, action };
    Ok(Some(offers.into_iter().filter_map(|offer| present(snapshot, ticket(offer))).collect()))
}

fn version(snapshot: &Snapshot, uri: &Uri) -> Option<i32> {
    snapshot.workspace.buffer(uri).map(|buffer| buffer.version)
}

/// Kinds are paths with dots, so `refactor` includes `refactor.extract`.
fn includes(wanted: &CodeActionKind, kind: &CodeActionKind) -> bool {
    let rest = kind.as_str().strip_prefix(wanted.as_str());
    wanted.as_str().is_empty() || rest.is_some_and(|it| it.is_empty() || it.starts_with('.'))
}

fn present(snapshot: &Snapshot, ticket: Ticket) -> Option<CodeActionOrCommand> {
    let (client, data, title) = (snapshot.client, json!(ticket), ticket.title.clone());
    let command = Command::new(title.clone(), COMMAND.to_owned(), Some(vec![data.clone()]));
    let action = CodeAction { title, kind: Some(kind(ticket.action.kind())), ..Default::default() };
    Some(if !client.takes_action_literals {
        (!client.refuses_sent_edits).then_some(command)?.into()
    } else if client.resolves_edits {
        CodeAction { data: Some(data), ..action }.into()
    } else if !client.refuses_sent_edits {
        CodeAction { data: Some(data), command: Some(command), ..action }.into()
    } else {
        let module = snapshot.module(&ticket.uri).ok()?;
        let plan = snapshot
            .analyse(|analysis| apply(snapshot, analysis, module, &ticket.action))
            .ok()?
            .ok()?;
        CodeAction { edit: Some(workspace_edit(snapshot, &plan.changes)), ..action }.into()
    })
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
    let is_current = version(snapshot, &ticket.uri) == ticket.version;
    let outcome = match is_current {
        true => snapshot.analyse(|analysis| apply(snapshot, analysis, module, &ticket.action))?,
        false => Err(Failure::Outdated),
    };
    match outcome {
        Ok(plan) => announced_edit(snapshot, module, plan).map(Some),
        Err(Failure::Outdated) => {
            fail(ErrorCode::ContentModified, "the text has changed since this was offered")
        }
        Err(Failure::Refused(reasons)) => {
            show(MessageType::ERROR, ide::refusal(&ticket.title, &reasons, &display));
            Ok(None)
        }
    }
}

fn apply(
    snapshot: &Snapshot,
    analysis: Analysis,
    module: &Module,
    action: &Action,
) -> Result<Plan, Failure> {
    let flips = &mut snapshot.workspace.flips.borrow_mut();
    ide::apply_remembering(analysis, module, action, flips, &|scope| snapshot.head(scope))
}
