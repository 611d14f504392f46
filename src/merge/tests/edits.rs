//! Edits that mean the same in either polarity, since they name what they change.

use fastrand::Rng;

use super::text;
use crate::program::Program;
use crate::resolve::{Cell, Matrix, Module, Modules};
use crate::source::{Dialect, Memory, Span};
use crate::syntax::Polarity;
use crate::testing::load;

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// Puts the body of a producer's and a consumer's cell in parentheses.
    Cell(String, String),
    /// Writes a comment above that cell.
    Comment(String, String),
    /// Puts the type of a global's last parameter in parentheses.
    Signature(String),
}

fn module_of<'p>(program: &'p Program, name: &str) -> Option<&'p Module> {
    program.modules().find(|module| module.declared(name).is_some())
}

/// `None` if the result is not well typed.
fn spliced(program: &Program, edits: &[(&Module, Span, String)]) -> Option<String> {
    let sources = program.modules().map(|module| {
        let mut own: Vec<_> = edits.iter().filter(|it| it.0.id == module.id).collect();
        own.sort_by_key(|it| it.1);
        let mut text = module.source().text.clone();
        own.iter().rev().for_each(|(_, span, new)| text.replace_range(span.range(), new));
        module.source().with_text(text)
    });
    Some(text(&Memory::default().with(sources))).filter(|text| load(text).errors().is_empty())
}

impl Edit {
    pub fn random(rng: &mut Rng, text: &str, ty: &str) -> Option<Self> {
        let program = load(text);
        let matrix =
            Matrix::of(&program, module_of(&program, ty)?.declared(ty)?, program.modules())?;
        let [producer, consumer] = [matrix.producers(), matrix.consumers()]
            .map(|ids| Some(program.name(*rng.choice(ids)?).to_owned()));
        Some(match rng.u8(..5) {
            0 | 1 => Self::Cell(producer?, consumer?),
            2 => Self::Comment(producer?, consumer?),
            3 => Self::Signature(producer?),
            _ => Self::Signature(consumer?),
        })
    }

    pub fn apply(&self, text: &str) -> Option<String> {
        let program = load(text);
        let global = |name: &str| module_of(&program, name)?.declared(name);
        let (module, span) = match self {
            Self::Cell(producer, consumer) | Self::Comment(producer, consumer) => {
                let cell = Cell::of(&program, global(producer)?, global(consumer)?);
                let (module, case) = (program.module(cell.definition.module), cell.case?);
                if let Self::Comment(..) = self {
                    let comment = format!(
                        "\n{} on {producer} and {consumer}\n",
                        module.dialect().comment_mark()
                    );
                    return spliced(&program, &[(module, Span::at(case.span.start), comment)]);
                }
                let arrow = module
                    .parsed
                    .tokens()
                    .within(Span::new(case.pattern_end, case.span.end))
                    .code()
                    .next()?;
                (module, Span::new(arrow.span.end, case.body.map(|_| case.span.end)?))
            }
            Self::Signature(name) => {
                let (id, module) = (global(name)?, module_of(&program, name)?);
                let decl = &module.parsed.decls[program.global(id).decl as usize];
                let signature =
                    module.written_member(id).map(|it| &it.signature).or(decl.form.signature())?;
                (module, signature.params.as_ref()?.items.last()?.ty.span)
            }
        };
        spliced(
            &program,
            &[(module, Span::at(span.start), "(".into()), (module, Span::at(span.end), ")".into())],
        )
    }
}

/// Adds a definition with holes after all other declarations of the type's module.
pub fn with_definition(text: &str, ty: &str) -> Option<(String, &'static str)> {
    let program = load(text);
    let module = module_of(&program, ty)?;
    let (id, dialect) = (module.declared(ty)?, module.dialect());
    let is_data = program.polarity(id)? == Polarity::Data;
    let cases = program.members(id).into_iter().map(|member| {
        let binders = vec!["_"; program.global(member).params.len()].join(", ");
        format!(
            "{}{}({binders}) => ?",
            if is_data || dialect == Dialect::Paper { "" } else { "." },
            program.name(member)
        )
    });
    let (name, head) = if is_data {
        ("added", format!("def {ty}.added: {ty}"))
    } else {
        ("Added", format!("codef Added: {ty}"))
    };
    let added = format!("\n\n{head} {{ {} }}\n\n", Vec::from_iter(cases).join(", "));
    let tokens = module.parsed.tokens().from(module.parsed.decls.iter().last()?.span.end);
    let place =
        tokens.code().next().map_or(module.source().text.len() as u32, |token| token.span.start);
    Some((spliced(&program, &[(module, Span::at(place), added)])?, name))
}

pub fn without_definition(text: &str, name: &str) -> Option<String> {
    let program = load(text);
    let module = module_of(&program, name)?;
    let span = module.extents[program.global(module.declared(name)?).decl as usize].span;
    spliced(&program, &[(module, span, String::new())])
}
