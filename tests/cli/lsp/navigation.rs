use serde_json::json;

use super::COIN;
use super::editor::{Editor, bytes};

const MAIN: &str = "\
use \"coin.pol\"
data Box(a: Type) {
    /// Wraps
    /// a value.
    Put(implicit a: Type, it: a): Box(a),
}
codata 𝕊 { .top: Coin }
infix _ + _ := Both(_, _)
data Two { Both(l r: Coin) }
def Box(a).open(a: Type, x: Coin, spare: Two): a { Put(b, x) => x }
let boxed: Box(Coin) { Put(a := Coin, Heads) }
let goal(s: 𝕊): Two { let y := s.top; y + ? }
";

fn editor() -> Editor {
    Editor::new(&[("main.pol", MAIN), ("coin.pol", COIN)])
}

#[test]
fn hover_shows_types_and_docs() {
    let mut editor = editor();
    for (place, expected) in [
        (".top: |Coin", "[data Coin]\n\nTwo sides."),
        ("Heads|)", "[Heads: Coin]"),
        ("s.|top", "[𝕊.top: Coin]"),
        ("|open", "[def Box(a).open(a: Type, x: Coin, spare: Two): a]"),
        (
            "|Put(a :=",
            "[Put(implicit a: Type, it: a): Box(a)]\n\nIts type here:\n\n[Box(Coin)]\n\nWraps\na value.",
        ),
        ("=> |x", "[x: a]"),
        ("let |y", "[y: Coin]"),
        ("|spare", "[spare: Two]"),
        ("y |+", "[Both(l r: Coin): Two]"),
        ("|?", "Goal:\n\n[Coin]\n\nContext:\n\n[s: 𝕊\ny: Coin]"),
    ] {
        let hover = editor.ask("hover", "main.pol", place);
        let text = hover["contents"]["value"].as_str().expect(place);
        assert_eq!(text.replace("```polarity\n", "[").replace("\n```", "]"), expected);
    }
    assert!(editor.ask("hover", "main.pol", "Wr|aps").is_null());
}

#[test]
fn hover_works_in_the_papers_dialect_and_without_markdown() {
    let text = "-- | Counts.\ndata ℕ { Z, S(n: ℕ) }\nS(2)";
    let mut editor = Editor::with(json!({}), &[("a.pol", text)]);
    let contents = editor.ask("hover", "a.pol", "n: |ℕ")["contents"].clone();
    assert_eq!(contents, json!({ "kind": "plaintext", "value": "data ℕ\n\nCounts." }));
    assert_eq!(editor.ask("hover", "a.pol", "|2")["contents"]["value"], "ℕ");
}

#[test]
fn definition_leads_to_the_binder_or_the_declaration() {
    let mut editor = editor();
    for (place, file, target) in [
        ("|Heads", "coin.pol", "|Heads"),
        ("\"co|in", "coin.pol", "|///"),
        ("=> |x", "main.pol", "b, |x"),
        ("Box(|a).open", "main.pol", "open(|a"),
        ("|Put(b", "main.pol", "|Put(implicit"),
        ("|a := ", "main.pol", "implicit |a"),
        ("s.|top", "main.pol", "𝕊 { .|top"),
        ("; |y", "main.pol", "let |y"),
        ("y |+", "main.pol", "|Both(l"),
    ] {
        let found = editor.ask("definition", "main.pol", place);
        assert_eq!(found["uri"], editor.uri(file), "{place}");
        assert_eq!(found["range"]["start"], editor.at(file, target)["position"], "{place}");
    }
}

#[test]
fn symbols_nest_if_the_editor_can_show_that() {
    let nested = editor().ask("documentSymbol", "main.pol", "|");
    let names =
        nested.as_array().unwrap().iter().map(|it| &MAIN[bytes(MAIN, &it["selectionRange"])]);
    assert_eq!(names.collect::<Vec<_>>(), ["Box", "𝕊", "+", "Two", "open", "boxed", "goal"]);
    assert_eq!(nested[1]["children"][0]["detail"], ".top: Coin");

    let flat = Editor::with(json!({}), &[("a.pol", COIN)]).ask("documentSymbol", "a.pol", "|");
    assert_eq!([&flat[2]["name"], &flat[2]["containerName"]], ["Tails", "Coin"]);
}
