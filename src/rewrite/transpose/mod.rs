//! Transposition: a type's members become definitions, and its definitions members. Nothing here
//! depends on which way it goes, apart from the keywords.

mod groups;
mod indices;
mod parts;
mod printed;
mod relocate;
mod sections;
mod stale;
mod writer;

use rustc_hash::FxHashSet;

use super::Step;
use super::comments::Lexed;
use super::copier::Spelling;
use super::edits::Edits;
use super::labels::{self, Labels};
use crate::program::Program;
use crate::resolve::{GlobalId, Matrix, Module, ModuleId, Modules};
use crate::source::Span;
use crate::syntax::{Decl, Form, Member};
use parts::{Column, Part, Table};
use relocate::{DeclId, Relocation, declaration_of};
use sections::{Sections, main_of};
use writer::Transposer;

/// The edits that flip a type that has no local matches or comatches.
pub fn transpose(program: &Program, ty: GlobalId, spelling: Spelling) -> Edits {
    let mut edits = Edits::default();
    let decl = &program.module(ty.module).parsed.decls[program.global(ty).decl as usize];
    let Form::Type { members, .. } = &decl.form else { return edits };
    let Some(matrix) = Matrix::of(program, ty, program.modules()) else { return edits };
    let relocation = Relocation::new(program, ty.module, &matrix.definitions);
    let mut involved: FxHashSet<ModuleId> = matrix.definitions.iter().map(|id| id.module).collect();
    involved.extend(relocation.helpers.iter().map(|it| it.module).chain([ty.module]));
    let lexed = Lexed::each(program, involved);
    let leaving = matrix.definitions.iter().map(|&id| declaration_of(program, id));
    let leaving = leaving.chain(relocation.helpers.iter().copied()).collect();
    let sections = Sections::new(&lexed, declaration_of(program, ty), &leaving);
    let table = Table::new(program, &lexed, ty, &matrix, &sections);
    let lost_operators = &relocation.lost_operators(program);

    // Which parameters are renamed is known only once the definitions have been written.
    let writer = Transposer {
        program,
        ty,
        table: &table,
        spelling,
        labels: &Labels::default(),
        lost_operators,
    };
    let mut definitions = writer.definitions();
    let parameters = definitions.iter().map(|definition| &definition.parameters[..]);
    let labels =
        labels::relabel(program, matrix.members.iter().copied().zip(parameters), &mut edits);
    let writer = Transposer { labels: &labels, ..writer };
    if !labels.is_empty() {
        definitions = writer.definitions();
    }
    report(program, ty, &matrix, &table, &mut edits);
    relocation.report(program, &matrix.definitions, &mut edits);

    let (list, mut mentions) = writer.members();
    edits.replace(ty.module, decl.keyword, matrix.polarity.flipped().keyword().to_owned());
    edits.replace(ty.module, members.span, list);
    let has_headings =
        !sections.headings.is_empty() || table.members.iter().any(|it| !it.heading.is_empty());
    let place = place(&lexed[&ty.module], decl, &table, &sections, has_headings);
    make_room(&lexed[&ty.module], decl, &table, &mut edits);
    let block_of = |decl: &DeclId| {
        lexed[&decl.module].block(program.module(decl.module).extents[decl.index as usize].span)
    };
    let helper_text = |helper: &DeclId| {
        let block = block_of(helper);
        let heading = sections.headings.get(helper).and_then(|heading| heading.first());
        writer.verbatim(*helper, heading.map_or(block, |first| first.span.to(block)))
    };
    // A helper must not come under the heading of a definition, nor a definition under a helper's.
    let unheaded = relocation
        .helpers
        .iter()
        .take_while(|it| has_headings && !sections.headings.contains_key(it));
    let (early, late) = relocation.helpers.split_at(unheaded.count());
    let mut texts: Vec<String> = early.iter().map(helper_text).collect();
    for definition in definitions {
        texts.push(definition.text);
        mentions.extend(definition.mentions);
        edits.summary.extend(definition.stale_comments);
    }
    for text in texts.into_iter().chain(late.iter().map(helper_text)) {
        edits.replace_apart(ty.module, place, text);
    }
    for (module, span) in
        relocation.helpers.iter().map(|it| (it.module, block_of(it))).chain(sections.removed())
    {
        edits.replace_apart(module, span, String::new());
    }
    for old in &table.definitions {
        edits.replace_apart(old.part.id.module, old.block, String::new());
    }
    labels::apply_to_the_rest(&labels, &mut edits);
    relocation.add_imports(program, mentions, &mut edits);
    edits
}

fn report(program: &Program, ty: GlobalId, matrix: &Matrix, table: &Table, edits: &mut Edits) {
    let (to, cells) = (matrix.polarity.flipped(), matrix.members.len() * matrix.definitions.len());
    edits.summary.push(Step::Transposed { ty: program.name(ty).to_owned(), to, cells });
    edits.summary.extend(printed::printed_differently(program, ty));
    for definition in &table.definitions {
        if let Some(text) = definition.attribute.clone() {
            let owner = program.name(definition.part.id).to_owned();
            edits.summary.push(Step::Attribute { owner, text });
        }
    }
}

/// The new definitions stay in the section of the type: in the place of the first old one, or at
/// its end if they have headings of their own, now or on the way back.
fn place(
    home: &Lexed,
    decl: &Decl,
    table: &Table,
    sections: &Sections,
    has_headings: bool,
) -> Span {
    let (module, section) = (home.module, &sections.around_type);
    if has_headings {
        let ends_in_main = main_of(module) == Some(section.end - 1) && section.len() > 1;
        let last = section.end as usize - 1 - usize::from(ends_in_main);
        return Span::at(home.block(module.extents[last].span).end);
    }
    let first = table.definitions.iter().find(|Column { part: Part { id, .. }, .. }| {
        id.module == module.id && section.contains(&module.globals[id.index as usize].decl)
    });
    Span::at(first.map_or(home.block(decl.span).end, |definition| definition.block.start))
}

/// Adds the blank lines around the type that the way back would add, so that the way back adds none.
fn make_room(home: &Lexed, decl: &Decl, table: &Table, edits: &mut Edits) {
    let (id, block) = (home.module.id, home.block(decl.span));
    let beside_tall = home.ends_beside_items(block).filter(|_| !is_one_line(home.module, decl));
    let loses_all_definitions = table.members.is_empty() && !table.definitions.is_empty();
    for gap in beside_tall.chain(loses_all_definitions.then_some(block.end)) {
        edits.replace_apart(id, Span::at(gap), String::new());
    }
}

/// Whether a type takes one line, and will again when the formatter has laid it out.
fn is_one_line(module: &Module, decl: &Decl) -> bool {
    let Form::Type { polarity, members, .. } = &decl.form else { return false };
    let is_short = |member: &Member| {
        polarity.pick(member.signature.result.is_none(), member.signature.receiver.is_none())
    };
    let text = module.text(decl.span);
    !text.contains('\n')
        && text.chars().count() <= module.source().settings.width
        && members.items.iter().all(is_short)
}
