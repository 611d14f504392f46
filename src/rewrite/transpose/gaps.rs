//! Groups that only blank lines mark. The formatter puts a blank line around every declaration of
//! several lines, so definitions can show such groups only if each takes one line. Members get them
//! on the same condition, since the way back would lose them and a third flip differ from the first.

use super::parts::{Column, Part, Table};
use crate::format::format;
use crate::program::Program;
use crate::resolve::{Module, Modules};
use crate::rewrite::comments::Comment;
use crate::source::{Settings, Source};
use crate::syntax::{TokenKind, lex, parse};

/// Whether the new definitions, which have these texts, stand together as the members did.
pub fn definitions_keep_groups<'t>(
    home: &Module,
    table: &Table,
    mut texts: impl Iterator<Item = &'t str>,
) -> bool {
    has_groups(table.members.iter()) && texts.all(|text| stays_on_one_line(home, text, &[]))
}

/// Whether the new members stand together as the definitions did.
pub fn members_keep_groups(program: &Program, home: &Module, table: &Table) -> bool {
    let comes_back_on_one_line = |column: &Column| {
        let module = program.module(column.part.id.module);
        // A pattern comes back with the names of its member's parameters.
        let mut renamed = Vec::new();
        for member in &table.members {
            let binders = column.cell(member.id).into_iter().flat_map(|(case, _)| &case.binders);
            let names = binders.enumerate().map(|(at, &binder)| {
                (module.binder_name(binder), program.param_name(member.id, at))
            });
            renamed.extend(names.filter(|&(binder, _)| binder != "_"));
        }
        renamed.iter().all(|&(_, param)| param != "_")
            && stays_on_one_line(home, module.text(column.block), &renamed)
    };
    has_groups(table.definitions.iter().map(|column| &column.part))
        && table.definitions.iter().all(comes_back_on_one_line)
}

/// Blank lines mark groups only where some neighbours have none between them.
fn has_groups<'a>(parts: impl Iterator<Item = &'a Part<'a>> + Clone) -> bool {
    let later = parts.skip(1).filter(|part| part.heading.is_empty());
    later.clone().any(|part| part.is_set_apart) && later.clone().any(|part| !part.is_set_apart)
}

/// Whether a definition takes one line once it is formatted, and still will with other names. A
/// flip may add or drop a prime, so each name counts as having one.
fn stays_on_one_line(home: &Module, text: &str, renamed: &[(&str, &str)]) -> bool {
    let Source { path, encoding, settings, .. } = &**home.source();
    let settings = Settings { dialect: Some(home.dialect()), ..*settings };
    let source = Source::new(path.clone(), text.to_owned(), *encoding, settings);
    let Ok(text) = format(&parse(&source)) else { return false };
    let tokens = lex(&text, home.dialect());
    let (mut width, mut end) = (0, 0);
    for token in tokens.iter().filter(|token| !token.is_comment()) {
        let word = &text[token.span.range()];
        let names = renamed.iter().filter(|(from, _)| *from == word).map(|(_, to)| *to);
        let widest = names.chain([word]).map(|name| name.trim_end_matches('\'').len()).max();
        width += (token.span.start - end) as usize
            + widest.unwrap_or(0)
            + usize::from(token.kind == TokenKind::Name);
        end = token.span.end;
    }
    let is_left_alone = Comment::moved(text[end as usize..].trim()).says("skip");
    text.lines().count() == 1 && width <= settings.width && !is_left_alone
}
