//! The checker's warnings about `pol`, paired by the cell or declaration that they are in.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Hazard, HazardKind};
use crate::compare::{Comparison, Pairing, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, LocalId, Lookup, Module, ModuleId, Modules};
use crate::source::{Code, Diagnostic, LabelKind, Span};

/// What a warning is about, in the old program's terms.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Subject {
    /// A cell's producer and consumer in a fixed order, or one global for all its other text.
    Code([Option<GlobalId>; 2]),
    /// A name that a module and one of its imports both declare.
    Name(ModuleId, String),
}

struct Subjects<'a> {
    programs: [&'a Program; 2],
    pairing: &'a Pairing,
    /// The local that each lifted global is on the other side.
    locals: FxHashMap<(Side, GlobalId), LocalId>,
    /// The old version of each new module.
    modules: FxHashMap<ModuleId, ModuleId>,
}

/// The warnings that the other side does not have in the same place.
pub fn unmatched(programs: [&Program; 2], comparison: &Comparison) -> Vec<Hazard> {
    let subjects = Subjects {
        programs,
        pairing: &comparison.pairing,
        locals: comparison.liftings.iter().map(|it| ((it.side, it.global), it.local)).collect(),
        modules: comparison.pairing.modules.iter().map(|&[old, new]| (new, old)).collect(),
    };
    let (mut warnings, mut surplus) = (Vec::new(), FxHashMap::<_, isize>::default());
    for (side, program) in Side::BOTH.into_iter().zip(programs) {
        for module in program.modules() {
            let mut replacements = FxHashSet::default();
            for diagnostic in program.diagnostics_of(module.id) {
                let Some(kind) = kind_of(diagnostic.code) else { continue };
                // However often a lifted body uses a replaced variable, its call does so once.
                if kind == HazardKind::AssumedEqual
                    && !replacements.insert(replacement(&diagnostic))
                {
                    continue;
                }
                let Some(subject) = subjects.of(side, module, &diagnostic) else { continue };
                let key = (diagnostic.code, subject);
                *surplus.entry(key.clone()).or_default() += sign(side);
                let is_turned = subjects.is_turned_round(side, module, &diagnostic);
                warnings.push((key, is_turned, Hazard { kind, side, diagnostic }));
            }
        }
    }
    warnings.retain(|(key, is_turned, hazard)| {
        let is_gone = hazard.kind == HazardKind::Defect && hazard.side == Side::Old;
        let is_unmatched = surplus[key] * sign(hazard.side) > 0 && !is_gone;
        is_unmatched || *is_turned
    });
    warnings.into_iter().map(|(.., hazard)| hazard).collect()
}

/// What a warning about a replaced variable says, and the cases that it blames.
fn replacement(warning: &Diagnostic) -> (String, Vec<Span>) {
    let cases = warning.labels.iter().filter(|label| label.kind != LabelKind::Primary);
    (warning.message.clone(), cases.map(|label| label.span).collect())
}

fn sign(side: Side) -> isize {
    if side == Side::Old { -1 } else { 1 }
}

fn kind_of(code: Code) -> Option<HazardKind> {
    match code {
        Code::HiddenName => Some(HazardKind::HiddenName),
        Code::AssumedEqual => Some(HazardKind::AssumedEqual),
        Code::PolDefect | Code::HiddenImport => Some(HazardKind::Defect),
        _ => None,
    }
}

impl Subjects<'_> {
    /// `None` for code that the other side lacks.
    fn of(&self, side: Side, module: &Module, warning: &Diagnostic) -> Option<Subject> {
        let span = warning.primary()?.span;
        if warning.code != Code::HiddenImport {
            return self.code_at(side, module.id, span.start);
        }
        // An id that no old module has stands for a new one.
        let old = match side {
            Side::Old => module.id,
            Side::New => self.modules.get(&module.id).copied().unwrap_or(ModuleId(u32::MAX)),
        };
        Some(Subject::Name(old, module.text(span).to_owned()))
    }

    /// A lifted declaration counts as the place where its local form stands.
    fn code_at(&self, mut side: Side, mut module: ModuleId, mut offset: u32) -> Option<Subject> {
        for _ in 0..=self.locals.len() {
            let owners = owners(self.programs[side as usize].module(module), offset);
            let lifted = owners.iter().flatten().find_map(|&id| self.locals.get(&(side, id)));
            let Some(&local) = lifted else {
                let [one, other] =
                    owners.map(|it| it.map(|id| self.pairing.on(Side::Old, side, id)));
                let is_paired = one != Some(None) && other != Some(None);
                let [one, other] = [one.flatten(), other.flatten()];
                return is_paired.then_some(Subject::Code([one.min(other), one.max(other)]));
            };
            side = Side::BOTH[1 - side as usize];
            (module, offset) = (local.module, self.programs[side as usize].local(local).span.start);
        }
        Some(Subject::Code([None; 2]))
    }

    /// Whether a warning rests on the direction of a unifier, in a type that has changed polarity.
    fn is_turned_round(&self, side: Side, module: &Module, warning: &Diagnostic) -> bool {
        let [own, other] = [side as usize, 1 - side as usize].map(|at| self.programs[at]);
        let cases = warning.labels.iter().filter(|label| label.kind == LabelKind::DirectedCase);
        let mut types = cases.filter_map(|case| match module.lookup(own, module.text(case.span)) {
            Lookup::Found(member) => own.subject_of(member),
            _ => None,
        });
        types.any(|ty| {
            self.pairing.partner(side, ty).is_some_and(|it| other.polarity(it) != own.polarity(ty))
        })
    }
}

/// The global whose text holds an offset, and the member of the case that does, if there is one.
fn owners(module: &Module, offset: u32) -> [Option<GlobalId>; 2] {
    let Some(at) = module.extent_at(offset) else { return [None; 2] };
    let extent = &module.extents[at];
    let globals = module.globals_of(extent);
    let is_before = |index: u32| {
        let member = module.written_member(module.global_id(index));
        member.is_none_or(|member| member.span.start <= offset)
    };
    let owner = extent.globals.clone().take_while(|&index| is_before(index)).last();
    let cases = globals.first().and_then(|it| it.cases()).map_or(&[][..], |cases| &cases.items);
    let case = cases[..cases.partition_point(|case| case.span.start <= offset)].last();
    [owner.map(|index| module.global_id(index)), case.and_then(|case| case.member)]
}
