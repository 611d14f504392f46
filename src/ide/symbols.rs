//! The outline of a file. It needs only the syntax.

use crate::source::{Source, Span};
use crate::syntax::{Decl, ExprKind, Form, Parsed, Signature};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Data,
    Codata,
    Constructor,
    Destructor,
    Definition,
    Codefinition,
    /// A `let` or an `extern` with parameters.
    Function,
    /// A `let` or an `extern` without parameters.
    Constant,
    Operator,
    Note,
}

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: String,
    /// The signature on one line, if it is more than the name.
    pub detail: Option<String>,
    pub kind: SymbolKind,
    pub span: Span,
    pub name_span: Span,
    /// A type's constructors or destructors.
    pub children: Vec<Symbol>,
}

pub fn symbols(parsed: &Parsed) -> Vec<Symbol> {
    parsed.decls.iter().filter_map(|decl| declaration(&parsed.source, decl)).collect()
}

fn declaration(source: &Source, decl: &Decl) -> Option<Symbol> {
    Some(match &decl.form {
        Form::Type { polarity, signature, members } => {
            let kind = polarity.pick(SymbolKind::Constructor, SymbolKind::Destructor);
            let members = members.items.iter();
            let children = members.map(|it| signed(source, kind, it.span, &it.signature)).collect();
            let kind = polarity.pick(SymbolKind::Data, SymbolKind::Codata);
            Symbol { children, ..signed(source, kind, decl.span, signature) }
        }
        Form::Definition { polarity, signature, .. } => {
            let kind = polarity.pick(SymbolKind::Definition, SymbolKind::Codefinition);
            signed(source, kind, decl.span, signature)
        }
        Form::Let { signature, .. } | Form::Extern { signature } => {
            let kind = match signature.params {
                Some(_) => SymbolKind::Function,
                None => SymbolKind::Constant,
            };
            signed(source, kind, decl.span, signature)
        }
        Form::Infix { pattern, .. } => {
            let ExprKind::Operators { rest, .. } = &pattern.kind else { return None };
            symbol(source, SymbolKind::Operator, decl.span, rest.first()?.0)
        }
        Form::Note { name } => symbol(source, SymbolKind::Note, decl.span, *name),
    })
}

fn signed(source: &Source, kind: SymbolKind, span: Span, signature: &Signature) -> Symbol {
    let words: Vec<&str> = source.slice(signature.span).split_whitespace().collect();
    let detail = (signature.span != signature.name).then(|| words.join(" "));
    Symbol { detail, ..symbol(source, kind, span, signature.name) }
}

fn symbol(source: &Source, kind: SymbolKind, span: Span, name_span: Span) -> Symbol {
    let name = source.slice(name_span).to_owned();
    Symbol { name, detail: None, kind, span, name_span, children: Vec::new() }
}
