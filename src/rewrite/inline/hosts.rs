//! The edits: each chosen definition goes, and the declaration that uses it is written again.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::call::write_call;
use super::copying::{Chosen, Context, Inliner};
use super::site::inferred_terms;
use crate::compare::Renaming;
use crate::print::Draft;
use crate::program::Program;
use crate::resolve::{ModuleId, Modules};
use crate::rewrite::Step;
use crate::rewrite::comments::Lexed;
use crate::rewrite::edits::Edits;
use crate::rewrite::labels::{Labels, apply_to_the_rest};
use crate::source::parallel;

/// Without doubling, there is at most one copy of an argument for each term of a definition, and
/// a few more for the types in annotations.
const COPIES_FOR_EACH_TERM: usize = 3;

pub fn renaming(chosen: &Chosen) -> Renaming {
    Renaming { inlined: chosen.keys().copied().collect(), ..Renaming::default() }
}

pub fn edits(program: &Program, chosen: &Chosen, labels: &Labels) -> Edits {
    let removed: BTreeSet<(ModuleId, usize)> =
        chosen.keys().map(|&id| (id.module, program.global(id).decl as usize)).collect();
    let users: BTreeSet<(ModuleId, usize)> = (chosen.values())
        .filter_map(|(it, _)| {
            Some((it.module, program.module(it.module).extent_at(it.span.start)?))
        })
        .collect();
    let lexed = Lexed::each(program, removed.union(&users).map(|&(id, _)| id).collect());
    let inferred = users.iter().flat_map(|&(id, at)| {
        inferred_terms(program.module(id), at).into_iter().map(move |term| (id, term))
    });
    let inferred = inferred.collect();
    let size = removed.iter().map(|&(id, at)| program.module(id).extents[at].terms.len());
    let most_copies = COPIES_FOR_EACH_TERM * size.sum::<usize>();

    // A use inside another chosen definition goes along with that one.
    let hosts = Vec::from_iter(users.difference(&removed).copied());
    let texts = parallel::map(&hosts, |&(id, at)| {
        let (imports, copies_left, mut draft) =
            (Default::default(), Cell::new(most_copies), Draft::default());
        let inliner = Inliner {
            program,
            chosen,
            lexed: &lexed,
            inferred: &inferred,
            labels,
            write_call,
            imports,
            copies_left,
        };
        let context = Context { inliner: &inliner, arguments: None, moved: None };
        context.with_copier(program.module(id), Vec::new(), &mut draft, |it| it.declaration(at));
        (draft.finish(), inliner.imports.take())
    });
    let mut edits = Edits::default();
    edits.renaming = renaming(chosen);
    for (&(id, at), (text, imports)) in hosts.iter().zip(texts) {
        edits.replace(id, program.module(id).extents[at].span, text);
        imports.into_iter().for_each(|import| edits.import(program, id, import));
    }
    let mut steps = Vec::new();
    for (&id, (only, _)) in chosen {
        let (home, name) = (program.module(id.module), program.name(id).to_owned());
        let decl = &home.parsed.decls[program.global(id).decl as usize];
        edits.replace_apart(id.module, lexed[&id.module].block(decl.span), String::new());
        let source = program.module(only.module).source();
        let (path, line) = (source.path.clone(), source.line(only.span.start));
        let attribute = decl.attribute.as_ref().map(|it| home.text(it.span).to_owned());
        steps.push(Step::Inlined { name, path, line, attribute });
    }
    apply_to_the_rest(labels, &mut edits);
    edits.summary.splice(0..0, steps);
    edits
}
