//! What checking finds.

use rustc_hash::FxHashMap;

use crate::resolve::GlobalId;
use crate::source::{Diagnostic, Span};

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub diagnostics: Vec<Diagnostic>,
    /// The type that each local match or comatch is of, by the local's index.
    pub local_types: FxHashMap<u32, GlobalId>,
    /// Declarations that `pol` has to look up, of modules that are not imported: the first of each
    /// module, with the place that needs it.
    pub missing_imports: Vec<(GlobalId, Span)>,
    pub missing_cases: Vec<MissingCases>,
}

#[derive(Clone, Debug)]
pub struct MissingCases {
    /// The braces, or the whole of a lambda.
    pub span: Span,
    /// Each as source text, without a comma.
    pub cases: Vec<String>,
}

impl Report {
    /// All but the types of locals, unless there is nothing else.
    pub(super) fn remarks(&self) -> Option<Self> {
        let Self { diagnostics, local_types: _, missing_imports, missing_cases } = self;
        let is_empty =
            diagnostics.is_empty() && missing_imports.is_empty() && missing_cases.is_empty();
        (!is_empty).then(|| Self { local_types: FxHashMap::default(), ..self.clone() })
    }

    pub(super) fn append(&mut self, later: Self) {
        self.diagnostics.extend(later.diagnostics);
        self.local_types.extend(later.local_types);
        self.missing_cases.extend(later.missing_cases);
        for (global, span) in later.missing_imports {
            if self.missing_imports.iter().all(|(known, _)| known.module != global.module) {
                self.missing_imports.push((global, span));
            }
        }
    }
}
