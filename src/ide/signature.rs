//! How a declaration is presented: its signature and its doc comment.

use crate::program::Program;
use crate::resolve::{GlobalId, Module, Modules, TermId};
use crate::source::{Dialect, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    /// On one line, with a type for each parameter.
    pub text: String,
    /// Where each parameter stands in `text`.
    pub parameters: Vec<Span>,
}

pub fn signature(program: &Program, id: GlobalId) -> Signature {
    let (home, global) = (program.module(id.module), program.global(id));
    let mut text = String::new();
    if let Some(receiver) = &global.receiver {
        let ty = written(program, id, receiver.ty);
        text += &match home.text(receiver.binder) {
            "" => format!("{ty}."),
            binder => format!("({binder}: {ty})."),
        };
    }
    text += program.name(id);
    let mut parameters = Vec::new();
    for (at, param) in global.params.iter().enumerate() {
        text += if at == 0 { "(" } else { ", " };
        let (start, mark) = (text.len(), if param.implicit { "implicit " } else { "" });
        let (name, ty) = (home.binder_name(param.binder), written(program, id, param.ty));
        text += &format!("{mark}{name}: {ty}");
        parameters.push(Span::from(start..text.len()));
    }
    if !parameters.is_empty() {
        text += ")";
    }
    if let Some(result) = global.result {
        text += &format!(": {}", written(program, id, result));
    }
    Signature { text, parameters }
}

/// A type in a signature, on one line. Only a member's own type can be left out.
fn written(program: &Program, id: GlobalId, ty: TermId) -> String {
    let home = program.module(id.module);
    let words: Vec<&str> = home.text(home.term(ty).span).split_whitespace().collect();
    match program.subject_of(id).filter(|_| program.global(id).subject() == Some(ty)) {
        _ if !words.is_empty() => words.join(" ").replace("( ", "(").replace(", )", ")"),
        Some(own) => program.name(own).to_owned(),
        None => "?".to_owned(),
    }
}

/// The text of the doc comment, without its marks.
pub fn docs(program: &Program, id: GlobalId) -> Option<String> {
    let home = program.module(id.module);
    let decl = &home.parsed.decls[program.global(id).decl as usize];
    let spans = home.written_member(id).map_or(&decl.docs, |member| &member.docs);
    let lines: Vec<&str> = spans.iter().map(|&span| doc_line(home, span)).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}

fn doc_line(module: &Module, span: Span) -> &str {
    let mark = if module.dialect() == Dialect::Paper { "-- |" } else { "///" };
    let text = module.text(span).strip_prefix(mark).unwrap_or_default();
    text.strip_prefix(' ').unwrap_or(text)
}
