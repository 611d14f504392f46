//! What happened to the text without happening to the program.

use std::collections::BTreeMap;
use std::mem::discriminant;
use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};

use super::compared::Compared;
use super::parts::{Change, Lifted, Rearrangement};
use crate::compare::{Difference, Party, Side};
use crate::resolve::{GlobalId, Module, ModuleId, Modules, Role};
use crate::source::Order;

/// The files and the declarations whose text some entry already accounts for.
#[derive(Default)]
struct Explained<'a> {
    files: FxHashSet<(Side, &'a Path)>,
    declarations: FxHashSet<(Side, &'a Path, usize)>,
}

impl<'a> Explained<'a> {
    fn add(&mut self, side: Side, module: &'a Module, offset: u32) {
        let path = module.source().path.as_path();
        self.files.insert((side, path));
        self.declarations.extend(module.extent_at(offset).map(|at| (side, path, at)));
    }
}

impl<'a> Compared<'a> {
    pub(super) fn rearrangements(
        &self,
        changes: &[Change],
        comments: &[Change],
    ) -> Vec<Rearrangement> {
        let mut explained = Explained::default();
        let cells = changes.iter().flat_map(|change| &change.cells);
        for change in changes.iter().chain(cells).chain(comments) {
            for (side, excerpt) in Side::BOTH.into_iter().zip([&change.old, &change.new]) {
                let Some(place) = excerpt.as_ref().map(|it| &it.place) else { continue };
                let module = self.program(side).at(&place.source.path);
                // A comment explains why a file differs, but not why a declaration's tokens do.
                let offset = if change.kind == "comment" { u32::MAX } else { place.span.start };
                if let Some(module) = module {
                    explained.add(side, module, offset);
                }
            }
        }
        // The comparison does not see a case too many, which is more than another spelling.
        for side in Side::BOTH {
            let program = self.program(side);
            if program.is_well_typed() {
                continue;
            }
            for label in program.errors().iter().filter_map(|error| error.primary()) {
                if let Some(module) = program.at(&label.source.path) {
                    explained.add(side, module, label.span.start);
                }
            }
        }
        let mut all = self.transpositions(&mut explained);
        all.extend(self.liftings(&mut explained));
        all.extend(self.moves(&mut explained));
        let mut files = self.comparison.pairing.modules.clone();
        files.retain(|&pair| !self.is_untouched(pair));
        files.order_by_key(|pair| &self.program(Side::New).module(pair[1]).source().path);
        let new_names = self.new_names();
        all.extend(
            files.into_iter().flat_map(|pair| self.within_file(pair, &explained, &new_names)),
        );
        all
    }

    fn explain(&self, explained: &mut Explained<'a>, side: Side, id: GlobalId) {
        let program = self.program(side);
        explained.add(side, program.module(id.module), program.global(id).name.start);
    }

    fn transpositions(&self, explained: &mut Explained<'a>) -> Vec<Rearrangement> {
        let (new, pairing) = (self.program(Side::New), &self.comparison.pairing);
        // For each new type: the producers and consumers that it had in any form, and its edited cells.
        let mut counts: FxHashMap<GlobalId, [usize; 3]> =
            self.transposed().map(|[_, ty]| (ty, [0; 3])).collect();
        for &[before, after] in &pairing.globals {
            let ty = self.type_of(Side::New, after);
            if let Some(counts) = ty.and_then(|ty| counts.get_mut(&ty))
                && self.stays(Side::New, after)
            {
                counts[usize::from(new.global(after).role.is_consumer())] += 1;
                self.explain(explained, Side::Old, before);
                self.explain(explained, Side::New, after);
            }
        }
        let lifted = self.comparison.liftings.iter().filter(|it| it.side == Side::New);
        for id in lifted.map(|it| it.global).collect::<FxHashSet<_>>() {
            if let Some(counts) = self.type_of(Side::New, id).and_then(|ty| counts.get_mut(&ty)) {
                counts[usize::from(new.global(id).role.is_consumer())] += 1;
            }
        }
        for difference in &self.comparison.differences {
            if let Difference::Cell {
                producer: [_, Party::Global(producer)],
                consumer: [_, Party::Global(_)],
            } = *difference
                && let Some(counts) =
                    self.type_of(Side::New, producer).and_then(|ty| counts.get_mut(&ty))
            {
                counts[2] += 1;
            }
        }
        let entries = self.transposed().filter_map(|[before, ty]| {
            self.explain(explained, Side::Old, before);
            self.explain(explained, Side::New, ty);
            let ([producers, consumers, edited], to) = (counts[&ty], new.polarity(ty)?);
            Some(Rearrangement::Transposed {
                name: new.name(ty).to_owned(),
                from: to.flipped().keyword(),
                to: to.keyword(),
                unchanged_cells: (producers * consumers).saturating_sub(edited),
            })
        });
        entries.collect()
    }

    fn liftings(&self, explained: &mut Explained<'a>) -> Vec<Rearrangement> {
        let mut liftings = self.comparison.liftings.clone();
        liftings.order_by_key(|it| (it.side, it.local));
        let entries = liftings.into_iter().map(|lifting| {
            let [home, other] = lifting.side.ordered(Side::Old, Side::New);
            let quoter = self.sides[other as usize];
            let module = quoter.program.module(lifting.local.module);
            let local = quoter.program.local(lifting.local);
            explained.add(other, module, local.span.start);
            self.explain(explained, home, lifting.global);
            let lifted = Lifted {
                name: self.program(home).name(lifting.global).to_owned(),
                form: local.polarity.pick("match", "comatch"),
                within: quoter.owner_at(module, local.span.start),
            };
            match home {
                Side::New => Rearrangement::Lifted(lifted),
                Side::Old => Rearrangement::Inlined(lifted),
            }
        });
        entries.collect()
    }

    fn moves(&self, explained: &mut Explained<'a>) -> Vec<Rearrangement> {
        let pairing = &self.comparison.pairing;
        let one_file: FxHashSet<[ModuleId; 2]> = pairing.modules.iter().copied().collect();
        let mut moves: BTreeMap<[String; 2], Vec<String>> = BTreeMap::new();
        for &pair in &pairing.globals {
            let homes = pair.map(|id| id.module);
            let is_member = |at: usize| {
                matches!(self.sides[at].program.global(pair[at]).role, Role::Member { .. })
            };
            if one_file.contains(&homes) || (is_member(0) && is_member(1)) {
                continue;
            }
            let files = Side::BOTH.map(|side| {
                let module = self.program(side).module(homes[side as usize]);
                explained.files.insert((side, &module.source().path));
                self.sides[side as usize].file(module)
            });
            moves.entry(files).or_default().push(self.program(Side::New).name(pair[1]).into());
        }
        let entry =
            |([from, to], names): ([String; 2], _)| Rearrangement::Moved { names, from, to };
        moves.into_iter().map(entry).collect()
    }

    /// Each old name or operator that has changed, with its new one.
    fn new_names(&self) -> FxHashSet<[&str; 2]> {
        let old = self.program(Side::Old);
        let globals = self.renaming.globals.iter().map(|(&id, name)| [old.name(id), name]);
        let operators = self.renaming.operators.iter();
        globals
            .chain(operators.map(|(&(id, symbol), new)| [old.module(id).text(symbol), new]))
            .collect()
    }

    fn within_file(
        &self,
        pair: [ModuleId; 2],
        explained: &Explained,
        new_names: &FxHashSet<[&str; 2]>,
    ) -> Vec<Rearrangement> {
        let [old, new] = [0, 1].map(|at| self.sides[at].program.module(pair[at]));
        let [old_path, new_path] = [old, new].map(|module| module.source().path.as_path());
        let (mut respelled, mut order, mut reformatted) = (Vec::new(), Vec::new(), false);
        let mut follows_rename = false;
        for (at, extent) in new.extents.iter().enumerate().filter(|it| !it.1.globals.is_empty()) {
            let id = new.global_id(extent.globals.start);
            let partner = self.comparison.pairing.partner(Side::New, id);
            let Some(before) = partner.filter(|it| it.module == old.id) else { continue };
            let [was, is] = [&old.globals[before.index as usize], &new.globals[id.index as usize]];
            if discriminant(&was.role) != discriminant(&is.role) {
                continue;
            }
            order.push(was.decl);
            let declarations =
                [(Side::Old, old_path, was.decl as usize), (Side::New, new_path, at)];
            if declarations.iter().any(|it| explained.declarations.contains(it)) {
                continue;
            }
            if old.text(old.extents[was.decl as usize].span) == new.text(extent.span) {
                continue;
            }
            let [(text, code, comments), after] = [spelling(old, was.decl), spelling(new, is.decl)];
            let is_alike =
                |(&old, &new): (&&str, &&str)| old == new || new_names.contains(&[old, new]);
            let is_same = code.len() == after.1.len() && code.iter().zip(&after.1).all(is_alike);
            follows_rename |= is_same && code != after.1;
            respelled.extend((!is_same).then(|| new.text(is.name).to_owned()));
            reformatted |= text != after.0 && code == after.1 && comments == after.2;
        }

        let file = || self.sides[1].file(new);
        let [before, after] = [old, new].map(|it| it.parsed.uses.iter().map(|it| &it.path));
        let mut entries = Vec::new();
        if !respelled.is_empty() {
            entries.push(Rearrangement::Respelled { names: respelled, file: file() });
        }
        entries.extend((!order.is_sorted()).then(|| Rearrangement::Reordered { file: file() }));
        entries.extend((!before.eq(after)).then(|| Rearrangement::Imports { file: file() }));
        let files = [(Side::Old, old_path), (Side::New, new_path)];
        let is_explained = follows_rename
            || !entries.is_empty()
            || files.iter().any(|it| explained.files.contains(it));
        if reformatted || !is_explained {
            entries.push(Rearrangement::Reformatted { file: file() });
        }
        entries
    }
}

/// A declaration's text, its tokens but for trailing commas, and its comments.
fn spelling(module: &Module, decl: u32) -> (&str, Vec<&str>, Vec<&str>) {
    let decl = &module.parsed.decls[decl as usize];
    let span = decl.keyword.to(decl.span);
    let (mut code, mut comments) = (Vec::new(), Vec::new());
    for token in module.parsed.tokens().within(span).all {
        let written = module.text(token.span);
        code.pop_if(|last| *last == "," && matches!(written, ")" | "}" | "..absurd"));
        if token.is_comment() { &mut comments } else { &mut code }.push(written.trim_end());
    }
    (module.text(span), code, comments)
}
