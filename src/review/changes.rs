//! The differences between two programs, as entries for a reader.

use std::mem::discriminant;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Compared;
use super::excerpt::Body;
use super::report::{Change, Excerpt};
use crate::compare::{Difference, Party, Side};
use crate::resolve::{GlobalId, LocalId, Module, ModuleId, Modules, Role};

/// A producer and a consumer.
type Meeting = [Party; 2];

/// For each type of a program, its `def`s or `codef`s.
pub type Definitions = FxHashMap<GlobalId, Vec<GlobalId>>;

impl Compared<'_> {
    pub(super) fn changes(&self) -> Vec<Change> {
        let definitions = Side::BOTH.map(|side| self.definitions(side));
        let mut locals: FxHashMap<(Side, GlobalId), Vec<LocalId>> = FxHashMap::default();
        for &(side, local, member) in &self.comparison.local_cells {
            locals.entry((side, member)).or_default().push(local);
        }
        let differences = self.comparison.differences.par_iter();
        let entries = differences.filter_map(|&difference| match difference {
            Difference::Only(side, id) => {
                let locals = locals.get(&(side, id)).map_or(&[][..], Vec::as_slice);
                self.alone(side, id, &definitions[side as usize], locals)
            }
            Difference::Signature(pair) => Some(self.signature(pair)),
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
        Change::sort(&mut changes);
        changes
    }

    pub(super) fn definitions(&self, side: Side) -> Definitions {
        let mut definitions = Definitions::default();
        for module in self.program(side).modules() {
            for (id, global) in module.global_ids().zip(&module.globals) {
                if let Some(ty) = global.cases().and_then(|_| module.type_of(global)) {
                    definitions.entry(ty).or_default().push(id);
                }
            }
        }
        definitions
    }

    pub(super) fn type_of(&self, side: Side, id: GlobalId) -> Option<GlobalId> {
        self.program(side).module(id.module).type_of(self.program(side).global(id))
    }

    fn has_partner(&self, side: Side, id: GlobalId) -> bool {
        self.comparison.pairing.partner(side, id).is_some()
    }

    /// A new type is one entry with its members. A cell between a new producer and a new consumer
    /// goes with the one in whose text it stands.
    fn alone(
        &self,
        side: Side,
        id: GlobalId,
        definitions: &Definitions,
        locals: &[LocalId],
    ) -> Option<Change> {
        let (quoter, program) = (self.sides[side as usize], self.program(side));
        let global = program.global(id);
        let (excerpt, others) = match global.role {
            Role::Member { of, .. } if !self.has_partner(side, of) => return None,
            Role::Member { of, .. } => {
                let all = definitions.get(&of).into_iter().flatten().copied();
                (quoter.signature(id), all.filter(|&it| self.has_partner(side, it)).collect())
            }
            Role::Definition { .. } => {
                let members = self.type_of(side, id).map(|ty| program.members(ty));
                (quoter.signature(id), members.unwrap_or_default())
            }
            _ => (quoter.declaration(program.module(id.module), global.decl), Vec::new()),
        };
        let others = others.into_iter().map(Party::Global);
        let cells = others.chain(locals.iter().copied().map(Party::Local)).filter_map(|other| {
            let own = Party::Global(id);
            let meeting = if global.role.is_producer() { [own, other] } else { [other, own] };
            let form = if global.role.is_producer() { "match" } else { "comatch" };
            self.lone_cell(side, meeting, form)
        });
        let change = Change::new(global.role.noun(), program.name(id).into(), only(side, excerpt));
        Some(Change { cells: cells.collect(), ..change })
    }

    fn lone_cell(&self, side: Side, [producer, consumer]: Meeting, form: &str) -> Option<Change> {
        let body = self.sides[side as usize].cell(producer, consumer, form)?;
        Some(Change::new("cell", name_of(&body), only(side, body.quote())))
    }

    /// If it became another kind of thing, nothing else has compared the rest of it.
    fn signature(&self, pair: [GlobalId; 2]) -> Change {
        let [old, new] = Side::BOTH.map(|side| {
            let id = pair[side as usize];
            (&self.program(side).global(id).role, self.type_of(side, id))
        });
        let same_kind = match (old.1, new.1) {
            (Some(before), Some(after)) => {
                self.comparison.pairing.partner(Side::Old, before) == Some(after)
                    && old.0.is_producer() == new.0.is_producer()
            }
            _ => discriminant(old.0) == discriminant(new.0),
        };
        let excerpts = Side::BOTH.map(|side| {
            let (quoter, id) = (self.sides[side as usize], pair[side as usize]);
            let global = quoter.program.global(id);
            Some(match same_kind || matches!(global.role, Role::Member { .. }) {
                true => quoter.signature(id),
                false => quoter.declaration(quoter.program.module(id.module), global.decl),
            })
        });
        let name = self.program(Side::New).name(pair[1]).into();
        Change::new(if same_kind { "signature" } else { "declaration" }, name, excerpts)
    }

    fn let_body(&self, pair: [GlobalId; 2]) -> Option<Change> {
        let [old, new] = [0, 1].map(|at| {
            let (quoter, id) = (self.sides[at], pair[at]);
            let Role::Let { body, .. } = quoter.program.global(id).role else { return None };
            Some(quoter.body(quoter.program.module(id.module), body, Some(id)))
        });
        Some(edited("let", [&old?, &new?]))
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
        Some(edited("cell", [&old?, &new?]))
    }

    fn main(&self, modules: [Option<ModuleId>; 2]) -> Change {
        let bodies = [0, 1].map(|at| {
            let module: &Module = self.sides[at].program.module(modules[at]?);
            Some(self.sides[at].body(module, module.main?, None))
        });
        match &bodies {
            [Some(old), Some(new)] => edited("main expression", [old, new]),
            _ => {
                let excerpts = bodies.map(|body| Some(body?.quote()));
                Change::new("main expression", String::new(), excerpts)
            }
        }
    }
}

fn edited(kind: &'static str, bodies: [&Body; 2]) -> Change {
    Change::new(kind, name_of(bodies[1]), Body::quote_both(bodies).map(Some))
}

fn name_of(body: &Body) -> String {
    body.heads.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(".")
}

pub fn only(side: Side, excerpt: Excerpt) -> [Option<Excerpt>; 2] {
    side.ordered(Some(excerpt), None)
}
