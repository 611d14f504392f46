//! Which parts of three versions have to be read. The rest is kept as ours has it, so a merge
//! takes time mostly for what was edited.

use rustc_hash::{FxHashMap, FxHashSet};

use super::catalog::{Catalog, EntityId, Kind, Written};
use super::layout::{after_comment_beside, code_before};
use super::piece::Piece;
use crate::merge::three::{Three, Version};
use crate::resolve::{GlobalId, Module, Modules, TermKind};
use crate::source::{Span, parallel};

/// How much of the versions is read. Nothing is known of the needs of code that is not, so it
/// cannot move to another file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    All,
    /// The items that some side has changed.
    Changed,
    /// What theirs has edited, down to single cells, where the base is a flip of ours. An edit can
    /// reach further than its text shows, so the result may fail its verification.
    Edited,
}

#[derive(Default)]
pub struct Selection {
    /// By entity. Locals are found later, and are read.
    is_settled: Vec<bool>,
    /// For [`Reading::Edited`], the heads and cells whose text differs or holds a local that does.
    edited: Option<FxHashSet<Piece>>,
}

impl Selection {
    pub fn new(catalog: &Catalog, reading: Reading) -> Self {
        let ids = Vec::from_iter(catalog.entity_ids());
        let (is_read, edited) = match reading {
            Reading::All => return Self::default(),
            Reading::Changed => (parallel::map(&ids, |&id| is_changed(catalog, id)), None),
            Reading::Edited => {
                let Reach { is_read, edited, .. } = Reach::of_edits(catalog, &ids);
                (is_read, Some(edited))
            }
        };
        // A `use` line has to follow a file that is renamed.
        let has_renamed_file = catalog.file_ids().map(|file| catalog.paths(file)).any(|paths| {
            paths.present().any(|(_, path)| Some(path) != paths.merged(Version::Ours))
        });
        let is_settled = |id: EntityId| {
            !(is_read[id.0 as usize]
                || has_renamed_file && matches!(catalog.kind(id), Kind::Use(_)))
        };
        Self { is_settled: ids.into_iter().map(is_settled).collect(), edited }
    }

    /// Whether an item is left unread, or a member has no pieces to be read but its head.
    pub fn is_settled(&self, id: EntityId) -> bool {
        self.is_settled.get(id.0 as usize) == Some(&true)
    }

    /// Whether a cell of a definition that is read is read too.
    pub fn has_cell(&self, catalog: &Catalog, cell: Piece) -> bool {
        self.edited.as_ref().is_none_or(|edited| {
            let is_news = |id| {
                catalog.is_ever_local(id)
                    || !is_transposed(catalog, id)
                    || edited.contains(&Piece::Head(id))
            };
            edited.contains(&cell) || cell.parties().into_iter().any(is_news)
        })
    }
}

fn is_changed(catalog: &Catalog, id: EntityId) -> bool {
    let item = catalog.kind(id).subject().filter(|_| catalog.is_member(Version::Base, id));
    let Three([base, ours, theirs]) = Three::of(|version| {
        let (module, block) = catalog.block(version, item.unwrap_or(id))?;
        Some((catalog.file(version, module.id), module.text(block)))
    });
    base.is_none() || base != ours || base != theirs
}

/// Whether it is a producer or consumer of the type that the flip has turned.
fn is_transposed(catalog: &Catalog, id: EntityId) -> bool {
    let polarity = |version| {
        catalog.programs[version].polarity(catalog.global(version, catalog.kind(id).subject()?)?)
    };
    polarity(Version::Base) != polarity(Version::Ours)
}

/// Follows their edits to the places that ours has for them.
struct Reach<'a, 'c> {
    catalog: &'c Catalog<'a>,
    /// By entity.
    is_read: Vec<bool>,
    edited: FxHashSet<Piece>,
    pending: Vec<Piece>,
    /// The producers or the consumers of each type.
    axes: FxHashMap<Kind, Vec<EntityId>>,
    /// The pieces of the base that call each lifted local, once they are needed.
    callers: Option<FxHashMap<EntityId, Vec<Piece>>>,
}

impl<'a, 'c> Reach<'a, 'c> {
    fn of_edits(catalog: &'c Catalog<'a>, ids: &[EntityId]) -> Self {
        let (edited, pending, axes, callers) = Default::default();
        let is_read = vec![false; ids.len()];
        let mut reach = Self { catalog, is_read, edited, pending, axes, callers };
        for &id in ids.iter().filter(|&&id| is_transposed(catalog, id)) {
            reach.axes.entry(catalog.kind(id)).or_default().push(id);
        }
        for (&id, pieces) in ids.iter().zip(parallel::map(ids, |&id| edited_pieces(catalog, id))) {
            let Some(pieces) = pieces else { continue };
            reach.read(id);
            reach.pending.extend(pieces);
        }
        let reordered = reach.axes.values().filter(|axis| is_reordered(catalog, axis));
        reach.pending.extend(reordered.flatten().map(|&id| Piece::Head(id)));
        while let Some(piece) = reach.pending.pop() {
            reach.edit(piece);
        }
        reach
    }

    fn edit(&mut self, piece: Piece) {
        if !self.edited.insert(piece) {
            return;
        }
        piece.parties().into_iter().for_each(|id| self.read(id));
        // A head is written in its type in one polarity, and as a pattern in each of its cells.
        if let Piece::Head(id) = piece {
            let kind = self.catalog.kind(id);
            let opposite = self.axes.remove(&kind.dual()).into_iter().flatten();
            opposite.chain(kind.subject()).for_each(|id| self.read(id));
        }
    }

    fn read(&mut self, id: EntityId) {
        let catalog = self.catalog;
        if !std::mem::replace(&mut self.is_read[id.0 as usize], true) && is_lifted(catalog, id) {
            let callers = self.callers.get_or_insert_with(|| callers(catalog));
            self.pending.extend(callers.remove(&id).unwrap_or_default());
        }
    }
}

fn is_lifted(catalog: &Catalog, id: EntityId) -> bool {
    catalog.global(Version::Base, id).is_some() && catalog.global(Version::Ours, id).is_none()
}

/// Whether theirs has another order than the base for those that both have.
fn is_reordered(catalog: &Catalog, axis: &[EntityId]) -> bool {
    let places = axis.iter().filter(|&&id| catalog.global(Version::Base, id).is_some());
    let places = Vec::from_iter(places.filter_map(|&id| catalog.global(Version::Theirs, id)));
    // The entities of the base are numbered in its order.
    !places.is_sorted_by(|one, next| one.module == next.module && one.index < next.index)
}

/// `None` unless it is an item whose text or file differs between the base and theirs.
fn edited_pieces(catalog: &Catalog, id: EntityId) -> Option<Vec<Piece>> {
    let versions = [Version::Base, Version::Theirs];
    let items = versions.map(|version| {
        let (module, block) = catalog.block(version, id)?;
        // A flip can give the heading above a definition to the member that it becomes.
        let before = code_before(module, block.start);
        let start = if before.is_empty() { 0 } else { before.end };
        Some((module, Span::new(start, block.end)))
    });
    let [base, theirs] = [0, 1].map(|at| {
        let (module, span) = items[at]?;
        Some((catalog.file(versions[at], module.id), module.text(span).trim_start()))
    });
    if base == theirs {
        return None;
    }
    let [old, new] = [0, 1].map(|at| {
        let Some((module, span)) = items[at] else { return FxHashSet::default() };
        let file = catalog.file(versions[at], module.id);
        let stretches = stretches(catalog, (versions[at], module), id, span).into_iter();
        stretches.map(|(piece, span)| (piece, file, module.text(span).trim_start())).collect()
    });
    Some(old.symmetric_difference(&new).map(|it| it.0).collect())
}

/// An item cut into its members or cases, each with its comments, and its head before and after.
fn stretches(
    catalog: &Catalog,
    (version, module): (Version, &Module),
    id: EntityId,
    item: Span,
) -> Vec<(Piece, Span)> {
    let entries = catalog.entries(version, id);
    let opening = entries.first().map(|it| (Piece::Head(id), code_before(module, it.1.start)));
    let (mut stretches, mut start) = (Vec::new(), item.start);
    for (piece, span) in opening.into_iter().chain(entries) {
        let end = after_comment_beside(module, span.end).max(start);
        stretches.push((piece, Span::new(start, end)));
        start = end;
    }
    let rest = module.text(Span::new(start, item.end)).trim_start_matches(',');
    stretches.push((Piece::Head(id), Span::new(item.end - rest.len() as u32, item.end)));
    stretches
}

fn callers(catalog: &Catalog) -> FxHashMap<EntityId, Vec<Piece>> {
    let lifted = catalog.entity_ids().filter(|&id| is_lifted(catalog, id));
    let lifted: FxHashMap<GlobalId, EntityId> =
        lifted.filter_map(|id| Some((catalog.global(Version::Base, id)?, id))).collect();
    let mut callers: FxHashMap<EntityId, Vec<Piece>> = FxHashMap::default();
    for module in catalog.programs[Version::Base].modules() {
        for (at, extent) in module.extents.iter().enumerate() {
            let Some(item) = catalog.id(Version::Base, Written::declaration(module, at)) else {
                continue;
            };
            let mut entries = None;
            for term in module.terms_of(extent) {
                let TermKind::Call { head, .. } = term.kind else { continue };
                let Some(&callee) = lifted.get(&head) else { continue };
                let entries = entries.get_or_insert_with(|| catalog.entries(Version::Base, item));
                let entry = entries.get(entries.partition_point(|it| it.1.end < term.span.end));
                let entry = entry.filter(|it| it.1.contains(term.span));
                callers.entry(callee).or_default().push(entry.map_or(Piece::Head(item), |it| it.0));
            }
        }
    }
    callers
}
