//! The path in a `use` line.

use super::item::Completion;
use crate::ide::analysis::Analysis;
use crate::ide::category::Category;
use crate::ide::search::matches;
use crate::program::use_line;
use crate::resolve::{Module, Modules};
use crate::source::{Dialect, Order, Span};

/// What has been typed of a path, if the cursor is in one. The line is read as text, since a string
/// that is still open has no token of its own.
pub fn typed(module: &Module, offset: u32) -> Option<Span> {
    let line = module.text(Span::new(0, offset)).rsplit(['\n', '\r']).next()?;
    let path = line.trim_start().strip_prefix("use")?.trim_start().strip_prefix('"')?;
    // A file that is only an unfinished `use` line does not show its dialect yet.
    let may_import = module.source().settings.dialect != Some(Dialect::Paper);
    (may_import && !path.contains('"')).then(|| Span::new(offset - path.len() as u32, offset))
}

/// The project's files that are not imported yet, and are not known to import this one.
pub fn completions(analysis: Analysis, module: &Module, typed: Span) -> Vec<Completion> {
    let (program, own) = (analysis.program, &module.source().path);
    let ruled_out = program.downstream([module.id]).into_iter().chain(module.imports.clone());
    let ruled_out: Vec<_> = ruled_out.map(|id| &program.module(id).source().path).collect();
    let rest = module.source().text.get(typed.end as usize..).unwrap_or_default();
    let is_closed = rest.lines().next().is_some_and(|line| line.contains('"'));
    let files = (analysis.project)(own).files;
    let lines = files.iter().filter(|it| !ruled_out.contains(it)).map(|it| use_line(own, it));
    let typed = module.text(typed);
    let mut items = Vec::from_iter(lines.filter_map(|line| {
        let path = line.split_once('"')?.1.strip_suffix('"')?;
        // The path is spelled the way that the user has begun it.
        let path = path.strip_prefix("./").filter(|_| !typed.starts_with('.')).unwrap_or(path);
        let text = if is_closed { path.to_owned() } else { format!("{path}\"") };
        matches(typed, path).then(|| Completion { text, ..Completion::word(path, Category::Text) })
    }));
    items.order_by_key(|item| item.label.matches('/').count());
    items
}
