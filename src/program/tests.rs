use std::path::Path;
use std::sync::Arc;

use super::Program;
use crate::source::{Cancel, Encoding, Memory, Settings, Source};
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
fn names_are_not_missed_where_a_use_is_in_conflict() {
    let text =
        "<<<<<<< a\nuse \"x.pol\"\n=======\nuse \"y.pol\"\n>>>>>>> b\nlet x: Coin { Heads }\n";
    assert_eq!(errors(text), ["this line marks an unresolved merge conflict"]);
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

#[test]
fn another_thread_can_stop_a_check_that_would_never_end() {
    let text = "data U { One }\ndef U.spin: Type { One => One.spin }\nlet x: One.spin { One }";
    let settings = Settings { fuel: u64::MAX / 2, ..Settings::default() };
    let source = Source::new("/main.pol".into(), text.into(), Encoding::Utf8, settings);
    let cancel = Cancel::default();
    let files = Memory::default().with([source]).cancelled_by(cancel.clone());
    let program = std::thread::scope(|scope| {
        let loading = scope.spawn(|| Program::load(&files, &files.paths()));
        std::thread::sleep(std::time::Duration::from_millis(20));
        cancel.cancel();
        loading.join().unwrap()
    });
    assert!(program.unit(program.order[0]).is_cut_short);
}

#[test]
fn what_was_cancelled_is_checked_again() {
    let (text, cancel) = ("data U { One }\nlet x: U { U }", Cancel::default());
    cancel.cancel();
    let paths = files(text).paths();
    let cut_short = Program::load(&files(text).cancelled_by(cancel), &paths);
    assert_eq!(cut_short.errors().len(), 0);
    assert_eq!(cut_short.reload(&files(text), &paths).errors().len(), 1);
}
