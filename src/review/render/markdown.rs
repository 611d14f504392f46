//! For a job summary or a comment on a pull request. The user's text is only ever inside code,
//! where it cannot mention anyone, link anywhere or close what we opened.

use super::plain::{clipped, visible};
use super::wording::{self, Item, Phrase};
use crate::review::report::Report;
use crate::review::table::Table;
use crate::source::count;

/// A comment holds 65,536 characters. This leaves some for headings, and for whoever posts it.
const MOST_BYTES: usize = 60_000;

const LONGEST_QUOTE: usize = 200;

pub fn review(report: &Report) -> String {
    let (verdict, subject) = (wording::verdict(report), phrase(&wording::subject(report)));
    let mut out = format!("## {verdict}\n\n{subject}.\n");
    let sections = wording::sections(report);
    for (at, section) in sections.iter().enumerate() {
        out += &format!("\n### {}\n", section.heading);
        // Each later section is sure of a few entries, however long this one is.
        let limit = MOST_BYTES - (sections.len() - 1 - at) * MOST_BYTES / 10;
        for (shown, entry) in section.items.iter().enumerate() {
            let text = item(entry, shown == 0);
            if out.len() + text.len() > limit {
                let rest = section.items.len() - shown;
                out += &format!("\n… and {rest} more, which `polar review` prints in full.\n");
                break;
            }
            out += &text;
        }
    }
    out
}

fn item(item: &Item, is_first: bool) -> String {
    if item.diff.0.is_empty() && item.remarks.is_empty() {
        return format!("{}- {}\n", if is_first { "\n" } else { "" }, phrase(&item.title));
    }
    let place = item.place.as_ref().map(|place| format!("{}: ", code(place))).unwrap_or_default();
    let mut out = format!("\n{place}{}\n", phrase(&item.title));
    for remark in &item.remarks {
        out += &format!("\n> {}\n", phrase(remark));
    }
    if !item.diff.0.is_empty() {
        let lines = item.diff.abridged().0.into_iter();
        let diff: String =
            lines.map(|(sign, line)| format!("{}{}\n", sign.prefix(), visible(&line))).collect();
        let fence = fence(&diff, 3);
        out += &format!("\n{fence}diff\n{diff}{fence}\n");
    }
    out
}

pub fn matrix(table: &Table) -> String {
    const MOST_COLUMNS: usize = 30;
    const WIDEST_CELL: usize = 60;
    let summaries = wording::summaries(table);
    let size = (summaries.len() - 1, summaries[0].len() - 1);
    let columns = size.1.min(MOST_COLUMNS);
    let row = |texts: &[&str]| {
        let cells = texts.iter().take(columns + 1).map(|text| cell(&clipped(text, WIDEST_CELL)));
        format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
    };
    let mut out = format!("{}\n\n", phrase(&wording::caption(table)));
    out += &row(&summaries[0]);
    out += &format!("|{}\n", " --- |".repeat(columns + 1));
    let mut rows = 0;
    for texts in &summaries[1..] {
        let text = row(texts);
        if out.len() + text.len() > MOST_BYTES {
            break;
        }
        out += &text;
        rows += 1;
    }
    if (rows, columns) != size {
        let shown = format!("{} and {}", count(rows, "producer"), count(columns, "consumer"));
        out += &format!("\nThese are the first {shown}. The other formats have all.\n");
    }
    out
}

fn phrase(phrase: &Phrase) -> String {
    phrase.render(code)
}

fn code(text: &str) -> String {
    let text = clipped(text, LONGEST_QUOTE);
    let fence = fence(&text, 1);
    let needs_room = text.is_empty() || text.starts_with(['`', ' ']) || text.ends_with(['`', ' ']);
    let room = if needs_room { " " } else { "" };
    format!("{fence}{room}{text}{room}{fence}")
}

/// A `|` ends a table's cell even in a code span, and parsers disagree on how to escape it there.
fn cell(text: &str) -> String {
    let entity = |letter: char| match letter.is_ascii_punctuation() {
        true => format!("&#{};", u32::from(letter)),
        false => letter.to_string(),
    };
    match text {
        "" => String::new(),
        _ if text.contains('|') => {
            format!("<code>{}</code>", text.chars().map(entity).collect::<String>())
        }
        _ => code(text),
    }
}

/// More backticks than any run of them in the text.
fn fence(text: &str, fewest: usize) -> String {
    let longest = text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(fewest.max(longest + 1))
}
