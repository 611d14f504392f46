//! The text of the transposed members and definitions. The formatter lays it out afterwards.

use rayon::prelude::*;

use super::labels::Labels;
use super::parts::{Column, Part, Table};
use crate::print::{Draft, Meaning, Priority, Variable};
use crate::program::Program;
use crate::resolve::{Case, GlobalId, ModuleId, Modules};
use crate::rewrite::comments::Notes;
use crate::rewrite::copier::{Copier, Spelling};
use crate::source::{Dialect, Span};
use crate::syntax::marker::{attribute_in, comment_for};

#[derive(Clone, Copy)]
pub struct Transposer<'a> {
    pub program: &'a Program,
    pub ty: GlobalId,
    pub table: &'a Table<'a>,
    pub spelling: Spelling,
    pub labels: &'a Labels,
}

pub struct Definition {
    pub text: String,
    pub parameters: Vec<String>,
    /// The globals that it names which the old text may not have.
    pub mentions: Vec<GlobalId>,
}

impl<'a> Transposer<'a> {
    fn dialect(&self) -> Dialect {
        self.program.module(self.ty.module).dialect()
    }

    /// A line break, and the indentation of an item in braces.
    fn line_breaks(&self) -> (&'static str, String) {
        let source = self.program.module(self.ty.module).source();
        (source.line_ending(), format!("{}{:2$}", source.line_ending(), "", source.settings.indent))
    }

    fn copier<'d>(
        &self,
        module: ModuleId,
        draft: &'d mut Draft,
        from: u32,
        spelled_from: Spelling,
    ) -> Copier<'a, 'd> {
        let relabelled = self.labels.get(&module).map_or(&[][..], Vec::as_slice);
        let copier = Copier::new(self.program, self.program.module(module), draft);
        Copier { cursor: from, relabelled, spells_out: self.spelling >= spelled_from, ..copier }
    }

    pub fn verbatim(&self, module: ModuleId, span: Span) -> String {
        let mut draft = Draft::default();
        self.copier(module, &mut draft, span.start, Spelling::Everywhere).copy_to(span.end);
        draft.finish()
    }

    /// The type's braces, with a member for each old definition.
    pub fn members(&self) -> (String, Vec<GlobalId>) {
        let (mut draft, mut mentions) = (Draft::default(), Vec::new());
        let (line, item) = self.line_breaks();
        draft.text("{");
        beside(&mut draft, self.table.header);
        for Column { part, attribute, .. } in &self.table.definitions {
            let attribute =
                attribute.as_ref().map(|attribute| comment_for(attribute, self.dialect()));
            for comment in
                part.notes.above.iter().map(|comment| comment.text).chain(attribute.as_deref())
            {
                draft.text(&item);
                draft.text(comment);
            }
            draft.text(&item);
            let global = self.program.global(part.id);
            let is_dotted = part.has_plain_subject
                && global.receiver.is_some()
                && self.dialect() == Dialect::Current;
            draft.text(if is_dotted { "." } else { "" });
            let mut copier =
                self.copier(part.id.module, &mut draft, part.kept.start, Spelling::Signatures);
            let params = copier.parameters(global);
            copier.signature(part.signature, global, &params, part.kept.end);
            copier.leave(params.len());
            mentions.append(&mut copier.mentions);
            draft.text(",");
            beside(&mut draft, part.notes.beside);
        }
        self.table
            .dangling
            .iter()
            .for_each(|comment| draft.text(&format!("{item}{}", comment.text)));
        draft.text(&format!("{line}}}"));
        (draft.finish(), mentions)
    }

    /// One for each old member.
    pub fn definitions(&self) -> Vec<Definition> {
        self.table.members.par_iter().map(|member| self.definition(member)).collect()
    }

    fn definition(&self, member: &Part<'a>) -> Definition {
        let (mut draft, (line, item)) = (Draft::default(), self.line_breaks());
        let attribute = member
            .notes
            .above
            .iter()
            .rposition(|comment| attribute_in(comment.text, self.dialect()).is_some());
        let comments =
            member.notes.above.iter().enumerate().filter(|(at, _)| Some(*at) != attribute);
        let attribute =
            attribute.and_then(|at| attribute_in(member.notes.above[at].text, self.dialect()));
        comments
            .map(|(_, comment)| comment.text)
            .chain(attribute)
            .for_each(|text| draft.text(&format!("{text}{line}")));
        let (params, mut mentions) = self.signature(&mut draft, member);

        let cells: Vec<_> = self
            .table
            .definitions
            .iter()
            .filter_map(|column| Some((column, column.cell(member.id)?)))
            .collect();
        let rest_absurd = cells.len() < self.table.definitions.len();
        let may_be_flat = cells.len() + usize::from(rest_absurd) <= 1
            && cells.iter().all(|(_, (_, notes))| notes.is_empty());
        draft.text(" {");
        beside(&mut draft, member.notes.beside.filter(|_| !may_be_flat));
        for (column, (case, notes)) in cells {
            mentions.extend(self.cell(&mut draft, &params, column.part.id, case, notes, &item));
        }
        if rest_absurd {
            draft.text(&format!("{item}..absurd"));
        }
        draft.text(&format!("{line}}}"));
        beside(&mut draft, member.notes.beside.filter(|_| may_be_flat));
        let text = draft.finish();
        Definition {
            text,
            parameters: params.iter().map(|&param| draft.name(param).to_owned()).collect(),
            mentions,
        }
    }

    /// Leaves the parameters in scope.
    fn signature(&self, draft: &mut Draft, member: &Part<'a>) -> (Vec<Variable>, Vec<GlobalId>) {
        let global = self.program.global(member.id);
        let is_consumer = global.receiver.is_some();
        draft.text(if is_consumer { "def " } else { "codef " });
        let mut copier =
            self.copier(member.id.module, draft, member.kept.start, Spelling::Signatures);
        let params = copier.parameters(global);
        if member.has_plain_subject && is_consumer {
            copier.enter(&params);
            copier.draft.global(self.program.name(self.ty));
            copier.leave(params.len());
            copier.draft.text(".");
        }
        copier.signature(member.signature, global, &params, member.kept.end);
        if member.has_plain_subject && !is_consumer {
            copier.draft.text(": ");
            copier.draft.global(self.program.name(self.ty));
        }
        (params, copier.mentions)
    }

    /// The binders of `case` become the `params`, and the parameters of `owner` the new pattern.
    fn cell(
        &self,
        draft: &mut Draft,
        params: &[Variable],
        owner: GlobalId,
        case: &Case,
        notes: &Notes,
        item: &str,
    ) -> Vec<GlobalId> {
        for comment in &notes.above {
            draft.text(item);
            draft.text(comment.text);
            draft.text(if comment.blank_line_after { item.trim_end_matches(' ') } else { "" });
        }
        draft.text(item);
        let (module, global) = (self.program.module(owner.module), self.program.global(owner));
        draft.text(if global.receiver.is_some() && self.dialect() == Dialect::Current {
            "."
        } else {
            ""
        });
        draft.is_compiled = case.body.is_some();
        draft.pattern(self.program.name(owner), self.dialect());
        let names = global.params.iter().map(|param| module.text(param.binder));
        let pattern: Vec<Variable> =
            names.map(|name| draft.variable(name, Priority::Pattern, true)).collect();
        draft.binders(&pattern);
        for (&param, &binder) in params.iter().zip(&case.binders) {
            draft.suggest_among(param, module.text(binder), params);
        }

        let mut copier = self.copier(owner.module, draft, case.pattern_end, Spelling::Everywhere);
        copier.enter(&pattern);
        copier.scope.extend(params.iter().map(|&param| Some(Meaning::Variable(param))));
        copier.under(&[], case.body);
        copier.copy_to(case.span.end);
        let mentions = copier.mentions;
        draft.leave(pattern.len());
        draft.text(",");
        beside(draft, notes.beside);
        mentions
    }
}

fn beside(draft: &mut Draft, comment: Option<&str>) {
    if let Some(comment) = comment {
        draft.text(" ");
        draft.text(comment);
    }
}
