//! Which documents are served, and how their URIs are spelled.

use serde_json::{Value, json};

use super::COIN;
use super::editor::Editor;

const USER: &str = "use \"../lib/coin.pol\"\nlet toss: Coin { Heads }\n";

fn definition_from(editor: &mut Editor, uri: &str) -> Value {
    editor.open(uri, USER);
    editor.ask("definition", uri, "|Heads")["uri"].clone()
}

#[test]
fn a_file_that_is_not_open_is_served_from_the_disk() {
    let mut editor = Editor::new(&[("a.pol", ""), ("shut.pol", COIN)]);
    assert_eq!(editor.ask("documentSymbol", "shut.pol", "|")[0]["name"], "Coin");
    assert!(editor.ask("hover", "shut.pol", "|Heads").is_object());
    editor.take("shut.pol", "|Coin", "Refunctionalize Coin");
    assert!(editor.text("shut.pol").contains("codata Coin"));
}

#[test]
fn an_excluded_file_is_not_formatted() {
    let files = [("vendor/a.pol", "data  A {}"), ("polar.toml", "exclude = [\"vendor\"]")];
    assert_eq!(Editor::new(&files).ask("formatting", "vendor/a.pol", "|"), Value::Null);
}

/// On Windows, a host names a share on the network.
#[cfg(unix)]
#[test]
fn a_location_keeps_the_host_of_the_document() {
    let mut editor = Editor::new(&[("a.pol", ""), ("lib/coin.pol", COIN), ("src/user.pol", USER)]);
    let folder = editor.uri("").replace("file://", "file://box");
    let found = definition_from(&mut editor, &format!("{folder}src/user.pol"));
    assert_eq!(found, format!("{folder}lib/coin.pol"));
}

#[cfg(unix)]
#[test]
fn a_location_stays_under_the_link_through_which_the_project_was_opened() {
    let files = [("a.pol", ""), ("real/lib/coin.pol", COIN), ("real/src/user.pol", USER)];
    let mut editor = Editor::new(&files);
    std::os::unix::fs::symlink("real", editor.project.path("link")).unwrap();
    let user = editor.uri("link/src/user.pol");
    assert_eq!(definition_from(&mut editor, &user), editor.uri("link/lib/coin.pol"));
}

#[test]
fn a_uri_with_unescaped_brackets_is_understood() {
    let files = [("a.pol", ""), ("[b]/lib/coin.pol", COIN), ("[b]/src/user.pol", USER)];
    let mut editor = Editor::new(&files);
    let user = editor.uri("[b]/src/user.pol");
    assert_eq!(definition_from(&mut editor, &user), editor.uri("%5Bb%5D/lib/coin.pol"));
}

#[test]
fn the_folders_of_the_workspace_are_searched_with_no_file_open() {
    let mut editor = Editor::unintroduced(&[("one/a.pol", COIN), ("two/b.pol", "data Cone {}")]);
    let [one, two] = ["one", "two"].map(|name| json!([{ "uri": editor.uri(name), "name": name }]));
    editor.result("initialize", json!({ "capabilities": {}, "workspaceFolders": one }));
    let found = |editor: &mut Editor| editor.result("workspace/symbol", json!({ "query": "con" }));
    assert_eq!(found(&mut editor)[0]["location"]["uri"], editor.uri("one/a.pol"));
    let event = json!({ "added": two, "removed": one });
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    let found = found(&mut editor);
    assert_eq!((found[0]["name"].as_str(), found.get(1)), (Some("Cone"), None));
}
