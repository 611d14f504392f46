//! One page that needs nothing else, and that is allowed to fetch nothing.

use super::grid::grid;
use super::highlight::{escape, highlight, phrase};
use super::wording::{self, Item, Section};
use crate::review::diff::Sign;
use crate::review::report::Report;
use crate::review::table::Table;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

pub fn review(report: &Report) -> String {
    let (verdict, class) = (wording::verdict(report), if report.same { "same" } else { "differs" });
    let subject = phrase(&wording::subject(report));
    let mut body = format!("<header class={class}><h1>{verdict}</h1><p>{subject}</p></header>\n");
    body.extend(report.matrices.iter().map(|table| grid(table, "h2")));
    body.extend(wording::sections(report).iter().map(section));
    page(&verdict, &body)
}

pub fn matrix(table: &Table) -> String {
    page(&table.name, &grid(table, "h1"))
}

fn page(title: &str, body: &str) -> String {
    let title = escape(title);
    format!(
        "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
         <meta http-equiv=Content-Security-Policy content=\"{POLICY}\">\n\
         <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
         <title>{title} · polar</title>\n<style>\n{STYLE}</style>\n\
         <main>\n{body}</main>\n<script>\n{SCRIPT}</script>\n</html>\n"
    )
}

fn section(section: &Section) -> String {
    let items: String = section.items.iter().map(item).collect();
    format!("<section><h2>{}</h2><ul>\n{items}</ul></section>\n", section.heading)
}

fn item(item: &Item) -> String {
    let mut out = format!("<li>{}", phrase(&item.title));
    out.extend(item.place.iter().map(|it| format!(" <span class=place>{}</span>", escape(it))));
    out.extend(item.remarks.iter().map(|remark| format!("<p>{}</p>", phrase(remark))));
    if !item.diff.0.is_empty() {
        let lines = item.diff.0.iter().map(|(sign, line)| {
            let excerpt = item.change.and_then(|it| match sign {
                Sign::Removed => it.old.as_ref(),
                _ => it.new.as_ref(),
            });
            let code = excerpt.map_or_else(|| escape(line), |it| highlight(line, it.dialect));
            let tag = match sign {
                Sign::Removed => "del",
                Sign::Added => "ins",
                Sign::Same | Sign::Gap => "span",
            };
            format!("<{tag}>{}{code}</{tag}>", sign.prefix())
        });
        out += &format!("<pre class=diff>{}</pre>", lines.collect::<String>());
    }
    out + "</li>\n"
}
