//! Completion. The tokens before the cursor tell what kind of thing belongs there, and a
//! [`Sketch`](super::sketch::Sketch) of the declaration tells the types.

mod item;
mod paths;
mod patterns;
mod terms;

use super::analysis::Analysis;
use super::nesting::{Contents, Nesting};
use super::search::matches;
use crate::program::Program;
use crate::resolve::Module;
use crate::source::{Dialect, Span};
use crate::syntax::{KeywordKind, keywords, parse_again};

pub use item::Completion;

/// Nobody reads further, and a longer list takes longer to send than to find.
const MOST_ITEMS: usize = 200;

#[derive(Clone, Debug)]
pub struct Completions {
    /// What an item replaces: the part of a word or path that has been typed.
    pub span: Span,
    /// Those that match it, the best first.
    pub items: Vec<Completion>,
    /// Whether some were left out, so that the editor has to ask again after the next letter.
    pub is_partial: bool,
}

pub fn completions(analysis: Analysis, module: &Module, offset: u32) -> Completions {
    let (span, mut items) =
        match (paths::typed(module, offset), Nesting::at(&module.parsed, offset)) {
            (Some(typed), _) => (typed, paths::completions(analysis, module, typed)),
            (None, Some(nesting)) => {
                let mut items = in_code(analysis.program, module, &nesting);
                items.retain(|item| matches(module.text(nesting.word), &item.label));
                (nesting.word, items)
            }
            (None, None) => (Span::at(offset), Vec::new()),
        };
    let is_partial = items.len() > MOST_ITEMS;
    items.truncate(MOST_ITEMS);
    Completions { span, items, is_partial }
}

fn in_code(program: &Program, module: &Module, nesting: &Nesting) -> Vec<Completion> {
    let (bracket, dialect) = (nesting.innermost(), module.dialect());
    let terms = || terms::completions(program, module, nesting, MOST_ITEMS + 1);
    let keyword = |word: &str| {
        keywords(dialect).filter(|it| it.text == word).map(|_| Completion::keyword(word)).collect()
    };
    if nesting.starts_declaration() {
        let starters = keywords(dialect_without_word(module, nesting));
        let starters = starters.filter(|it| it.kind == KeywordKind::Declaration);
        let main = if dialect == Dialect::Paper { terms() } else { Vec::new() };
        return starters.map(|it| Completion::keyword(it.text)).chain(main).collect();
    }
    if let Some(cases) = patterns::completions(program, module, nesting) {
        let comma_at = nesting.missing_comma().filter(|_| bracket.last_item() == nesting.before);
        return cases.into_iter().map(|case| Completion { comma_at, ..case }).collect();
    }
    match bracket.contents {
        Contents::Parameters if bracket.last_item() == nesting.before => keyword("implicit"),
        Contents::Parameters if !bracket.has_colon => Vec::new(),
        Contents::Binders => Vec::new(),
        Contents::Cases if !bracket.has_arrow => keyword("absurd"),
        _ if nesting.back(1) == "match" => keyword("as"),
        _ if nesting.follows_operand() => Vec::new(),
        _ => terms(),
    }
}

/// Half a keyword reads as a main expression, which makes a file look as if it were in the paper's
/// dialect.
fn dialect_without_word(module: &Module, nesting: &Nesting) -> Dialect {
    let word = nesting.tokens.get(nesting.before).filter(|_| !nesting.word.is_empty());
    let Some(word) = word.filter(|_| module.dialect() == Dialect::Paper) else {
        return module.dialect();
    };
    let mut text = module.source().text.clone();
    text.replace_range(word.span.range(), "");
    parse_again(&module.source().with_text(text), Some(&module.parsed)).dialect
}
