use std::path::Path;
use std::sync::Arc;

use super::Program;
use crate::testing::{files, load};

fn errors(text: &str) -> Vec<String> {
    load(text).errors().into_iter().map(|error| error.message).collect()
}

#[test]
fn a_cycle_and_a_missing_file_are_errors() {
    assert_eq!(
        errors("=== a.pol\nuse \"./b.pol\"\n=== b.pol\nuse \"./a.pol\"\n"),
        ["this `use` makes a module import itself"]
    );
    assert_eq!(
        errors("use \"./gone.pol\"\nlet x: Gone { Away }\n"),
        ["there is no file `./gone.pol`"]
    );
}

#[test]
fn an_unknown_name_suggests_the_module_that_declares_it() {
    let program = load("let x: Coin { Heads }\n=== lib/coin.pol\ndata Coin { Heads }\n");
    assert_eq!(program.errors()[0].help.as_deref(), Some("add `use \"./lib/coin.pol\"`"));
}

#[test]
fn reloading_checks_only_what_a_change_reaches() {
    let text = "=== a.pol\ndata A { }\n=== b.pol\nuse \"./a.pol\"\n=== c.pol\ndata C { }\n";
    let before = load(text);
    let edited = files(&text.replace("A { }", "A { One }"));
    let after = before.reload(&edited, &edited.paths());
    let is_reused = |path: &str| {
        let unit = |program: &Program| {
            program.units.get(program.at(Path::new(path)).unwrap().id).unwrap().clone()
        };
        Arc::ptr_eq(&unit(&before), &unit(&after))
    };
    assert_eq!(["/a.pol", "/b.pol", "/c.pol"].map(is_reused), [false, false, true]);
}

#[test]
fn an_expression_is_evaluated_in_the_scope_of_a_module() {
    let program = load(
        "use \"./coin.pol\"\nlet main: Coin { Heads.flip }\n=== coin.pol\ndata Coin { Heads, Tails }\ndef Coin.flip: Coin { Heads => Tails, Tails => Heads }\n",
    );
    let evaluate = |expression| program.evaluate(Path::new("/main.pol"), expression).unwrap();
    assert_eq!(evaluate(None), "Tails");
    assert_eq!(evaluate(Some("Heads.flip.flip")), "Heads");
}
