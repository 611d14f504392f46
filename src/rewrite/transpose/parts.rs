//! A type's matrix as it is written: its signatures and cases, each with its comments.

use rustc_hash::FxHashMap;

use super::groups::take_headings;
use super::relocate::declaration_of;
use super::sections::Sections;
use crate::program::Program;
use crate::resolve::{Case, Cases, GlobalId, Matrix, ModuleId, Modules};
use crate::rewrite::comments::{Comment, Lexed, ListNotes, Notes};
use crate::source::{Span, parallel};
use crate::syntax::marker::attribute_text;
use crate::syntax::{Form, Signature};

#[derive(Default)]
pub struct Table<'m> {
    pub members: Vec<Part<'m>>,
    pub definitions: Vec<Column<'m>>,
    /// The comments between the type's braces that are about no member.
    pub header: Option<&'m str>,
    pub dangling: Vec<Comment<'m>>,
}

/// A producer or a consumer.
pub struct Part<'m> {
    pub id: GlobalId,
    pub signature: &'m Signature,
    /// What is copied of the signature: all but a receiver or result that only repeats the type.
    pub kept: Span,
    /// Whether there is nothing more to say of that receiver or result.
    pub has_plain_subject: bool,
    pub notes: Notes<'m>,
    /// The comments over the group of members, or the section of definitions, that it opens.
    pub heading: Vec<Comment<'m>>,
    /// Whether more than a line break is between it and the one before it.
    pub is_set_apart: bool,
}

/// A `def` or `codef`.
pub struct Column<'m> {
    pub part: Part<'m>,
    /// All its text, with its comments.
    pub block: Span,
    pub attribute: Option<String>,
    cases: &'m Cases,
    notes: Vec<Notes<'m>>,
}

impl<'m> Table<'m> {
    pub fn new(
        program: &'m Program,
        lexed: &FxHashMap<ModuleId, Lexed<'m>>,
        ty: GlobalId,
        matrix: &Matrix,
        sections: &Sections<'m>,
    ) -> Self {
        let form = &program.module(ty.module).parsed.decls[program.global(ty).decl as usize].form;
        let Form::Type { members, .. } = form else { return Self::default() };
        let signatures = members.items.iter().map(|member| &member.signature);
        let ListNotes { header, mut items, dangling } =
            lexed[&ty.module].list(members.span, signatures.clone().map(|it| it.span));
        let is_set_apart = members.items.iter().zip(&items);
        let is_set_apart: Vec<bool> = is_set_apart
            .map(|(member, notes)| lexed[&ty.module].is_set_apart(member.span, notes))
            .collect();
        let headings = take_headings(&mut items, &is_set_apart);
        let members = matrix.members.iter().zip(signatures).zip(items).zip(headings);
        let members =
            members.zip(is_set_apart).map(|((((&id, signature), notes), heading), apart)| {
                let part = Part::new(program, &lexed[&ty.module], ty, id, signature, notes);
                Part { heading, is_set_apart: apart, ..part }
            });
        let definitions = parallel::flat_map(&matrix.definitions, |&id| {
            let mut column = Column::new(program, &lexed[&id.module], ty, id)?;
            let heading = sections.headings.get(&declaration_of(program, id));
            column.part.heading.extend(heading.into_iter().flatten());
            Some(column)
        });
        let mut table = Self {
            members: members.collect(),
            definitions: definitions.collect(),
            header,
            dangling,
        };
        sections.unheaded_first(&mut table.definitions, |it| declaration_of(program, it.part.id));
        for at in 1..table.definitions.len() {
            let follows = table.definitions[at].follows(program, &table.definitions[at - 1]);
            table.definitions[at].part.is_set_apart = !follows;
        }
        // The stretches that these marked are gone. At the end of the type they cover nothing.
        table.dangling.extend(sections.markers.iter().map(|(_, marker)| marker));
        let of_definitions = table
            .definitions
            .iter_mut()
            .flat_map(|it| it.notes.iter_mut().chain([&mut it.part.notes]));
        let all = table.members.iter_mut().map(|member| &mut member.notes).chain(of_definitions);
        table.dangling.extend(all.flat_map(Notes::take_markers));
        table
    }

    pub fn has_headed_definitions(&self) -> bool {
        self.definitions.iter().any(|column| !column.part.heading.is_empty())
    }
}

impl<'m> Part<'m> {
    fn new(
        program: &Program,
        lexed: &Lexed<'m>,
        ty: GlobalId,
        id: GlobalId,
        signature: &'m Signature,
        mut notes: Notes<'m>,
    ) -> Self {
        let has_self =
            signature.receiver.as_ref().is_some_and(|receiver| receiver.binder.is_some());
        let has_plain_subject = program.global(ty).params.is_empty() && !has_self;
        let whole = signature.span;
        let is_consumer = program.global(id).receiver.is_some();
        let kept = if has_plain_subject { signature.without_subject(is_consumer) } else { whole };
        notes.above.extend(
            lexed.comments(whole.start, kept.start).chain(lexed.comments(kept.end, whole.end)),
        );
        Self {
            id,
            signature,
            kept,
            has_plain_subject,
            notes,
            heading: Vec::new(),
            is_set_apart: true,
        }
    }
}

impl<'m> Column<'m> {
    fn new(program: &'m Program, lexed: &Lexed<'m>, ty: GlobalId, id: GlobalId) -> Option<Self> {
        let (global, module) = (program.global(id), lexed.module);
        let (decl, cases) = (&module.parsed.decls[global.decl as usize], global.cases()?);
        let (signature, block) = (decl.form.signature()?, lexed.block(decl.span));
        let ListNotes { header, items: mut notes, dangling } =
            lexed.list(cases.span, cases.items.iter().map(|case| case.span));
        for (case, notes) in cases.items.iter().zip(&mut notes) {
            notes.above.extend(lexed.comments(case.span.start, case.pattern_end));
        }

        // A member has one line to have a comment beside. Whatever else there is goes above it.
        let mut beside = header.into_iter().chain(lexed.beside(decl.span.end).0);
        let above = lexed.comments(block.start, signature.span.start).collect();
        let mut part =
            Part::new(program, lexed, ty, id, signature, Notes { above, beside: beside.next() });
        part.notes
            .above
            .extend(lexed.comments(signature.span.end, cases.span.start).chain(dangling));
        part.notes.above.extend(beside.map(Comment::moved));
        let attribute = decl.attribute.as_ref().map(|attribute| {
            attribute_text(attribute.items.iter().map(|&name| module.text(name)), module.dialect())
        });
        Some(Self { part, block, attribute, cases, notes })
    }

    /// Whether it comes right after another, with no blank line between them.
    fn follows(&self, program: &Program, other: &Self) -> bool {
        let module = self.part.id.module;
        if module != other.part.id.module || other.block.end > self.block.start {
            return false;
        }
        let between = program.module(module).text(Span::new(other.block.end, self.block.start));
        between.trim_start().is_empty() && between.matches('\n').count() <= 1
    }

    /// `None` if `..absurd` covers the member.
    pub fn cell(&self, member: GlobalId) -> Option<(&'m Case, &Notes<'m>)> {
        let case = self.cases.get(member)?;
        Some((
            case,
            self.notes.get(self.cases.items.partition_point(|other| other.span < case.span))?,
        ))
    }
}
