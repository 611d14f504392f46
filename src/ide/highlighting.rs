//! What each word of a file is, for colouring it.

use rustc_hash::FxHashMap;

use super::analysis::Analysis;
use super::category::Category;
use super::cursor::overlaps;
use crate::program::Program;
use crate::resolve::{Lookup, Module, TermKind, Variables};
use crate::source::Span;
use crate::syntax::TokenKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub span: Span,
    pub category: Category,
    /// Whether the name is declared or bound here.
    pub is_declaration: bool,
}

/// The tokens that reach into a span, in order, without punctuation and unknown names.
pub fn highlights(analysis: Analysis, module: &Module, span: Span) -> Vec<Highlight> {
    analysis.mended(module, |Analysis { program, .. }, module| {
        let (tokens, placed) = (module.parsed.tokens(), placed_names(program, module, span));
        let first = tokens.all.partition_point(|token| token.span.end <= span.start);
        let reached = tokens.all[first..].iter().take_while(|token| token.span.start < span.end);
        let highlights = reached.filter_map(|&token| {
            let (span, text) = (token.span, tokens.spelling(token));
            let category = match token.kind {
                TokenKind::Name | TokenKind::Keyword if text == "Type" => Category::Type,
                TokenKind::Name => match (placed.get(&span.start), module.lookup(program, text)) {
                    (Some(&(category, is_declaration)), _) => {
                        return Some(Highlight { span, category, is_declaration });
                    }
                    // Going by the name also covers a call that has the wrong arguments.
                    (None, Lookup::Found(id)) => Category::of(program, id)?,
                    (None, _) => return None,
                },
                TokenKind::Keyword => Category::Keyword,
                TokenKind::Operator => Category::Operator,
                TokenKind::Comment | TokenKind::Doc => Category::Comment,
                TokenKind::Literal if text.starts_with(['"', '\'']) => Category::Text,
                TokenKind::Literal => Category::Number,
                TokenKind::Punctuation | TokenKind::Invalid => return None,
            };
            Some(Highlight { span, category, is_declaration: false })
        });
        highlights.collect()
    })
}

/// The names that are not uses of a global, by their offsets, and whether each declares something.
fn placed_names(
    program: &Program,
    module: &Module,
    span: Span,
) -> FxHashMap<u32, (Category, bool)> {
    let mut names = FxHashMap::default();
    let mut add = |name: Span, category, is_declaration| {
        if !name.is_empty() {
            names.insert(name.start, (category, is_declaration));
        }
    };
    for extent in module.extents.iter().filter(|it| overlaps(it.span, span)) {
        for id in extent.globals.clone().map(|index| module.global_id(index)) {
            if let Some(category) = Category::of(program, id) {
                add(module.globals[id.index as usize].name, category, true);
            }
        }
        for binder in Variables::of(module, extent).binders {
            add(binder, Category::Variable, true);
        }
        for term in module.terms_of(extent).iter().filter(|it| matches!(it.kind, TermKind::Var(_)))
        {
            add(term.span, Category::Variable, false);
        }
    }
    for label in &module.named_args {
        add(label.span, Category::Parameter, false);
    }
    names
}
