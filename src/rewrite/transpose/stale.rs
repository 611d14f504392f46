//! The comments of a cell or its definition that name a variable by the name that it had.

use std::ops::Range;

use super::parts::Part;
use crate::print::{Draft, Variable};
use crate::resolve::{Case, Module};
use crate::rewrite::Step;
use crate::rewrite::comments::{Lexed, Notes, names_variable};

pub struct WrittenCell<'a> {
    pub module: &'a Module,
    pub owner: &'a Part<'a>,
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
        let of_cell = comments.chain(self.notes.beside).map(|comment| (comment, &[][..]));
        // Above the definition, the name of one of its parameters means that parameter.
        let kept = &self.module.globals[self.owner.id.index as usize].params[..];
        let above = self.owner.notes.above.iter().map(|comment| comment.text);
        let of_owner = above.chain(self.owner.notes.beside).map(|comment| (comment, kept));
        let steps = of_owner.chain(of_cell).flat_map(|(comment, kept)| {
            let named = renamed.iter().filter(move |(from, _)| {
                names_variable(comment, from)
                    && kept.iter().all(|it| self.module.text(it.binder) != *from)
            });
            named.map(move |&(from, to)| Step::StaleComment {
                path: self.module.source().path.clone(),
                comment: comment.to_owned(),
                from: from.to_owned(),
                to: to.to_owned(),
            })
        });
        steps.collect()
    }
}
