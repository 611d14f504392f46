//! Checking and evaluating mutants.
//! `cargo test --lib check::tests::fuzz -- --ignored` is the long run.

use std::sync::Arc;

use crate::program::Program;
use crate::resolve::Role;
use crate::source::{Memory, Settings, Source};
use crate::syntax::parse_expr;
use crate::testing::fuzz::{self, Neighbours};

/// Every diagnostic points into its text, and every closed term that is printed parses again.
fn checks_and_evaluates(mutant: &Arc<Source>) -> Result<bool, String> {
    let settings = Settings { fuel: 100_000, ..mutant.settings };
    let source = Source::new(mutant.path.clone(), mutant.text.clone(), mutant.encoding, settings);
    let neighbours = Neighbours(settings);
    let files = Memory::over(&neighbours).with([source.clone()]);
    let program = Program::load(&files, std::slice::from_ref(&source.path));
    let diagnostics = program.diagnostics();
    let mut labels = diagnostics.iter().flat_map(|it| &it.labels);
    if let Some(label) = labels.find(|it| it.source.text.get(it.span.range()).is_none()) {
        return Err(format!("{:?} is not in the text", label.span));
    }
    let module = program.at(&source.path).ok_or("the mutant was not loaded")?;
    if diagnostics.iter().any(|it| it.is_error()) {
        return Ok(module.parsed.errors.is_empty());
    }
    let closed = module.globals.iter().filter(|global| global.params.is_empty());
    let bodies = closed.filter_map(|global| match global.role {
        Role::Let { body, .. } => Some(body),
        _ => None,
    });
    for term in bodies.chain(module.main) {
        if let Ok(text) = program.world(module.id).evaluate(term)
            && let Err(errors) = parse_expr(&source.with_text(text.clone()), module.dialect())
        {
            return Err(format!("{text:?} gives: {}", errors[0].message));
        }
    }
    Ok(true)
}

#[test]
fn some_mutants() {
    fuzz::quick(300, checks_and_evaluates);
}

#[test]
#[ignore = "runs for POLAR_FUZZ_SECONDS"]
fn many_mutants() {
    fuzz::long(checks_and_evaluates);
}
