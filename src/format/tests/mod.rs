mod comments;
mod fuzz;
mod generate;
mod guard;
mod laws;
mod layout;
mod limits;
mod nests;
mod selection;
mod suppression;

use expect_test::Expect;

use super::format;
use crate::source::{Dialect, Encoding, Settings, Source};
use crate::syntax::{Parsed, parse};

fn current(width: usize) -> Settings {
    Settings { dialect: Some(Dialect::Current), width, ..Settings::default() }
}

fn paper(width: usize) -> Settings {
    Settings { dialect: Some(Dialect::Paper), ..current(width) }
}

#[track_caller]
fn parsed(text: &str, settings: Settings) -> Parsed {
    let parsed = parse(&Source::new("test.pol".into(), text.into(), Encoding::Utf8, settings));
    let error = parsed.errors.first().map(|error| (&error.message, error.labels[0].span));
    assert!(error.is_none(), "{error:?} in:\n{text}");
    parsed
}

#[track_caller]
fn formatted(text: &str, settings: Settings) -> String {
    format(&parsed(text, settings)).unwrap_or_else(|error| panic!("{error:?}"))
}

/// The input gives the expected text, which then stays. A line break at the start is not compared.
#[track_caller]
fn gives(settings: Settings, input: &str, expected: &str) {
    let expected = expected.strip_prefix('\n').unwrap_or(expected);
    for text in [input, expected] {
        let output = formatted(text, settings);
        assert!(output == expected, "from:\n{text}\nexpected:\n{expected}\nfound:\n{output}");
    }
}

/// Like [`gives`], for a text that `UPDATE_EXPECT=1` can rewrite.
#[track_caller]
fn becomes(settings: Settings, input: &str, expected: Expect) {
    let output = formatted(input, settings);
    expected.assert_eq(&output);
    stays(settings, &output);
}

/// The text, which has no comments or blank lines, is what its tokens on one line give.
#[track_caller]
fn lays_out(settings: Settings, expected: &str) {
    gives(settings, &expected.replace('\n', " "), expected);
}

#[track_caller]
fn stays(settings: Settings, text: &str) {
    gives(settings, text, text);
}
