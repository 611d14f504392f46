mod changes;
mod comments;
mod files;
mod formats;
mod laws;
mod renames;
mod type_errors;

use std::path::Path;

use super::render::{self, Format};
use super::{Report, Version, review};
use crate::source::Memory;
use crate::testing::files;

const BIT: &str = "data Bit { Off, On }\n";

fn report_of(sides: [&Memory; 2]) -> Report {
    let versions = [0, 1].map(|at| Version {
        name: ["old", "new"][at].to_owned(),
        files: sides[at],
        top: "/".into(),
        roots: sides[at].paths(),
        aliases: Vec::new(),
        bytes: &|_| None,
    });
    let naming = |path: &Path| path.to_string_lossy()[1..].to_owned();
    review(versions, &naming, true).unwrap()
}

fn report(old: &str, new: &str) -> Report {
    report_of([&files(old), &files(new)])
}

/// The text format, without blank lines and indentation.
fn lines(report: &Report) -> Vec<String> {
    let text = render::review(report, Format::Text { colored: false, width: 100 });
    text.lines().filter(|line| !line.is_empty()).map(|line| line.trim_start().to_owned()).collect()
}

/// Each side follows `data Bit` on its line 1.
#[track_caller]
fn says(old: &str, new: &str, expected: &[&str]) {
    assert_eq!(lines(&report(&format!("{BIT}{old}"), &format!("{BIT}{new}"))), expected);
}

const CHANGES: &str = "Changes to the program";
const REARRANGED: &str = "Only rearranged";
const SAME: &str = "The program is the same.";
const ONE_CHANGE: &str = "The program differs: 1 change.";
