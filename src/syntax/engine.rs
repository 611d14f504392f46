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

pub fn new_parser(dialect: Dialect) -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&language(dialect)).expect("the grammar suits this tree-sitter");
    parser
}

/// How often tree-sitter asks whether to stop. Each token takes at least one step.
pub const STEPS_BETWEEN_CHECKS: usize = 100;

/// Parses until `stop` says so. The next run goes on from there.
pub fn run(
    parser: &mut Parser,
    text: &str,
    mut stop: impl FnMut(&ParseState) -> bool,
) -> Option<Tree> {
    let mut progress = |state: &ParseState| match stop(state) {
        true => ControlFlow::Break(()),
        false => ControlFlow::Continue(()),
    };
    let options = ParseOptions::new().progress_callback(&mut progress);
    let mut read = |at: usize, _| text.as_bytes().get(at..).unwrap_or_default();
    parser.parse_with_options(&mut read, None, Some(options))
}

/// The tree of `text`, if it has no error. Parsing stops early only at an error that tree-sitter
/// cannot mend at once, since it reports no others while it runs.
pub fn parse(text: &str, dialect: Dialect) -> Option<Tree> {
    thread_local! {
        static PARSERS: RefCell<[Option<Parser>; 2]> = const { RefCell::new([None, None]) };
    }
    // tree-sitter would skip this character at the start.
    if text.starts_with('\u{feff}') {
        return None;
    }
    // Generated lexers take NUL for the end of the text, even in a comment or literal. Any other
    // control character is allowed in just the right places.
    if text.contains('\0') {
        return parse(&text.replace('\0', "\u{1}"), dialect);
    }
    PARSERS.with_borrow_mut(|parsers| {
        let parser = parsers[dialect as usize].get_or_insert_with(|| new_parser(dialect));
        let tree = run(parser, text, ParseState::has_error);
        parser.reset();
        tree.filter(|tree| !tree.root_node().has_error())
    })
}
