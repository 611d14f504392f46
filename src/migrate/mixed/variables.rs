//! New names for the variables that would hide something in the current dialect.

use rustc_hash::FxHashSet;

use super::file::OldFile;
use super::reading::Reading;
use super::sugar::numerals;
use crate::migrate::outcome::Renaming;
use crate::migrate::spelling::{HIDES_DECLARATION, new_name};
use crate::resolve::{Lookup, Module, Modules, Variables};
use crate::source::{LabelKind, Span};

const HIDES_NAME: &str = "the variable would hide a name from `pol run`";

/// No variable used to hide the names behind a numeral or an arrow.
pub fn unhide_sugar(reading: &Reading, files: &mut [OldFile]) {
    for (index, module) in reading.modules() {
        let numerals = numerals(&reading.program, module);
        if numerals.is_empty() && !files[index].is_edited() {
            continue;
        }
        let mut needed = FxHashSet::default();
        for numeral in numerals {
            needed.extend(["S", "Z"].map(|name| (module.extent_at(numeral.start), name)));
        }
        for arrow in module.parsed.tokens().code().filter(|it| module.text(it.span) == "->") {
            needed.insert((module.extent_at(arrow.span.start), "Fun"));
        }
        let hides =
            |binder: Span| needed.contains(&(module.extent_at(binder.start), module.text(binder)));
        rename(reading, files, index, &hides, HIDES_DECLARATION);
    }
}

/// Renames the variables that the checker warns of, and says whether there was one. Another of the
/// same name may then come to light. A file that has nothing old in it is the user's to mend.
pub fn unhide_compiled_names(reading: &Reading, files: &mut [OldFile]) -> bool {
    let mut found = false;
    for (index, module) in reading.modules() {
        if !files[index].is_edited() && !files[index].has_old_syntax {
            continue;
        }
        let warnings = &reading.program.unit(module.id).report.diagnostics;
        let labels = warnings.iter().flat_map(|it| &it.labels);
        let places: FxHashSet<Span> =
            labels.filter(|it| it.kind == LabelKind::Hider).map(|it| it.span).collect();
        if !places.is_empty() {
            found |= rename(reading, files, index, &|it| places.contains(&it), HIDES_NAME);
        }
    }
    found
}

/// Each use of a variable, with its binder.
pub fn uses(module: &Module) -> impl Iterator<Item = [Span; 2]> {
    let uses = module.extents.iter().flat_map(|extent| Variables::of(module, extent).uses);
    uses.filter(|&(id, _)| !module.term(id).span.is_empty()).map(|(id, binder)| {
        // A variable may be followed by `()`.
        let start = module.term(id).span.start;
        [Span::new(start, start + (binder.end - binder.start)), binder]
    })
}

/// Renames some binders of one file, their uses, and the named arguments for them in all files.
fn rename(
    reading: &Reading,
    files: &mut [OldFile],
    home: usize,
    is_chosen: &dyn Fn(Span) -> bool,
    reason: &'static str,
) -> bool {
    let (program, module) = (&reading.program, reading.module(home));
    let binders = module.extents.iter().flat_map(|extent| Variables::of(module, extent).binders);
    let mut places: Vec<(usize, Span)> =
        binders.filter(|&it| is_chosen(it)).map(|it| (home, it)).collect();
    if places.is_empty() {
        return false;
    }
    places.extend(uses(module).filter(|[_, binder]| is_chosen(*binder)).map(|[it, _]| (home, it)));
    for (index, user) in reading.modules() {
        let args = user.named_args.iter().filter(|arg| {
            arg.head.module == module.id
                && is_chosen(program.global(arg.head).params[arg.param as usize].binder)
        });
        places.extend(args.map(|arg| (index, arg.span)));
    }
    let mut taken: FxHashSet<String> = module.parsed.tokens().names().map(str::to_owned).collect();
    for (index, span) in places {
        let old = reading.module(index).text(span).to_owned();
        let earlier = files[home].renamings.iter().find(|it| it.old == old && it.reason == reason);
        let new = match earlier {
            Some(renaming) => renaming.new.clone(),
            None => new_name(&old, |name| {
                module.lookup(program, name) == Lookup::Missing && taken.insert(name.to_owned())
            }),
        };
        files[index].replace(reading.texts[index].origin(span), &new);
        files[home].report(Renaming { old, new, reason });
    }
    true
}
