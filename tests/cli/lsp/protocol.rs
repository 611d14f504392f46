use serde_json::{Value, json};

use super::COIN;
use super::editor::{Editor, frame};

const LOOPING: &str = "data U { V }\ndef U.spin: Type { V => V.spin }\nlet stuck: V.spin { V }\n";

const AT_A_PLACE: [&str; 8] = [
    "hover",
    "definition",
    "codeAction",
    "rangeFormatting",
    "completion",
    "signatureHelp",
    "semanticTokens/range",
    "inlayHint",
];

fn code(response: &Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or_else(|| panic!("{response}"))
}

#[test]
fn the_server_starts_and_stops_as_the_protocol_says() {
    let mut editor = Editor::unintroduced(&[]);
    assert_eq!(code(&editor.request("shutdown", Value::Null)), -32002);
    editor.result("initialize", json!({ "capabilities": {} }));
    assert_eq!(code(&editor.request("initialize", json!({}))), -32600);
    editor.result("shutdown", Value::Null);
    assert_eq!(code(&editor.request("textDocument/hover", json!({}))), -32600);
    assert_eq!(editor.exit(), Some(0));

    assert_eq!(Editor::new(&[]).exit(), Some(1));
    Editor::new(&[]).project.run("polar lsp --stdio --clientProcessId=1").exits(1).prints("");
}

#[test]
fn no_malformed_message_ends_the_server() {
    let mut editor = Editor::new(&[("a.pol", COIN)]);
    for (bytes, expected) in [
        (frame("{\"id\": 1, "), -32700),
        (frame("[".repeat(100_000)), -32700),
        (b"Content-Length: 2\r\n\r\n\xff\xfe".to_vec(), -32700),
        (frame("[]"), -32600),
        (frame(json!({ "id": 1.5, "method": "shutdown" })), -32600),
        (frame(json!({ "id": 1, "method": "polar/unheardOf" })), -32601),
        (frame(json!({ "id": 1, "method": "textDocument/hover", "params": 3 })), -32602),
        (
            frame(json!({ "id": 1, "method": "codeAction/resolve", "params": { "title": "" } })),
            -32602,
        ),
    ] {
        editor.write(&bytes);
        assert_eq!(code(&editor.response()), expected);
    }
    editor.notify("textDocument/didChange", json!({ "textDocument": null }));
    editor.write(b"stray words\r\n\r\nContent-Length: 99999999999999\r\n\r\n{}");
    assert_eq!(
        code(&editor.request("textDocument/documentSymbol", editor.document("shut.pol"))),
        -32602
    );
    assert_eq!(editor.ask("documentSymbol", "a.pol", "|")[0]["name"], "Coin");
}

#[test]
fn a_program_that_loops_gets_a_diagnostic() {
    let mut editor = Editor::new(&[("a.pol", LOOPING), ("polar.toml", "fuel = 20000")]);
    assert_eq!(editor.diagnostics("a.pol")[0]["code"], "out-of-fuel");
    assert!(editor.ask("hover", "a.pol", "{ |V }\n").is_object());
}

#[test]
fn a_request_that_is_cancelled_while_it_waits_is_not_carried_out() {
    let mut editor = Editor::new(&[("a.pol", LOOPING)]);
    // Finding the type here uses up all the fuel, so the second request has to wait.
    let params = editor.at("a.pol", "V.spin { |V }");
    let hover =
        |id: u32| frame(json!({ "id": id, "method": "textDocument/hover", "params": params }));
    let cancel = frame(json!({ "method": "$/cancelRequest", "params": { "id": 2 } }));
    editor.write(&[hover(1), hover(2), cancel].concat());
    assert!(editor.response()["result"].is_object());
    assert_eq!(code(&editor.response()), -32800);
}

#[test]
fn every_request_is_answered_at_every_place() {
    let text = "use \"𝔹\"\r\ndata 𝔹 { T(x: 𝔹), }\ndef 𝔹.f(y: ?): 𝔹 { T(x) => \\g(z) => x.match {} }\ndef (";
    let mut editor = Editor::new(&[("a.pol", text)]);
    for (line, character) in (0..5).flat_map(|line| (0..50).map(move |column| (line, column))) {
        let mut params = editor.at("a.pol", "|");
        params["position"] = json!({ "line": line, "character": character });
        params["range"]["start"] = params["position"].clone();
        for method in AT_A_PLACE {
            editor.result(&format!("textDocument/{method}"), params.clone());
        }
    }
}

#[test]
fn a_change_to_a_range_is_understood() {
    let mut editor = Editor::new(&[("a.pol", "data 𝔹 { Yes }\r\n")]);
    let range = editor.at("a.pol", "Yes|")["range"].clone();
    let id = json!({ "uri": editor.uri("a.pol"), "version": 2 });
    let changes = json!([{ "range": range, "text": ", No" }]);
    editor
        .notify("textDocument/didChange", json!({ "textDocument": id, "contentChanges": changes }));
    assert_eq!(editor.ask("documentSymbol", "a.pol", "|")[0]["children"][1]["name"], "No");
}

#[test]
fn the_editor_chooses_what_a_column_counts() {
    for (encoding, column) in [("utf-8", 17), ("utf-16", 15), ("utf-32", 14)] {
        let capabilities = json!({ "general": { "positionEncodings": ["other", encoding] } });
        let mut editor = Editor::with(capabilities, &[("a.pol", "\r\ndata 𝔹 { C(x: Gone) }\r\n")]);
        assert_eq!(editor.offer["capabilities"]["positionEncoding"], encoding);
        let start = editor.diagnostics("a.pol")[0]["range"]["start"].clone();
        assert_eq!(start, json!({ "line": 1, "character": column }));
    }
}
