//! The answers of `ide`, and the edits that the user asks for.

use polar::internal::ide::{self, Action, Analysis, Block, Failure};
use polar::internal::merge::{History, transpose_like};
use polar::internal::migrate;
use polar::internal::resolve::Module;
use polar::internal::rewrite::{Plan, Request, Scope, Step, summary_lines};
use polar::internal::source::{Change, Diagnostic, Memory, Span};
use serde_json::{Value, json};

use crate::highlight::{Painter, style_of};
use crate::matrix::{self, TypeName};
use crate::places::{display, place, problems, unit_offset};

pub fn hover(analysis: Analysis, module: &Module, offset: u32) -> Option<Value> {
    let hover = ide::hover(analysis, module, offset)?;
    let painter = Painter { program: analysis.program, dialect: module.dialect() };
    let blocks = hover.blocks.iter().map(|block| match block {
        Block::Code(code) => painter.code(code),
        Block::Prose(prose) => json!(prose),
    });
    Some(json!({ "place": place(module.source(), hover.span), "blocks": Value::from_iter(blocks) }))
}

pub fn completions(analysis: Analysis, module: &Module, offset: u32) -> Value {
    let completions = ide::completions(analysis, module, offset);
    let items = completions.items.iter().map(|item| {
        json!({
            "label": item.label,
            "style": style_of(item.category),
            "detail": item.detail,
            "text": item.text,
            "snippet": item.snippet,
            "commaAt": item.comma_at.map(|at| unit_offset(&module.source().text, at)),
        })
    });
    json!({
        "place": place(module.source(), completions.span),
        "items": Value::from_iter(items),
    })
}

pub fn offers(analysis: Analysis, module: &Module, selection: Span) -> Value {
    let offers = ide::offers(analysis, module, selection, &|_| true).into_iter();
    let flipped = |action: &Action| match *action {
        Action::Transpose { cursor } => matrix::at_cursor(analysis.program, module, cursor),
        _ => None,
    };
    offers
        .map(|it| json!({ "title": it.title, "action": it.action, "flips": flipped(&it.action) }))
        .collect()
}

pub fn apply(analysis: Analysis, module: &Module, action: &Action) -> Result<Value, String> {
    match ide::apply(analysis, module, action) {
        Ok(plan) => Ok(planned(&plan)),
        Err(Failure::Refused(reasons)) => Ok(refused(&reasons)),
        Err(Failure::Outdated) => Err("the text has changed since this was offered".to_owned()),
    }
}

/// The page keeps the earlier text, so the way back survives a crash and a reload.
pub fn flip(files: &Memory, ty: TypeName, like: &Memory) -> Value {
    let scope = Scope { named: vec![ty.path], project: files.paths(), root: None };
    let name = "the earlier text".to_owned();
    let history = History { name, files: like, paths: like.paths(), is_named: false };
    match transpose_like(files, &scope, &Request::transposition(&ty.name), &history) {
        Ok(mut plan) => {
            plan.summary.sort_by_key(|step| !matches!(step, Step::Transposed { .. }));
            planned(&plan)
        }
        Err(reasons) => refused(&reasons),
    }
}

pub fn rename(analysis: Analysis, module: &Module, offset: u32, name: &str) -> Value {
    match ide::rename(analysis, module, offset, name) {
        Ok(plan) => edited(&plan.changes, ide::remarks(&plan, &display)),
        Err(reasons) => refused(&reasons),
    }
}

pub fn format(module: &Module) -> Value {
    match ide::formatted(module.source(), None) {
        Ok(Some(after)) => edited(&[Change { before: module.source().clone(), after }], Vec::new()),
        Ok(None) => refused(&module.parsed.errors),
        Err(error) => refused(&[error]),
    }
}

pub fn migrate(module: &Module) -> Value {
    match migrate::migrate(module.source()) {
        Ok(Some(migration)) => {
            let renamed = migration.renamings.iter();
            let renamed =
                renamed.map(|it| format!("renamed `{}` to `{}`: {}", it.old, it.new, it.reason));
            let lifted = migration.lifted.iter().map(|name| format!("lifted a match to `{name}`"));
            edited(&[migration.change], renamed.chain(lifted).collect())
        }
        Ok(None) => edited(&[], Vec::new()),
        Err(reasons) => refused(&reasons),
    }
}

fn planned(plan: &Plan) -> Value {
    let steps = summary_lines(&plan.summary, &display).into_iter();
    edited(&plan.changes, steps.chain(plan.warnings.iter().map(ide::wording)).collect())
}

fn edited(changes: &[Change], notes: Vec<String>) -> Value {
    let files =
        changes.iter().map(|it| json!({ "path": display(&it.before.path), "text": it.after }));
    json!({ "files": Value::from_iter(files), "notes": notes })
}

fn refused(reasons: &[Diagnostic]) -> Value {
    json!({ "refused": problems(reasons) })
}
