//! Named arguments, which follow the parameters that have to be renamed.

use rustc_hash::FxHashMap;

use crate::program::Program;
use crate::resolve::{GlobalId, ModuleId, Modules};
use crate::rewrite::Step;
use crate::rewrite::edits::Edits;
use crate::source::{Order, Span};

/// New labels for named arguments, by module and in the order of the text.
pub type Labels = FxHashMap<ModuleId, Vec<(Span, String)>>;

/// `parameters` has the new names of each global's parameters.
pub fn relabel<'a>(
    program: &Program,
    parameters: impl Iterator<Item = (GlobalId, &'a [String])>,
    edits: &mut Edits,
) -> Labels {
    let mut renamed: FxHashMap<(GlobalId, u32), &String> = FxHashMap::default();
    for (id, names) in parameters {
        for (at, name) in names.iter().enumerate() {
            let from = program.param_name(id, at);
            if from != name && from != "_" {
                renamed.insert((id, at as u32), name);
                edits.summary.push(Step::Renamed {
                    owner: program.name(id).to_owned(),
                    from: from.to_owned(),
                    to: name.clone(),
                });
            }
        }
    }
    let by_module = program.modules().filter(|_| !renamed.is_empty()).map(|module| {
        let labels = module
            .named_args
            .iter()
            .filter_map(|arg| Some((arg.span, (*renamed.get(&(arg.head, arg.param))?).clone())));
        let mut labels: Vec<_> = labels.collect();
        labels.order();
        labels.dedup();
        (module.id, labels)
    });
    by_module.filter(|(_, labels)| !labels.is_empty()).collect()
}

/// Changes the labels in the text that no other edit replaces.
pub fn apply_to_the_rest(labels: &Labels, edits: &mut Edits) {
    for (&module, labels) in labels {
        let mut replaced = edits.replaced(module).into_iter().peekable();
        for (span, label) in labels {
            while replaced.next_if(|it| it.end <= span.start).is_some() {}
            if !replaced.peek().is_some_and(|it| it.contains(*span)) {
                edits.replace(module, *span, label.clone());
            }
        }
    }
}
