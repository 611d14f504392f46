//! Parsing and formatting on mutants.
//! `cargo test --lib format::tests::fuzz -- --ignored` is the long run.

use std::sync::Arc;

use crate::format::format;
use crate::source::Source;
use crate::syntax::parse;
use crate::testing::fuzz;

/// What parses passes the guard, and gives a text in the same dialect that then stays.
fn formats_once_and_for_all(source: &Arc<Source>) -> Result<bool, String> {
    let before = parse(source);
    if !before.errors.is_empty() {
        let mut labels = before.errors.iter().flat_map(|error| &error.labels);
        return match labels.find(|label| source.text.get(label.span.range()).is_none()) {
            Some(label) => Err(format!("{:?} is not in the text", label.span)),
            None => Ok(false),
        };
    }
    let once = format(&before).map_err(|error| error.message)?;
    let after = parse(&source.with_text(once.clone()));
    if after.dialect != before.dialect {
        return Err(format!("{once:?} is in the other dialect"));
    }
    match format(&after) {
        Ok(twice) if twice == once => Ok(true),
        Ok(twice) => Err(format!("{once:?} becomes {twice:?}")),
        Err(error) => Err(format!("{once:?} gives: {}", error.message)),
    }
}

#[test]
fn some_mutants() {
    fuzz::quick(400, formats_once_and_for_all);
}

#[test]
#[ignore = "runs for POLAR_FUZZ_SECONDS"]
fn many_mutants() {
    fuzz::long(formats_once_and_for_all);
}
