//! The tables of a review, in which what has changed is marked.

use rustc_hash::{FxHashMap, FxHashSet};

use super::compared::Compared;
use super::parts::Action;
use super::table::{Entry, Heading, Table};
use crate::compare::{Difference, Party, Side};
use crate::resolve::{GlobalId, Matrix, Modules};
use crate::source::parallel;

/// A global on the sides that have it.
type Both = [Option<GlobalId>; 2];

impl Compared<'_> {
    /// The tables of the types that were transposed, or in which something changed.
    pub(super) fn tables(&self) -> Vec<Table> {
        let mut affected: Vec<(Side, GlobalId)> = Vec::new();
        for difference in &self.comparison.differences {
            match *difference {
                Difference::Only(side, id) => affected.push((side, id)),
                Difference::Signature(pair) => affected.extend(Side::BOTH.into_iter().zip(pair)),
                Difference::Cell { producer, consumer } => {
                    affected.extend([producer[1], consumer[1]].iter().filter_map(|it| match it {
                        Party::Global(id) => Some((Side::New, *id)),
                        Party::Local(_) => None,
                    }));
                }
                _ => {}
            }
        }
        affected.extend(self.transposed().chain(self.renamed()).map(|[_, id]| (Side::New, id)));
        let mut seen = FxHashSet::default();
        let types = affected.into_iter().map(|(side, id)| {
            let ty = self.type_of(side, id).unwrap_or(id);
            side.ordered(Some(ty), self.comparison.pairing.partner(side, ty))
        });
        let definitions = Side::BOTH.map(|side| self.definitions(side));
        let marks = Marks::of(self);
        let tables = types.filter(|&ty| seen.insert(ty)).filter_map(|ty: Both| {
            let matrices = [0, 1].map(|at| {
                let (program, ty) = (self.sides[at].program, ty[at]?);
                let definitions = definitions[at].get(&ty).cloned().unwrap_or_default();
                let (polarity, members) = (program.polarity(ty)?, program.members(ty));
                Some((program.name(ty), Matrix { polarity, members, definitions }))
            });
            self.table(&matrices, &marks)
        });
        tables.filter(|table| table.producers.len() + table.consumers.len() > 0).collect()
    }

    fn table(&self, matrices: &[Option<(&str, Matrix)>; 2], marks: &Marks) -> Option<Table> {
        let (name, matrix) = matrices.iter().flatten().last()?;
        let [producers, consumers] = [Matrix::producers, Matrix::consumers].map(|axis| {
            self.merged(matrices.each_ref().map(|it| it.as_ref().map_or(&[][..], |it| axis(&it.1))))
        });
        let headings =
            |axis: &[Both]| axis.iter().filter_map(|&it| self.heading(it, marks)).collect();
        let row = |&producer: &Both| {
            consumers.iter().map(|&consumer| self.entry(producer, consumer, marks)).collect()
        };
        let was = matrices[0].as_ref().map(|it| it.1.polarity).filter(|&it| it != matrix.polarity);
        Some(Table {
            name: (*name).to_owned(),
            polarity: matrix.polarity.keyword(),
            was: was.map(|polarity| polarity.keyword()),
            producers: headings(&producers),
            consumers: headings(&consumers),
            cells: parallel::map(&producers, row),
            locals: Vec::new(),
        })
    }

    /// The new side's in their order, and then those that only the old side has.
    fn merged(&self, [old, new]: [&[GlobalId]; 2]) -> Vec<Both> {
        let mut left: FxHashSet<GlobalId> = old.iter().copied().collect();
        let partner = |id| self.comparison.pairing.partner(Side::New, id);
        let kept = new.iter().map(|&id| [partner(id).filter(|it| left.remove(it)), Some(id)]);
        let mut merged: Vec<Both> = kept.collect();
        merged.extend(old.iter().filter(|id| left.contains(id)).map(|&id| [Some(id), None]));
        merged
    }

    fn heading(&self, ids: Both, marks: &Marks) -> Option<Heading> {
        let at = usize::from(ids[1].is_some());
        let mut heading = self.sides[at].heading(ids[at]?);
        heading.signature.action = marks.of_lone(ids);
        if let [Some(old), Some(new)] = ids
            && marks.signatures.contains(&new)
        {
            heading.signature.action = Some(Action::Edited);
            heading.signature.before = Some(self.sides[0].signature(old));
        }
        Some(heading)
    }

    fn entry(&self, producer: Both, consumer: Both, marks: &Marks) -> Option<Entry> {
        let parties = [0, 1].map(|at| Some([producer[at]?, consumer[at]?]));
        let side = if parties[1].is_some() { Side::New } else { Side::Old };
        let parties = parties[side as usize]?;
        let mut entry = self.sides[side as usize].entry(parties.map(Party::Global))?;
        entry.action = marks.of_lone(producer).or(marks.of_lone(consumer));
        if let Some(&[producer, consumer]) = marks.cells.get(&(side, parties)) {
            let change = self.cell(producer, consumer)?;
            (entry.action, entry.before, entry.excerpt) =
                (Some(change.action), change.old, change.new?);
        }
        Some(entry)
    }
}

/// The differences, to be looked up by their place in a table.
#[derive(Default)]
struct Marks {
    lifted: FxHashSet<(Side, GlobalId)>,
    /// By their new ids.
    signatures: FxHashSet<GlobalId>,
    cells: FxHashMap<(Side, [GlobalId; 2]), [[Party; 2]; 2]>,
}

impl Marks {
    fn of(compared: &Compared) -> Self {
        let lifted = compared.comparison.liftings.iter().map(|it| (it.side, it.global)).collect();
        let signatures = compared.renamed().map(|[_, new]| new).collect();
        let mut marks = Self { lifted, signatures, ..Self::default() };
        for difference in &compared.comparison.differences {
            match *difference {
                Difference::Signature([_, new]) => _ = marks.signatures.insert(new),
                Difference::Cell { producer, consumer } => {
                    for side in Side::BOTH {
                        if let [Party::Global(one), Party::Global(other)] =
                            [producer, consumer].map(|it| it[side as usize])
                        {
                            marks.cells.insert((side, [one, other]), [producer, consumer]);
                        }
                    }
                }
                _ => {}
            }
        }
        marks
    }

    /// What only one side has is added or removed, unless the other has it as a local.
    fn of_lone(&self, ids: Both) -> Option<Action> {
        match ids {
            [None, Some(id)] if !self.lifted.contains(&(Side::New, id)) => Some(Action::Added),
            [Some(id), None] if !self.lifted.contains(&(Side::Old, id)) => Some(Action::Removed),
            _ => None,
        }
    }
}
