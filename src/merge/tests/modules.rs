//! Merges of projects with several files.

use expect_test::expect;

use super::branches::{across_a_flip, clean, conflict};
use super::{flipped, project, replaced};

const MODULES: &str = r#"
    === client.pol
    use "./lib.pol"

    def Coin.twice: Coin {
        Head => Head,
        Tail => Tail,
    }
    === lib.pol
    data Coin { Head, Tail }
"#;

#[test]
fn a_flip_takes_in_the_changes_of_clients_with_what_they_need() {
    across_a_flip(MODULES, "Coin", &[("=> Head", "=> Tail")]);
    let base = project(MODULES);
    let added = "=== new.pol\nuse \"./lib.pol\"\n\nlet luck: Coin { Head }\n\ndef Coin.toss: Coin {\n    Head => luck,\n    Tail => luck,\n}\n\nlet main: Coin { luck.toss }\n";
    expect![[r#"
        === client.pol
        use "./lib.pol"
        === lib.pol
        codata Coin { .twice: Coin, .toss: Coin }

        codef Head: Coin {
            .twice => Head,
            .toss => luck,
        }

        codef Tail: Coin {
            .twice => Tail,
            .toss => luck,
        }

        let luck: Coin { Head }
        === new.pol
        use "./lib.pol"

        let main: Coin { luck.toss }
    "#]]
    .assert_eq(&clean(&base, &flipped(&base, "Coin"), &format!("{base}{added}")));
}

#[test]
fn files_can_be_renamed_and_removed() {
    let base = project(MODULES);
    let renamed = |text: &str| text.replace("lib.pol", "money.pol");
    let theirs = format!(
        "{base}\nlet top: Coin {{ Head }}\n=== more.pol\nuse \"./lib.pol\"\n\nlet low: Coin {{ Tail }}\n"
    );
    assert_eq!(clean(&base, &renamed(&base), &theirs), renamed(&theirs));
    let no_client = |text: &str| text[text.find("=== lib").unwrap()..].to_owned();
    assert_eq!(clean(&base, &no_client(&base), &theirs), no_client(&theirs));
    conflict(
        &base,
        &no_client(&base),
        &replaced(&base, &[("=> Head", "=> Tail")]),
        expect![[r#"
        <<<<<<< ours
        =======
        use "./lib.pol"

        def Coin.twice: Coin {
            Head => Tail,
            Tail => Tail,
        }
        >>>>>>> theirs
        /client.pol: ours removed `twice`, which theirs changed
    "#]],
    );
}

#[test]
fn a_file_that_a_flip_has_half_emptied_can_be_renamed() {
    let base = project(MODULES).replace("=== lib", "\nlet top: Coin { Head }\n=== lib");
    let renamed = |text: &str| flipped(text, "Coin").replace("client.pol", "app.pol");
    let theirs = base.replace("=== lib", "\nlet low: Coin { Tail }\n=== lib");
    assert_eq!(clean(&base, &renamed(&base), &theirs), renamed(&theirs));
}

#[test]
fn a_heading_that_both_flips_have_moved_goes_with_its_member() {
    let used = "\n// Faces\n\ndef Coin.twice";
    let base = project(MODULES).replace(
        "\ndef Coin.twice",
        &format!("\n// Bets\n\ndef Bet.won: Coin {{ On(c) => c.twice }}\n{used}"),
    ) + "\ndata Bet { On(c: Coin) }\n";
    let result = clean(&base, &flipped(&base, "Bet"), &flipped(&base, "Coin"));
    assert!(result.contains("// Faces\n\n    .twice"), "{result}");
}
