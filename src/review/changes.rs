//! The differences between two programs, as entries for a reader.

use std::mem::discriminant;

use rustc_hash::FxHashMap;

use super::body::Body;
use super::compared::{Compared, Definitions};
use super::parts::{Change, Excerpt, Rename};
use crate::compare::{Difference, Party, Side};
use crate::resolve::{GlobalId, LocalId, Module, ModuleId, Modules, Role};
use crate::source::parallel;

/// Where to find the cells of a constructor or destructor.
struct Index {
    definitions: [Definitions; 2],
    /// The locals that have a case for a member that only this side has.
    locals: FxHashMap<(Side, GlobalId), Vec<LocalId>>,
}

impl<'a> Compared<'a> {
    pub(super) fn changes(&self) -> Vec<Change> {
        let definitions = Side::BOTH.map(|side| self.definitions(side));
        let mut locals: FxHashMap<(Side, GlobalId), Vec<LocalId>> = FxHashMap::default();
        for &(side, local, member) in &self.comparison.local_cells {
            locals.entry((side, member)).or_default().push(local);
        }
        let index = &Index { definitions, locals };
        let differences = &self.comparison.differences;
        let entries = parallel::flat_map(differences, |&difference| match difference {
            Difference::Only(side, id) => self.alone(side, id, index),
            Difference::Signature(pair) => Some(self.signature(pair, index)),
            Difference::Body(pair) => self.let_body(pair),
            Difference::Cell { producer, consumer } => self.cell(producer, consumer),
            Difference::Operator(side, module, symbol) => {
                let module = self.program(side).module(module);
                let decl = module.extent_at(symbol.start)? as u32;
                let excerpt = self.sides[side as usize].declaration(module, decl);
                Some(Change::new("operator", module.text(symbol).into(), only(side, excerpt)))
            }
            Difference::Main(modules) => Some(self.main(modules)),
        });
        let mut changes: Vec<Change> = entries.collect();
        changes.extend(self.renames());
        Change::sort(&mut changes);
        changes
    }

    /// Each is one entry, since the uses have been compared under the new name.
    fn renames(&self) -> impl Iterator<Item = Change> {
        let globals = self.renamed().map(|pair| {
            let names = [0, 1].map(|at| self.sides[at].program.name(pair[at]));
            let what = self.program(Side::New).global(pair[1]).role.noun();
            renamed(what, names, [0, 1].map(|at| self.sides[at].signature(pair[at])))
        });
        let operators = self.renaming.operators.iter().filter_map(|(&(home, symbol), name)| {
            let old = self.program(Side::Old).module(home);
            let before = old.operator(old.text(symbol))?;
            let target = self.comparison.pairing.partner(Side::Old, before.target?);
            let mut all =
                self.program(Side::New).modules().filter_map(|it| Some((it, it.operator(name)?)));
            let (new, after) = all.find(|(_, it)| it.target == target)?;
            let excerpts = [
                self.sides[0].declaration(old, before.decl),
                self.sides[1].declaration(new, after.decl),
            ];
            Some(renamed("operator", [old.text(symbol), name], excerpts))
        });
        globals.chain(operators)
    }

    /// A new type is one entry with its members.
    fn alone(&self, side: Side, id: GlobalId, index: &Index) -> Option<Change> {
        let (quoter, program) = (self.sides[side as usize], self.program(side));
        let global = program.global(id);
        let excerpt = match global.role {
            Role::Member { of, .. } if self.comparison.pairing.partner(side, of).is_none() => {
                return None;
            }
            Role::Member { .. } | Role::Definition { .. } => quoter.signature(id),
            _ => quoter.declaration(program.module(id.module), global.decl),
        };
        let change = Change::new(global.role.noun(), program.name(id).into(), only(side, excerpt));
        Some(Change { cells: self.cells_of(side, id, index), ..change })
    }

    /// A cell between a new producer and a new consumer goes with the one in whose text it stands.
    fn cells_of(&self, side: Side, id: GlobalId, index: &Index) -> Vec<Change> {
        let (program, role) = (self.program(side), &self.program(side).global(id).role);
        let others = match role {
            Role::Member { of, .. } => {
                let all = index.definitions[side as usize].get(of).into_iter().flatten().copied();
                all.filter(|&it| self.stays(side, it)).collect()
            }
            _ => self.type_of(side, id).map(|ty| program.members(ty)).unwrap_or_default(),
        };
        let locals = index.locals.get(&(side, id)).into_iter().flatten().copied().map(Party::Local);
        let cells = others.into_iter().map(Party::Global).chain(locals).filter_map(|other| {
            let (quoter, own) = (self.sides[side as usize], Party::Global(id));
            let body = match role.is_producer() {
                true => quoter.cell(own, other, "match")?,
                false => quoter.cell(other, own, "comatch")?,
            };
            Some(Change::new("cell", name_of(&body), only(side, body.quote())))
        });
        cells.collect()
    }

    /// If it became another kind of thing, nothing else has compared the rest of it.
    fn signature(&self, pair: [GlobalId; 2], index: &Index) -> Change {
        let [old, new] = [0, 1].map(|at| &self.sides[at].program.global(pair[at]).role);
        let same_kind = match old {
            Role::Member { .. } | Role::Definition { .. } => self.stays(Side::Old, pair[0]),
            _ => discriminant(old) == discriminant(new),
        };
        let mut cells = Vec::new();
        let excerpts = Side::BOTH.map(|side| {
            let (quoter, id) = (self.sides[side as usize], pair[side as usize]);
            let global = quoter.program.global(id);
            Some(match global.role {
                _ if same_kind => quoter.signature(id),
                Role::Member { .. } => {
                    cells.extend(self.cells_of(side, id, index));
                    quoter.signature(id)
                }
                _ => quoter.declaration(quoter.program.module(id.module), global.decl),
            })
        });
        let name = self.program(Side::New).name(pair[1]).into();
        let kind = if same_kind { "signature" } else { "declaration" };
        Change { cells, ..Change::new(kind, name, excerpts) }
    }

    fn let_body(&self, pair: [GlobalId; 2]) -> Option<Change> {
        let [old, new] = [0, 1].map(|at| {
            let (quoter, id) = (self.sides[at], pair[at]);
            let Role::Let { body, .. } = quoter.program.global(id).role else { return None };
            Some(quoter.body(quoter.program.module(id.module), body, Some(id)))
        });
        Some(self.edited("let", [old?, new?]))
    }

    pub(super) fn cell(&self, producer: [Party; 2], consumer: [Party; 2]) -> Option<Change> {
        let [old, new] = [0, 1].map(|at| {
            // A local goes by the name that it has on the other side.
            let lifted =
                [producer, consumer].into_iter().find_map(|it| match (it[at], it[1 - at]) {
                    (Party::Local(_), Party::Global(id)) => {
                        Some(self.sides[1 - at].program.name(id))
                    }
                    _ => None,
                });
            self.sides[at].cell(producer[at], consumer[at], lifted.unwrap_or_default())
        });
        Some(self.edited("cell", [old?, new?]))
    }

    fn main(&self, modules: [Option<ModuleId>; 2]) -> Change {
        let bodies = [0, 1].map(|at| {
            let module: &Module = self.sides[at].program.module(modules[at]?);
            Some(self.sides[at].body(module, module.main?, None))
        });
        match bodies {
            [Some(old), Some(new)] => self.edited("main expression", [old, new]),
            bodies => {
                let excerpts = bodies.map(|body| Some(body?.quote()));
                Change::new("main expression", String::new(), excerpts)
            }
        }
    }

    /// The old body is quoted with the new names of globals, so that only the edit shows.
    fn edited(&self, kind: &'static str, [mut old, new]: [Body<'a>; 2]) -> Change {
        let (program, names) = (self.program(Side::Old), &self.renaming.globals);
        old.fragment.follow(|id| Some([program.name(id), names.get(&id)?.as_str()]));
        old.heads.iter_mut().zip(&new.heads).for_each(|(old, new)| old.0 = new.0);
        Change::new(kind, name_of(&new), Body::quote_both([&old, &new]).map(Some))
    }
}

fn renamed(what: &'static str, [from, to]: [&str; 2], excerpts: [Excerpt; 2]) -> Change {
    let rename = Some(Rename { what, from: from.to_owned(), to: to.to_owned() });
    Change { rename, ..Change::new("rename", to.to_owned(), excerpts.map(Some)) }
}

fn name_of(body: &Body) -> String {
    body.heads.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(".")
}

fn only(side: Side, excerpt: Excerpt) -> [Option<Excerpt>; 2] {
    side.ordered(Some(excerpt), None)
}
