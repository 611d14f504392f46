//! Transposition: a type's members become definitions, and its definitions members. Nothing here
//! depends on which way it goes, apart from the keywords.

mod gaps;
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
use sections::Sections;
use writer::{Definition, Transposer};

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
    make_room(&lexed[&ty.module], decl, &table, &mut edits);
    let block_of = |decl: &DeclId| {
        lexed[&decl.module].block(program.module(decl.module).extents[decl.index as usize].span)
    };
    let helper_text = |helper: &DeclId| {
        let block = block_of(helper);
        let heading = sections.headings.get(helper).and_then(|heading| heading.first());
        writer.verbatim(*helper, heading.map_or(block, |first| first.span.to(block)))
    };
    let mut helpers = relocation.helpers.clone();
    let unheaded = sections.unheaded_first(&mut helpers, |&helper| helper);
    let (unheaded, headed) = helpers.split_at(unheaded);
    let [unheaded, headed] =
        [unheaded, headed].map(|it| Vec::from_iter(it.iter().map(helper_text)));
    for definition in &mut definitions {
        mentions.append(&mut definition.mentions);
        edits.summary.append(&mut definition.stale_comments);
    }
    let home = &lexed[&ty.module];
    let definitions = in_groups(home.module, &table, definitions);
    let after_section = block_of(&DeclId { module: ty.module, index: sections.last_with_type }).end;
    // Whatever has a heading goes last in the type's section, so that nothing else comes under it.
    let (place, texts) = match table.members.iter().any(|it| !it.heading.is_empty()) {
        true => (after_section, [unheaded, definitions]),
        false => (place(home, decl, &table, &sections), [definitions, unheaded]),
    };
    for text in texts.into_iter().flatten() {
        edits.replace_apart(ty.module, Span::at(place), text);
    }
    for text in headed {
        edits.replace_apart(ty.module, Span::at(after_section.max(place)), text);
    }
    if table.has_headed_definitions() {
        make_room_for_headings(home, after_section, &sections, &mut edits);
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

/// The text of each definition, or of each group of them that has no blank line in it.
fn in_groups(home: &Module, table: &Table, definitions: Vec<Definition>) -> Vec<String> {
    let texts = definitions.iter().map(|definition| definition.text.as_str());
    let has_gaps = gaps::definitions_keep_groups(home, table, texts);
    let mut groups: Vec<String> = Vec::new();
    for (member, Definition { heading, mut text, .. }) in table.members.iter().zip(definitions) {
        text.insert_str(0, &heading);
        match groups.last_mut() {
            Some(group) if has_gaps && !member.is_set_apart && heading.is_empty() => {
                group.extend([home.source().line_ending(), &text]);
            }
            _ => groups.push(text),
        }
    }
    groups
}

/// New definitions without headings take the place of the first old one in the type's section. They
/// follow the type if there is none, or if the way back will not put it there again.
fn place(home: &Lexed, decl: &Decl, table: &Table, sections: &Sections) -> u32 {
    let (module, section) = (home.module, &sections.around_type);
    let first = table.definitions.iter().find(|Column { part: Part { id, .. }, .. }| {
        id.module == module.id && section.contains(&module.globals[id.index as usize].decl)
    });
    let first = first.filter(|_| !table.has_headed_definitions());
    first.map_or(home.block(decl.span).end, |definition| definition.block.start)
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

/// Likewise at the end of the type's section, where the way back puts definitions with headings.
fn make_room_for_headings(home: &Lexed, end: u32, sections: &Sections, edits: &mut Edits) {
    let gaps = sections.after_type.iter().flat_map(|comment| {
        let Span { start, end } = comment.span;
        [comment.blank_line_before.then_some(start), comment.blank_line_after.then_some(end)]
    });
    // No token follows the last comment of a file, so it cannot tell of blank lines after it.
    let last = sections.after_type.last().map(|comment| comment.span.end);
    let last = last.filter(|&end| home.module.source().text[end as usize..].trim().is_empty());
    for gap in gaps.flatten().chain(last).chain([end]) {
        edits.replace_apart(home.module.id, Span::at(gap), String::new());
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
