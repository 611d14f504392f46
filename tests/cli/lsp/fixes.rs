use serde_json::json;

use super::COIN;
use super::editor::{Editor, applied, frame};

const SIDES: &str = "\
use \"coin.pol\"
data Up(c: Coin) { H: Up(Heads), T: Up(Tails), Again(c: Coin, u: Up(c)): Up(c) }
codata Pair { .ap(a b: Type, c: Coin): Coin, .other: Coin }
";

/// What an action makes of a declaration.
#[track_caller]
fn fixed(declaration: &str, title: &str) -> String {
    let text = format!("{SIDES}\n{}", declaration.replace('|', ""));
    let mut editor = Editor::new(&[("a.pol", &text), ("coin.pol", COIN)]);
    editor.take("a.pol", declaration, title);
    editor.text("a.pol").strip_prefix(SIDES).unwrap().trim().to_owned()
}

#[test]
fn missing_cases_are_added_and_the_absurd_ones_marked() {
    assert_eq!(
        fixed("def Up(Heads).|f: Coin { H => Heads // Up.\n}", "Add 2 missing cases"),
        "def Up(Heads).f: Coin {\n    H => Heads, // Up.\n    T absurd,\n    Again(c, u) => ?,\n}"
    );
    assert_eq!(
        fixed(
            "def Coin.f: Coin { Heads => Tails.|match { Tails => Heads } }",
            "Add 1 missing case"
        ),
        "def Coin.f: Coin {\n    Heads => Tails.match {\n        Tails => Heads,\n        Heads => ?,\n    },\n}"
    );
}

#[test]
fn a_lambda_with_missing_cases_becomes_a_comatch() {
    assert_eq!(
        fixed("let p: Pair { |\\ap(_, _, c) => c }", "Add 1 missing case"),
        "let p: Pair {\n    comatch {\n        .ap(_, _, c) => c,\n        .other => ?,\n    }\n}"
    );
    let mut editor = Editor::new(&[("a.pol", "codata P { ap(a b c: P): P, on: P }\n(\\x. x) : P")]);
    editor.take("a.pol", "|\\x", "Add 1 missing case");
    assert!(editor.text("a.pol").contains("comatch {\n    ap(_, _, x) => x,\n    on => ?,\n}"));
}

#[test]
fn cases_are_added_while_another_declaration_does_not_parse() {
    assert_eq!(
        fixed("def Coin.f: Coin {|}\ndata {", "Add 2 missing cases"),
        "def Coin.f: Coin {\n    Heads => ?,\n    Tails => ?,\n}\ndata {"
    );
}

#[test]
fn a_use_is_offered_for_each_module_that_can_supply_a_name() {
    let main = "// About this file.\r\n\r\n// About x.\r\nlet x: Coin { Heads }\r\n";
    let mut editor = Editor::new(&[
        ("main.pol", main),
        ("lib/coin.pol", COIN),
        ("mint.pol", COIN),
        ("cycle.pol", &format!("use \"main.pol\"\n{COIN}")),
        ("mention.pol", "// Coin"),
    ]);
    let titles = editor.titles("main.pol", "|Coin");
    assert_eq!(titles, ["Add `use \"./mint.pol\"`", "Add `use \"./lib/coin.pol\"`"]);
    editor.take("main.pol", "|Coin", &titles[1]);
    let expected = main.replace("// About x", "use \"./lib/coin.pol\"\r\n\r\n// About x");
    assert_eq!(editor.text("main.pol"), expected);
    assert!(editor.diagnostics("main.pol").is_empty());
}

#[test]
fn a_use_is_offered_for_a_module_that_checking_has_to_look_into() {
    let main = "use \"box.pol\" // Why.\nlet x: Type { toss.match { } }\n";
    let lib = "use \"void.pol\"\nextern toss: Void\n";
    let mut editor =
        Editor::new(&[("main.pol", main), ("box.pol", lib), ("void.pol", "data Void { }")]);
    editor.take("main.pol", "|toss", "Add `use \"./void.pol\"`");
    assert_eq!(editor.text("main.pol"), main.replace("Why.", "Why.\nuse \"./void.pol\""));
    assert!(editor.diagnostics("main.pol").is_empty());
}

#[test]
fn an_editor_that_cannot_resolve_gets_a_command() {
    let text = "data U { V }\ndef U.f: U { }\n";
    let literals = json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": {} } } });
    for capabilities in [json!({}), literals] {
        let mut editor = Editor::with(capabilities, &[("a.pol", text)]);
        let action = editor.action("a.pol", "U.|f", "Add 1 missing case");
        let command = if action["command"].is_string() { &action } else { &action["command"] };
        editor.result("workspace/executeCommand", command.clone());
        let request = editor.heard.iter().find(|it| it["method"] == "workspace/applyEdit").unwrap();
        let edits = &request["params"]["edit"]["changes"][editor.uri("a.pol")];
        assert_eq!(applied(text, edits), "data U { V }\ndef U.f: U { V => ? }\n");

        let declined = json!({ "id": request["id"], "result": { "applied": false } });
        editor.write(&frame(declined));
        editor.wait(|message| message["method"] == "window/showMessage");
    }
}

#[test]
fn an_offer_lapses_when_the_text_changes() {
    let mut editor = Editor::new(&[("a.pol", "data U { V }\ndef U.f: U { }\n")]);
    let action = editor.action("a.pol", "U.|f", "Add 1 missing case");
    editor.change("a.pol", "data U { W }\ndef U.g: U { }\n");
    assert_eq!(editor.request("codeAction/resolve", action)["error"]["code"], -32801);
}
