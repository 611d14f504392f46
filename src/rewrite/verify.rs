//! The tests that the result of a rewrite must pass.

use std::cell::LazyCell;
use std::path::PathBuf;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::refusal::Refusal;
use super::transpose::attribute_in;
use super::workspace::Stage;
use crate::compare::compare;
use crate::program::Program;
use crate::resolve::{Module, Modules};
use crate::source::{Code, Diagnostic};
use crate::syntax::lex;

/// It is well typed, it is the same program, and it has the same comments.
pub fn verify(refusal: &Refusal, before: &Program, result: &Stage) -> Result<(), Vec<Diagnostic>> {
    let after = &result.program;
    let already_hidden = LazyCell::new(|| hidden_names(before));
    let is_defect = |diagnostic: &Diagnostic| diagnostic.code == Code::PolDefect;
    let had_defect = LazyCell::new(|| before.diagnostics().iter().any(is_defect));
    let mut faults = after.diagnostics();
    // These two warnings say that `pol` may reject the result.
    faults.retain(|fault| {
        fault.is_error()
            || (is_defect(fault) && !*had_defect)
            || hidden_name(fault).is_some_and(|name| !already_hidden.contains(&name))
    });
    if !faults.is_empty() {
        return Err(refusal.ill_typed(result, &faults));
    }
    let (comparison, comment) = rayon::join(
        || compare([before, after], &|_, module| module.source().path.clone()),
        || unmatched_comment(before, after),
    );
    match (comparison.differences.first(), comment) {
        (Some(difference), _) => Err(vec![refusal.changed(before, after, *difference)]),
        (None, Some(comment)) => Err(vec![refusal.comment(comment)]),
        (None, None) => Ok(()),
    }
}

/// `pol` takes such a name to mean either declaration, so a rewrite must not make a new one.
fn hidden_name(diagnostic: &Diagnostic) -> Option<(PathBuf, String)> {
    let label = diagnostic.labels.first().filter(|_| diagnostic.code == Code::HiddenImport)?;
    Some((label.source.path.clone(), label.source.slice(label.span).to_owned()))
}

fn hidden_names(program: &Program) -> FxHashSet<(PathBuf, String)> {
    program.modules().flat_map(|module| &module.diagnostics).filter_map(hidden_name).collect()
}

/// A comment that one side has more often than the other.
fn unmatched_comment<'p>(before: &'p Program, after: &'p Program) -> Option<&'p str> {
    let pairs = before.modules().map(|old| (old, after.module(old.id)));
    let changed = pairs.filter(|(old, new)| !std::ptr::eq(&*old.parsed, &*new.parsed));
    let modules: Vec<(&Module, isize)> =
        changed.flat_map(|(old, new)| [(old, 1), (new, -1)]).collect();
    let comments: Vec<Vec<&str>> = modules.par_iter().map(|(module, _)| comments(module)).collect();
    let mut balance: FxHashMap<&str, isize> = FxHashMap::default();
    for ((_, sign), comments) in modules.iter().zip(comments) {
        comments.into_iter().for_each(|comment| *balance.entry(comment).or_default() += sign);
    }
    balance.into_iter().filter(|(_, balance)| *balance != 0).map(|(comment, _)| comment).min()
}

fn comments(module: &Module) -> Vec<&str> {
    let tokens =
        lex(&module.source().text, module.dialect()).into_iter().filter(|token| token.is_comment());
    tokens
        .map(|token| module.text(token.span).trim_end())
        .filter(|text| attribute_in(text, module.dialect()).is_none())
        .collect()
}
