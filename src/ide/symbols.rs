//! The outline of a file, and the search for a declaration. They need only the syntax.

use std::path::PathBuf;
use std::sync::Arc;

use super::search::{distance, matches};
use crate::source::{Files, Order, Source, Span, parallel};
use crate::syntax::{Decl, ExprKind, Form, Parsed, Signature, parse};

/// An editor searches again with each letter, so a longer list would be of no use.
const MOST_FOUND: usize = 1_000;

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
    /// The type of a constructor or destructor.
    pub parent: Option<String>,
    /// A type's constructors or destructors.
    pub children: Vec<Symbol>,
}

impl Symbol {
    /// This symbol without its children, and then those.
    pub fn flattened(mut self) -> impl Iterator<Item = Self> {
        let children = std::mem::take(&mut self.children);
        std::iter::once(self).chain(children)
    }
}

/// An unfinished declaration counts once it has a name.
pub fn symbols(parsed: &Parsed) -> Vec<Symbol> {
    let mended = (!parsed.broken.is_empty()).then(|| parsed.mended());
    let decls = mended.as_ref().unwrap_or(parsed).decls.iter();
    let symbols = decls.filter_map(|decl| declaration(&parsed.source, decl));
    symbols.filter(|symbol| !symbol.name.is_empty()).collect()
}

/// The declarations and members in some files whose names match a query, the closest first.
pub fn search_symbols(
    files: &dyn Files,
    paths: &[PathBuf],
    query: &str,
) -> Vec<(Arc<Source>, Symbol)> {
    let found = parallel::flat_map(paths, |path| {
        let Ok(source) = files.read(path) else { return Vec::new() };
        let all = symbols(&parse(&source)).into_iter().flat_map(Symbol::flattened);
        all.filter(|it| matches(query, &it.name)).map(|it| (source.clone(), it)).collect()
    });
    let mut found: Vec<_> = found.collect();
    found.order_by_key(|(_, symbol)| distance(query, &symbol.name));
    found.truncate(MOST_FOUND);
    found
}

fn declaration(source: &Source, decl: &Decl) -> Option<Symbol> {
    Some(match &decl.form {
        Form::Type { polarity, signature, members } => {
            let kind = polarity.pick(SymbolKind::Constructor, SymbolKind::Destructor);
            let members = members.items.iter().filter(|it| !it.signature.name.is_empty());
            let children = Vec::from_iter(members.map(|member| Symbol {
                parent: Some(source.slice(signature.name).to_owned()),
                ..signed(source, kind, member.span, &member.signature)
            }));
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
    Symbol { name, detail: None, kind, span, name_span, parent: None, children: Vec::new() }
}
