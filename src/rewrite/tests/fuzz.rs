//! Transposing the mutants that are still well typed.
//! `cargo test --lib rewrite::tests::fuzz -- --ignored` is the long run.

use std::sync::Arc;

use super::{brief, transposition};
use crate::program::Program;
use crate::resolve::Modules;
use crate::rewrite::{Scope, plan};
use crate::source::{Memory, Settings, Source};
use crate::syntax::parse;
use crate::testing::fuzz::{self, Neighbours};

/// Only a proof about comatches is a reason to refuse, and three transpositions are one.
fn transposes(mutant: &Arc<Source>) -> Result<bool, String> {
    let neighbours = Neighbours(Settings { fuel: 100_000, ..mutant.settings });
    let settings = Settings { dialect: Some(parse(mutant).dialect), ..neighbours.0 };
    let mut source =
        Source::new(mutant.path.clone(), mutant.text.clone(), mutant.encoding, settings);
    let scope = Scope { named: vec![source.path.clone()], project: Vec::new(), root: None };
    let program = Program::load(&Memory::over(&neighbours).with([source.clone()]), &scope.named);
    let Some(module) = program.at(&source.path).filter(|_| program.errors().is_empty()) else {
        return Ok(false);
    };
    let types: Vec<_> = module.global_ids().filter(|&id| program.polarity(id).is_some()).collect();
    let Some(&ty) = types.get(source.text.len() % types.len().max(1)) else { return Ok(false) };
    let mut texts = Vec::new();
    for _ in 0..3 {
        let files = Memory::over(&neighbours).with([source.clone()]);
        match plan(&files, &scope, &transposition(program.name(ty))) {
            Ok(plan) if plan.changes.len() == 1 => {
                source = source.with_text(plan.changes[0].after.clone())
            }
            Ok(_) => return Ok(false),
            Err(errors) if brief(&errors[0]).contains("two instances of a comatch") => {
                return Ok(false);
            }
            Err(errors) => return Err(brief(&errors[0])),
        }
        texts.push(source.text.clone());
    }
    // Text that the formatter is told to leave is as the last rewrite found it.
    match texts[0] == texts[2] || mutant.text.contains("polar-fmt:") {
        true => Ok(true),
        false => {
            Err(similar::TextDiff::from_lines(&texts[0], &texts[2]).unified_diff().to_string())
        }
    }
}

#[test]
fn some_mutants() {
    fuzz::quick(100, transposes);
}

#[test]
#[ignore = "runs for POLAR_FUZZ_SECONDS"]
fn many_mutants() {
    fuzz::long(transposes);
}
