mod clashes;
mod compiled_names;
mod differential;
mod first_flip;
mod fuzz;
mod headings;
mod inline;
mod laws;
mod lift;
mod lifted_names;
mod modules;
mod rename;
mod running;
mod transpose;

use std::sync::Arc;

use expect_test::Expect;

use super::{Plan, Request, Scope, plan};
use crate::source::{Diagnostic, Files, Memory, Source};
use crate::testing::files;

fn sources(files: &Memory) -> Vec<Arc<Source>> {
    files.paths().iter().map(|path| files.read(path).unwrap()).collect()
}

/// The inverse of [`files`].
fn text(files: &Memory) -> String {
    let texts = sources(files).into_iter().map(|source| match source.path.to_str() {
        Some("/main.pol") if files.paths().len() == 1 => source.text.clone(),
        path => format!("=== {}\n{}", &path.unwrap()[1..], source.text),
    });
    texts.collect()
}

fn planned(files: &Memory, request: &Request) -> Result<Plan, Vec<Diagnostic>> {
    plan(files, &Scope { named: files.paths(), project: Vec::new(), root: None }, request)
}

fn applied(files: &Memory, request: &Request) -> Memory<'static> {
    let plan = planned(files, request).unwrap_or_else(|errors| {
        let errors: Vec<String> = errors.iter().map(brief).collect();
        panic!("{request:?} is refused: {errors:#?}\n{}", text(files))
    });
    let changed = plan.changes.into_iter().map(|change| change.before.with_text(change.after));
    Memory::default().with(sources(files)).with(changed)
}

fn transposition(ty: &str) -> Request {
    Request::Transpose { ty: ty.to_owned(), to: None, rename_clashes: false }
}

fn lifting(ty: &str) -> Request {
    Request::Lift { ty: ty.to_owned() }
}

/// Without the first line break, and the indentation of the test.
fn unindented(text: &str) -> String {
    text.lines().skip(1).map(|line| format!("{}\n", line.get(8..).unwrap_or_default())).collect()
}

#[track_caller]
fn expect(request: &Request, before: &str, after: &str) {
    let result = text(&applied(&files(&unindented(before)), request));
    assert!(result == unindented(after), "the result is\n{result}");
}

/// Like [`expect`], for a text that `UPDATE_EXPECT=1` can rewrite.
#[track_caller]
fn becomes(request: &Request, before: &str, after: Expect) {
    after.assert_eq(&text(&applied(&files(&unindented(before)), request)));
}

/// The message, the text at each label, and the notes.
fn brief(error: &Diagnostic) -> String {
    let places = error.labels.iter().map(|label| {
        format!("{}: {}", label.source.path.display(), label.source.slice(label.span))
    });
    [error.message.clone()]
        .into_iter()
        .chain(places)
        .chain(error.notes.iter().cloned())
        .collect::<Vec<_>>()
        .join("\n")
}

fn refusal(request: &Request, text: &str) -> String {
    brief(&planned(&files(&unindented(text)), request).unwrap_err()[0])
}
