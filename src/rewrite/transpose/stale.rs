//! The comments of a cell that name a variable by the name that it had.

use std::ops::Range;

use crate::print::{Draft, Variable};
use crate::resolve::{Case, Module};
use crate::rewrite::Step;
use crate::rewrite::comments::{Lexed, Notes, names_variable};

pub struct WrittenCell<'a> {
    pub module: &'a Module,
    pub case: &'a Case,
    pub notes: &'a Notes<'a>,
    /// Those of the draft that the cell binds.
    pub variables: Range<usize>,
}

impl WrittenCell<'_> {
    /// `draft` is finished, and `params` are what the binders of the case have become.
    pub fn stale_comments(&self, draft: &Draft, params: &[Variable]) -> Vec<Step> {
        let binders = self.case.binders.iter().zip(params);
        let binders =
            binders.map(|(&binder, &param)| (self.module.text(binder), draft.name(param)));
        let renamed = binders.chain(draft.renamed(self.variables.clone()));
        let renamed: Vec<_> =
            renamed.filter(|&(from, to)| from != to && from != "_" && to != "_").collect();
        if renamed.is_empty() {
            return Vec::new();
        }
        let lexed = Lexed::new(self.module);
        let inside = lexed.comments(self.case.pattern_end, self.case.span.end);
        let comments = self.notes.above.iter().copied().chain(inside).map(|comment| comment.text);
        let steps = comments.chain(self.notes.beside).flat_map(|comment| {
            let named = renamed.iter().filter(|(from, _)| names_variable(comment, from));
            named.map(|&(from, to)| Step::StaleComment {
                path: self.module.source().path.clone(),
                comment: comment.to_owned(),
                from: from.to_owned(),
                to: to.to_owned(),
            })
        });
        steps.collect()
    }
}
