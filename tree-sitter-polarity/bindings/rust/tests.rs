use tree_sitter::{Parser, Query, QueryCursor, StreamingIterator};

use super::*;

/// The text of each node that the query captures under this name.
fn captured<'a>(language: LanguageFn, query: &str, name: &str, text: &'a str) -> Vec<&'a str> {
    let query = Query::new(&language.into(), query).unwrap();
    let index = query.capture_index_for_name(name).unwrap();
    let mut parser = Parser::new();
    parser.set_language(&language.into()).unwrap();
    let tree = parser.parse(text, None).unwrap();
    let mut nodes = Vec::new();
    QueryCursor::new()
        .matches(&query, tree.root_node(), text.as_bytes())
        .for_each(|found| nodes.extend(found.nodes_for_capture_index(index)));
    nodes.sort_by_key(|node| node.start_byte());
    nodes.iter().map(|node| &text[node.byte_range()]).collect()
}

#[test]
fn each_query_compiles_and_matches_in_both_dialects() {
    let text = "def N.add(m: N): N { S(n) => F(m) }";
    let (parameters, cases) = ("(m: N)", "{ S(n) => F(m) }");
    for (language, queries) in [(LANGUAGE, QUERIES), (LANGUAGE_PAPER, QUERIES_PAPER)] {
        let captured = |query, name| captured(language, query, name, text);
        assert_eq!(captured(queries.highlights, "function.method"), ["add"]);
        assert_eq!(captured(queries.locals, "local.definition"), ["m", "n"]);
        assert_eq!(captured(queries.tags, "name"), ["add", "F"]);
        let indented = [parameters, ":", cases, "S(n) => F(m)", "F(m)"];
        assert_eq!(captured(queries.indents, "indent.begin"), indented);
        assert_eq!(captured(queries.folds, "fold"), [parameters, cases]);
    }
}

#[test]
fn blocks_of_the_current_dialect_fold_and_indent() {
    let captured = |query, name| captured(LANGUAGE, query, name, "let x: T { do { y } }");
    assert_eq!(captured(QUERIES.folds, "fold"), ["{ do { y } }", "do { y }"]);
    assert_eq!(captured(QUERIES.indents, "indent.begin"), [":", "{ do { y } }", "do { y }"]);
}
