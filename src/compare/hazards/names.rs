//! `pol run` puts all modules into one JavaScript file, where names of different modules meet each
//! other and those of JavaScript. The first to ask for a name gets it, and the rest are numbered.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Hazard, HazardKind};
use crate::compare::{Pairing, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, Module, ModuleId, Modules, Role, TermKind};
use crate::source::{Code, Diagnostic};

/// What prints the value of `main`, unless that is an `IO` action.
const USED_TO_PRINT: [&str; 2] = ["console", "JSON"];
/// What externs take from JavaScript, each with those that do.
const USED_BY_EXTERNS: [(&str, &[&str]); 4] = [
    ("process", &["print", "args"]),
    ("Array", &["string_to_chars"]),
    ("BigInt", &["add_i64", "sub_i64", "mul_i64", "div_i64"]),
    ("String", &["append_char"]),
];

/// Whether a name is compiled to `javascript`. `pol` drops primes.
pub fn compiles_to(name: &str, javascript: &str) -> bool {
    name.chars().filter(|&it| it != '\'').eq(javascript.chars())
}

/// Whether a function of this name would keep the value of `main` from being printed.
pub fn hides_printing(name: &str) -> bool {
    USED_TO_PRINT.iter().any(|it| compiles_to(name, it))
}

/// Whether a new function of this name could disturb a run of the program.
pub fn is_needed_to_run(program: &Program, name: &str) -> bool {
    contested(name).is_some_and(|name| {
        let mut mains = program.modules().filter_map(|module| own_main(program, module));
        mains.any(|main| name == "main" || needs(program, main, name))
    })
}

/// The `let main` that a module declares.
pub fn own_main(program: &Program, module: &Module) -> Option<GlobalId> {
    module.declared("main").filter(|&id| matches!(program.global(id).role, Role::Let { .. }))
}

fn javascript_names() -> impl Iterator<Item = &'static str> {
    USED_TO_PRINT.into_iter().chain(USED_BY_EXTERNS.map(|(name, _)| name))
}

fn contested(name: &str) -> Option<&'static str> {
    javascript_names().chain(["main"]).find(|it| compiles_to(name, it))
}

/// For each file that has a `main` on both sides, the names that have come to mean something else.
pub fn displaced(programs: [&Program; 2], pairing: &Pairing) -> Vec<Hazard> {
    let claims = programs.map(Claims::new);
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
            let hider = |program: &Program, holders: &Holders, main| {
                let id = *holders.get(name)?;
                let role = &program.global(id).role;
                let is_function = matches!(role, Role::Let { .. } | Role::Definition { .. });
                (is_function && needs(program, main, name)).then_some(id)
            };
            let hiders = [hider(programs[0], &old, old_main), hider(programs[1], &new, new_main)];
            let (side, id) = match hiders {
                [Some(id), None] => (Side::Old, id),
                [None, Some(id)] => (Side::New, id),
                _ => continue,
            };
            if reported.insert((side, id)) {
                hazards.push(hiding(programs, pairing, side, id, name));
            }
        }
    }
    hazards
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
    let kind =
        if side == Side::Old { HazardKind::HiddenName } else { HazardKind::HiddenJavaScript };
    let (side, id) = pairing.on(Side::Old, side, id).map_or((side, id), |old| (Side::Old, old));
    let program = programs[side as usize];
    let message = format!("the function `{name}` hides JavaScript's own `{javascript}`");
    let diagnostic = Diagnostic::warning(Code::Changed, message)
        .label(program.module(id.module).source(), program.global(id).name, "")
        .help("give it another name with `polar rename`");
    Hazard { kind, side, diagnostic }
}

/// Whether a run from `main` may use this name of JavaScript's.
fn needs(program: &Program, main: GlobalId, name: &str) -> bool {
    let is_extern = |id, names: &[&str]| {
        matches!(program.global(id).role, Role::Extern) && names.contains(&program.name(id))
    };
    let Some((_, users)) = USED_BY_EXTERNS.iter().find(|it| it.0 == name) else {
        let result = program.global(main).result.map(|it| program.module(main.module).term(it));
        return !result.is_some_and(
            |it| matches!(it.kind, TermKind::Call { head, .. } if is_extern(head, &["IO"])),
        );
    };
    let (mut pending, mut reached) = (vec![main], FxHashSet::default());
    while let Some(id) = pending.pop() {
        let module = program.module(id.module);
        for term in module.terms_of(&module.extents[program.global(id).decl as usize]) {
            if let TermKind::Call { head, .. } = term.kind
                && reached.insert(head)
            {
                pending.push(head);
            }
        }
    }
    reached.into_iter().any(|id| is_extern(id, users))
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
            claims.sort_by_key(|&(_, id)| !matches!(program.global(id).role, Role::Member { .. }));
            (module.id, claims)
        };
        Self { program, by_module: program.modules().map(of_module).collect() }
    }

    /// Who gets each name when `root` is run. A module comes after all that it imports.
    fn holders(&self, root: ModuleId) -> Holders {
        let (mut holders, mut seen) = (Holders::default(), FxHashSet::default());
        let mut pending = vec![(root, false)];
        while let Some((id, has_imports_done)) = pending.pop() {
            if has_imports_done {
                for &(name, global) in self.by_module.get(&id).into_iter().flatten() {
                    holders.entry(name).or_insert(global);
                }
            } else if seen.insert(id) {
                pending.push((id, true));
                pending.extend(self.program.module(id).imports.iter().rev().map(|&it| (it, false)));
            }
        }
        holders
    }
}
