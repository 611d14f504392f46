//! Imports run one way, in the order of the table in `ARCHITECTURE.md`.

use std::fs;
use std::path::Path;

#[test]
fn a_folder_imports_only_from_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = fs::read_to_string(root.join("ARCHITECTURE.md")).unwrap();
    let cells = page.lines().filter_map(|line| line.strip_prefix("| ")?.split('|').next());
    let order: Vec<&str> = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).collect();
    for (at, folder) in order.iter().enumerate() {
        for entry in walkdir::WalkDir::new(root.join("src").join(folder)) {
            let path = entry.unwrap().into_path();
            let is_test = path
                .strip_prefix(root)
                .unwrap()
                .iter()
                .any(|part| part == "tests" || part == "tests.rs");
            if path.extension().is_some_and(|it| it == "rs") && !is_test {
                let text = fs::read_to_string(&path).unwrap();
                let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
                let later = order[at + 1..]
                    .iter()
                    .find(|later| code.contains(&format!("crate::{later}::")));
                assert_eq!(later, None, "{}", path.display());
            }
        }
    }
}
