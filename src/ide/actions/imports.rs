//! Adding a missing `use`.

use std::path::PathBuf;

use super::offer::{Action, Offer};
use crate::ide::analysis::Analysis;
use crate::ide::cursor::{Target, overlaps, target};
use crate::program::{Program, parses, use_line};
use crate::resolve::{Lookup, Module, Modules};
use crate::rewrite::with_use_line;
use crate::source::{Change, Dialect, Order, Span, parallel};
use crate::syntax::{ExprKind, Form, Parsed, TokenKind};

/// For an unknown name, each module that declares it. Also the module that checking has to look into.
pub fn offers(analysis: Analysis, module: &Module, selection: Span) -> Vec<Offer> {
    let is_selected = |span: &Span| !span.is_empty() && overlaps(*span, selection);
    let program = analysis.program;
    let looked_into = program.unit(module.id).report.missing_imports.iter();
    let mut paths: Vec<PathBuf> = (looked_into.filter(|(_, span)| is_selected(span)))
        .map(|(global, _)| program.module(global.module).source().path.clone())
        .collect();
    if let Some((_, name)) = module.unknown_names.iter().find(|(span, _)| is_selected(span)) {
        paths.extend(homes(analysis, module, name));
    } else if let Some(name) = unreported_name(program, module, selection) {
        paths.extend(homes(analysis, module, name));
    }
    let mut lines: Vec<_> = paths.iter().map(|to| use_line(&module.source().path, to)).collect();
    lines.order_by_key(|line| (line.matches('/').count(), line.clone()));
    lines.dedup();
    let offer = |line| Offer { title: format!("Add `{line}`"), action: Action::AddUse { line } };
    lines.into_iter().map(offer).collect()
}

/// An unknown name is not reported while a declaration that does not parse might be its own.
fn unreported_name<'m>(program: &Program, module: &'m Module, selection: Span) -> Option<&'m str> {
    if module.parsed.broken.is_empty() {
        return None;
    }
    let tokens = module.parsed.tokens();
    let token =
        tokens.code().find(|it| it.kind == TokenKind::Name && overlaps(it.span, selection))?;
    let name = module.text(token.span);
    let is_variable =
        matches!(target(program, module, token.span.start), Some((_, Target::Variable { .. })));
    let is_global =
        module.declared(name).is_some() || module.lookup(program, name) != Lookup::Missing;
    (!is_variable && !is_global).then_some(name)
}

/// The modules that declare a name and can be imported without a cycle. Of the project's files, only
/// those that spell the name are parsed, and only those that declare it are checked.
fn homes(analysis: Analysis, module: &Module, name: &str) -> Vec<PathBuf> {
    if module.dialect() == Dialect::Paper {
        return Vec::new();
    }
    let (files, loaded) = (analysis.files, analysis.program);
    let mut paths: Vec<PathBuf> = loaded.sources().map(|source| source.path.clone()).collect();
    paths.extend((analysis.project)(&module.source().path).files);
    let spells_it =
        |path: &PathBuf| files.read(path).is_ok_and(|source| source.text.contains(name));
    let paths: Vec<PathBuf> =
        parallel::flat_map(&paths, |path| spells_it(path).then(|| path.clone())).collect();
    let program = loaded.reload_some(files, &paths, |outlines, _| {
        let declaring =
            parses(outlines.iter().copied()).into_iter().filter(|it| declares(it, name));
        declaring.map(|it| it.source.path.clone()).collect()
    });
    let downstream = program.downstream([module.id]);
    let homes =
        program.modules().filter(|it| !downstream.contains(&it.id) && declares(&it.parsed, name));
    homes.map(|home| home.source().path.clone()).collect()
}

fn declares(parsed: &Parsed, name: &str) -> bool {
    let is_it = |span: Span| parsed.source.slice(span) == name;
    parsed.dialect == Dialect::Current
        && parsed.decls.iter().any(|decl| match &decl.form {
            Form::Type { signature, members, .. } => {
                is_it(signature.name) || members.items.iter().any(|it| is_it(it.signature.name))
            }
            Form::Infix { pattern, .. } => matches!(&pattern.kind,
                ExprKind::Operators { rest, .. } if rest.iter().any(|(symbol, _)| is_it(*symbol))),
            form => form.signature().is_some_and(|signature| is_it(signature.name)),
        })
}

pub fn add(module: &Module, line: &str) -> Change {
    Change { before: module.source().clone(), after: with_use_line(module, line) }
}
