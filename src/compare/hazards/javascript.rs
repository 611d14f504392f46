//! The names that a compiled program takes from JavaScript. A `let`, `def` or `codef` is compiled
//! to a function, which hides them.

use super::hazard::{Hazard, HazardKind};
use crate::compare::{Comparison, Side};
use crate::program::Program;
use crate::resolve::{GlobalId, Modules, Role};
use crate::source::{Code, Diagnostic};

const USED_FOR_MAIN: [&str; 2] = ["console", "JSON"];
const USED_BY_EXTERNS: [&str; 4] = ["process", "Array", "BigInt", "String"];

/// Whether a global would hide part of JavaScript if it had this name.
pub fn hides_javascript(program: &Program, id: GlobalId, name: &str) -> bool {
    let has_externs =
        || program.modules().flat_map(|it| &it.globals).any(|it| matches!(it.role, Role::Extern));
    let has_main = || {
        let mut mains = program.modules().filter_map(|module| module.declared("main"));
        mains.any(|main| matches!(program.global(main).role, Role::Let { .. }))
    };
    matches!(program.global(id).role, Role::Let { .. } | Role::Definition { .. })
        && (USED_FOR_MAIN.contains(&name) || USED_BY_EXTERNS.contains(&name) && has_externs())
        && has_main()
}

/// The globals that hide such a name since they were renamed, transposed or lifted.
pub fn newly_hidden([old, new]: [&Program; 2], comparison: &Comparison) -> Vec<Hazard> {
    let was_function =
        |id| matches!(old.global(id).role, Role::Let { .. } | Role::Definition { .. });
    let pairs = comparison.pairing.globals.iter();
    let changed = pairs.filter(|&&[was, is]| !was_function(was) || old.name(was) != new.name(is));
    let lifted = comparison.liftings.iter().filter(|it| it.side == Side::New).map(|it| it.global);
    let ids = changed.map(|pair| pair[1]).chain(lifted);
    let hazard = |id: GlobalId| {
        let message = format!("`{}` hides JavaScript's own from `pol run`", new.name(id));
        let diagnostic = Diagnostic::warning(Code::Changed, message)
            .label(new.module(id.module).source(), new.global(id).name, "")
            .help("give it another name with `polar rename`");
        Hazard { kind: HazardKind::HiddenJavaScript, side: Side::New, diagnostic }
    };
    ids.filter(|&id| hides_javascript(new, id, new.name(id))).map(hazard).collect()
}
