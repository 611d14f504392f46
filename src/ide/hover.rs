//! Hover: types, signatures, doc comments, and the goal and context of a hole.

use super::analysis::Analysis;
use super::cursor::{Target, target};
use super::signature::docs;
use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules, Role, TermId, TermKind};
use crate::source::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    Code(String),
    /// Markdown, as far as it comes from a doc comment.
    Prose(String),
}

#[derive(Clone, Debug)]
pub struct Hover {
    /// The word that is explained.
    pub span: Span,
    pub blocks: Vec<Block>,
}

pub fn hover(analysis: Analysis, module: &Module, offset: u32) -> Option<Hover> {
    analysis.mended(module, |analysis, module| {
        let (span, target) = target(analysis.program, module, offset)?;
        Some(Hover { span, blocks: explain(analysis.program, module, target)? })
    })
}

fn explain(program: &Program, module: &Module, target: Target) -> Option<Vec<Block>> {
    let describe = |term: TermId| program.world(module.id).describe(term);
    let variable = |name: &str, ty: &str| vec![Block::Code(format!("{name}: {ty}"))];
    Some(match target {
        Target::Global(id, call) => global(program, id, call.and_then(describe).map(|it| it.ty)),
        Target::Parameter(id, at) => {
            let (home, param) = (program.module(id.module), &program.global(id).params[at]);
            variable(home.text(param.binder), home.text(home.term(param.ty).span))
        }
        Target::Variable { binder, term } => {
            let inferred = || Some(describe(term?)?.ty);
            let ty = declared_type(module, binder).filter(|_| term.is_none()).or_else(inferred)?;
            variable(module.text(binder), &ty)
        }
        Target::Term(term) if matches!(module.term(term).kind, TermKind::Hole(_)) => {
            let hole = describe(term)?;
            let mut blocks = vec![Block::Prose("Goal:".to_owned()), Block::Code(hole.ty)];
            if !hole.context.is_empty() {
                blocks.push(Block::Prose("Context:".to_owned()));
                blocks.push(Block::Code(hole.context.join("\n")));
            }
            blocks
        }
        Target::Term(term) => vec![Block::Code(describe(term)?.ty)],
    })
}

fn declared_type(module: &Module, binder: Span) -> Option<String> {
    let mut typed = module.globals.iter().flat_map(|global| {
        let params = global.params.iter().map(|param| (param.binder, param.ty));
        params.chain(global.receiver.as_ref().map(|receiver| (receiver.binder, receiver.ty)))
    });
    let (_, ty) = typed.find(|(span, _)| *span == binder)?;
    Some(module.text(module.term(ty).span).to_owned())
}

/// The signature as it is written, the type of this call if that adds anything, and the docs.
fn global(program: &Program, id: GlobalId, type_here: Option<String>) -> Vec<Block> {
    let (home, global) = (program.module(id.module), program.global(id));
    let decl = &home.parsed.decls[global.decl as usize];
    let signature = match (&global.role, home.written_member(id)) {
        (Role::Member { of, .. }, Some(member)) => {
            let (written, ty) = (home.text(member.signature.span), program.name(*of));
            match (&member.signature.result, &member.signature.receiver) {
                (None, _) => format!("{written}: {ty}"),
                (_, None) if global.role.is_consumer() => {
                    format!("{ty}.{}", written.trim_start_matches('.'))
                }
                _ => written.to_owned(),
            }
        }
        _ => {
            let last = decl.form.signature().map_or(global.name, |signature| signature.span);
            home.text(decl.keyword.to(last)).to_owned()
        }
    };
    let is_news = |ty: &String| ty != "Type" && !signature.ends_with(&format!(" {ty}"));
    let type_here = type_here.filter(is_news);
    let mut blocks = vec![Block::Code(signature)];
    if let Some(ty) = type_here {
        blocks.extend([Block::Prose("Its type here:".to_owned()), Block::Code(ty)]);
    }
    blocks.extend(docs(program, id).map(Block::Prose));
    blocks
}
