//! A matrix in a page. Each cell's code waits as JSON until `page.js` is asked to show it.

use super::highlight::{escape, highlight, highlight_both, phrase};
use super::plain::{clipped, json};
use super::wording;
use crate::review::parts::{Action, Excerpt};
use crate::review::table::{Entry, Heading, Table};

/// With more consumers than this, cells are only squares.
const MOST_WIDE_COLUMNS: usize = 12;
const WIDEST_CELL: usize = 48;

const KEYS: &str = "Choose a cell or a heading by pointer or with the arrow keys.";

pub fn grid(table: &Table, heading: &str) -> String {
    let (rows, [producers, consumers]) = (table.grid(), table.axes());
    let is_dense = consumers.len() > MOST_WIDE_COLUMNS;
    let names = |headings: &[&Heading], globals: usize, dot: &str| -> Vec<String> {
        let (globals, locals) = headings.split_at(globals);
        let globals = globals.iter().map(|it| format!("{dot}{}", it.name));
        globals.chain(locals.iter().map(|it| format!("({})", it.signature.summary))).collect()
    };
    let names = [
        names(&producers, table.producers.len(), ""),
        names(&consumers, table.consumers.len(), "."),
    ];

    let mut html = String::new();
    for (row, entries) in rows.iter().enumerate() {
        html += if row == 0 { "<thead><tr>" } else { "<tr>" };
        for (column, entry) in entries.iter().enumerate() {
            let Some(entry) = entry else {
                html += "<td></td>";
                continue;
            };
            let (tag, scope, short) = match (row, column) {
                (0, _) => ("th", " scope=col", names[1][column - 1].as_str()),
                (_, 0) => ("th", " scope=row", names[0][row - 1].as_str()),
                _ => ("td", "", ""),
            };
            let text = escape(&clipped(if is_dense { short } else { &entry.summary }, WIDEST_CELL));
            let (class, sign) = match entry.action {
                Some(action) => (format!(" class={}", wording::action(action)), sign(action)),
                None if entry.summary == "absurd" => (" class=absurd".to_owned(), String::new()),
                None => Default::default(),
            };
            html += &format!("<{tag}{scope}{class}>{sign}{text}</{tag}>");
        }
        html += if row == 0 { "</tr></thead><tbody>\n" } else { "</tr>\n" };
    }

    let details: Vec<Vec<_>> =
        rows.iter().map(|row| row.iter().map(|entry| entry.map(panes)).collect()).collect();
    let names = names.map(|axis| axis.iter().map(|name| escape(name)).collect::<Vec<_>>());
    // Every string in it is HTML of our making, so none of them can end the script.
    let data = json(&serde_json::json!({ "names": names, "panes": details }));
    let (caption, label) = (phrase(&wording::caption(table)), escape(&table.name));
    let class = if is_dense { " class=dense" } else { "" };
    format!(
        "<section class=matrix><{heading}>{caption}</{heading}>\n{}\
         <div class=scroller><table role=grid aria-label=\"{label}\"{class}>\n{html}</tbody></table></div>\n\
         <div class=detail aria-live=polite></div>\n\
         <script type=application/json>{data}</script></section>\n",
        legend(&rows)
    )
}

fn sign(action: Action) -> String {
    let sign = match action {
        Action::Added => '+',
        Action::Removed => '−',
        Action::Edited => '≠',
    };
    format!("<b role=img aria-label={}>{sign}</b>", wording::action(action))
}

fn legend(rows: &[Vec<Option<&Entry>>]) -> String {
    let counts =
        [Action::Edited, Action::Added, Action::Removed].into_iter().filter_map(|action| {
            let entries = rows.iter().flatten().flatten();
            let (number, word) =
                (entries.filter(|it| it.action == Some(action)).count(), wording::action(action));
            (number > 0)
                .then(|| format!("<span class={word}>{}{number} {word}</span> ", sign(action)))
        });
    match counts.collect::<String>().as_str() {
        "" => format!("<p class=legend>{KEYS}</p>\n"),
        counts => format!(
            "<p class=legend>{counts}<button data-step=-1>Previous change <kbd>p</kbd></button> \
             <button data-step=1>Next change <kbd>n</kbd></button> {KEYS}</p>\n"
        ),
    }
}

/// The class, the place and the code of each version.
fn panes(entry: &Entry) -> Vec<[String; 3]> {
    let pane = |class: &str, excerpt: &Excerpt, code| {
        let place = format!("{}:{}", excerpt.place.file, excerpt.place.line);
        [class.to_owned(), escape(&place), code]
    };
    let now = &entry.excerpt;
    if let Some(before) = &entry.before {
        let [old, new] = highlight_both([before, now]);
        return vec![pane("before", before, old), pane("after", now, new)];
    }
    let class = entry.action.map_or("", |it| if it == Action::Added { "after" } else { "before" });
    vec![pane(class, now, highlight(&now.text, now.dialect))]
}
