//! For a terminal.

use std::ops::Range;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use super::plain::{clipped, visible};
use super::wording;
use crate::review::diff::Sign;
use crate::review::report::Report;
use crate::review::table::Table;
use crate::source::Order;

const BOLD: Style = Style::new().bold();

struct Painter {
    colored: bool,
}

impl Painter {
    fn paint(&self, style: Style, text: &str) -> String {
        if self.colored { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }
}

pub fn review(report: &Report, colored: bool) -> String {
    let (painter, mut out) = (Painter { colored }, String::new());
    for section in wording::sections(report) {
        out += &format!("{}\n", painter.paint(BOLD.underline(), section.heading));
        for item in &section.items {
            let is_long = !item.diff.0.is_empty() || !item.remarks.is_empty();
            let title = item.title.to_string();
            let title = if is_long { painter.paint(BOLD, &title) } else { title };
            let place = item.place.as_ref().map(|place| format!("{}: ", visible(place)));
            out += if is_long { "\n" } else { "" };
            out += &format!("  {}{title}\n", place.unwrap_or_default());
            for remark in &item.remarks {
                out += &format!("    {remark}\n");
            }
            for (sign, line) in &item.diff.0 {
                let style = match sign {
                    Sign::Same => Style::new(),
                    Sign::Removed => AnsiColor::Red.on_default(),
                    Sign::Added => AnsiColor::Green.on_default(),
                    Sign::Gap => AnsiColor::Cyan.on_default(),
                };
                let line = format!("    {}{}", sign.prefix(), visible(line));
                out += &format!("{}\n", painter.paint(style, line.trim_end()));
            }
        }
        out.push('\n');
    }
    out + &painter.paint(BOLD, &wording::verdict(report)) + ".\n"
}

const RULE: &str = " │ ";
const RULE_WIDTH: usize = 3;

/// A column is cut down to this before the table is split.
const NARROWEST: usize = 20;

/// Consumers that do not fit beside each other go into further tables below.
pub fn matrix(table: &Table, colored: bool, width: usize) -> String {
    let (painter, rows) = (Painter { colored }, wording::summaries(table));
    let natural = |column: usize| {
        rows.iter().map(|row: &Vec<&str>| row.get(column).map_or(0, |it| it.width())).max()
    };
    let natural: Vec<usize> =
        (0..rows[0].len()).map(|at| natural(at).unwrap_or(0).max(1)).collect();
    let first = natural[0].min(if natural.len() > 1 { width / 3 } else { width }).max(1);

    let mut out = format!("{}\n", painter.paint(BOLD, &wording::caption(table).to_string()));
    for (columns, widths) in bands(&natural[1..], width.saturating_sub(first)) {
        let widths = [&[first], widths.as_slice()].concat();
        out.push('\n');
        for (at, row) in rows.iter().enumerate().skip(usize::from(columns.is_empty())) {
            let texts = [&row[0]].into_iter().chain(&row[1..][columns.clone()]);
            let cells = texts.zip(&widths).enumerate().map(|(column, (text, &width))| {
                let text = clipped(text, width);
                let padding = " ".repeat(width.saturating_sub(text.width()));
                painter.paint(if at == 0 || column == 0 { BOLD } else { Style::new() }, &text)
                    + &padding
            });
            out += &format!("{}\n", cells.collect::<Vec<_>>().join(RULE).trim_end());
            if at == 0 {
                let lines: Vec<String> = widths.iter().map(|&width| "─".repeat(width)).collect();
                out += &format!("{}\n", lines.join("─┼─"));
            }
        }
    }
    out
}

/// Groups of columns that fit in `room` with their rules, and the width of each column.
fn bands(natural: &[usize], room: usize) -> Vec<(Range<usize>, Vec<usize>)> {
    let (mut bands, mut start) = (Vec::new(), 0);
    while start < natural.len() || bands.is_empty() {
        let mut used = 0;
        let fitting = natural[start..].iter().take_while(|&&width| {
            used += RULE_WIDTH + width.min(NARROWEST);
            used <= room
        });
        let columns = start..(start + fitting.count().max(1)).min(natural.len());
        let wanted = &natural[columns.clone()];
        // The narrow columns get what they ask for, and the others share the rest.
        let mut by_width: Vec<usize> = (0..wanted.len()).collect();
        by_width.order_by_key(|&at| wanted[at]);
        let (mut left, mut widths) =
            (room.saturating_sub(RULE_WIDTH * wanted.len()), wanted.to_vec());
        for (served, at) in by_width.into_iter().enumerate() {
            widths[at] = wanted[at].min(left / (wanted.len() - served)).max(1);
            left = left.saturating_sub(widths[at]);
        }
        start = columns.end;
        bands.push((columns, widths));
    }
    bands
}
