//! The paths by which `use` lines reach modules. `pol` does not look through links, so to it a file
//! that is reached by two paths is two modules.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Program, use_line};
use crate::resolve::{Module, ModuleId};
use crate::source::{Code, Diagnostic, without_dots};
use crate::syntax::Use;

pub struct Spellings {
    /// For each module, the path that one of its importers has for it, or else its own.
    paths: FxHashMap<ModuleId, PathBuf>,
    /// Whether the program has `use` lines, and none of them starts with `./`.
    omits_dot: bool,
    /// A warning at each `use` line that has another path for its module.
    pub conflicts: Vec<Diagnostic>,
}

impl Spellings {
    pub fn of(program: &Program) -> Self {
        let (mut paths, mut conflicts) = (FxHashMap::default(), Vec::new());
        for module in program.modules().collect::<Vec<_>>().into_iter().rev() {
            let own: &PathBuf =
                paths.entry(module.id).or_insert_with(|| module.source().path.clone());
            for (line, path, import) in imports(module, &own.clone()) {
                if *paths.entry(import).or_insert_with(|| path.clone()) != path {
                    let message =
                        "`pol` takes this for another module, since a link leads to it as well";
                    let warning = Diagnostic::warning(Code::PolDefect, message);
                    conflicts.push(
                        warning
                            .label(module.source(), line.span, "")
                            .help("reach the file by one path"),
                    );
                }
            }
        }
        let lines = || program.modules().flat_map(|module| &module.parsed.uses);
        let omits_dot = lines().any(|line| !line.path.starts_with('.'))
            && !lines().any(|line| line.path.starts_with("./"));
        Self { paths, omits_dot, conflicts }
    }

    /// The line by which one module imports another.
    pub fn use_line(&self, from: ModuleId, to: ModuleId) -> String {
        let line = use_line(&self.paths[&from], &self.paths[&to]);
        if self.omits_dot { line.replacen("use \"./", "use \"", 1) } else { line }
    }
}

/// Each `use` line of the module at `own`, with its path and its module. There are none if the lines
/// and the imports do not correspond, as when one is in error.
fn imports<'m>(module: &'m Module, own: &Path) -> Vec<(&'m Use, PathBuf, ModuleId)> {
    let (folder, mut seen) = (own.parent().unwrap_or(own), FxHashSet::default());
    let lines =
        module.parsed.uses.iter().map(|line| (line, without_dots(&folder.join(&line.path))));
    let lines: Vec<_> = lines.filter(|(_, path)| seen.insert(path.clone())).collect();
    let imports = module.imports.iter().filter(|_| lines.len() == module.imports.len());
    lines.iter().zip(imports).map(|((line, path), &id)| (*line, path.clone(), id)).collect()
}
