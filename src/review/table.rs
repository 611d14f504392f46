//! A type as producers by consumers.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::body::{Body, call};
use super::excerpt::Quoter;
use super::fragment::Fragment;
use super::parts::{Action, Content, Excerpt, Naming};
use crate::compare::Party;
use crate::program::Program;
use crate::resolve::{GlobalId, LocalId, Matrix, Module, Modules, Notation};
use crate::source::{Order, Span, parallel};

#[derive(Debug, Serialize)]
pub struct Table {
    pub name: String,
    /// `data` or `codata`.
    pub polarity: &'static str,
    /// The other of the two, if the type was transposed.
    #[serde(skip)]
    pub was: Option<&'static str>,
    pub producers: Vec<Heading>,
    pub consumers: Vec<Heading>,
    /// A row for each producer. A removed producer never meets an added consumer.
    pub cells: Vec<Vec<Option<Entry>>>,
    /// The local matches of a data type, or the local comatches of a codata type.
    pub locals: Vec<Local>,
}

/// A column or a row that has no name outside the code that holds it.
#[derive(Debug, Serialize)]
pub struct Local {
    /// `match` or `comatch`.
    pub form: &'static str,
    /// The cell or declaration that holds it. Empty for a main expression.
    pub within: String,
    /// Its name is its label, or empty.
    #[serde(flatten)]
    pub heading: Heading,
    /// One for each constructor or destructor.
    pub cells: Vec<Option<Entry>>,
}

#[derive(Debug, Serialize)]
pub struct Heading {
    pub name: String,
    #[serde(flatten)]
    pub signature: Entry,
}

#[derive(Debug, Serialize)]
pub struct Entry {
    /// One line that makes sense in the table: a cell's variables are those of its headings.
    pub summary: String,
    #[serde(skip)]
    pub content: Content,
    /// What it is now, or what it was if it is removed.
    #[serde(flatten)]
    pub excerpt: Excerpt,
    #[serde(skip)]
    pub action: Option<Action>,
    /// What it was, if it is edited.
    #[serde(skip)]
    pub before: Option<Excerpt>,
}

impl Table {
    /// The headings of the rows and of the columns, with the local ones last.
    pub fn axes(&self) -> [Vec<&Heading>; 2] {
        [(&self.producers, "comatch"), (&self.consumers, "match")].map(|(globals, form)| {
            let locals = self.locals.iter().filter(|it| it.form == form).map(|it| &it.heading);
            globals.iter().chain(locals).collect()
        })
    }

    /// All that is shown, row by row. The first row and the first column are the headings.
    pub fn grid(&self) -> Vec<Vec<Option<&Entry>>> {
        let of_form = |form| self.locals.iter().filter(move |it| it.form == form);
        let [rows, columns] = self.axes();
        let top = [None].into_iter().chain(columns.iter().map(|it| Some(&it.signature)));
        let cells = self.cells.iter().chain(of_form("comatch").map(|it| &it.cells));
        let body = rows.into_iter().zip(cells).enumerate().map(|(row, (heading, cells))| {
            let own = cells.iter().map(Option::as_ref);
            let local = of_form("match").map(|it| it.cells.get(row)?.as_ref());
            [Some(&heading.signature)].into_iter().chain(own).chain(local).collect()
        });
        [top.collect()].into_iter().chain(body).collect()
    }
}

/// The table of one version. `None` if `ty` is no data or codata type.
pub fn matrix(program: &Program, ty: GlobalId, naming: Naming) -> Option<Table> {
    let (quoter, matrix) =
        (Quoter { program, naming }, Matrix::of(program, ty, program.modules())?);
    let headings = |ids: &[GlobalId]| ids.iter().map(|&id| quoter.heading(id)).collect();
    let row = |&producer: &GlobalId| {
        matrix
            .consumers()
            .iter()
            .map(|&consumer| quoter.entry([producer, consumer].map(Party::Global)))
            .collect()
    };
    Some(Table {
        name: program.name(ty).to_owned(),
        polarity: matrix.polarity.keyword(),
        was: None,
        producers: headings(matrix.producers()),
        consumers: headings(matrix.consumers()),
        cells: parallel::map(matrix.producers(), row),
        locals: quoter.locals(ty, &matrix),
    })
}

impl<'a> Quoter<'a> {
    fn parameters(&self, id: GlobalId) -> Vec<&'a str> {
        let program = self.program;
        (0..program.global(id).params.len()).map(|at| program.param_name(id, at)).collect()
    }

    pub fn heading(&self, id: GlobalId) -> Heading {
        let dot = if self.program.global(id).role.is_consumer() { "." } else { "" };
        let name = self.program.name(id).to_owned();
        let summary = format!("{dot}{}", call(&name, &self.parameters(id)));
        let (content, excerpt) = (Content::Code, self.signature(id));
        let signature = Entry { summary, content, excerpt, action: None, before: None };
        Heading { name, signature }
    }

    fn locals(&self, ty: GlobalId, matrix: &Matrix) -> Vec<Local> {
        let (program, mut seen) = (self.program, FxHashSet::default());
        let ids = program.modules().flat_map(Module::local_ids);
        // Parameters that share a type may each have a copy of a local in it.
        let ids = ids.filter(|&id| {
            program.type_of(id) == Some(ty) && seen.insert((id.module, program.local(id).span))
        });
        let mut ids: Vec<LocalId> = ids.collect();
        for module in ids.chunk_by_mut(|one, other| one.module == other.module) {
            module.order_by_key(|&id| program.local(id).span.start);
        }
        let mut locals: Vec<Local> = parallel::map(&ids, |&id| self.local(id, matrix));
        let mut namesakes: FxHashMap<String, usize> = FxHashMap::default();
        for Local { heading, .. } in &mut locals {
            let number = namesakes.entry(heading.signature.summary.clone()).or_default();
            *number += 1;
            heading.signature.summary.extend((*number > 1).then(|| format!(" ({number})")));
        }
        locals
    }

    fn local(&self, id: LocalId, matrix: &Matrix) -> Local {
        let (module, local) = (self.program.module(id.module), self.program.local(id));
        let (form, within) =
            (local.polarity.pick("match", "comatch"), self.owner_at(module, local.span.start));
        let label = local.label.map_or("", |label| module.text(label));
        let summary = match (label, within.as_str()) {
            ("", "") => format!("local {form}"),
            ("", within) => format!("local {form} in {within}"),
            (label, _) => format!("local {form} {label}"),
        };
        let opening = Span::new(local.span.start, local.cases.span.start);
        let text = match local.notation {
            Notation::Braces => Fragment::plain(module, opening).spell(&[]),
            Notation::Lambda | Notation::PaperLambda => form.to_owned(),
        };
        let (content, excerpt) = (Content::Code, self.excerpt(module, local.span, text));
        let signature = Entry { summary, content, excerpt, action: None, before: None };
        let cell = |&member: &GlobalId| {
            let (own, member) = (Party::Local(id), Party::Global(member));
            self.entry(local.polarity.pick([member, own], [own, member]))
        };
        let cells = matrix.members.iter().map(cell).collect();
        Local { form, within, heading: Heading { name: label.to_owned(), signature }, cells }
    }

    /// The cell of a producer and a consumer.
    pub fn entry(&self, parties @ [producer, consumer]: [Party; 2]) -> Option<Entry> {
        let form = if matches!(producer, Party::Local(_)) { "comatch" } else { "match" };
        let body: Body = self.cell(producer, consumer, form)?;
        let (own, excerpt) = (body.own_names(), body.quote());
        let mut names = own.clone();
        for ((_, variables), party) in body.heads.iter().zip(parties) {
            let Party::Global(party) = party else { continue };
            let used = variables.clone().zip(self.parameters(party)).filter(|it| own[it.0] != "_");
            for (at, name) in used {
                names[at] = name;
            }
        }
        let code = match excerpt.text.split_once(" =>") {
            Some((_, code)) if names == own => code.to_owned(),
            _ if body.fragment.allows(&names) => body.code(&names),
            // The headings' names would mean something else here, so it keeps its own pattern.
            _ => excerpt.text.clone(),
        };
        let (summary, content) = (on_one_line(&code), body.content);
        Some(Entry { summary, content, excerpt, action: None, before: None })
    }
}

/// Undoes the formatter's line breaks.
fn on_one_line(code: &str) -> String {
    let mut line = String::new();
    for part in code.lines().map(str::trim).filter(|part| !part.is_empty()) {
        if part.starts_with([')', '}']) && line.ends_with(',') {
            line.pop();
        }
        let is_tight = line.is_empty()
            || line.ends_with('(')
            || part.starts_with(')')
            || (part.starts_with('.') && !line.ends_with(['{', ',']));
        line += if is_tight { "" } else { " " };
        line += part;
    }
    line
}
