//! The edits that give symbols new names.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::objections::Subject;
use super::scopes::hiding;
use crate::print::fresh;
use crate::program::Program;
use crate::resolve::{Module, Modules, Variables};
use crate::rewrite::Step;
use crate::rewrite::comments::Lexed;
use crate::rewrite::edits::Edits;
use crate::rewrite::refusal::Refusal;
use crate::rewrite::symbol::{Occurrence, OccurrenceKind, Symbol};
use crate::rewrite::verify::verify;
use crate::rewrite::workspace::{Stage, Workspace};
use crate::source::{Diagnostic, Span, parallel};

/// Renames a symbol, and gives a prime to each variable that would hide it then.
pub fn rename(
    workspace: &Workspace,
    before: &Stage,
    refusal: &Refusal,
    symbol: Symbol,
    new: &str,
) -> Result<Stage, Vec<Diagnostic>> {
    let program = &before.program;
    if symbol.name(program) == new {
        return Ok(before.clone());
    }
    let subject = Subject::new(program, refusal, symbol);
    if let Some(objection) = subject.objection(new) {
        return Err(vec![objection]);
    }
    let mut renames = Renames::default();
    renames.add(program, symbol, &subject.occurrences, new);
    // By declaration, since the variables come in the order of the text.
    let (mut surrounding, mut taken) = (None, FxHashSet::default());
    for variable in hiding(program, symbol, &subject.occurrences, new) {
        let (module, binder) = variable.declaration(program);
        let Some(at) = module.extent_at(binder.start) else { continue };
        if surrounding.replace((module.id, at)) != Some((module.id, at)) {
            taken = words(module.text(module.extents[at].span)).collect();
        }
        let primed = fresh::primed(new, |name| !taken.contains(name));
        renames.replace(program, &variable.occurrences(program), &primed);
    }
    let mut after = renames.apply(workspace, before, refusal)?;
    if got_a_prime(program, &after.program, symbol, new) {
        return Err(vec![
            subject.because(&format!("`{new}` would hide a name from the compiled program")),
        ]);
    }
    after.summary.retain(|step| !matches!(step, Step::Renamed { .. }));
    after.summary.extend(primes(program, &after.program, symbol, new));
    Ok(after)
}

/// Whether the checker has found that the new name hides something. Each token keeps its position.
fn got_a_prime(before: &Program, after: &Program, symbol: Symbol, new: &str) -> bool {
    let (home, name) = symbol.declaration(before);
    let tokens = after.module(home.id).parsed.tokens();
    tokens
        .get(home.parsed.tokens().index_at(name.start))
        .is_none_or(|it| tokens.spelling(it) != new)
}

/// The other variables whose names have changed, among them those that the checker has found.
fn primes(before: &Program, after: &Program, symbol: Symbol, new: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    for [old, module] in before.modules().map(|old| [old, after.module(old.id)]) {
        let extents = old.extents.iter().zip(&module.extents);
        for (one, other) in extents.filter(|(one, _)| old.text(one.span).contains(new)) {
            let binders = Variables::of(old, one).binders.into_iter();
            for (binder, now) in
                BTreeMap::from_iter(binders.zip(Variables::of(module, other).binders))
            {
                let (from, to) = (old.text(binder), module.text(now));
                if from != to && symbol != Symbol::Variable(old.id, binder) {
                    let (path, line) = (old.source().path.clone(), old.source().line(binder.start));
                    steps.push(Step::Primed { path, line, from: from.into(), to: to.into() });
                }
            }
        }
    }
    steps
}

#[derive(Default)]
pub struct Renames {
    edits: Edits,
}

impl Renames {
    pub fn add(
        &mut self,
        program: &Program,
        symbol: Symbol,
        occurrences: &[Occurrence],
        new: &str,
    ) {
        let places = self.replace(program, occurrences, new);
        match symbol {
            Symbol::Global(id) => _ = self.edits.renaming.globals.insert(id, new.to_owned()),
            Symbol::Operator(id, span) => {
                _ = self.edits.renaming.operators.insert((id, span), new.to_owned())
            }
            Symbol::Variable(..) | Symbol::Label(..) => {}
        }
        let from = symbol.name(program).to_owned();
        self.edits.summary.push(Step::Named {
            noun: symbol.noun(program),
            path: symbol.declaration(program).0.source().path.clone(),
            from: from.clone(),
            to: new.to_owned(),
            places,
        });
        let viewers = Vec::from_iter(symbol.viewers(program));
        let comments = parallel::flat_map(&viewers, |module| {
            let lines = comments_mentioning(program, symbol, module).into_iter();
            lines.map(|line| (module.source().path.clone(), line))
        });
        let comments = Vec::from_iter(comments);
        if !comments.is_empty() {
            self.edits.summary.push(Step::Mentioned { name: from, comments });
        }
    }

    /// Gives the number of places that change.
    fn replace(&mut self, program: &Program, occurrences: &[Occurrence], new: &str) -> usize {
        let spelled = || occurrences.iter().filter(|it| it.kind != OccurrenceKind::Sugar);
        for it in spelled() {
            let rest = &program.module(it.module).source().text[it.span.end as usize..];
            // Right before a digit, these operators would be read as its sign.
            let is_sign =
                matches!(new, "+" | "-") && rest.starts_with(|c: char| c.is_ascii_digit());
            self.edits.replace(
                it.module,
                it.span,
                format!("{new}{}", if is_sign { " " } else { "" }),
            );
        }
        spelled().count()
    }

    pub fn apply(
        self,
        workspace: &Workspace,
        before: &Stage,
        refusal: &Refusal,
    ) -> Result<Stage, Vec<Diagnostic>> {
        let renaming = self.edits.renaming.clone();
        let after = workspace.apply(before, self.edits);
        verify(refusal, &before.program, &after, &renaming).map(|()| after)
    }
}

/// All that could be a name in a text, in its comments and strings too.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !(c.is_alphanumeric() || "_'⁺⁻₊₋∃∀×".contains(c)))
}

/// Their lines. Those that count for a variable are the comments of its own declaration.
fn comments_mentioning(program: &Program, symbol: Symbol, module: &Module) -> Vec<usize> {
    let (home, declared) = symbol.declaration(program);
    let (name, source) = (home.text(declared), module.source());
    let is_variable = matches!(symbol, Symbol::Variable(..));
    if is_variable && home.id != module.id || !source.text.contains(name) {
        return Vec::new();
    }
    let stretch = match module.extent_at(declared.start).filter(|_| is_variable) {
        Some(at) => Lexed::new(module).block(module.extents[at].span),
        None => Span::from(0..source.text.len()),
    };
    let mentions = |comment: &str| match symbol {
        Symbol::Operator(..) => comment.split([' ', '`']).any(|word| word == name),
        _ => words(comment).any(|word| word == name || word.strip_suffix("'s") == Some(name)),
    };
    let comments = module.parsed.tokens().within(stretch).comments();
    comments
        .filter(|it| mentions(module.text(it.span)))
        .map(|it| source.line(it.span.start))
        .collect()
}
