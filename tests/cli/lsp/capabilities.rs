//! An editor gets only what it says it can take.

use serde_json::{Value, json};

use super::COIN;
use super::editor::{Editor, applied, frame};

const PAIR: &str = "\
/// Two *things*.
extern 𝔹oth(implicit a: Type, 𝕩: a): a
extern String: Type
let two: String { 𝔹oth(\"one\r\ntwo\") }
";

fn with(text_document: Value, text: &str) -> Editor {
    Editor::with(json!({ "textDocument": text_document }), &[("a.pol", text)])
}

#[test]
fn symbols_have_kinds_that_the_editor_knows() {
    let kind = |offer| with(offer, COIN).ask("documentSymbol", "a.pol", "|")[1]["kind"].clone();
    assert_eq!(kind(json!({})), 9);
    assert_eq!(kind(json!({ "documentSymbol": { "symbolKind": { "valueSet": [9, 22] } } })), 22);
}

#[test]
fn markup_is_the_first_that_the_editor_lists() {
    for formats in [["plaintext", "markdown"], ["markdown", "plaintext"]] {
        let mut editor = with(json!({ "hover": { "contentFormat": formats } }), COIN);
        assert_eq!(editor.ask("hover", "a.pol", "|Coin")["contents"]["kind"], formats[0]);
    }
}

#[test]
fn a_completion_is_a_snippet_only_for_an_editor_that_takes_them() {
    let text = format!("{PAIR}let three: String {{ 𝔹o");
    let first = |offer| {
        with(offer, &text).ask("completion", "a.pol", "three: String { 𝔹o|")["items"][0].clone()
    };
    let plain = first(json!({}));
    assert!(applied(&text, &json!([plain["textEdit"]])).ends_with("{ 𝔹oth"));
    assert_eq!(plain["documentation"], "Two *things*.");
    let item = json!({ "snippetSupport": true, "documentationFormat": ["markdown"] });
    let rich = first(json!({ "completion": { "completionItem": item } }));
    assert_eq!(
        (&rich["textEdit"]["newText"], &rich["insertTextFormat"]),
        (&json!("𝔹oth(${1:𝕩})"), &json!(2))
    );
    assert_eq!(rich["documentation"]["kind"], "markdown");
}

#[test]
fn a_parameter_is_named_by_offsets_or_by_its_text() {
    let label = |offer| {
        let help = with(offer, PAIR).ask("signatureHelp", "a.pol", "𝔹oth(|\"");
        assert_eq!(help["activeParameter"], 1);
        help["signatures"][0]["parameters"][1]["label"].clone()
    };
    assert_eq!(label(json!({})), "𝕩: a");
    let information = json!({ "parameterInformation": { "labelOffsetSupport": true } });
    assert_eq!(
        label(json!({ "signatureHelp": { "signatureInformation": information } })),
        json!([24, 29])
    );
}

#[test]
fn tokens_have_known_types_and_stay_on_one_line() {
    let known = json!({ "tokenTypes": ["string", "class"], "tokenModifiers": [] });
    let mut editor = with(json!({ "semanticTokens": known }), PAIR);
    let legend = &editor.offer["capabilities"]["semanticTokensProvider"]["legend"];
    assert_eq!(*legend, json!({ "tokenTypes": ["string"], "tokenModifiers": [] }));
    let tokens = editor.ask("semanticTokens/full", "a.pol", "|");
    assert_eq!(tokens["data"], json!([3, 24, 4, 0, 0, 1, 0, 4, 0, 0]));
}

#[test]
fn hints_are_off_until_a_setting_asks_for_them() {
    let workspace = json!({ "configuration": true, "inlayHint": { "refreshSupport": true } });
    let mut editor = Editor::with(json!({ "workspace": workspace }), &[("a.pol", PAIR)]);
    let hints = |editor: &mut Editor| editor.ask("inlayHint", "a.pol", "𝔹oth(|\"");
    assert_eq!(hints(&mut editor), json!([]));
    let question = editor.heard[0].clone();
    assert_eq!(question["params"]["items"][0]["section"], "polar");
    editor.write(&frame(json!({ "id": question["id"], "result": [{ "inlayHints": true }] })));
    editor.wait(|message| message["method"] == "workspace/inlayHint/refresh");
    assert_eq!(hints(&mut editor)[0]["label"], "a := String, ");
    let settings = json!({ "polar": { "inlayHints": false } });
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    assert_eq!(hints(&mut editor), json!([]));
}

#[test]
fn an_editor_that_takes_no_edit_later_gets_it_with_the_offer() {
    let text = "data U { V }\ndef U.f: U { }\n";
    let actions = json!({ "codeAction": { "codeActionLiteralSupport": {} } });
    let capabilities = json!({ "workspace": { "applyEdit": false }, "textDocument": actions });
    let mut editor = Editor::with(capabilities, &[("a.pol", text)]);
    let action = editor.action("a.pol", "U.|f", "Add 1 missing case");
    let edits = &action["edit"]["changes"][editor.uri("a.pol")];
    assert_eq!(applied(text, edits), "data U { V }\ndef U.f: U { V => ? }\n");
}
