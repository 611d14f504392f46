use serde_json::json;

use super::editor::{Editor, applied};

#[test]
fn a_document_is_formatted_by_small_edits() {
    let text = "data 𝔹 { Yes,No }\r\n\r\n// Stays.\r\ndata   U { V }";
    let mut editor = Editor::new(&[("a.pol", text)]);
    let edits = editor.ask("formatting", "a.pol", "|");
    assert_eq!(applied(text, &edits), "data 𝔹 { Yes, No }\r\n\r\n// Stays.\r\ndata U { V }\r\n");
    let after_comma = editor.at("a.pol", "Yes,|")["range"].clone();
    assert_eq!(edits[0], json!({ "range": after_comma, "newText": " " }));
}

#[test]
fn a_range_is_formatted_by_the_declaration_and_by_the_settings() {
    let text = "data  A { X }\ndata  B { Y, Z }\ndata  C { W }\n";
    let mut editor = Editor::new(&[("a.pol", text), ("polar.toml", "width = 14\nindent = 2")]);
    let mut params = editor.at("a.pol", "|data  B");
    params["range"]["end"] = editor.at("a.pol", "|data  C")["position"].clone();
    let edits = editor.result("textDocument/rangeFormatting", params);
    let words = applied(text, &edits).replace("\n\n", "\n");
    assert_eq!(words, "data  A { X }\ndata B {\n  Y,\n  Z,\n}\ndata  C { W }\n");
}

#[test]
fn nothing_is_formatted_by_guesswork() {
    let mut editor = Editor::new(&[("a.pol", "data  A { X }\ndata {")]);
    assert!(editor.ask("formatting", "a.pol", "|").is_null());
    editor.change("a.pol", "data  A { X }");
    editor.project.write("polar.toml", "wdth = 3");
    let response = editor.request("textDocument/formatting", editor.at("a.pol", "|"));
    assert!(response["error"]["message"].as_str().unwrap().contains("unknown key `wdth`"));
}
