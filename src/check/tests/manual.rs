//! `docs/diagnostics.md` is true.

use crate::source::Code;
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
