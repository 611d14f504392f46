//! Quoting code so that two versions differ only where the program does.
//!
//! An excerpt has no comments and is laid out by the formatter. A cell or a signature reads the
//! same in data and in codata.

use super::body::{Body, laid_out};
use super::fragment::Fragment;
use super::parts::{Content, Excerpt, Location, Naming};
use crate::compare::Party;
use crate::program::Program;
use crate::resolve::{Case, Cell, GlobalId, Module, Modules, Role, TermId};
use crate::source::Span;
use crate::syntax::{Form, Polarity};

#[derive(Clone, Copy)]
pub struct Quoter<'a> {
    pub program: &'a Program,
    pub naming: Naming<'a>,
}

impl<'a> Quoter<'a> {
    pub fn file(&self, module: &Module) -> String {
        (self.naming)(&module.source().path)
    }

    pub fn place(&self, module: &Module, span: Span) -> Location {
        let source = module.source().clone();
        Location { file: self.file(module), line: source.line(span.start), source, span }
    }

    pub fn excerpt(&self, module: &Module, span: Span, text: String) -> Excerpt {
        Excerpt { place: self.place(module, span), text, dialect: module.dialect() }
    }

    /// The whole of a top-level declaration.
    pub fn declaration(&self, module: &Module, decl: u32) -> Excerpt {
        let decl = &module.parsed.decls[decl as usize];
        let start = decl.attribute.as_ref().map_or(decl.keyword, |attribute| attribute.span);
        let text = Fragment::plain(module, start.to(decl.span)).spell(&[]);
        self.excerpt(module, decl.keyword.to(decl.span), laid_out("", &text, "", module.dialect()))
    }

    /// A producer's or consumer's has no keyword, and always names its type.
    pub fn signature(&self, id: GlobalId) -> Excerpt {
        let (module, global) = (self.program.module(id.module), self.program.global(id));
        let decl = &module.parsed.decls[global.decl as usize];
        let member = module.written_member(id).map(|member| &member.signature);
        let Some(signature) = member.or(decl.form.signature()) else {
            return self.declaration(module, global.decl);
        };
        let mut text = Fragment::plain(module, signature.span).spell(&[]);
        let ty = module.type_of(global).map_or("", |ty| self.program.name(ty));
        let keyword = module.text(decl.keyword);
        let (before, after) = match global.role {
            ref role if role.is_consumer() => {
                if signature.receiver.is_none() {
                    text = format!("{ty}.{}", text.trim_start_matches(['.', ' ']));
                }
                ("def ", " { }")
            }
            ref role if role.is_producer() => {
                text.extend(signature.result.is_none().then(|| format!(": {ty}")));
                ("codef ", " { }")
            }
            Role::Let { transparent, .. } => {
                text = format!("{}let {text}", if transparent { "#[transparent] " } else { "" });
                ("", " { x }")
            }
            Role::Type { .. } => {
                text = format!("{keyword} {text}");
                ("", " { }")
            }
            _ => return self.declaration(module, global.decl),
        };
        self.excerpt(module, signature.span, laid_out(before, &text, after, module.dialect()))
    }

    /// The body of a `let` or, without one, a main expression.
    pub fn body(&self, module: &'a Module, term: TermId, of: Option<GlobalId>) -> Body<'a> {
        let params = of.map(|id| self.binders(id)).unwrap_or_default();
        Body {
            place: self.place(module, module.term(term).span),
            dialect: module.dialect(),
            fragment: Fragment::of(module, Some(term), 0, &params),
            content: Content::Code,
            heads: of.iter().map(|&id| (self.program.name(id), 0..params.len())).collect(),
        }
    }

    fn binders(&self, id: GlobalId) -> Vec<Span> {
        self.program.global(id).params.iter().map(|param| param.binder).collect()
    }

    /// `local_name` stands for the party that is local, if there is one.
    pub fn cell(&self, producer: Party, consumer: Party, local_name: &'a str) -> Option<Body<'a>> {
        let program = self.program;
        let (module, cases, first, mut outer, owner, member) = match (producer, consumer) {
            (Party::Global(producer), Party::Global(consumer)) => {
                let Cell { definition, member, .. } = Cell::of(program, producer, consumer);
                let (cases, outer) =
                    (program.global(definition).cases()?, self.binders(definition));
                (definition.module, cases, 0, outer, program.name(definition), member)
            }
            (Party::Local(id), Party::Global(member))
            | (Party::Global(member), Party::Local(id)) => {
                let local = program.local(id);
                (id.module, &local.cases, local.depth, Vec::new(), local_name, member)
            }
            _ => return None,
        };
        let (module, case, own) = (program.module(module), cases.get(member), outer.len());
        match case {
            Some(Case { binders, .. }) => outer.extend(binders),
            None => outer.resize(own + program.global(member).params.len(), Span::default()),
        }
        let mut heads = vec![(owner, 0..own), (program.name(member), own..outer.len())];
        if program.global(member).role.is_producer() {
            heads.reverse();
        }
        let body = case.and_then(|case| case.body);
        let span = case.map(|case| case.span).or(cases.rest_absurd).unwrap_or(cases.span);
        Some(Body {
            place: self.place(module, span),
            dialect: module.dialect(),
            fragment: Fragment::of(module, body, first, &outer),
            content: match (body, case, cases.rest_absurd) {
                (Some(_), ..) => Content::Code,
                (None, None, None) => Content::Missing,
                _ => Content::Absurd,
            },
            heads,
        })
    }

    /// The name of the cell or the declaration at an offset, which is empty if there is none.
    pub fn owner_at(&self, module: &Module, offset: u32) -> String {
        let Some(at) = module.extent_at(offset) else { return String::new() };
        let (Some(decl), globals) = (module.parsed.decls.get(at), &module.extents[at].globals)
        else {
            return String::new();
        };
        let name = || module.globals[globals.start as usize].name;
        let name = if globals.is_empty() { "" } else { module.text(name()) };
        match &decl.form {
            Form::Type { members, .. } => holding(&members.items, offset, |member| member.span)
                .map_or(name, |member| module.text(member.signature.name))
                .to_owned(),
            Form::Definition { polarity, cases, .. } => {
                match (holding(&cases.items, offset, |case| case.span), polarity) {
                    (None, _) => name.to_owned(),
                    (Some(case), Polarity::Data) => format!("{}.{name}", module.text(case.name)),
                    (Some(case), Polarity::Codata) => format!("{name}.{}", module.text(case.name)),
                }
            }
            _ => name.to_owned(),
        }
    }
}

fn holding<T>(items: &[T], offset: u32, span: impl Fn(&T) -> Span) -> Option<&T> {
    let item = items.get(items.partition_point(|item| span(item).end <= offset))?;
    (span(item).start <= offset).then_some(item)
}
