//! Transposition: a type's members become definitions, and its definitions members. Nothing here
//! depends on which way it goes, apart from the keywords.

mod labels;
mod parts;
mod relocate;
mod writer;

use rustc_hash::FxHashSet;

use super::Step;
use super::comments::Lexed;
use super::copier::Spelling;
use super::edits::Edits;
use crate::program::Program;
use crate::resolve::{GlobalId, Matrix, Module, ModuleId, Modules};
use crate::source::Span;
use crate::syntax::{Decl, Form, Member};
use labels::Labels;
use parts::Table;
use relocate::Relocation;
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
    let table = Table::new(program, &lexed, ty, &matrix);

    // Which parameters are renamed is known only once the definitions have been written.
    let writer = Transposer { program, ty, table: &table, spelling, labels: &Labels::default() };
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
    let place = make_room(&lexed[&ty.module], decl, &table, &mut edits);
    for definition in definitions {
        edits.replace_apart(ty.module, place, definition.text);
        mentions.extend(definition.mentions);
    }
    for helper in &relocation.helpers {
        let span = program.module(helper.module).extents[helper.index as usize].span;
        let block = lexed[&helper.module].block(span);
        edits.replace_apart(ty.module, place, writer.verbatim(helper.module, block));
        edits.replace_apart(helper.module, block, String::new());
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
    for definition in &table.definitions {
        if let Some(text) = definition.attribute.clone() {
            let owner = program.name(definition.part.id).to_owned();
            edits.summary.push(Step::Attribute { owner, text });
        }
    }
}

/// Gives the place of the new definitions. It also adds the blank lines around the type that the
/// way back would add, so that the way back adds none.
fn make_room(home: &Lexed, decl: &Decl, table: &Table, edits: &mut Edits) -> Span {
    let (id, block) = (home.module.id, home.block(decl.span));
    let beside_tall = home.ends_beside_items(block).filter(|_| !is_one_line(home.module, decl));
    let loses_all_definitions = table.members.is_empty() && !table.definitions.is_empty();
    for gap in beside_tall.chain(loses_all_definitions.then_some(block.end)) {
        edits.replace_apart(id, Span::at(gap), String::new());
    }
    let first = table.definitions.first().filter(|definition| definition.part.id.module == id);
    Span::at(first.map_or(block.end, |definition| definition.block.start))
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
