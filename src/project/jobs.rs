//! Formatting and checking, as both the command line and the library do them.

use std::sync::Arc;

use crate::program::Program;
use crate::source::{Change, Diagnostic, Source, portability_warning};
use crate::{format, syntax};

/// The file in the one style and the formatter's warnings, or all its syntax errors.
pub fn formatted(before: Arc<Source>) -> Result<(Change, Vec<Diagnostic>), Vec<Diagnostic>> {
    let parsed = syntax::parse(&before);
    if !parsed.errors.is_empty() {
        return Err(parsed.errors.clone());
    }
    let after = format::format(&parsed).map_err(|error| vec![error])?;
    Ok((Change { before, after }, format::unused_markers(&parsed)))
}

/// What there is to say about a program, and about how its files are saved.
pub fn findings(program: &Program) -> Vec<Diagnostic> {
    program.sources().filter_map(portability_warning).chain(program.diagnostics()).collect()
}
