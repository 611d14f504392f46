//! Imports run one way, in the order of the table in `ARCHITECTURE.md`.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use walkdir::WalkDir;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn listed_folders() -> Vec<String> {
    let page = fs::read_to_string(root().join("ARCHITECTURE.md")).unwrap();
    let cells = page.lines().filter_map(|line| line.strip_prefix("| ")?.split('|').next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(str::to_owned).collect()
}

/// The first name of each path from `crate`. For `crate::{…}`, it is all names in the statement.
fn imported_names(code: &str) -> impl Iterator<Item = &str> {
    code.split("crate::").skip(1).flat_map(|rest| {
        let statement = rest.split(';').next().unwrap();
        let names = statement.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        names.take(if rest.starts_with('{') { usize::MAX } else { 1 })
    })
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
    for (at, folder) in order.iter().enumerate() {
        let entries = WalkDir::new(root().join("src").join(folder)).into_iter();
        let not_tests = entries.filter_entry(|it| it.path().file_stem().unwrap() != "tests");
        let paths = not_tests.map(|entry| entry.unwrap().into_path());
        for path in paths.filter(|path| path.extension().is_some_and(|it| it == "rs")) {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let later =
                imported_names(code).find(|name| order[at + 1..].iter().any(|it| it == name));
            assert_eq!(later, None, "{}", path.display());
        }
    }
}
