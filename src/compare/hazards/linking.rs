//! `pol run` compiles the modules of a run one after another, with one table of names. So a name
//! means the latest global that has it, even one that is not imported, and a constructor gets a
//! number if anything before it has had its name.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::externs::{BUILT_BY_EXTERNS, mentioned_by_externs};
use super::names::{compiled, link_order, own_main};
use super::values::{Printed, calls_in, reached_from};
use super::{Hazard, HazardKind};
use crate::check::CompiledName;
use crate::compare::{Pairing, Side};
use crate::program::Program;
use crate::resolve::{Extent, Global, GlobalId, Module, ModuleId, Modules, Role, TermId, TermKind};
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::Polarity;

/// What happens to a global in one run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fate {
    /// Its name means a rival in the module `user`.
    Replaced { user: ModuleId },
    /// That many things have had its name before.
    Numbered { rank: usize },
}

#[derive(Clone, Copy)]
enum Rival {
    Global(GlobalId),
    Variable(ModuleId, Span),
}

type Fates = BTreeMap<(GlobalId, Fate), Rival>;

/// The fates that a global has on one side only, in the runs that both sides have.
pub fn mixed_up(programs: [&Program; 2], pairing: &Pairing) -> Vec<Hazard> {
    let runs = pairing.modules.iter().filter_map(|pair| {
        let [old, new] = [0, 1].map(|at| own_main(programs[at], programs[at].module(pair[at])));
        Some([old?, new?])
    });
    let runs = Vec::from_iter(runs);
    if runs.is_empty() {
        return Vec::new();
    }
    let rivalries = programs.map(Rivalries::new);
    let (mut hazards, mut reported) = (Vec::new(), FxHashSet::default());
    for mains in runs {
        let fates = [0, 1].map(|at| rivalries[at].fates(mains[at]));
        for side in Side::BOTH {
            let (own, other) = (side as usize, 1 - side as usize);
            for (&(id, fate), &rival) in &fates[own] {
                let partner = pairing.partner(side, id);
                let is_news = match fate {
                    Fate::Replaced { user } => {
                        let user = pairing.modules.iter().find(|pair| pair[own] == user);
                        !partner.zip(user).is_some_and(|(partner, user)| {
                            let fate = Fate::Replaced { user: user[other] };
                            fates[other].contains_key(&(partner, fate))
                        })
                    }
                    // One that is renamed or transposed is printed differently in any case.
                    Fate::Numbered { .. } => partner.is_some_and(|partner| {
                        let [one, two] = [(own, id), (other, partner)].map(|(at, id)| {
                            (programs[at].name(id), programs[at].global(id).role.noun())
                        });
                        one == two && !fates[other].contains_key(&(partner, fate))
                    }),
                };
                if is_news && reported.insert((side, id)) {
                    hazards.push(hazard(programs, pairing, side, (id, fate), rival));
                }
            }
        }
    }
    hazards
}

/// It points into the old program if it can, since that is the text which the user has.
fn hazard(
    programs: [&Program; 2],
    pairing: &Pairing,
    side: Side,
    (id, fate): (GlobalId, Fate),
    rival: Rival,
) -> Hazard {
    let program = programs[side as usize];
    let file = |id| program.module(id).source().path.file_name().unwrap_or_default().display();
    let described = |id: GlobalId| {
        format!(
            "the {} `{}` of {}",
            program.global(id).role.noun(),
            program.name(id),
            file(id.module)
        )
    };
    let other = match rival {
        Rival::Global(id) => described(id),
        Rival::Variable(id, binder) => {
            format!("the variable `{}` of {}", program.module(id).text(binder), file(id))
        }
    };
    let message = match fate {
        Fate::Replaced { user } => {
            format!("in {}, `pol run` takes {other} for {}", file(user), described(id))
        }
        Fate::Numbered { .. } => {
            format!("`pol run` gives {} another name, since {other} comes first", described(id))
        }
    };
    let rival = if let Rival::Global(id) = rival { Some(id) } else { None };
    let renamable = [rival, matches!(fate, Fate::Replaced { .. }).then_some(id)];
    let kind = match side {
        Side::New => HazardKind::SharedName(renamable.map(|it| pairing.partner(side, it?))),
        // To be rid of such a fate is a repair.
        Side::Old => HazardKind::HiddenName,
    };
    let shown = if pairing.on(Side::Old, side, id).is_some() { Side::Old } else { side };
    let places = [id].into_iter().chain(rival).filter_map(|id| pairing.on(shown, side, id));
    let diagnostic = places.fold(Diagnostic::warning(Code::Changed, message), |warning, id| {
        let program = programs[shown as usize];
        warning.label(program.module(id.module).source(), program.global(id).name, "")
    });
    let diagnostic = diagnostic
        .note("it compiles all modules of a program into one file, whether they see each other or not")
        .help("give one of them another name with `polar rename`");
    Hazard { kind, side: shown, diagnostic }
}

/// What could meet in a run. Most programs have nothing of the kind.
struct Rivalries<'a> {
    program: &'a Program,
    /// The groups of globals that have one name.
    namesakes: Vec<Vec<GlobalId>>,
    /// Each constructor or `main`, with the others that ask for its name in JavaScript.
    contested: Vec<(GlobalId, Vec<Rival>)>,
}

impl<'a> Rivalries<'a> {
    fn new(program: &'a Program) -> Self {
        let ids = || {
            let ids = program.modules().flat_map(Module::global_ids);
            ids.filter(|&id| !matches!(program.global(id).role, Role::Type { .. } | Role::Note))
        };
        let (mut firsts, mut namesakes) = (FxHashMap::default(), BTreeMap::new());
        for id in ids() {
            let first = *firsts.entry(CompiledName::of(program.name(id))).or_insert(id);
            if first != id {
                namesakes.entry(first).or_insert_with(|| vec![first]).push(id);
            }
        }

        let is_main = |id: GlobalId| own_main(program, program.module(id.module)) == Some(id);
        let exposed = ids().filter(|&id| is_constructor(program.global(id)) || is_main(id));
        let exposed = Vec::from_iter(exposed.map(|id| (id, compiled(program.name(id)))));
        let mut askers: FxHashMap<&str, Vec<Rival>> =
            exposed.iter().map(|(_, name)| (&**name, Vec::new())).collect();
        let mut ask = |name, rival| askers.get_mut(&*compiled(name)).map(|all| all.push(rival));
        // Which of several globals is `main` is a hazard of its own.
        for id in ids().filter(|&id| compiled(program.name(id)) != "main") {
            ask(program.name(id), Rival::Global(id));
        }
        let imported: FxHashSet<_> = program.modules().flat_map(|it| &it.imports).collect();
        for module in program.modules().filter(|it| imported.contains(&it.id)) {
            for binder in compiled_variables(program, module) {
                ask(module.text(binder), Rival::Variable(module.id, binder));
            }
        }
        let contested = exposed.iter().filter_map(|(id, name)| {
            let is_other = |it: &&Rival| !matches!(it, Rival::Global(other) if other == id);
            let rivals = Vec::from_iter(askers[&**name].iter().filter(is_other).copied());
            (!rivals.is_empty()).then_some((*id, rivals))
        });
        Self {
            program,
            namesakes: namesakes.into_values().collect(),
            contested: contested.collect(),
        }
    }

    fn fates(&self, main: GlobalId) -> Fates {
        let (program, mut fates) = (self.program, Fates::new());
        if self.namesakes.is_empty() && self.contested.is_empty() {
            return fates;
        }
        let order: FxHashMap<_, _> =
            link_order(program, main.module).into_iter().zip(0..).collect();
        // The members of a module come before its other globals, and those before its variables.
        let position = |rival: Rival| match rival {
            Rival::Global(id) => {
                let is_member = matches!(program.global(id).role, Role::Member { .. });
                Some((*order.get(&id.module)?, u8::from(!is_member), id.index))
            }
            Rival::Variable(id, _) => Some((*order.get(&id)?, 2, 0)),
        };
        let mut users: FxHashMap<GlobalId, FxHashSet<ModuleId>> = FxHashMap::default();
        for (module, extent) in reached_from(program, main) {
            named_in(module, extent)
                .for_each(|id| _ = users.entry(id).or_default().insert(module.id));
        }

        for group in &self.namesakes {
            for &id in group.iter().filter(|&&id| !matches!(program.global(id).role, Role::Extern))
            {
                for &user in users.get(&id).into_iter().flatten() {
                    // Two of one module, such as `n1` and `n01`, get the same name in either order.
                    let rivals = group.iter().filter(|it| {
                        let between = order[&id.module]..=order[&user];
                        **it != id && order.get(&it.module).is_some_and(|at| between.contains(at))
                    });
                    let latest = rivals.map(|&it| Rival::Global(it)).max_by_key(|&it| position(it));
                    fates.extend(latest.map(|rival| ((id, Fate::Replaced { user }), rival)));
                }
            }
        }

        let mut outside = None;
        for (id, rivals) in
            self.contested.iter().filter(|it| it.0 == main || users.contains_key(&it.0))
        {
            let own = position(Rival::Global(*id));
            let mut earlier =
                rivals.iter().filter(|&&it| position(it).is_some_and(|at| Some(at) < own));
            let Some(&first) = earlier.next() else { continue };
            if let Role::Member { of, .. } = program.global(*id).role {
                let (printed, mentioned) = outside.get_or_insert_with(|| {
                    (Printed::by(program, [main].into_iter()), mentioned_by_externs(program))
                });
                let is_built =
                    mentioned.contains_key(&of) && BUILT_BY_EXTERNS.contains(&program.name(*id));
                if !(is_built || printed.is_open || printed.types.contains(&of)) {
                    continue;
                }
            }
            fates.insert((*id, Fate::Numbered { rank: earlier.count() }), first);
        }
        fates
    }
}

fn is_constructor(global: &Global) -> bool {
    matches!(global.role, Role::Member { polarity: Polarity::Data, .. })
}

/// The globals that a declaration calls, or has a case for.
fn named_in<'a>(module: &'a Module, extent: &'a Extent) -> impl Iterator<Item = GlobalId> + 'a {
    let calls = calls_in(module, extent).map(|(head, _)| head);
    let locals = extent.locals.clone().map(|at| &module.locals[at as usize].cases);
    let cases = module.globals_of(extent).iter().filter_map(Global::cases).chain(locals);
    calls.chain(cases.flat_map(|it| &it.items).filter_map(|case| case.member))
}

/// The binders of a module's code, without those that are declared to be types.
fn compiled_variables<'a>(
    program: &'a Program,
    module: &'a Module,
) -> impl Iterator<Item = Span> + 'a {
    let is_type = |module: &Module, ty: TermId| matches!(module.term(ty).kind, TermKind::Type);
    let functions = module.globals.iter();
    let functions =
        functions.filter(|it| matches!(it.role, Role::Definition { .. } | Role::Let { .. }));
    let params = functions.flat_map(|it| &it.params).filter(move |it| !is_type(module, it.ty));
    let locals = module.locals.iter().map(|it| &it.cases);
    let cases = module.globals.iter().filter_map(Global::cases).chain(locals);
    let patterns = cases.flat_map(|it| &it.items).filter_map(|case| Some((case, case.member?)));
    let patterns = patterns.flat_map(move |(case, member)| {
        let binders = case.binders.iter().zip(&program.global(member).params);
        binders
            .filter(move |(_, it)| !is_type(program.module(member.module), it.ty))
            .map(|it| *it.0)
    });
    let lets = module.terms.iter().filter_map(|term| match term.kind {
        TermKind::Let { binder, .. } | TermKind::Bind { binder, .. } => Some(binder),
        _ => None,
    });
    params.map(|it| it.binder).chain(patterns).chain(lets).filter(|it| !it.is_empty())
}
