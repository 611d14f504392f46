use serde_json::{Value, json};

use super::COIN;
use super::editor::{Editor, bytes};

const USER: &str = "use \"coin.pol\"\nlet toss: Coin { Tails }\n";

fn codes(editor: &mut Editor, name: &str) -> Vec<Value> {
    editor.diagnostics(name).iter().map(|it| it["code"].clone()).collect()
}

#[test]
fn an_unsaved_change_reaches_the_files_that_import_it() {
    let mut editor = Editor::new(&[("main.pol", USER), ("coin.pol", COIN)]);
    assert!(editor.diagnostics("main.pol").is_empty());
    editor.open("coin.pol", "data Coin { Heads }\n");
    let [error] = &editor.diagnostics("main.pol")[..] else { panic!("one error") };
    assert_eq!(&USER[bytes(USER, &error["range"])], "Tails");
    editor.notify("textDocument/didClose", editor.document("coin.pol"));
    assert!(editor.diagnostics("main.pol").is_empty());
}

#[test]
fn a_syntax_error_does_not_hide_the_other_declarations() {
    let mut editor = Editor::new(&[("a.pol", COIN)]);
    editor.change("a.pol", &format!("{COIN}def Coin.f: {{\nlet x: Coin {{ Type }}\n"));
    assert_eq!(codes(&mut editor, "a.pol"), ["syntax", "type-mismatch"]);
}

#[test]
fn a_fault_in_an_import_is_shown_there_until_nothing_open_needs_it() {
    let text = "use \"é a.pol\"\n";
    let mut editor = Editor::new(&[("main.pol", text), ("é a.pol", "data A { A }\n")]);
    let [error] = &editor.diagnostics("é a.pol")[..] else { panic!("one error") };
    assert_eq!(error["relatedInformation"][0]["location"]["uri"], editor.uri("é a.pol"));
    editor.change("main.pol", "");
    assert!(editor.diagnostics("é a.pol").is_empty());
}

#[test]
fn changes_on_disk_are_watched_for() {
    let watches =
        json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut editor = Editor::with(watches, &[("main.pol", USER)]);
    assert_eq!(codes(&mut editor, "main.pol"), ["missing-module"]);
    assert_eq!(editor.heard[0]["method"], "client/registerCapability");
    editor.project.write("coin.pol", COIN);
    editor.project.write("polar.toml", "wdth = 3");
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert!(codes(&mut editor, "main.pol").contains(&json!("config")));
    editor.project.write("polar.toml", "");
    editor.notify("textDocument/didSave", editor.document("main.pol"));
    assert!(editor.diagnostics("main.pol").is_empty());
}

#[test]
fn a_document_need_not_be_on_disk() {
    let mut editor = Editor::new(&[]);
    editor.open("untitled:Untitled-1", "let x: Gone { ? }");
    assert!(codes(&mut editor, "untitled:Untitled-1").contains(&json!("unknown-name")));
    editor.open("coin.pol", COIN);
    editor.open("main.pol", USER);
    assert!(editor.diagnostics("main.pol").is_empty());
}

#[cfg(unix)]
#[test]
fn a_file_opened_through_a_link_is_the_file_that_others_import() {
    let mut editor = Editor::new(&[("main.pol", USER), ("coin.pol", COIN)]);
    assert!(editor.diagnostics("main.pol").is_empty());
    std::os::unix::fs::symlink("coin.pol", editor.project.path("link.pol")).unwrap();
    editor.open("link.pol", "data Coin { }");
    assert_eq!(codes(&mut editor, "main.pol"), ["unknown-name"]);
    assert_eq!(editor.ask("definition", "main.pol", "|Coin")["uri"], editor.uri("link.pol"));
}
