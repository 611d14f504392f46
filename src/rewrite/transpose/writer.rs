//! The text of the transposed members and definitions. The formatter lays it out afterwards.

use rustc_hash::FxHashMap;

use super::gaps::members_keep_groups;
use super::groups::read_as_groups;
use super::indices::same_indices;
use super::parts::{Column, Part, Table};
use super::relocate::DeclId;
use super::stale::WrittenCell;
use crate::print::{Draft, Meaning, Priority, Variable};
use crate::program::Program;
use crate::resolve::{Case, GlobalId, ModuleId, Modules};
use crate::rewrite::Step;
use crate::rewrite::comments::{Comment, Notes};
use crate::rewrite::copier::{Copier, Spelling};
use crate::rewrite::labels::Labels;
use crate::source::{Dialect, Span, parallel};
use crate::syntax::marker::{attribute_in, comment_for};

#[derive(Clone, Copy)]
pub struct Transposer<'a> {
    pub program: &'a Program,
    pub ty: GlobalId,
    pub table: &'a Table<'a>,
    pub spelling: Spelling,
    pub labels: &'a Labels,
    pub lost_operators: &'a FxHashMap<ModuleId, Vec<&'a str>>,
}

pub struct Definition {
    /// With the blank line after it, or empty.
    pub heading: String,
    pub text: String,
    pub parameters: Vec<String>,
    /// The globals that it names which the old text may not have.
    pub mentions: Vec<GlobalId>,
    pub stale_comments: Vec<Step>,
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
        let lost_operators = self.lost_operators.get(&module).map_or(&[][..], Vec::as_slice);
        Copier {
            cursor: from,
            relabelled,
            lost_operators,
            spells_out: self.spelling >= spelled_from,
            ..copier
        }
    }

    /// A declaration that only moves, with the comments around it that `span` covers.
    pub fn verbatim(&self, DeclId { module, index }: DeclId, span: Span) -> String {
        let at = index as usize;
        let mut draft = Draft::default();
        let mut copier = self.copier(module, &mut draft, span.start, Spelling::Everywhere);
        if !copier.lost_operators.is_empty() {
            copier.spells_out = false;
            copier.copy_to(copier.module.extents[at].span.start);
            copier.declaration(at);
        }
        copier.copy_to(span.end);
        draft.finish()
    }

    /// The type's braces, with a member for each old definition.
    pub fn members(&self) -> (String, Vec<GlobalId>) {
        let (mut draft, mut mentions) = (Draft::default(), Vec::new());
        let (line, item) = self.line_breaks();
        draft.text("{");
        beside(&mut draft, self.table.header);
        let parts = self.table.definitions.iter().map(|column| &column.part);
        let are_groups = read_as_groups(parts.map(|part| (&part.heading[..], &part.notes)));
        let has_gaps = self.spelling == Spelling::AsWritten
            && members_keep_groups(self.program, self.program.module(self.ty.module), self.table);
        for Column { part, attribute, .. } in &self.table.definitions {
            if !part.heading.is_empty() {
                draft.text(&format!("{line}{item}{}", heading(&part.heading, line, &item)));
                draft.text(if are_groups { "" } else { line });
            } else if has_gaps && part.is_set_apart {
                draft.text(line);
            }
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
        parallel::map(&self.table.members, |member| self.definition(member))
    }

    fn definition(&self, member: &Part<'a>) -> Definition {
        let (mut draft, (line, item)) = (Draft::default(), self.line_breaks());
        let mut heading = heading(&member.heading, line, line);
        if !heading.is_empty() {
            heading += &line.repeat(2);
        }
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
        let mut written = Vec::new();
        for (Column { part, .. }, (case, notes)) in cells {
            let first = draft.variable_count();
            mentions.extend(self.cell(&mut draft, &params, part.id, case, notes, &item));
            let (module, variables) =
                (self.program.module(part.id.module), first..draft.variable_count());
            written.push(WrittenCell { module, owner: part, case, notes, variables });
        }
        if rest_absurd {
            draft.text(&format!("{item}..absurd"));
        }
        draft.text(&format!("{line}}}"));
        beside(&mut draft, member.notes.beside.filter(|_| may_be_flat));
        let text = draft.finish();
        Definition {
            heading,
            text,
            parameters: params.iter().map(|&param| draft.name(param).to_owned()).collect(),
            mentions,
            stale_comments: written
                .iter()
                .flat_map(|it| it.stale_comments(&draft, &params))
                .collect(),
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
        // A binder may share its name with a parameter only if the indices make them one value.
        let same =
            case.member.map(|member| same_indices(self.program, member, owner)).unwrap_or_default();
        for (&param, at) in params.iter().zip(0..) {
            let is_namesake = |binder: u32| {
                copier.draft.name(param) == self.program.param_name(owner, binder as usize)
            };
            if !same.iter().any(|&[own, binder]| own == at && is_namesake(binder)) {
                copier.draft.keep_visible(param);
            }
        }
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

/// Its lines, with the blank ones between them. `next` starts a line at the right indentation.
fn heading(comments: &[Comment], line_ending: &str, next: &str) -> String {
    let mut text = String::new();
    for (at, comment) in comments.iter().enumerate() {
        if at > 0 {
            text += if comment.blank_line_before { line_ending } else { "" };
            text += next;
        }
        text += comment.text;
    }
    text
}
