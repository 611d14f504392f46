//! What can make two versions behave differently although their declarations are the same.

use std::path::PathBuf;

use super::parts::{Doubt, DoubtKind, Naming};
use super::versions::{Version, Versions, aliases};
use crate::compare::{Comparison, Hazard, HazardKind, Side, hazards};
use crate::program::Program;
use crate::resolve::Module;

/// What `pol` may do differently, by the test that a rewrite has to pass.
pub fn of_pol(programs: [&Program; 2], comparison: &Comparison, naming: Naming) -> Vec<Doubt> {
    let doubts = hazards(programs, comparison).into_iter().filter_map(|hazard| {
        let Hazard { kind, side, diagnostic } = hazard;
        let (kind, when) = match (kind, side) {
            (
                HazardKind::ExternType
                | HazardKind::MovedMain
                | HazardKind::OtherMain
                | HazardKind::WrittenOut
                | HazardKind::SharedName(_)
                | HazardKind::HiddenJavaScript
                | HazardKind::CalledByJavaScript,
                _,
            ) => (DoubtKind::Running, ""),
            (_, Side::Old) => (DoubtKind::Running, "in the old version, "),
            (_, Side::New) => (DoubtKind::Warning, ""),
        };
        let label = diagnostic.primary()?;
        Some(Doubt {
            kind,
            file: naming(&label.source.path),
            line: Some(label.source.line(label.span.start)),
            message: format!("{when}{}", diagnostic.message),
        })
    });
    doubts.collect()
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
