//! What can make two versions behave differently although their declarations are the same.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::Naming;
use super::report::{Doubt, DoubtKind};
use super::versions::{Version, Versions, aliases};
use crate::compare::Side;
use crate::program::Program;
use crate::resolve::Module;
use crate::source::{Code, Diagnostic, Severity, portability_warning};

/// Tells a warning from others, whichever version it is in: what it says, and the declaration or
/// else the file that it is about.
type Identity = (Code, String, Result<String, PathBuf>);

/// A warning says that `pol` may reject or misread a program, so a new one may be a change.
pub fn new_warnings(programs: &[Program; 2], loaded: &Versions, naming: Naming) -> Vec<Doubt> {
    let mut known: FxHashMap<Identity, usize> = FxHashMap::default();
    for (identity, _) in warnings(&programs[0], Side::Old, loaded) {
        *known.entry(identity).or_default() += 1;
    }
    let new = warnings(&programs[1], Side::New, loaded).filter_map(|(identity, warning)| {
        if let Some(unmatched @ 1..) = known.get_mut(&identity) {
            *unmatched -= 1;
            return None;
        }
        let label = warning.primary()?;
        Some(Doubt {
            kind: DoubtKind::Warning,
            file: naming(&label.source.path),
            line: Some(label.source.line(label.span.start)),
            message: warning.message,
        })
    });
    new.collect()
}

fn warnings<'a>(
    program: &'a Program,
    side: Side,
    loaded: &'a Versions,
) -> impl Iterator<Item = (Identity, Diagnostic)> {
    program.modules().flat_map(move |module| {
        let all = program.diagnostics_of(module.id).into_iter();
        let warnings = all.filter(|it| it.severity == Severity::Warning);
        let in_text = warnings.map(|warning| (declaration(module, &warning), warning));
        let about_file = portability_warning(module.source()).map(|warning| (None, warning));
        in_text.chain(about_file).map(move |(declaration, warning)| {
            let place = declaration.ok_or_else(|| loaded.key(side, &module.source().path));
            ((warning.code, warning.message.clone(), place), warning)
        })
    })
}

fn declaration(module: &Module, warning: &Diagnostic) -> Option<String> {
    let extent = &module.extents[module.extent_at(warning.primary()?.span.start)?];
    Some(module.text(module.globals_of(extent).first()?.name).to_owned())
}

/// A program is run by its path, so a path that now means another module is a change.
pub fn redirected_links(versions: &[Version; 2], loaded: &Versions, naming: Naming) -> Vec<Doubt> {
    let doubt = |alias: &PathBuf| {
        let [old, new] = versions.each_ref().map(|it| it.files.locate(&it.top.join(alias)));
        let old = old?;
        let message = match new {
            Some(new) if loaded.key(Side::Old, &old) == loaded.key(Side::New, &new) => return None,
            Some(new) => {
                format!("it led to `{}`, and now leads to `{}`", naming(&old), naming(&new))
            }
            None if has_main(loaded.at(Side::Old, &old)?) => {
                format!("it led to the program `{}`, and now leads nowhere", naming(&old))
            }
            None => return None,
        };
        let file = naming(&versions[1].top.join(alias));
        Some(Doubt { kind: DoubtKind::Link, file, line: None, message })
    };
    aliases(versions).into_iter().filter_map(doubt).collect()
}

fn has_main(module: &Module) -> bool {
    module.main.is_some() || module.declared("main").is_some()
}
