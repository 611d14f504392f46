//! `pol run` puts all modules into one JavaScript file, where names of different modules meet each
//! other and those of JavaScript. The first to ask for a name gets it, and the rest are numbered.

use std::borrow::Cow;
use std::cell::LazyCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::values::{Printed, calls_from, is_extern, may_be_returned};
use super::{Hazard, HazardKind};
use crate::compare::{Pairing, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, Module, ModuleId, Modules, Role, TermKind};
use crate::source::{Code, Diagnostic, Order};

/// What prints the value of `main`, unless that is an `IO` action.
const USED_TO_PRINT: [&str; 2] = ["console", "JSON"];
/// What externs take from JavaScript, each with those that do.
const USED_BY_EXTERNS: [(&str, &[&str]); 4] = [
    ("process", &["print", "args"]),
    ("Array", &["string_to_chars"]),
    ("BigInt", &["add_i64", "sub_i64", "mul_i64", "div_i64"]),
    ("String", &["append_char"]),
];

/// The method by which `JSON.stringify` lets an object print itself.
const PRINTS_ITSELF: &str = "toJSON";
/// The method that makes `await` take an object for a promise, and wait for it for ever.
const AWAITS_ITSELF: &str = "then";
const METHODS: [&str; 2] = [PRINTS_ITSELF, AWAITS_ITSELF];

/// The name that `pol` asks for in JavaScript. It drops primes and all that is not ASCII.
pub fn compiled(name: &str) -> Cow<'_, str> {
    let is_kept = |it: &char| it.is_ascii() && *it != '\'';
    if name.chars().all(|it| is_kept(&it)) {
        return name.into();
    }
    let kept = String::from_iter(name.chars().filter(is_kept));
    if kept.is_empty() { "x".into() } else { kept.into() }
}

pub fn compiles_to(name: &str, javascript: &str) -> bool {
    compiled(name) == javascript
}

/// The modules of a run from `root`, as `pol` compiles them: each after all that it imports.
pub fn link_order(program: &Program, root: ModuleId) -> Vec<ModuleId> {
    let (mut order, mut seen, mut pending) =
        (Vec::new(), FxHashSet::default(), vec![(root, false)]);
    while let Some((id, has_imports_done)) = pending.pop() {
        if has_imports_done {
            order.push(id);
        } else if seen.insert(id) {
            pending.push((id, true));
            pending.extend(program.module(id).imports.iter().rev().map(|&it| (it, false)));
        }
    }
    order
}

/// Whether a function of this name would keep the value of `main` from being printed.
pub fn hides_printing(name: &str) -> bool {
    USED_TO_PRINT.iter().any(|it| compiles_to(name, it))
}

/// Whether a new function of this name could disturb a run of the program.
pub fn is_needed_to_run(program: &Program, name: &str) -> bool {
    contested(name).filter(|name| !METHODS.contains(name)).is_some_and(|name| {
        let mut mains = program.modules().filter_map(|module| own_main(program, module));
        mains.any(|main| name == "main" || needs(program, main, name))
    })
}

/// The `let main` that a module declares.
pub fn own_main(program: &Program, module: &Module) -> Option<GlobalId> {
    module.declared("main").filter(|&id| matches!(program.global(id).role, Role::Let { .. }))
}

fn javascript_names() -> impl Iterator<Item = &'static str> {
    USED_TO_PRINT.into_iter().chain(USED_BY_EXTERNS.map(|(name, _)| name)).chain(METHODS)
}

fn contested(name: &str) -> Option<&'static str> {
    let name = compiled(name);
    javascript_names().chain(["main"]).find(|it| name == *it)
}

/// For each file that has a `main` on both sides, the names that have come to mean something else.
pub fn displaced(programs: [&Program; 2], pairing: &Pairing) -> Vec<Hazard> {
    let claims = LazyCell::new(|| programs.map(Claims::new));
    let (mut hazards, mut reported) = (Vec::new(), FxHashSet::default());
    for pair in &pairing.modules {
        let mains = [0, 1].map(|at| own_main(programs[at], programs[at].module(pair[at])));
        let [Some(old_main), Some(new_main)] = mains else { continue };
        let [old, new] = [0, 1].map(|at| claims[at].holders(pair[at]));
        if let (Some(&old), Some(&new)) = (old.get("main"), new.get("main"))
            && pairing.partner(Side::Old, old).is_some_and(|it| it != new)
        {
            hazards.push(other_main(programs, old_main, [old, new]));
        }
        for name in javascript_names() {
            let hiders = [
                obstacle(programs[0], &old, old_main, name),
                obstacle(programs[1], &new, new_main, name),
            ];
            let (side, id) = match hiders {
                [Some(id), None] => (Side::Old, id),
                [None, Some(id)] => (Side::New, id),
                [Some(old), Some(new)]
                    if name == PRINTS_ITSELF && pairing.partner(Side::Old, old) != Some(new) =>
                {
                    (Side::New, new)
                }
                _ => continue,
            };
            if reported.insert((side, id)) {
                hazards.push(hiding(programs, pairing, side, id, name));
            }
        }
    }
    hazards
}

/// For each module with a `main`, warnings of the names that keep `pol run` from doing what it says.
pub fn disturbed_runs(program: &Program) -> Vec<(ModuleId, Diagnostic)> {
    let (claims, mut warnings) = (Claims::new(program), Vec::new());
    for main in program.modules().filter_map(|module| own_main(program, module)) {
        let holders = claims.holders(main.module);
        let first = holders.get("main").filter(|&&id| id != main).map(|&id| {
            let message = format!("`pol run` starts at this `{}` instead", program.name(id));
            (id, message)
        });
        let obstacles = javascript_names().filter_map(|name| {
            let id = obstacle(program, &holders, main, name)?;
            Some((id, disturbance(program.name(id), name)))
        });
        for (id, message) in first.into_iter().chain(obstacles) {
            let warning = Diagnostic::warning(Code::HiddenName, message)
                .label(program.module(id.module).source(), program.global(id).name, "")
                .label(
                    program.module(main.module).source(),
                    program.global(main).name,
                    "in a run from here",
                )
                .help("give it another name");
            warnings.push((main.module, warning));
        }
    }
    warnings
}

/// The global that has one of JavaScript's names, if that matters to a run from `main`.
fn obstacle(program: &Program, holders: &Holders, main: GlobalId, name: &str) -> Option<GlobalId> {
    let id = *holders.get(name)?;
    let matters = match (&program.global(id).role, name) {
        (role @ &Role::Member { of, .. }, _) if role.is_consumer() => match name {
            PRINTS_ITSELF if needs(program, main, name) => {
                let printed = Printed::by(program, [main].into_iter());
                printed.is_open || printed.types.contains(&of)
            }
            AWAITS_ITSELF => may_be_returned(program, main, of),
            _ => false,
        },
        (Role::Let { .. } | Role::Definition { .. }, _) => {
            !METHODS.contains(&name) && needs(program, main, name)
        }
        _ => false,
    };
    matters.then_some(id)
}

fn disturbance(name: &str, javascript: &str) -> String {
    match javascript {
        PRINTS_ITSELF => {
            format!("JavaScript calls a destructor named `{name}` to print its object")
        }
        AWAITS_ITSELF => {
            format!("JavaScript takes an object with a destructor named `{name}` for a promise")
        }
        _ => format!("the function `{name}` hides JavaScript's own `{javascript}`"),
    }
}

fn other_main(programs: [&Program; 2], own: GlobalId, holders: [GlobalId; 2]) -> Hazard {
    let [old, new] = [0, 1].map(|at| {
        let path = &programs[at].module(holders[at].module).source().path;
        let file = path.file_name().unwrap_or_default().display();
        format!("`{}` of {file}", programs[at].name(holders[at]))
    });
    let message = format!("`pol run` takes {new} for the start of this program, instead of {old}");
    let diagnostic = Diagnostic::warning(Code::Changed, message)
        .label(programs[0].module(own.module).source(), programs[0].global(own).name, "")
        .note("it starts at the first `main` that it finds, and looks in imports first")
        .help("keep each `main` in a file that no other imports, and give nothing else that name");
    Hazard { kind: HazardKind::OtherMain, side: Side::Old, diagnostic }
}

/// It points into the old program if it can, since that is the text which the user has.
fn hiding(
    programs: [&Program; 2],
    pairing: &Pairing,
    side: Side,
    id: GlobalId,
    javascript: &str,
) -> Hazard {
    let name = programs[side as usize].name(id);
    // Only `toJSON` can be of use to a program. To be rid of any other is a repair.
    let kind = match (side, javascript) {
        (_, PRINTS_ITSELF) | (Side::New, AWAITS_ITSELF) => HazardKind::CalledByJavaScript,
        (Side::New, _) => HazardKind::HiddenJavaScript,
        (Side::Old, _) => HazardKind::HiddenName,
    };
    let help = match (side, javascript) {
        (Side::Old, PRINTS_ITSELF) => "if the output is meant to change, rename it by hand",
        _ => "give it another name with `polar rename`",
    };
    let (side, id) = pairing.on(Side::Old, side, id).map_or((side, id), |old| (Side::Old, old));
    let program = programs[side as usize];
    let diagnostic = Diagnostic::warning(Code::Changed, disturbance(name, javascript))
        .label(program.module(id.module).source(), program.global(id).name, "")
        .help(help);
    Hazard { kind, side, diagnostic }
}

/// Whether a run from `main` may use this name of JavaScript's.
fn needs(program: &Program, main: GlobalId, name: &str) -> bool {
    let Some((_, users)) = USED_BY_EXTERNS.iter().find(|it| it.0 == name) else {
        let result = program.global(main).result.map(|it| program.module(main.module).term(it));
        return !result.is_some_and(
            |it| matches!(it.kind, TermKind::Call { head, .. } if is_extern(program, head, &["IO"])),
        );
    };
    calls_from(program, main).into_iter().any(|(_, head, _)| is_extern(program, head, users))
}

type Holders = FxHashMap<&'static str, GlobalId>;

/// The globals of each module that ask for a contested name, in the order in which they do.
struct Claims<'a> {
    program: &'a Program,
    by_module: FxHashMap<ModuleId, Vec<(&'static str, GlobalId)>>,
}

impl<'a> Claims<'a> {
    fn new(program: &'a Program) -> Self {
        let of_module = |module: &Module| {
            let compiled = module
                .global_ids()
                .filter(|&id| !matches!(program.global(id).role, Role::Type { .. } | Role::Note));
            let mut claims: Vec<_> =
                compiled.filter_map(|id| Some((contested(program.name(id))?, id))).collect();
            claims.order_by_key(|&(_, id)| !matches!(program.global(id).role, Role::Member { .. }));
            (module.id, claims)
        };
        Self { program, by_module: program.modules().map(of_module).collect() }
    }

    /// Who gets each name when `root` is run.
    fn holders(&self, root: ModuleId) -> Holders {
        let order = link_order(self.program, root);
        let claims = order.iter().filter_map(|id| self.by_module.get(id)).flatten();
        // Of two entries for one key, the later stays.
        claims.rev().copied().collect()
    }
}
