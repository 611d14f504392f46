//! Formatting what a merge has rebuilt, where its author formats.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::format::{Continued, format_selected, lay_out};
use crate::merge::decide::Decisions;
use crate::merge::model::{EntityId, FileId};
use crate::merge::three::Version;
use crate::resolve::Module;
use crate::source::{Order, Source, Span};
use crate::syntax::{Parsed, parse_again};

/// Formats the items that are new, or were rebuilt from formatted ones. Also gives the parse that
/// this takes.
pub fn laid_out(
    decisions: &Decisions,
    source: Arc<Source>,
    file: FileId,
    rebuilt: &[(Span, EntityId)],
) -> (Arc<Source>, Option<Arc<Parsed>>) {
    if rebuilt.is_empty() {
        return (source, None);
    }
    let sides = decisions.catalog.modules(file);
    let sides = || Version::SIDES.into_iter().filter_map(|side| Some(&*sides[side]?.parsed));
    let (parsed, continued) =
        (Arc::new(parse_again(&source, sides().next())), Continued::of(sides()));
    let lay_out = |spans: &[Span]| lay_out(&parsed, &|item| holds(spans, item), &continued);
    let all = Vec::from_iter(rebuilt.iter().map(|it| it.0));
    // Text that does not parse stays as it is, for the checker to report.
    let changed = lay_out(&all).ok().filter(|it| !it.is_unchanged());
    let wanted = changed.and_then(|changed| match formatted_before(decisions, rebuilt) {
        spans if spans == all => Some(changed),
        spans => lay_out(&spans).ok(),
    });
    let text = wanted.and_then(|it| it.guarded().ok());
    (text.map_or(source.clone(), |text| source.with_text(text)), Some(parsed))
}

/// Those of the `rebuilt` items that are new, or whose host was formatted.
fn formatted_before(decisions: &Decisions, rebuilt: &[(Span, EntityId)]) -> Vec<Span> {
    let frames: Vec<_> =
        rebuilt.iter().map(|&(_, id)| decisions.frame(decisions.host(id)?, id)).collect();
    let mut by_module: FxHashMap<*const Module, (&Module, Vec<Span>)> = FxHashMap::default();
    for &(module, span) in frames.iter().flatten() {
        by_module.entry(module).or_insert((module, Vec::new())).1.push(span);
    }
    let formatted = by_module.into_iter().map(|(key, (module, mut spans))| {
        spans.order();
        (key, format_selected(&module.parsed, &|item| holds(&spans, item)).unwrap_or_default())
    });
    let formatted: FxHashMap<*const Module, String> = formatted.collect();
    let was_formatted = |frame: &Option<(&Module, Span)>| {
        frame.is_none_or(|(module, span)| {
            let text = &formatted[&std::ptr::from_ref(module)];
            *text == module.source().text || text.contains(with_gaps(module, span))
        })
    };
    rebuilt.iter().zip(&frames).filter(|it| was_formatted(it.1)).map(|it| it.0.0).collect()
}

/// An item's text from the last character before it to the first after it, since the formatter also
/// decides on the blank lines around it.
fn with_gaps(module: &Module, item: Span) -> &str {
    let text = &module.source().text;
    let before = text[..item.start as usize].trim_end().char_indices().next_back();
    let after = text.len() - text[item.end as usize..].trim_start().len();
    &text[before.map_or(0, |(at, _)| at)..text.ceil_char_boundary(after + 1)]
}

/// `spans` are in order.
fn holds(spans: &[Span], item: Span) -> bool {
    spans[..spans.partition_point(|span| span.start <= item.start)]
        .last()
        .is_some_and(|span| span.contains(item))
}
