use serde_json::{Value, json};

use super::COIN;
use super::editor::{Editor, frame};

/// Each step unfolds in place, so only the fuel could stop it, and that would take years.
const ENDLESS: [(&str, &str); 2] = [
    ("a.pol", "data U { V }\ndef U.spin: Type { V => V.spin }\nlet stuck: V.spin { V }\n"),
    ("polar.toml", "fuel = 1000000000000000000"),
];

fn send_hover(editor: &mut Editor) {
    let params = editor.at("a.pol", "V.spin { |V }");
    editor.write(&frame(json!({ "id": 7, "method": "textDocument/hover", "params": params })));
}

#[test]
fn an_edit_stops_an_endless_check_and_the_request_behind_it() {
    let mut editor = Editor::new(&ENDLESS);
    send_hover(&mut editor);
    editor.change("a.pol", COIN);
    assert_eq!(editor.response()["error"]["code"], -32801);
    assert_eq!(editor.diagnostics("a.pol"), [Value::Null; 0]);
    assert_eq!(editor.heard.len(), 1, "the check that was stopped has published something");
}

#[test]
fn an_endless_request_can_be_cancelled() {
    let mut editor = Editor::new(&ENDLESS);
    send_hover(&mut editor);
    std::thread::sleep(std::time::Duration::from_millis(50));
    editor.notify("$/cancelRequest", json!({ "id": 7 }));
    assert_eq!(editor.response()["error"]["code"], -32800);
}

#[test]
fn an_endless_check_holds_up_nothing_that_can_do_without_it() {
    let mut editor = Editor::new(&ENDLESS);
    assert_eq!(editor.ask("documentSymbol", "a.pol", "|")[0]["name"], "U");
    assert!(editor.ask("formatting", "a.pol", "|").is_array());
    editor.result("shutdown", Value::Null);
    assert_eq!(editor.exit(), Some(0));
}
