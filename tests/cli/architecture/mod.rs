//! Imports run one way: between folders in the order of the table in `ARCHITECTURE.md`, and between
//! the files of one folder.

mod imports;

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn listed_folders() -> Vec<String> {
    let page = fs::read_to_string(root().join("ARCHITECTURE.md")).unwrap();
    let table = page.lines().take_while(|line| !line.starts_with("## "));
    let cells = table.filter_map(|line| line.strip_prefix("| ")?.split('|').next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(str::to_owned).collect()
}

#[test]
fn the_table_has_every_folder() {
    let entries = fs::read_dir(root().join("src")).unwrap();
    let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let folders = names.filter(|name| !["bin", "lib.rs", "testing"].contains(&name.as_str()));
    assert_eq!(BTreeSet::from_iter(folders), BTreeSet::from_iter(listed_folders()));
}

#[test]
fn a_folder_imports_only_from_those_above_it() {
    let order = listed_folders();
    let rank = |module: &str| order.iter().position(|it| module.split("::").next() == Some(it));
    for (module, imports) in imports::graph(&imports::modules(&root().join("src"))) {
        let later = imports.iter().find(|import| rank(import) > rank(&module));
        assert_eq!(later, None, "{module} imports from a later folder");
    }
}

#[test]
fn no_file_imports_itself_by_way_of_others() {
    let circles = imports::circles(&imports::graph(&imports::modules(&root().join("src"))));
    assert!(circles.is_empty(), "these imports run in a circle:\n{}", circles.join("\n"));
}

#[test]
fn a_circle_is_found_through_re_exports() {
    let circles = |last: &str| {
        let modules = [
            ("a", "mod b; mod c; mod d; pub use b::{One, Two}; pub use d::*;"),
            ("a::b", "use super::{c::{self, Three}}; pub struct One; pub struct Two;"),
            ("a::c", "use super::*; pub struct Three(Four);"),
            ("a::d", last),
        ];
        let modules = modules.map(|(name, text)| (name.to_owned(), text.to_owned()));
        imports::circles(&imports::graph(&modules.into()))
    };
    assert_eq!(circles("pub struct Four;"), [""; 0]);
    let circle = ["a::b -> a::c", "a::c -> a::d", "a::d -> a::b"];
    assert_eq!(circles("pub struct Four(crate::a::Two);"), circle);
}
