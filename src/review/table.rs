//! A type as producers by consumers, in one version or with what changed between two.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::body::{Body, Content, call};
use super::excerpt::Quoter;
use super::report::{Action, Excerpt};
use super::{Compared, Naming};
use crate::compare::{Difference, Party, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, Matrix, Modules};

#[derive(Debug, Serialize)]
pub struct Table {
    pub name: String,
    /// `data` or `codata`.
    pub polarity: &'static str,
    /// The other of the two, if the type was transposed.
    #[serde(skip)]
    pub was: Option<&'static str>,
    pub producers: Vec<Heading>,
    pub consumers: Vec<Heading>,
    /// A row for each producer. A removed producer never meets an added consumer.
    pub cells: Vec<Vec<Option<Entry>>>,
}

#[derive(Debug, Serialize)]
pub struct Heading {
    pub name: String,
    #[serde(flatten)]
    pub signature: Entry,
}

#[derive(Debug, Serialize)]
pub struct Entry {
    /// One line that makes sense in the table: a cell's variables are those of its headings.
    pub summary: String,
    #[serde(skip)]
    pub content: Content,
    /// What it is now, or what it was if it is removed.
    #[serde(flatten)]
    pub excerpt: Excerpt,
    #[serde(skip)]
    pub action: Option<Action>,
    /// What it was, if it is edited.
    #[serde(skip)]
    pub before: Option<Excerpt>,
}

/// A global on the sides that have it.
type Both = [Option<GlobalId>; 2];

/// The table of one version. `None` if `ty` is no data or codata type.
pub fn matrix(program: &Program, ty: GlobalId, naming: Naming) -> Option<Table> {
    let (quoter, matrix) =
        (Quoter { program, naming }, Matrix::of(program, ty, program.modules())?);
    let headings = |ids: &[GlobalId]| ids.iter().map(|&id| quoter.heading(id)).collect();
    let row = |&producer: &GlobalId| {
        matrix.consumers().iter().map(|&consumer| quoter.entry([producer, consumer])).collect()
    };
    Some(Table {
        name: program.name(ty).to_owned(),
        polarity: matrix.polarity.keyword(),
        was: None,
        producers: headings(matrix.producers()),
        consumers: headings(matrix.consumers()),
        cells: matrix.producers().par_iter().map(row).collect(),
    })
}

impl<'a> Quoter<'a> {
    fn parameters(&self, id: GlobalId) -> Vec<&'a str> {
        let program = self.program;
        (0..program.global(id).params.len()).map(|at| program.param_name(id, at)).collect()
    }

    fn heading(&self, id: GlobalId) -> Heading {
        let dot = if self.program.global(id).role.is_consumer() { "." } else { "" };
        let name = self.program.name(id).to_owned();
        let summary = format!("{dot}{}", call(&name, &self.parameters(id)));
        let (content, excerpt) = (Content::Code, self.signature(id));
        let signature = Entry { summary, content, excerpt, action: None, before: None };
        Heading { name, signature }
    }

    fn entry(&self, parties: [GlobalId; 2]) -> Option<Entry> {
        let body: Body = self.cell(Party::Global(parties[0]), Party::Global(parties[1]), "")?;
        let (own, excerpt) = (body.own_names(), body.quote());
        let mut names = own.clone();
        for ((_, variables), party) in body.heads.iter().zip(parties) {
            let used = variables.clone().zip(self.parameters(party)).filter(|it| own[it.0] != "_");
            for (at, name) in used {
                names[at] = name;
            }
        }
        let code = match excerpt.text.split_once(" =>") {
            Some((_, code)) if names == own => code.to_owned(),
            _ if body.fragment.allows(&names) => body.code(&names),
            // The headings' names would mean something else here, so it keeps its own pattern.
            _ => excerpt.text.clone(),
        };
        let (summary, content) = (on_one_line(&code), body.content);
        Some(Entry { summary, content, excerpt, action: None, before: None })
    }
}

/// Undoes the formatter's line breaks.
fn on_one_line(code: &str) -> String {
    let mut line = String::new();
    for part in code.lines().map(str::trim).filter(|part| !part.is_empty()) {
        if part.starts_with([')', '}']) && line.ends_with(',') {
            line.pop();
        }
        let is_tight = line.is_empty()
            || line.ends_with('(')
            || part.starts_with(')')
            || (part.starts_with('.') && !line.ends_with(['{', ',']));
        line += if is_tight { "" } else { " " };
        line += part;
    }
    line
}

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
        affected.extend(self.transposed().map(|[_, ty]| (Side::New, ty)));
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
            cells: producers.par_iter().map(row).collect(),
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
        let mut entry = self.sides[side as usize].entry(parties)?;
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
        let mut marks = Self { lifted, ..Self::default() };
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
