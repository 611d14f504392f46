//! Why a rewrite is refused, told in terms of the user's own source and not of the text we made.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::lift::Lifting;
use super::workspace::Stage;
use super::{Request, Step};
use crate::compare::{Difference, Hazard, HazardKind, Party, Side};
use crate::program::Program;
use crate::resolve::{Cell, GlobalId, Module, ModuleId, Modules};
use crate::source::{Code, Diagnostic, Label, LabelKind, Order, Source, Span};
use crate::syntax::Polarity;

/// The most faults that are reported.
const MOST: usize = 3;

const RENAME_FIRST: &str = "rename one of them first, or pass `--rename-clashes`";

/// Whether a refusal is about two things of one name.
pub fn is_clash(error: &Diagnostic) -> bool {
    error.labels.iter().any(|label| label.kind == LabelKind::Clash)
}

pub struct Refusal<'a> {
    request: &'a Request,
    original: &'a Program,
    pub lifted: Option<&'a Lifting>,
}

type Origin<'a> = (&'a Arc<Source>, Span);

impl<'a> Refusal<'a> {
    pub fn new(request: &'a Request, original: &'a Program) -> Self {
        Self { request, original, lifted: None }
    }

    pub fn because(&self, reason: &str) -> Diagnostic {
        let what = match self.request {
            Request::Transpose { ty, .. } => format!("transpose `{ty}`"),
            Request::Lift { ty } => format!("lift the local forms of `{ty}`"),
            Request::LiftAt { .. } => "lift this".to_owned(),
            Request::Rename { target, .. } => format!("rename {target}"),
            Request::Inline { target } => format!("inline {target}"),
        };
        Diagnostic::error(Code::Refused, format!("cannot {what}: {reason}"))
    }

    /// The end of a refusal's message, for a summary that quotes it.
    pub fn reason<'e>(&self, error: &'e Diagnostic) -> &'e str {
        error.message.strip_prefix(&self.because("").message).unwrap_or(&error.message)
    }

    pub fn outside_project(&self, module: &Module) -> Diagnostic {
        self.because("that would change a file outside the project").label(
            module.source(),
            Span::at(0),
            "this file",
        )
    }

    pub fn comment(&self, comment: &str) -> Diagnostic {
        self.because("a comment would be lost or repeated")
            .note(format!("the comment is `{comment}`"))
    }

    pub fn ill_typed(&self, result: &Stage, faults: &[Diagnostic]) -> Vec<Diagnostic> {
        let clashes = faults.iter().filter(|fault| {
            matches!(fault.code, Code::DuplicateName | Code::AmbiguousName | Code::HiddenImport)
        });
        let names: BTreeSet<&str> =
            clashes.filter_map(|it| it.primary()).map(|it| it.source.slice(it.span)).collect();
        // When two types meet, it is no news that their producers and consumers do.
        let belongs_to_another = |name: &str| {
            let type_in =
                |module: &Module| module.type_of(self.original.global(module.declared(name)?));
            let mut types =
                self.original.modules().filter_map(type_in).map(|ty| self.original.name(ty));
            types.any(|ty| ty != name && names.contains(ty))
        };
        let clashes = names.iter().filter(|name| !belongs_to_another(name));
        let clashes: Vec<_> =
            clashes.take(MOST).map(|name| self.clash(name, &result.summary)).collect();
        match clashes.is_empty() {
            true => faults.iter().take(MOST).map(|it| self.fault(&result.program, it)).collect(),
            false => clashes,
        }
    }

    fn clash(&self, name: &str, steps: &[Step]) -> Diagnostic {
        let why_it_moves = |module: &Module| {
            steps.iter().find_map(|step| match step {
                Step::Moved { name: moved, from, needed_by, .. }
                    if moved == name && *from == module.source().path =>
                {
                    let cause =
                        needed_by.as_ref().map(|cause| format!(", since `{cause}` needs it"));
                    Some(format!("this would move{}", cause.unwrap_or_default()))
                }
                _ => None,
            })
        };
        let mut places = Vec::new();
        for module in self.original.modules() {
            let labels = module.locals.iter().filter_map(|local| local.label);
            let spans = (module.declared(name).map(|id| self.original.global(id).name).into_iter())
                .chain(module.operator(name).map(|operator| operator.symbol))
                .chain(labels.filter(|&label| module.text(label) == name));
            places.extend(spans.map(|span| (module.source(), span, why_it_moves(module))));
        }
        places.order_by_key(|(.., why)| why.is_none());
        let error = self.because(&format!("two things named `{name}` would meet in one module"));
        let labelled = places.into_iter().fold(error, |error, (source, span, why)| {
            let kind = if error.labels.is_empty() { LabelKind::Primary } else { LabelKind::Clash };
            error.label_as(kind, source, span, why.unwrap_or_default())
        });
        let moves = "the definitions of a type, and what they need, move into its module";
        match self.request {
            Request::Transpose { rename_clashes: false, .. } => {
                labelled.note(moves).help(RENAME_FIRST)
            }
            Request::Transpose { .. } => labelled.note(moves).note("neither can be renamed"),
            _ => labelled.help("rename one of them first"),
        }
    }

    fn fault(&self, result: &Program, fault: &Diagnostic) -> Diagnostic {
        let details: Vec<&str> = fault
            .primary()
            .into_iter()
            .map(|it| &*it.text)
            .chain(fault.notes.iter().map(|it| &**it))
            .collect();
        let details: String =
            details.iter().filter(|it| !it.is_empty()).map(|it| format!("\n{it}")).collect();
        let mut error = self.because("the result would not type-check");
        if let Some((source, span)) = fault.primary().and_then(|label| self.origin(result, label)) {
            error = error.label(source, span, "this would no longer check");
        }
        error = error.note(format!("afterwards: {}{details}", fault.message));
        let mentioned = || fault.mentions.iter();
        let named = self.lifted.and_then(|it| mentioned().find_map(|name| it.local_named(name)));
        match named.filter(|&id| self.original.local(id).polarity == Polarity::Codata) {
            Some(id) => error
                .label(self.original.module(id.module).source(), self.original.local(id).span, "the comatch that it is about")
                .note("two instances of a comatch are equal if their bodies agree, but two calls of a codefinition only if their arguments do"),
            None => error,
        }
    }

    pub fn hazardous(&self, programs: [&Program; 2], hazards: &[Hazard]) -> Vec<Diagnostic> {
        let refusal = |Hazard { kind, side, diagnostic }: &Hazard| {
            let mut error = self.because(kind.consequence());
            for label in &diagnostic.labels {
                if let Some((source, span)) = self.origin(programs[*side as usize], label) {
                    error = error.label(source, span, &label.text);
                }
            }
            error.labels.dedup_by_key(|label| label.span);
            let when = if *side == Side::Old { "now" } else { "afterwards" };
            match kind {
                HazardKind::ExternType | HazardKind::MovedMain => {}
                HazardKind::CalledByJavaScript => error.notes.push(diagnostic.message.clone()),
                HazardKind::OtherMain
                | HazardKind::SharedName(_)
                | HazardKind::HiddenJavaScript => {
                    error.notes.push(format!("afterwards: {}", diagnostic.message))
                }
                _ => error.notes.push(format!("{when}: {}", diagnostic.message)),
            }
            error.notes.extend(diagnostic.notes.iter().cloned());
            if let (HazardKind::SharedName([Some(_), _]), [_, rival]) =
                (kind, &mut error.labels[..])
                && let Request::Transpose { rename_clashes, .. } = self.request
            {
                rival.kind = LabelKind::Clash;
                if !rename_clashes {
                    return error.help(RENAME_FIRST);
                }
            }
            Diagnostic { help: diagnostic.help.clone(), ..error }
        };
        hazards.iter().take(MOST).map(refusal).collect()
    }

    pub fn changed(&self, before: &Program, after: &Program, difference: Difference) -> Diagnostic {
        let named = |program: &Program, id: GlobalId| self.declaration(id.module, program.name(id));
        let party = |party: [Party; 2]| match party {
            [_, Party::Global(id)] => named(after, id),
            [Party::Global(id), _] => named(before, id),
            _ => None,
        };
        let place = match difference {
            Difference::Only(Side::Old, id) => named(before, id),
            Difference::Only(Side::New, id)
            | Difference::Signature([_, id])
            | Difference::Body([_, id]) => named(after, id),
            Difference::Cell {
                producer: [_, Party::Global(one)],
                consumer: [_, Party::Global(other)],
            } if let Some(place) = self.cell(after, one, other) => Some(place),
            Difference::Cell { producer, consumer } => match (producer, consumer) {
                ([Party::Local(_), _], _) => party(producer),
                _ => party(consumer),
            },
            Difference::Operator(..) | Difference::Main(_) => None,
        };
        let error = self.because("the result could not be shown to be the same program");
        let error = place.into_iter().fold(error, |error, (source, span)| {
            error.label(source, span, "this might mean something else")
        });
        match self.lifted.is_some_and(Lifting::rests_on_assumption) {
            true => error.note("a case around it takes two calls of one function to have equal arguments, which need not hold when the program runs"),
            false => error,
        }
    }

    /// Where a place in the result came from.
    fn origin(&self, result: &Program, label: &Label) -> Option<Origin<'a>> {
        let module = result.at(&label.source.path)?;
        let extent = &module.extents[module.extent_at(label.span.start)?];
        let before = self.original.at(&label.source.path)?;
        if let Some(same) =
            before.extents.iter().find(|it| before.text(it.span) == module.text(extent.span))
        {
            let shifted = |offset: u32| offset - extent.span.start + same.span.start;
            return Some((
                before.source(),
                Span::new(shifted(label.span.start), shifted(label.span.end)),
            ));
        }
        let mut globals = extent.globals.clone().map(|index| module.global_id(index));
        let Some(first) = globals.next() else {
            return Some((before.source(), before.extents.last()?.span));
        };
        let end = |id: GlobalId| result.global(id).result.map_or(0, |it| module.term(it).span.end);
        let owner = globals.find(|&member| end(member) >= label.span.start).unwrap_or(first);
        let case = result
            .global(owner)
            .cases()
            .and_then(|cases| cases.items.iter().find(|case| case.span.contains(label.span)));
        let cell = case.and_then(|case| self.cell(result, owner, case.member?));
        cell.or_else(|| self.declaration(module.id, result.name(owner)))
    }

    fn global_named(&self, near: ModuleId, name: &str) -> Option<GlobalId> {
        std::iter::once(self.original.module(near))
            .chain(self.original.modules())
            .find_map(|module| module.declared(name))
    }

    /// The declaration of a name, or the match or comatch that got it.
    fn declaration(&self, near: ModuleId, name: &str) -> Option<Origin<'a>> {
        let (module, span) = match self.lifted.and_then(|lifted| lifted.local_named(name)) {
            Some(id) => (id.module, self.original.local(id).span),
            None => self
                .global_named(near, name)
                .map(|id| (id.module, self.original.global(id).name))?,
        };
        Some((self.original.module(module).source(), span))
    }

    fn cell(&self, result: &Program, one: GlobalId, other: GlobalId) -> Option<Origin<'a>> {
        let [one, other] = [one, other].map(|id| self.global_named(id.module, result.name(id)));
        let cell = Cell::of(self.original, one?, other?);
        Some((self.original.module(cell.definition.module).source(), cell.case?.span))
    }
}
