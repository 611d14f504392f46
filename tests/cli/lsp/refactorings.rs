use serde_json::json;

use super::COIN;
use super::editor::Editor;
use crate::support::Project;

const FLIP: &str = "\
use \"coin.pol\"

/// The other 𝕊ide.
def Coin.flip: Coin {
    Heads => Tails, // Down.
    Tails => Heads.match {
        Heads => Heads,
        Tails => Tails,
    },
}
";

const FILES: [(&str, &str); 2] = [("flip.pol", FLIP), ("coin.pol", COIN)];

#[track_caller]
fn agrees_with(editor: &Editor, files: &[(&str, &str)], command: &str) {
    let project = Project::new(files);
    project.run(command).exits(0);
    for (name, _) in files {
        assert_eq!(editor.text(name), project.read(name));
    }
    assert_ne!(editor.text(files[0].0), files[0].1);
}

#[test]
fn a_type_is_transposed_across_modules_and_back() {
    let mut editor = Editor::new(&FILES);
    editor.take("flip.pol", "Heads =>| Tails", "Refunctionalize Coin");
    agrees_with(&editor, &FILES, "polar xfunc Coin -i");
    editor.open("coin.pol", &editor.text("coin.pol"));
    editor.take("coin.pol", "|codata", "Defunctionalize Coin");
    assert!(editor.text("coin.pol").starts_with(COIN));
    assert!(editor.diagnostics("coin.pol").is_empty());
}

#[test]
fn unsaved_text_and_its_line_endings_are_what_is_rewritten() {
    let unsaved = FLIP.replace("Down", "Under").replace('\n', "\r\n");
    let mut editor = Editor::new(&FILES);
    editor.change("flip.pol", &unsaved);
    editor.open("coin.pol", COIN);
    editor.take("coin.pol", "data |Coin", "Refunctionalize Coin");
    agrees_with(&editor, &[("flip.pol", &unsaved), FILES[1]], "polar xfunc Coin -i");
}

#[test]
fn without_a_project_the_open_files_are_covered() {
    let mut editor = Editor::new(&FILES);
    std::fs::remove_file(editor.project.path("polar.toml")).unwrap();
    editor.take("flip.pol", "|def", "Refunctionalize Coin");
    agrees_with(&editor, &FILES, "polar xfunc Coin -i");
}

#[test]
fn the_match_under_the_cursor_is_lifted() {
    let mut editor = Editor::new(&FILES);
    editor.take("flip.pol", "Tails => |Tails,\n    }", "Lift this match");
    agrees_with(&editor, &FILES, "polar lift --at flip.pol:6:20 -i");
}

#[test]
fn only_what_applies_and_is_asked_for_is_offered() {
    let mut editor = Editor::new(&FILES);
    assert!(editor.titles("flip.pol", "|use").is_empty());
    assert_eq!(editor.titles("flip.pol", ".|match"), ["Refunctionalize Coin", "Lift this match"]);
    for (kind, offers) in [("refactor", 2), ("refactor.extract", 1), ("quickfix", 0), ("ref", 0)] {
        let mut params = editor.at("flip.pol", ".|match");
        params["context"]["only"] = json!([kind]);
        let actions = editor.result("textDocument/codeAction", params);
        assert_eq!(actions.as_array().unwrap().len(), offers, "{kind}");
    }
}

#[test]
fn a_refusal_reaches_the_user() {
    let mut editor = Editor::new(&FILES);
    editor.change("flip.pol", &FLIP.replace("=> Tails, //", "=> Type, //"));
    let action = editor.action("flip.pol", "|def", "Refunctionalize Coin");
    assert!(editor.result("codeAction/resolve", action).get("edit").is_none());
    let shown = editor.heard.iter().find(|it| it["method"] == "window/showMessage").unwrap();
    let text = shown["params"]["message"].as_str().unwrap();
    assert!(text.contains("mismatched types") && text.contains("flip.pol:5"), "{text}");
}

#[test]
fn what_the_edit_does_not_make_plain_is_said() {
    let text = FLIP.replace("def Coin", "#[opaque]\ndef Coin");
    let mut editor = Editor::new(&[("flip.pol", &text), FILES[1]]);
    editor.take("flip.pol", "|def", "Refunctionalize Coin");
    let shown = editor.heard.iter().find(|it| it["method"] == "window/showMessage").unwrap();
    assert!(shown["params"]["message"].as_str().unwrap().contains("#[opaque]"));
}

#[test]
fn a_second_flip_restores_the_text_and_keeps_an_edit() {
    let mut editor = Editor::new(&FILES);
    editor.take("flip.pol", "Heads =>| Tails", "Refunctionalize Coin");
    editor.open("coin.pol", &editor.text("coin.pol").replace("Down.", "Over."));
    editor.take("coin.pol", "|codata", "Defunctionalize Coin");
    assert_eq!(editor.text("coin.pol"), COIN);
    assert_eq!(editor.text("flip.pol"), FLIP.replace("Down.", "Over."));
}

#[test]
fn a_flip_that_the_server_has_not_seen_is_undone_by_way_of_git() {
    let mut editor = Editor::new(&[("other.pol", ""), FILES[0], FILES[1]]);
    for command in ["init -q", "config user.name Test", "config user.email test@example.com"] {
        editor.project.run(&format!("git {command}")).exits(0);
    }
    editor.project.commit();
    editor.project.run("polar xfunc Coin -i").exits(0);
    editor.take("coin.pol", "|codata", "Defunctionalize Coin");
    assert_eq!(FILES.map(|(name, _)| editor.text(name)), FILES.map(|(_, text)| text));
}
