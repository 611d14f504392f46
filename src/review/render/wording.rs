//! What a review says, as sections of entries that each format only has to dress.

use std::fmt;

use super::plain::visible;
use crate::review::diff::Diff;
use crate::review::parts::{
    Action, Change, Doubt, DoubtKind, Error, Lifted, Rearrangement, Rename, Unchecked,
};
use crate::review::report::Report;
use crate::review::table::Table;
use crate::source::count;

/// Our own words, which need no escaping, around the user's text, which does.
#[derive(Clone, Debug, Default)]
pub struct Phrase(Vec<(String, Option<String>)>);

impl Phrase {
    /// Each `{}` of the template quotes the next text.
    fn new(template: &str, quoted: &[&str]) -> Self {
        let mut quoted = quoted.iter().map(|&text| text.to_owned());
        Self(template.split("{}").map(|words| (words.to_owned(), quoted.next())).collect())
    }

    fn then(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    pub fn render(&self, quote: impl Fn(&str) -> String) -> String {
        let part = |(words, text): &(String, Option<String>)| {
            format!("{words}{}", text.as_deref().map(&quote).unwrap_or_default())
        };
        self.0.iter().map(part).collect()
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.render(|text| format!("`{}`", visible(text))))
    }
}

pub struct Section<'a> {
    pub heading: &'static str,
    pub items: Vec<Item<'a>>,
}

#[derive(Default)]
pub struct Item<'a> {
    pub title: Phrase,
    pub place: Option<String>,
    pub remarks: Vec<Phrase>,
    pub diff: Diff,
    /// What the diff is of, if it is of code that can be highlighted.
    pub change: Option<&'a Change>,
}

pub fn verdict(report: &Report) -> String {
    if report.same {
        let is_rename = |it: &&Rearrangement| matches!(it, Rearrangement::Renamed(_));
        return match report.rearrangements.iter().filter(is_rename).count() {
            0 => "The program is the same".to_owned(),
            renames => format!("The program is the same, apart from {}", count(renames, "rename")),
        };
    }
    let parts = [
        (report.changes.len(), "change", ""),
        (report.errors.len(), "type error", ""),
        (report.unchecked.len(), "file", " compared only as text"),
        (report.doubts.len(), "doubt", ""),
    ];
    let parts = parts.into_iter().filter(|(number, ..)| *number > 0);
    let parts: Vec<_> = parts.map(|(number, noun, rest)| count(number, noun) + rest).collect();
    let verb = if report.changes.is_empty() { "may differ" } else { "differs" };
    format!("The program {verb}: {}", parts.join(", and "))
}

pub fn subject(report: &Report) -> Phrase {
    Phrase::new("From {} to {}", &[&report.old, &report.new])
}

/// Those that have something to say.
pub fn sections<'a>(report: &'a Report) -> Vec<Section<'a>> {
    let line = |title| Item { title, ..Item::default() };
    // They are the same in every review of a project, so a long list would only be in the way.
    let (listed, more) = report.skipped.split_at(report.skipped.len().min(10));
    let more = (!more.is_empty()).then(|| Phrase::new(&format!("and {} more", more.len()), &[]));
    let skipped = listed.iter().map(|file| Phrase::new("{}", &[file])).chain(more).map(line);
    let all: [(_, Vec<Item>); _] = [
        ("Changes to the program", report.changes.iter().map(change).collect()),
        ("Type errors", report.errors.iter().map(error).map(line).collect()),
        ("Compared only as text", all_unchecked(&report.unchecked)),
        ("In doubt", report.doubts.iter().map(doubt).collect()),
        ("Only rearranged", report.rearrangements.iter().map(rearrangement).map(line).collect()),
        ("Comments", report.comments.iter().map(change).collect()),
        ("Untouched files that do not check", skipped.collect()),
    ];
    let filled = all.into_iter().filter(|(_, items)| !items.is_empty());
    filled.map(|(heading, items)| Section { heading, items }).collect()
}

pub fn action(action: Action) -> &'static str {
    match action {
        Action::Added => "added",
        Action::Removed => "removed",
        Action::Edited => "edited",
    }
}

fn renamed(Rename { what, from, to }: &Rename) -> Phrase {
    Phrase::new(&format!("renamed {what} {{}} to {{}}"), &[from, to])
}

pub fn title(change: &Change) -> Phrase {
    if let Some(rename) = &change.rename {
        return renamed(rename);
    }
    let name = match change.kind {
        _ if change.name.is_empty() => "",
        "signature" => " of {}",
        "comment" | "attribute" => " on {}",
        _ => " {}",
    };
    let cells = match change.cells.len() {
        0 => String::new(),
        cells => format!(", with {}", count(cells, "cell")),
    };
    let template = format!("{} {}{name}{cells}", action(change.action), change.kind);
    Phrase::new(&template, &[change.name.as_str()][..usize::from(!name.is_empty())])
}

fn change(change: &Change) -> Item<'_> {
    let mut diff = change.diff.clone();
    diff.0.extend(change.cells.iter().flat_map(|cell| cell.diff.0.iter().cloned()));
    let remark = "It reads the same, but something in it now stands for something else.";
    let remarks = (!diff.shows_a_difference()).then(|| Phrase::new(remark, &[]));
    Item {
        title: title(change),
        place: change.place().map(|place| format!("{}:{}", place.file, place.line)),
        remarks: remarks.into_iter().collect(),
        diff,
        change: Some(change),
    }
}

fn error(error: &Error) -> Phrase {
    let place = format!("{}:{}", error.file, error.line);
    let template = format!("In the {} version, {{}}: {{}}", error.side);
    Phrase::new(&template, &[&place, &error.message.replace('`', "'")])
}

/// The files that have nothing to show but a broken import take one line together.
fn all_unchecked(files: &[Unchecked]) -> Vec<Item<'static>> {
    let (importers, others): (Vec<_>, Vec<_>) =
        files.iter().partition(|file| file.errors.is_empty() && file.diff.0.is_empty());
    let names: Vec<String> = importers.iter().map(|it| it.file.clone()).collect();
    let together = (!names.is_empty()).then(|| {
        let words = if names.len() == 1 {
            " has the same text, and imports"
        } else {
            " have the same text, and import"
        };
        let title =
            list(&names).then(Phrase::new(&format!("{words} a file that does not check"), &[]));
        Item { title, ..Item::default() }
    });
    others.into_iter().map(unchecked).chain(together).collect()
}

fn unchecked(file: &Unchecked) -> Item<'static> {
    let why = match file.errors.is_empty() {
        true => "{} imports a file that does not check",
        false => "{} does not parse or check",
    };
    let mut remarks: Vec<Phrase> = file.errors.iter().map(error).collect();
    let remark = "Its text is the same, but what it imports or its settings are not.";
    remarks.extend(file.diff.0.is_empty().then(|| Phrase::new(remark, &[])));
    Item {
        title: Phrase::new(why, &[&file.file]),
        remarks,
        diff: file.diff.clone(),
        ..Item::default()
    }
}

fn doubt(doubt: &Doubt) -> Item<'static> {
    let place = doubt.line.map(|line| format!("{}:{line}", doubt.file));
    let title = match doubt.kind {
        DoubtKind::Submodule => "The submodule {} has changed, and cannot be read",
        DoubtKind::Link => "The link {} has changed",
        DoubtKind::Warning => "{} has a new warning",
        DoubtKind::Running => "{} may run differently when pol compiles it",
    };
    Item {
        title: Phrase::new(title, &[place.as_ref().unwrap_or(&doubt.file)]),
        remarks: vec![Phrase::new("{}", &[&doubt.message.replace('`', "'")])],
        ..Item::default()
    }
}

fn rearrangement(entry: &Rearrangement) -> Phrase {
    let local = |verb: &str, lifted: &Lifted| {
        let start = Phrase::new(&format!("{{}}: {verb} a {} in ", lifted.form), &[&lifted.name]);
        start.then(match lifted.within.as_str() {
            "" => Phrase::new("the main expression", &[]),
            within => Phrase::new("{}", &[within]),
        })
    };
    match entry {
        Rearrangement::Renamed(rename) => renamed(rename),
        Rearrangement::Transposed { name, from, to, unchanged_cells } => {
            let cells = count(*unchanged_cells, "cell");
            Phrase::new(&format!("{{}}: {from} to {to}, {cells} unchanged"), &[name])
        }
        Rearrangement::Lifted(lifted) => local("lifted from", lifted),
        Rearrangement::Inlined(lifted) => local("inlined as", lifted),
        Rearrangement::Moved { names, from, to } => {
            list(names).then(Phrase::new(": moved from {} to {}", &[from, to]))
        }
        Rearrangement::Respelled { names, file } => list(names)
            .then(Phrase::new(" in {}: other variable names, order of cases or notation", &[file])),
        Rearrangement::Reordered { file } => Phrase::new("{}: declarations reordered", &[file]),
        Rearrangement::Imports { file } => Phrase::new("{}: other imports", &[file]),
        Rearrangement::Reformatted { file } => Phrase::new("{}: reformatted", &[file]),
    }
}

fn list(names: &[String]) -> Phrase {
    const MOST_NAMES: usize = 6;
    let shown: Vec<&str> = names.iter().take(MOST_NAMES).map(String::as_str).collect();
    let rest = match names.len() - shown.len() {
        0 => String::new(),
        rest => format!(" and {rest} more"),
    };
    Phrase::new(&(vec!["{}"; shown.len()].join(", ") + &rest), &shown)
}

pub fn caption(table: &Table) -> Phrase {
    let polarity = table.was.map(|was| format!("{was} to ")).unwrap_or_default() + table.polarity;
    let producers = count(table.producers.len(), "producer");
    let consumers = count(table.consumers.len(), "consumer");
    let locals = table.locals.first().map(|local| match table.locals.len() {
        1 => format!(", and 1 local {}", local.form),
        number => format!(", and {number} local {}es", local.form),
    });
    let locals = locals.unwrap_or_default();
    Phrase::new(&format!("{{}}: {polarity}, {producers} by {consumers}{locals}"), &[&table.name])
}

/// The one line of each heading and cell, row by row.
pub fn summaries(table: &Table) -> Vec<Vec<&str>> {
    let rows = table.grid().into_iter();
    rows.map(|row| row.into_iter().map(|it| it.map_or("", |it| &it.summary)).collect()).collect()
}
