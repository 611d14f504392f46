//! Renaming what is at the cursor.

use super::analysis::Analysis;
use super::references::{references, symbol_at};
use crate::resolve::{Lookup, Module};
use crate::rewrite::{self, Plan, Request, Symbol, Target};
use crate::source::{Change, Diagnostic, Span};
use crate::syntax::is_name;

/// The name at the cursor, if there is one that could change.
pub fn renamable(analysis: Analysis, module: &Module, offset: u32) -> Option<Span> {
    analysis.mended(module, |analysis, module| Some(symbol_at(analysis.program, module, offset)?.0))
}

/// As `polar rename --at` does it, which needs a program without errors. A variable can be renamed
/// in spite of them.
pub fn rename(
    analysis: Analysis,
    module: &Module,
    offset: u32,
    new: &str,
) -> Result<Plan, Vec<Diagnostic>> {
    let source = module.source();
    let target = Target::Place(source.path.clone(), source.position(offset));
    let request = Request::Rename { target, to: new.to_owned() };
    rewrite::plan(analysis.files, &analysis.scope(module, module), &request).or_else(|reasons| {
        let program = analysis.program;
        let has_errors = !program.is_well_typed();
        let change = has_errors.then(|| variable_renamed(analysis, module, offset, new)).flatten();
        Ok(Plan { changes: vec![change.ok_or(reasons)?], ..Plan::default() })
    })
}

/// No checker can vouch for this, so it is done only where nothing can go wrong: the variable stays
/// within one declaration, each word like it there is understood, and the new name means nothing yet.
fn variable_renamed(analysis: Analysis, module: &Module, offset: u32, new: &str) -> Option<Change> {
    let declaration = analysis.mended(module, |Analysis { program, .. }, module| {
        let (name, Symbol::Variable(..)) = Symbol::at(program, module, offset)? else {
            return None;
        };
        let declaration = module.extents[module.extent_at(offset)?].span;
        // What could not be read of the declaration may reach further than what could.
        let broken = module.parsed.broken.iter().find(|it| it.contains(name));
        let tokens = module.parsed.tokens().within(*broken.unwrap_or(&declaration));
        let is_harmless = tokens.code().all(|token| match tokens.spelling(token) {
            word if word == module.text(name) => {
                symbol_at(program, module, token.span.start).is_some()
            }
            word => word != new,
        });
        let is_free = new != "Type" && module.lookup(program, new) == Lookup::Missing;
        (is_harmless && is_free && is_name(new, module.dialect())).then_some(declaration)
    })?;
    let (before, places) = (module.source().clone(), references(analysis, module, offset));
    let mut after = before.text.clone();
    for place in places.iter().rev().map(|it| &it.location) {
        if place.source.path != before.path || !declaration.contains(place.span) {
            return None;
        }
        after.replace_range(place.span.range(), new);
    }
    Some(Change { before, after })
}
