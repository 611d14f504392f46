//! Running tree-sitter: one parser for each thread and dialect.

use std::cell::RefCell;
use std::ops::ControlFlow;

use tree_sitter::{Language, ParseOptions, ParseState, Parser, Tree};

use crate::source::Dialect;

pub fn language(dialect: Dialect) -> Language {
    match dialect {
        Dialect::Current => tree_sitter_polarity::LANGUAGE.into(),
        Dialect::Paper => tree_sitter_polarity::LANGUAGE_PAPER.into(),
    }
}

fn new_parser(dialect: Dialect) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language(dialect)).expect("the grammar suits this tree-sitter");
    parser
}

/// The tree of `text`, errors and all, unless `stop` says so on the way.
pub fn run(
    text: &str,
    dialect: Dialect,
    mut stop: impl FnMut(&ParseState) -> bool,
) -> Option<Tree> {
    thread_local! {
        static PARSERS: RefCell<[Option<Parser>; 2]> = const { RefCell::new([None, None]) };
    }
    let mut progress = |state: &ParseState| match stop(state) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let mut read = |at: usize, _| text.as_bytes().get(at..).unwrap_or_default();
    PARSERS.with_borrow_mut(|parsers| {
        let parser = parsers[dialect as usize].get_or_insert_with(|| new_parser(dialect));
        let tree = parser.parse_with_options(&mut read, None, Some(options));
        parser.reset();
        tree
    })
}

/// The tree of `text`, if it has no error. Parsing stops early only at an error that tree-sitter
/// cannot mend at once, since it reports no others while it runs.
pub fn parse(text: &str, dialect: Dialect) -> Option<Tree> {
    // tree-sitter would skip this character at the start.
    if text.starts_with('\u{feff}') {
        return None;
    }
    // Generated lexers take NUL for the end of the text, even in a comment or literal. Any other
    // control character is allowed in just the right places.
    if text.contains('\0') {
        return parse(&text.replace('\0', "\u{1}"), dialect);
    }
    run(text, dialect, ParseState::has_error).filter(|tree| !tree.root_node().has_error())
}
