mod back;
mod branches;
mod conflicts;
mod edits;
mod identities;
mod laws;
mod modules;

use std::fmt::Write;

use super::back::transpose_reading;
use super::model::Reading;
use super::{Branch, History, Three, merge_branches};
use crate::rewrite::{Plan, Request, Scope, load, plan};
use crate::source::{Files, Memory};
use crate::testing::files;

/// Without the indentation of the test. The inverse is [`text`].
fn project(text: &str) -> String {
    let lines = text.lines().skip(1);
    let indentation = lines.clone().next().map_or(0, |line| line.len() - line.trim_start().len());
    let text: String =
        lines.map(|line| format!("{}\n", line.get(indentation..).unwrap_or_default())).collect();
    format!("{}\n", text.trim_end())
}

fn text(files: &Memory) -> String {
    let texts = files.paths().into_iter().map(|path| {
        match (files.read(&path).unwrap(), path.to_str().unwrap()) {
            (source, "/main.pol") if files.paths().len() == 1 => source.text.clone(),
            (source, path) => format!("=== {}\n{}", &path[1..], source.text),
        }
    });
    texts.collect()
}

fn scope(files: &Memory) -> Scope {
    Scope { named: files.paths(), project: Vec::new(), root: None }
}

fn applied(before: &Memory, plan: Plan) -> String {
    let sources = before.paths().into_iter().map(|path| before.read(&path).unwrap());
    text(
        &Memory::default()
            .with(sources)
            .with(plan.changes.into_iter().map(|it| it.before.with_text(it.after))),
    )
}

fn rewritten(text: &str, request: &Request) -> Option<String> {
    let files = files(text);
    Some(applied(&files, plan(&files, &scope(&files), request).ok()?))
}

fn flipped(text: &str, ty: &str) -> String {
    rewritten(text, &Request::transposition(ty)).unwrap_or_else(|| panic!("cannot flip\n{text}"))
}

#[track_caller]
fn replaced(text: &str, changes: &[(&str, &str)]) -> String {
    changes.iter().fold(text.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "there is no `{old}` in\n{text}");
        text.replace(old, new)
    })
}

/// The result of the way back, and its summary. Reading everything gives the same, but may
/// move the spaces and commas of a local that nobody has edited.
fn back(original: &str, edited: &str, ty: &str) -> (String, String) {
    let result = back_reading(original, edited, ty, [Reading::Edited, Reading::Changed]);
    let thorough = back_reading(original, edited, ty, [Reading::All; 2]);
    let [quick, all] = [&result, &thorough].map(|it| it.0.replace([' ', '\n', ','], ""));
    assert!(quick == all, "{}\nis not\n{}", result.0, thorough.0);
    assert_eq!(result.1, thorough.1);
    result
}

fn back_reading(
    original: &str,
    edited: &str,
    ty: &str,
    readings: [Reading; 2],
) -> (String, String) {
    let [original, edited] = [original, edited].map(files);
    let history = History {
        name: "HEAD".to_owned(),
        files: &original,
        paths: original.paths(),
        is_named: false,
    };
    let request = Request::transposition(ty);
    let scope = scope(&edited);
    let plan = load(&edited, &scope, &request, &[]).and_then(|loaded| {
        transpose_reading(&edited, &scope, &request, loaded, &history, readings)
    });
    let plan = plan.unwrap_or_else(|errors| panic!("{errors:#?}"));
    let summary = plan
        .summary
        .iter()
        .map(|step| step.describe(&|path| path.display().to_string()) + "\n")
        .collect();
    (applied(&edited, plan), summary)
}

/// The merged project, and a line for all that is left to the user.
fn merged(base: &str, ours: &str, theirs: &str) -> (String, String) {
    let versions = Three([base, ours, theirs].map(files));
    let paths = Three::of(|version| versions[version].paths());
    let branches =
        Three::of(|version| Branch { files: &versions[version], paths: &paths[version] });
    let merged = merge_branches(branches, None).unwrap();
    let unchanged = paths.0[1].iter().filter(|path| !merged.files.contains_key(*path));
    let unchanged = unchanged.map(|path| versions.0[1].read(path).unwrap());
    let mut notes = String::new();
    merged
        .conflicts
        .iter()
        .for_each(|it| writeln!(notes, "{}: {}", it.path.display(), it.message).unwrap());
    merged.by_lines.iter().for_each(|it| writeln!(notes, "{} by lines", it.display()).unwrap());
    merged
        .obstacles
        .iter()
        .chain(&merged.errors)
        .for_each(|it| writeln!(notes, "{}", it.message).unwrap());
    (text(&Memory::default().with(unchanged).with(merged.files.values().flatten().cloned())), notes)
}
