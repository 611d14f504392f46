//! Transposition: a type's members become definitions, and its definitions members. Nothing here
//! depends on which way it goes, apart from the keywords.

mod attribute;
mod parts;
mod relocate;
mod writer;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Step;
use super::comments::Lexed;
use super::copier::Spelling;
use super::edits::Edits;
use crate::program::Program;
use crate::resolve::{GlobalId, Matrix, ModuleId, Modules};
use crate::source::Span;
use crate::syntax::{Decl, Form};
use parts::Table;
use relocate::Relocation;
use writer::{Definition, Writer};

pub use attribute::attribute_in;

/// New labels for named arguments, by module and in the order of the text.
type Labels = FxHashMap<ModuleId, Vec<(Span, String)>>;

/// The edits that flip a type that has no local matches or comatches.
pub fn transpose(program: &Program, ty: GlobalId, spelling: Spelling) -> Edits {
    let mut edits = Edits::default();
    let (home, decl) =
        (ty.module, &program.module(ty.module).parsed.decls[program.global(ty).decl as usize]);
    let (Some(matrix), Form::Type { members, .. }) =
        (Matrix::of(program, ty, program.modules()), &decl.form)
    else {
        return edits;
    };
    let relocation = Relocation::new(program, home, &matrix.definitions);
    let involved = matrix
        .definitions
        .iter()
        .map(|id| id.module)
        .chain(relocation.helpers.iter().map(|it| it.module));
    let involved: FxHashSet<ModuleId> = involved.chain([home]).collect();
    let lexed: FxHashMap<_, _> =
        involved.into_par_iter().map(|id| (id, Lexed::new(program.module(id)))).collect();
    let table = Table::new(program, &lexed, ty, &matrix);

    let no_labels = Labels::default();
    let writer = Writer { program, ty, table: &table, spelling, labels: &no_labels };
    let mut definitions = writer.definitions();
    let labels = relabel(program, &matrix.members, &definitions, &mut edits);
    let writer = Writer { labels: &labels, ..writer };
    if !labels.is_empty() {
        definitions = writer.definitions();
    }

    let (to, cells) =
        (matrix.polarity.flipped(), matrix.producers().len() * matrix.consumers().len());
    edits.summary.push(Step::Transposed { ty: program.name(ty).to_owned(), to, cells });
    for definition in &table.definitions {
        let owner = || program.name(definition.part.id).to_owned();
        edits.summary.extend(
            definition
                .attribute
                .iter()
                .map(|text| Step::Attribute { owner: owner(), text: text.clone() }),
        );
    }
    relocation.report(program, &matrix.definitions, &mut edits);

    let (list, mut mentions) = writer.members();
    edits.replace(home, decl.keyword, to.keyword().to_owned());
    edits.replace(home, members.span, list);
    let block = lexed[&home].block(decl.span);
    let first = table.definitions.first().filter(|definition| definition.part.id.module == home);
    let place = first.map_or(block.end, |definition| definition.block.start);
    // These are the blank lines that the way back would add, so that it adds none.
    let beside_tall =
        lexed[&home].ends_beside_items(block).filter(|_| !is_one_line(program, ty, decl));
    let before_definitions =
        (definitions.is_empty() && !table.definitions.is_empty()).then_some(block.end);
    for gap in beside_tall.chain(before_definitions) {
        edits.replace_apart(home, Span::at(gap), String::new());
    }
    for definition in definitions {
        edits.replace_apart(home, Span::at(place), definition.text);
        mentions.extend(definition.mentions);
    }
    let mut rewritten: FxHashMap<ModuleId, Vec<Span>> = FxHashMap::default();
    rewritten.entry(home).or_default().push(members.span);
    let mut remove = |edits: &mut Edits, module: ModuleId, block: Span| {
        edits.replace_apart(module, block, String::new());
        rewritten.entry(module).or_default().push(block);
    };
    for helper in &relocation.helpers {
        let block = lexed[&helper.module]
            .block(program.module(helper.module).extents[helper.index as usize].span);
        edits.replace_apart(home, Span::at(place), writer.verbatim(helper.module, block));
        remove(&mut edits, helper.module, block);
    }
    table
        .definitions
        .iter()
        .for_each(|definition| remove(&mut edits, definition.part.id.module, definition.block));
    for (module, labels) in labels.iter() {
        let is_left = |span: Span| {
            !rewritten.get(module).is_some_and(|spans| spans.iter().any(|it| it.contains(span)))
        };
        labels
            .iter()
            .filter(|(span, _)| is_left(*span))
            .for_each(|(span, label)| edits.replace(*module, *span, label.clone()));
    }
    relocation.add_imports(program, mentions, &mut edits);
    edits
}

/// Named arguments follow the parameters that had to be renamed.
fn relabel(
    program: &Program,
    members: &[GlobalId],
    definitions: &[Definition],
    edits: &mut Edits,
) -> Labels {
    let mut renamed: FxHashMap<(GlobalId, u32), &String> = FxHashMap::default();
    for (&id, definition) in members.iter().zip(definitions) {
        for (at, name) in definition.parameters.iter().enumerate() {
            let from = program.param_name(id, at);
            if from != name && from != "_" {
                renamed.insert((id, at as u32), name);
                edits.summary.push(Step::Renamed {
                    owner: program.name(id).to_owned(),
                    from: from.to_owned(),
                    to: name.clone(),
                });
            }
        }
    }
    let by_module = program.modules().filter(|_| !renamed.is_empty()).map(|module| {
        let labels = module
            .named_args
            .iter()
            .filter_map(|arg| Some((arg.span, (*renamed.get(&(arg.head, arg.param))?).clone())));
        let mut labels: Vec<_> = labels.collect();
        labels.sort();
        labels.dedup();
        (module.id, labels)
    });
    by_module.filter(|(_, labels)| !labels.is_empty()).collect()
}

/// Whether a type takes one line, and will again when the formatter has laid it out.
fn is_one_line(program: &Program, ty: GlobalId, decl: &Decl) -> bool {
    let module = program.module(ty.module);
    let Form::Type { polarity, members, .. } = &decl.form else { return false };
    let is_short = |member: &crate::syntax::Member| {
        polarity.pick(member.signature.result.is_none(), member.signature.receiver.is_none())
    };
    let text = module.text(decl.span);
    !text.contains('\n')
        && text.chars().count() <= module.source().settings.width
        && members.items.iter().all(is_short)
}
