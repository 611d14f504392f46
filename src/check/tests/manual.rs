//! What the manual says of the checker is true.

use std::collections::BTreeSet;

use crate::source::{Code, Severity};
use crate::testing::load;

/// The title and text of each entry.
fn entries() -> impl Iterator<Item = (&'static str, &'static str)> {
    let sections = include_str!("../../../docs/diagnostics.md").split("\n### ").skip(1);
    sections
        .map(|section| section.split_once('\n').unwrap())
        .map(|(title, text)| (title.trim(), text))
}

#[test]
fn each_code_has_one_entry_with_an_example() {
    let names: Vec<_> = Code::ALL.iter().map(|code| code.name()).collect();
    assert_eq!(entries().map(|(title, _)| title).collect::<Vec<_>>(), names);
    entries().for_each(|(title, text)| assert!(text.contains("```"), "{title} has no example"));
}

#[test]
fn each_program_gives_its_code_and_no_other() {
    let mut tried = 0;
    for (title, text) in entries() {
        for block in text.split("```polarity").skip(1) {
            let program = block.split("```").next().unwrap().replace("// file: ", "=== ");
            let codes: Vec<_> =
                load(&program).diagnostics().iter().map(|it| it.code.name()).collect();
            assert_eq!(codes, [title], "in {program}");
            tried += 1;
        }
    }
    assert!(tried > 20, "only {tried} examples were found");
}

/// A page's first block has declarations for all its examples, and each paragraph of a later block
/// is one example. It names its errors and warnings in comments, as `error[code]`.
#[test]
fn each_example_of_the_language_gets_the_verdict_that_it_names() {
    let pages =
        [include_str!("../../../docs/language.md"), include_str!("../../../docs/defects.md")];
    for page in pages {
        let mut blocks =
            page.split("```polarity\n").skip(1).filter_map(|it| it.split("```").next());
        let shared = blocks.next().unwrap();
        let examples: Vec<_> = blocks.flat_map(|block| block.split("\n\n")).collect();
        assert!(examples.len() > 10);
        for example in examples {
            let program = match example.split_once("// file: lib.pol\n") {
                Some((_, rest)) => {
                    format!("=== lib.pol\n{shared}{rest}\n").replace("// file:", "===")
                }
                None => format!("{shared}{example}\n"),
            };
            let diagnostics = load(&program).diagnostics();
            let problems =
                diagnostics.iter().filter(|it| it.severity != Severity::Note).map(|it| {
                    format!(
                        "{}[{}]",
                        if it.is_error() { "error" } else { "warning" },
                        it.code.name()
                    )
                });
            let named = example
                .split_whitespace()
                .filter(|word| word.starts_with("error[") || word.starts_with("warning["));
            let named = BTreeSet::from_iter(named.map(str::to_owned));
            assert_eq!(BTreeSet::from_iter(problems), named, "in {example}");
        }
    }
}
