//! The review of the files against those that they started as.

use std::path::PathBuf;

use polar::internal::review::render::wording::{self, Item, Section};
use polar::internal::review::{self, Sign, Version};
use polar::internal::source::Memory;
use serde_json::{Value, json};

use crate::highlight::Painter;
use crate::places::{display, place};

pub fn review(sides: [&Memory; 2], painter: Painter) -> Result<Value, String> {
    let versions = sides.map(|files| Version {
        name: String::new(),
        files,
        top: PathBuf::new(),
        roots: files.paths(),
        aliases: Vec::new(),
        bytes: &|_| None,
    });
    let report = review::review(versions, &display, false).map_err(|error| error.message)?;
    let section = |Section { heading, items }| {
        let items = items.iter().map(|it| item(it, painter));
        json!({ "heading": heading, "items": Value::from_iter(items) })
    };
    Ok(json!({
        "same": report.same,
        "verdict": wording::verdict(&report),
        "sections": Value::from_iter(wording::sections(&report).into_iter().map(section)),
    }))
}

fn item(item: &Item, painter: Painter) -> Value {
    let line = |(sign, line): &(Sign, String)| {
        let sign = match sign {
            Sign::Same => "same",
            Sign::Removed => "removed",
            Sign::Added => "added",
            Sign::Gap => "gap",
        };
        json!({ "sign": sign, "code": painter.code(line) })
    };
    let now = item.change.and_then(|change| change.new.as_ref());
    json!({
        "title": item.title.to_string(),
        "place": now.map(|it| place(&it.place.source, it.place.span)),
        "remarks": Value::from_iter(item.remarks.iter().map(ToString::to_string)),
        "diff": Value::from_iter(item.diff.abridged().0.iter().map(line)),
    })
}
