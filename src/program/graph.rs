//! Which module imports which.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::Program;
use crate::resolve::{ModuleId, Modules};
use crate::syntax::quote;

impl Program {
    /// Some modules and all that import them, directly or not.
    pub fn downstream(&self, modules: impl IntoIterator<Item = ModuleId>) -> FxHashSet<ModuleId> {
        let mut found: FxHashSet<ModuleId> = modules.into_iter().collect();
        for &id in &self.order {
            if self.module(id).imports.iter().any(|import| found.contains(import)) {
                found.insert(id);
            }
        }
        found
    }
}

/// The line by which the file `from` imports the file `to`.
pub fn use_line(from: &Path, to: &Path) -> String {
    let relative = from
        .parent()
        .and_then(|folder| pathdiff::diff_paths(to, folder))
        .unwrap_or_else(|| to.to_owned());
    let parts: Vec<_> = relative.iter().map(|part| part.to_string_lossy()).collect();
    let here = if relative.starts_with("..") || relative.is_absolute() { "" } else { "./" };
    format!("use {}", quote(&format!("{here}{}", parts.join("/"))))
}
