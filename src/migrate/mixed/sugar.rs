//! The edits that need names or types: what was built in, and now has to be written.

use rustc_hash::FxHashSet;

use super::file::OldFile;
use super::reading::Reading;
use crate::migrate::spelling::{
    TYPE_HOLE, absurd_cases, arrow_declaration, numeral, past_comments,
};
use crate::program::Program;
use crate::resolve::{Lookup, Module, ModuleId, Modules, Role, TermKind};
use crate::source::{Code, Diagnostic, MAX_NESTING, Span};
use crate::syntax::{Token, TokenKind};

/// A short file could otherwise stand for more text than fits in memory.
const MAX_SUM_OF_NUMERALS: usize = 2_000_000;

/// Declares `->` where it is used and unknown: after `Fun`, for all that import it, if that file
/// `may_change`, and else in the file that uses it.
pub fn declare_arrows(
    reading: &Reading,
    files: &mut [OldFile],
    may_change: &dyn Fn(usize) -> bool,
) {
    let program = &reading.program;
    let mut declaring: FxHashSet<ModuleId> = FxHashSet::default();
    for module in program.modules() {
        let uses_arrow = module.parsed.tokens().code().any(|it| module.text(it.span) == "->");
        let declares = |it: &Module| it.operator("->").is_some() || declaring.contains(&it.id);
        let Lookup::Found(fun) = module.lookup(program, "Fun") else { continue };
        if !uses_arrow || module.visible(program).any(declares) || program.polarity(fun).is_none() {
            continue;
        }
        // An importer that already sees another declaration would then have two.
        let would_clash =
            |it: &Module| it.imports.contains(&fun.module) && it.visible(program).any(declares);
        let is_shared =
            may_change(reading.file_of(fun.module)) && !program.modules().any(would_clash);
        let home = if is_shared { program.module(fun.module) } else { module };
        let after = match home.id == fun.module {
            true => Some(home.extents[program.global(fun).decl as usize].span),
            false => home.parsed.uses.last().map(|last| last.span),
        };
        let index = reading.file_of(home.id);
        let end = reading.texts[index].origin(after.unwrap_or_default()).end;
        let file = &mut files[index];
        file.insert(past_comments(file.tokens(), end), &arrow_declaration(&file.source));
        declaring.insert(home.id);
    }
}

/// The numerals of a module that mean `S` and `Z`, which they do unless an `extern I64` is in sight.
pub fn numerals(program: &Program, module: &Module) -> Vec<Span> {
    let role = |name| match module.lookup(program, name) {
        Lookup::Found(id) | Lookup::Ambiguous(id, _) => Some(&program.global(id).role),
        Lookup::Missing => None,
    };
    if matches!(role("I64"), Some(Role::Extern)) || !role("Z").is_some_and(Role::is_producer) {
        return Vec::new();
    }
    let is_numeral = |token: &Token| {
        token.kind == TokenKind::Literal
            && module.text(token.span).bytes().all(|it| it.is_ascii_digit() || it == b'_')
    };
    module.parsed.tokens().code().filter(is_numeral).map(|token| token.span).collect()
}

pub fn spell_numerals(reading: &Reading, files: &mut [OldFile]) {
    for (index, module) in reading.modules() {
        let (file, mut sum) = (&mut files[index], 0);
        for span in numerals(&reading.program, module) {
            let (count, span) = (
                module.text(span).replace('_', "").parse::<u32>(),
                reading.texts[index].origin(span),
            );
            let count = count.ok().filter(|&it| it <= MAX_NESTING).map(|it| it as usize);
            sum += count.unwrap_or_default();
            let Some(count) = count.filter(|_| sum <= MAX_SUM_OF_NUMERALS) else {
                let error = Diagnostic::error(Code::Limit, "this numeral is too large to spell out")
                    .label(&file.source, span, "")
                    .note(format!("one can be {MAX_NESTING} at most, and those of a file can add up to {MAX_SUM_OF_NUMERALS}"));
                file.errors.push(error);
                break;
            };
            file.replace(span, numeral(count));
        }
    }
}

pub fn annotate_result_holes(reading: &Reading, files: &mut [OldFile]) {
    for (index, module) in reading.modules() {
        let consumers = module.globals.iter().filter(|global| global.receiver.is_some());
        for result in consumers.filter_map(|global| global.result).map(|id| module.term(id)) {
            let is_open =
                matches!(result.kind, TermKind::Hole(_)) && module.text(result.span) == "?";
            if is_open && files[index].has_old_syntax {
                files[index].replace(reading.texts[index].origin(result.span), TYPE_HOLE);
            }
        }
    }
}

/// Spells out each `..absurd` whose type is known, and says whether there was one. That can make
/// the type of another known.
pub fn spell_rests(reading: &Reading, files: &mut [OldFile]) -> bool {
    let (program, mut found) = (&reading.program, false);
    for (index, module) in reading.modules() {
        let definitions = module
            .definitions()
            .filter_map(|(id, ty)| Some((program.global(id).cases()?, Some(ty))));
        let locals = module.local_ids().map(|id| (&program.local(id).cases, program.type_of(id)));
        for (cases, ty) in definitions.chain(locals) {
            let of_first_case = || program.subject_of(cases.items.first()?.member?);
            let Some(ty) = ty.or_else(of_first_case) else { continue };
            let file = &mut files[index];
            if let Some(rest) = file.rests.remove(&reading.texts[index].origin(cases.span).end) {
                file.replace(rest, absurd_cases(program, ty, cases, |id| program.name(id)));
                found = true;
            }
        }
    }
    found
}
