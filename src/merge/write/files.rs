//! Putting the items and the comments between them into files.

use std::iter::successors;
use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::formatting::laid_out;
use super::items::ItemText;
use crate::merge::decide::{Decisions, Homes};
use crate::merge::model::{CommentId, EntityId, FileId, Kind, Owner, Written, gap_before};
use crate::merge::three::{Three, Version, insert_missing, merge_order};
use crate::resolve::Module;
use crate::source::{Order, Source, Span, parallel};
use crate::syntax::Parsed;

pub struct FileText {
    pub id: FileId,
    /// `None` if the file is removed.
    pub source: Option<Arc<Source>>,
    /// The parse of its text before that was laid out, if one was needed.
    pub parsed: Option<Arc<Parsed>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Item(EntityId),
    Comment(CommentId),
}

struct Assembler<'a, 'd> {
    decisions: &'d Decisions<'a>,
    favoured: Version,
    homes: &'d Homes,
    items: FxHashMap<EntityId, &'d ItemText<'d>>,
    by_file: FxHashMap<FileId, Vec<EntityId>>,
}

pub fn files(
    decisions: &Decisions,
    favoured: Version,
    items: &[ItemText],
    homes: &Homes,
) -> Vec<FileText> {
    let mut by_file: FxHashMap<FileId, Vec<EntityId>> = FxHashMap::default();
    for (item, file) in items.iter().filter_map(|item| Some((item, homes.of(item.id)?))) {
        by_file.entry(file).or_default().push(item.id);
    }
    let items = items.iter().map(|item| (item.id, item)).collect();
    let assembler = Assembler { decisions, favoured, homes, items, by_file };
    let ids: Vec<FileId> = decisions.catalog.file_ids().collect();
    parallel::map(&ids, |&id| {
        let (source, parsed) = assembler.file(id).unzip();
        FileText { id, source, parsed: parsed.flatten() }
    })
}

impl<'a> Assembler<'a, '_> {
    fn file(&self, file: FileId) -> Option<(Arc<Source>, Option<Arc<Parsed>>)> {
        let modules = self.decisions.catalog.modules(file);
        let texts = Three(modules.0.map(|it| Some(it?.source().text.as_str())));
        let is_theirs = texts[Version::Theirs].is_some()
            && texts[Version::Ours].is_none_or(|it| Some(it) == texts[Version::Base]);
        let host = if is_theirs { Version::Theirs } else { Version::Ours };
        let written = Three::of(|version| self.written(version, file));
        let parts = self.order(file, host, &written);
        if parts.iter().all(|&part| self.is_use(part)) && !modules.survives() {
            return None;
        }
        let module = modules[host].or(modules[Version::Base])?;
        let (text, rebuilt) = self.assemble(module, host, &parts, &written);
        let (old, path) =
            (module.source(), self.decisions.catalog.paths(file).merged(Version::Ours)?);
        // The new text might read as the other dialect too.
        let mut settings = old.settings;
        settings.dialect = Some(module.dialect());
        let unchanged = modules
            .present()
            .map(|(_, it)| it.source())
            .find(|it| it.text == text && it.path == path);
        let source = unchanged
            .cloned()
            .unwrap_or_else(|| Source::new(path.to_owned(), text, old.encoding, settings));
        Some(laid_out(self.decisions, source, file, &rebuilt))
    }

    /// The parts that a version has in a file, each with its text.
    fn written(&self, version: Version, file: FileId) -> Vec<(Part, Span)> {
        let (catalog, comments) = (&self.decisions.catalog, &self.decisions.comments);
        let Some(module) = catalog.modules(file)[version] else { return Vec::new() };
        let items = catalog.items(version, module).into_iter();
        let items = items.filter_map(|id| Some((Part::Item(id), catalog.block(version, id)?.1)));
        let loose = comments.of(Owner::File(file)).into_iter().flat_map(|it| &it[version]);
        let loose =
            loose.filter_map(|&id| Some((Part::Comment(id), comments.versions(id)[version]?.span)));
        let mut parts: Vec<_> = items.chain(loose).collect();
        parts.order_by_key(|it| it.1);
        parts
    }

    fn order(&self, file: FileId, host: Version, written: &Three<Vec<(Part, Span)>>) -> Vec<Part> {
        let (decisions, catalog) = (self.decisions, &self.decisions.catalog);
        let is_here = |id: EntityId| self.homes.of(id) == Some(file);
        let lists = Three::of(|version| written[version].iter().map(|it| it.0).collect());
        let mut parts = merge_order(&lists, host, |part| match part {
            Part::Item(id) => is_here(id),
            Part::Comment(id) => {
                decisions.comment(id, self.favoured).is_some_and(|it| it.0 == Owner::File(file))
            }
        });

        // A member of one side that is a definition of the result has no place in any version.
        let own = self.by_file.get(&file).map_or(&[][..], Vec::as_slice);
        let mut kinds: Vec<Kind> = own
            .iter()
            .filter(|&&id| self.items[&id].is_rebuilt() && decisions.host(id).is_none())
            .map(|&id| catalog.kind(id))
            .collect();
        kinds.dedup();
        for kind in kinds {
            let in_order = kind
                .subject()
                .filter(|&ty| is_here(ty))
                .into_iter()
                .chain(decisions.axis(kind, is_here));
            parts = insert_missing(parts, &Vec::from_iter(in_order.map(Part::Item)), |_| false);
        }
        // What has come from another file follows the last declaration on its own type, or on the
        // type whose code needs it. That is never above the file's header.
        let subject = |id| catalog.kind(id).subject().unwrap_or(id);
        let users: FxHashMap<_, _> =
            self.homes.pulled.iter().map(|&[user, it]| (it, user)).collect();
        let (mut lasts, mut placed) = (FxHashMap::default(), FxHashSet::default());
        for &part in &parts {
            if let Part::Item(id) = part {
                lasts.insert(subject(id), part);
                placed.insert(id);
            }
        }
        let mut arrivals: FxHashMap<Option<Part>, Vec<Part>> = FxHashMap::default();
        for &id in own.iter().filter(|id| !placed.contains(id)) {
            let chain = Vec::from_iter(
                successors(Some(id), |it| users.get(it).copied()).take(users.len() + 1),
            );
            let anchor = chain.into_iter().rev().find_map(|it| lasts.get(&subject(it)).copied());
            arrivals.entry(anchor).or_default().push(Part::Item(id));
        }
        let places = parts.into_iter().map(Some).chain([None]);
        let mut parts = Vec::from_iter(
            places.flat_map(|it| it.into_iter().chain(arrivals.remove(&it).unwrap_or_default())),
        );

        // The grammar wants `use` lines first, and a main expression last.
        let is_use = |part: &Part| self.is_use(*part);
        let is_declaration = |part: &Part| matches!(part, Part::Item(_)) && !is_use(part);
        let first = parts.iter().position(is_declaration).unwrap_or(parts.len());
        let late: Vec<Part> = parts.extract_if(first.., |part| is_use(part)).collect();
        let place = parts.iter().rposition(is_use).map_or(first, |at| at + 1);
        parts.splice(place..place, late);
        if let (Some(main), Some(last)) =
            (parts.iter().position(|&it| self.is_main(it)), parts.iter().rposition(is_declaration))
        {
            parts[main..=last].rotate_left(1);
        }
        parts
    }

    fn is_use(&self, part: Part) -> bool {
        matches!(part, Part::Item(id) if matches!(self.decisions.catalog.kind(id), Kind::Use(_)))
    }

    fn is_main(&self, part: Part) -> bool {
        let (Part::Item(id), catalog) = (part, &self.decisions.catalog) else { return false };
        catalog.entity(id).written.present().any(|(version, written)| {
            matches!(written, Written::Nameless(_, at) if catalog.module(version, id).is_some_and(|it| at as usize == it.parsed.decls.len()))
        })
    }

    /// Parts of these sorts often stand in groups, with no blank line between them.
    fn sort(&self, part: Part) -> Option<Option<Discriminant<Kind>>> {
        match part {
            Part::Comment(_) => Some(None),
            Part::Item(id) => {
                let kind = self.decisions.catalog.kind(id);
                matches!(kind, Kind::Plain | Kind::Use(_)).then_some(Some(discriminant(&kind)))
            }
        }
    }

    /// The text, and where its rebuilt items are. Two parts have the gap that they have in a version.
    fn assemble(
        &self,
        module: &Module,
        host: Version,
        parts: &[Part],
        written: &Three<Vec<(Part, Span)>>,
    ) -> (String, Vec<(Span, EntityId)>) {
        let (decisions, source) = (self.decisions, module.source());
        let modules = decisions
            .catalog
            .file(host, module.id)
            .map(|file| decisions.catalog.modules(file))
            .unwrap_or_default();
        let places: Three<FxHashMap<Part, usize>> =
            Three::of(|version| written[version].iter().map(|it| it.0).zip(0..).collect());
        let endings = Three(modules.0.map(|it| {
            it.map(Module::source).filter(|it| it.text.contains('\n')).map(|it| it.line_ending())
        }));
        let (ending, code) = (endings.merged(host).unwrap_or("\n"), source.text.trim());
        let converted = |text: &str, from: &str| {
            if from == ending { text.to_owned() } else { text.replace(from, ending) }
        };
        let blank_line = ending.repeat(2);
        let mut text = converted(
            &source.text[..source.text.len() - source.text.trim_start().len()],
            source.line_ending(),
        );
        let mut rebuilt = Vec::new();
        for (at, &part) in parts.iter().enumerate() {
            if let Some(before) = at.checked_sub(1).map(|at| parts[at]) {
                let gaps = |fits: &dyn Fn(Part) -> bool| {
                    let gap = |version: Version| {
                        let at = *places[version].get(&part)?;
                        fits(written[version][at.checked_sub(1)?].0)
                            .then_some(gap_before(modules[version]?, written[version][at].1.start))
                    };
                    let gaps = Three::of(gap);
                    gaps.merged(host)
                        .filter(|_| Version::SIDES.into_iter().any(|side| gaps[side].is_some()))
                };
                let is_alike = |other: Part| {
                    self.sort(other).is_some() && self.sort(other) == self.sort(before)
                };
                let gap = gaps(&|other| other == before)
                    .or_else(|| gaps(&is_alike).filter(|it| it.contains('\n')));
                let gap = gap.unwrap_or(&blank_line);
                let is_rebuilt = matches!(before, Part::Item(id) if self.items.get(&id).is_some_and(|it| it.is_rebuilt()));
                // What is rebuilt may have gained a comment at its end.
                match gap.contains('\n') {
                    true if gap.contains(ending) && (ending.len() == 2 || !gap.contains('\r')) => {
                        text.push_str(gap)
                    }
                    true => text.push_str(&gap.replace('\r', "").replace('\n', ending)),
                    false => text.push_str(if is_rebuilt { ending } else { gap }),
                }
            }
            let start = text.len();
            match part {
                Part::Comment(id) => {
                    let words = decisions
                        .comment(id, self.favoured)
                        .and_then(|it| decisions.comments.versions(id)[it.1]);
                    text.extend(words.map(|it| it.module.text(it.span)));
                }
                Part::Item(id) => {
                    let Some(item) = self.items.get(&id) else { continue };
                    text.push_str(&converted(&item.text, item.line_ending));
                    rebuilt
                        .extend(item.is_rebuilt().then_some((Span::from(start..text.len()), id)));
                }
            }
        }
        match (code.is_empty(), parts.is_empty()) {
            (false, false) => text.push_str(&converted(
                &source.text[source.text.trim_end().len()..],
                source.line_ending(),
            )),
            (true, false) => text.push_str(ending),
            (_, true) => {}
        }
        (text, rebuilt)
    }
}
