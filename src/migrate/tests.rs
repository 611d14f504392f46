//! The dialects between the paper's and the current one.

use std::path::Path;

use expect_test::{Expect, expect};

use super::{Outcome, migrate_all};
use crate::source::{Diagnostic, Encoding, Memory, Settings, Source};

const NAT: &str = "data Nat { Z, S(n: Nat) }\n";
const FUN: &str = "codata Fun(a b: Type) {\n    Fun(a, b).ap(implicit a b: Type, x: a): b,\n}\n";

fn describe(errors: &[Diagnostic]) -> String {
    let line = |error: &Diagnostic| {
        let place = error.primary().map_or("", |label| label.source.slice(label.span));
        format!("{} at «{place}»\n", error.message)
    };
    errors.iter().map(line).collect()
}

/// What becomes of each file. Only those outside `vendor/` may change.
fn report(files: &[(&str, &str)]) -> String {
    let files = Memory::default().with(files.iter().map(|(name, text)| {
        Source::new(
            Path::new("/").join(name),
            text.to_string(),
            Encoding::Utf8,
            Settings::default(),
        )
    }));
    let outcomes = migrate_all(&files, &files.paths(), &|path| !path.starts_with("/vendor"));
    let parts = outcomes.into_iter().map(|(path, outcome)| match outcome {
        Outcome::Current => format!("{}: current\n", path.display()),
        Outcome::Faulty(errors) => format!("{}: faulty: {}", path.display(), describe(&errors)),
        Outcome::Failed(errors) => format!("{}: failed: {}", path.display(), describe(&errors)),
        Outcome::Migrated(it) => {
            let names = it.renamings.iter().map(|it| format!(" {}={}", it.old, it.new));
            let (names, text) = (String::from_iter(names), it.change.after);
            format!("{}:{names}\n{}{text}", path.display(), describe(&it.warnings))
        }
    });
    parts.collect()
}

#[track_caller]
fn project(files: &[(&str, &str)], expected: Expect) {
    expected.assert_eq(&report(files));
}

/// A file that imports `Nat` and `Fun` from a current one.
#[track_caller]
fn client(text: &str, expected: Expect) {
    let library = format!("{NAT}{FUN}infix _ -> _ := Fun(_, _)\n");
    let report = report(&[("a.pol", &format!("use \"z.pol\"\n{text}")), ("z.pol", &library)]);
    let own = report.strip_suffix("/z.pol: current\n").unwrap();
    expected.assert_eq(&own.replace("use \"z.pol\"\n", ""));
}

#[test]
fn implicit_is_a_keyword_unless_the_calls_count_it() {
    let text = "-- Both.\ndata Two { Of(implicit t: Type, x: t) }\n";
    project(
        &[("a.pol", text)],
        expect![[r#"
        /a.pol:
        // Both.
        data Two { Of(implicit t: Type, x: t) }
    "#]],
    );
    let used = format!("{text}def Two.f: Two {{ Of(_, _, _) => Of(Two, Type, Two) }}\n");
    project(
        &[("a.pol", &used)],
        expect![[r#"
        /a.pol: implicit=implicit'
        // Both.
        data Two { Of(implicit' t: Type, x: t) }
        def Two.f: Two { Of(_, _, _) => Of(Two, Type, Two) }
    "#]],
    );
}

#[test]
fn dots_are_added_where_they_are_missing() {
    client(
        "codata C(a: Type) { C(a).get(a: Type): a }
codata D { one: Nat, .two: Nat, /// Three.
    by(n: Nat): D, (self: D).same: Type }
let d: D { Mk }
codef Mk: D { one => Z.match { Z => Z, S(n) => n }, .two => Z, by(_) => Mk, same => D }
let c: C(Nat) { comatch Label { get(_) => Z } }
",
        expect![[r#"
            /a.pol:

            codata C(a: Type) {
                C(a).get(a: Type): a,
            }

            codata D {
                .one: Nat,
                .two: Nat,
                /// Three.
                .by(n: Nat): D,
                (self: D).same: Type,
            }

            let d: D { Mk }

            codef Mk: D {
                .one => Z.match {
                    Z => Z,
                    S(n) => n,
                },
                .two => Z,
                .by(_) => Mk,
                .same => D,
            }

            let c: C(Nat) { comatch Label { .get(_) => Z } }
        "#]],
    );
}

#[test]
fn both_kinds_of_comment_and_lambda_can_share_a_file() {
    client(
        "-- | Old.\n/// New -- still.\nlet k: Nat -> Nat -> Nat { \\x. \\ap(_, _, _) => x } // \\y. y
let id: Nat->-- touching\nNat { \\_.Z }\n",
        expect![[r#"
            /a.pol:

            /// Old.
            /// New -- still.
            let k: Nat -> Nat -> Nat { \ap(_, _, x) => \ap(_, _, _) => x } // \y. y

            let id: Nat -> // touching
                Nat {
                \ap(_, _, _) => Z
            }
        "#]],
    );
}

#[test]
fn what_follows_an_arrow_keeps_its_grouping() {
    client(
        "let t(f: Nat -> Nat -> Nat : Type, g: Nat -> Nat): Nat -> Nat : Type { g }\n",
        expect![[r#"
            /a.pol:

            let t(f: Nat -> Nat -> (Nat : Type), g: Nat -> Nat): Nat -> (Nat : Type) { g }
        "#]],
    );
}

#[test]
fn a_numeral_is_not_captured_and_leaves_the_other_declarations_alone() {
    client(
        "let   same: Nat {Z}\nlet two(Z: Nat): Nat { Z.match { Z => 2, S(S) => S } }\nlet it: Nat { two(Z := 0) }\n",
        expect![[r#"
            /a.pol: Z=Z' S=S'
            let   same: Nat {Z}

            let two(Z': Nat): Nat {
                Z'.match {
                    Z => S(S(Z)),
                    S(S') => S',
                }
            }

            let it: Nat { two(Z':=Z) }
        "#]],
    );
}

#[test]
fn a_numeral_stays_where_it_is_a_literal() {
    client(
        "-- Old.\nextern I64: Type\nlet n: I64 { 2 }\n",
        expect![[r#"
        /a.pol:

        // Old.
        extern I64: Type
        let n: I64 { 2 }
    "#]],
    );
    client(
        "let n: Nat { 99999999999 }\n",
        expect![[r#"
        /a.pol: failed: this numeral is too large to spell out at «99999999999»
    "#]],
    );
}

#[test]
fn a_declared_operator_is_neither_a_comment_nor_a_name() {
    let operators = format!(
        "{NAT}data P {{ Mk(a b: Nat) }}\ninfix _ -- _ := Mk(_, _)\ninfix _ × _ := Mk(_, _)\n"
    );
    let text = "use \"z.pol\"\ncodata C { get: P }\nlet p: P { 1 -- Z\n}\nlet q: P { Z × Z }\n";
    project(
        &[("a.pol", text), ("z.pol", &operators)],
        expect![[r#"
        /a.pol:
        use "z.pol"

        codata C { .get: P }
        let p: P { S(Z) -- Z }
        let q: P { Z × Z }
        /z.pol: current
    "#]],
    );
}

#[test]
fn a_newer_keyword_is_a_name_where_it_stands_as_one() {
    client(
        "data Note { Mk(note use: Nat, implicit: Nat) }
def Note.do(extern: Nat): Nat { Mk(note, _, _) => note }
let infix: Nat { Mk(Z, Z, Z).do(Z) }\n",
        expect![[r#"
            /a.pol: note=note' use=use' implicit=implicit' do=do' extern=extern' infix=infix'

            data Note { Mk(note' use': Nat, implicit': Nat) }
            def Note.do'(extern': Nat): Nat { Mk(note', _, _) => note' }
            let infix': Nat { Mk(Z, Z, Z).do'(Z) }
        "#]],
    );
}

#[test]
fn the_absurd_rest_and_the_main_expression_go_with_newer_features() {
    client(
        "data Is(n: Nat) { No: Is(0), Yes(n: Nat): Is(S(n)) }
@hidden
let f(x: Is(0)): Nat { x.match { No => x.match { No => 1 -- inner
    ..absurd }, ..absurd } }
f(No) -- main\n",
        expect![[r#"
            /a.pol:

            data Is(n: Nat) {
                No: Is(Z),
                Yes(n: Nat): Is(S(n)),
            }

            #[omit_print]
            let f(x: Is(Z)): Nat {
                x.match {
                    No => x.match {
                        No => S(Z), // inner
                        Yes(_) absurd,
                    },
                    Yes(_) absurd,
                }
            }

            let main: Nat { f(No) } // main
        "#]],
    );
}

#[test]
fn the_main_expression_takes_its_name_from_a_declaration() {
    client(
        "let main: Nat { Z }\nS(main)\n",
        expect![[r#"
        /a.pol: main=main2

        let main2: Nat { Z }
        let main: Nat { S(main2) }
    "#]],
    );
}

#[test]
fn no_variable_is_left_hiding_a_method() {
    let stream = "codata Loop { next: Loop }\ncodef Before(next: Loop): Loop { next => next }\n";
    project(
        &[("a.pol", stream)],
        expect![[r#"
        /a.pol: next=next'
        codata Loop { .next: Loop }
        codef Before(next': Loop): Loop { .next => next' }
    "#]],
    );
    client(
        "def Nat.n: Nat { Z => 0, S(n) => n.match { Z => n, S(n) => n.n } }\nlet ok(n: Nat): Nat { n }\n",
        expect![[r#"
            /a.pol: n=n'

            def Nat.n: Nat {
                Z => Z,
                S(n') => n'.match {
                    Z => n',
                    S(n') => n'.n,
                },
            }

            let ok(n: Nat): Nat { n }
        "#]],
    );
    client(
        "def Nat.n: Nat { Z => Z, S(n) => n.n }\n",
        expect![[r#"
        /a.pol: current
    "#]],
    );
}

#[test]
fn the_arrow_is_declared_once_and_names_change_in_all_files() {
    let user = "use \"fun.pol\"\nuse \"pair.pol\"\nlet f: ×₊->×₊ { \\x. x }\n";
    let files =
        [("a.pol", user), ("fun.pol", FUN), ("pair.pol", "-- Old.\ndata ×₊ { TimesPlus }\n")];
    project(
        &files,
        expect![[r#"
        /a.pol: ×₊=TimesPlus'
        use "fun.pol"
        use "pair.pol"

        let f: TimesPlus' -> TimesPlus' { \ap(_, _, x) => x }
        /fun.pol:
        codata Fun(a b: Type) {
            Fun(a, b).ap(implicit a b: Type, x: a): b,
        }

        infix _ -> _ := Fun(_, _)
        /pair.pol: ×₊=TimesPlus'
        // Old.
        data TimesPlus' { TimesPlus }
    "#]],
    );
}

#[test]
fn the_arrow_is_declared_by_its_user_if_the_home_of_fun_cannot_change() {
    let user = "use \"vendor/fun.pol\" // Why.\nlet t: Type { Type -> Type }\n";
    project(
        &[("a.pol", user), ("vendor/fun.pol", FUN)],
        expect![[r#"
        /a.pol:
        use "vendor/fun.pol" // Why.

        infix _ -> _ := Fun(_, _)

        let t: Type { Type -> Type }
        /vendor/fun.pol: current
    "#]],
    );
}

#[test]
fn a_name_follows_an_import_that_was_migrated_before() {
    let user = "use \"z.pol\"\nlet t: Type { ×₊ }\n";
    project(
        &[("a.pol", user), ("z.pol", "// New.\ndata TimesPlus { }\n")],
        expect![[r#"
        /a.pol: ×₊=TimesPlus
        use "z.pol"

        let t: Type { TimesPlus }
        /z.pol: current
    "#]],
    );
}

#[test]
fn a_failure_holds_back_only_the_importers() {
    project(
        &[
            ("a.pol", "use \"b.pol\"\n-- Old.\n"),
            ("b.pol", "-- Old.\nlet f: Type { \\x. nowhere }\n"),
            ("c.pol", "// New.\nlet t: Type { Missing }\n"),
            ("d.pol", "use \"vendor/v.pol\"\n"),
            ("e.pol", "-- Old.\nlet t: Type { Type }\ndta T { }\n"),
            ("f.pol", "-- Old.\nlet t: Type { Type }\n"),
            ("vendor/v.pol", "-- Old.\n"),
        ],
        expect![[r#"
            /a.pol: failed: the import `b.pol` has to be mended first at «use "b.pol"»
            /b.pol: failed: a comatch can only build a codata type at «\x. nowhere»
            unknown name `ap` at «»
            unknown name `nowhere` at «nowhere»
            /c.pol: faulty: unknown name `Missing` at «Missing»
            /d.pol: failed: the import `v.pol` has to be mended first at «use "vendor/v.pol"»
            /e.pol: failed: expected a declaration, found `dta` at «dta»
            /f.pol:
            // Old.
            let t: Type { Type }
            /vendor/v.pol: failed: this import needs migrating, but is not a file of the project at «»
        "#]],
    );
}

#[test]
fn no_prefix_of_a_mixed_file_panics() {
    let text = format!(
        "-- |a\n#[x] {FUN}codata ∃₋ {{ d(x: ∃₋): ∃₋ -> \\y. 1 : ? }} comatch {{ d(_) absurd ..absurd }}"
    );
    for (end, _) in text.char_indices() {
        assert!(report(&[("a.pol", &text[..end])]).starts_with("/a.pol:"));
    }
}

#[test]
fn a_lambda_that_is_not_formatted_keeps_its_spacing() {
    client(
        "// polar-fmt: skip\nlet  k: Nat -> Nat -> Nat { \\x. \\y.x }\n",
        expect![[r#"
        /a.pol:

        // polar-fmt: skip
        let  k: Nat -> Nat -> Nat { \ap(_, _, x) => \ap(_, _, y) => x }
    "#]],
    );
}

#[test]
fn a_function_does_not_hide_what_prints_the_main_expression() {
    let text = format!("{NAT}let JSON: Nat {{ Z }}\nlet main': Nat {{ JSON }}\nS(main')\n");
    let result = report(&[("a.pol", &text)]);
    assert!(result.starts_with("/a.pol: JSON=JSON2 main'=main2'\n"), "{result}");
}

#[test]
fn an_old_import_does_not_hide_what_prints_the_main_expression() {
    let lib = format!("-- Old.\n{NAT}def Nat.console: Nat {{ Z => Z, S(n) => n }}\n");
    project(
        &[
            ("a.pol", "use \"b.pol\"\nuse \"lib.pol\"\ndata U { }\none\n"),
            ("b.pol", "use \"lib.pol\"\nlet one: Nat { S(Z).console }\n"),
            ("lib.pol", &lib),
        ],
        expect![[r#"
            /a.pol:
            use "b.pol"
            use "lib.pol"

            data U { }
            let main: Nat { one }
            /b.pol: console=console2
            use "lib.pol"

            let one: Nat { S(Z).console2 }
            /lib.pol: console=console2
            // Old.
            data Nat { Z, S(n: Nat) }

            def Nat.console2: Nat {
                Z => Z,
                S(n) => n,
            }
        "#]],
    );
}

#[test]
fn what_still_disturbs_a_run_gets_a_warning() {
    let lib = format!("{NAT}let JSON: Nat {{ Z }}\nlet main: Nat {{ Z }}\n");
    project(
        &[("a.pol", "use \"lib.pol\"\ndata U { }\nS(JSON)\n"), ("lib.pol", &lib)],
        expect![[r#"
        /a.pol:
        `pol run` starts at this `main` instead at «main»
        the function `JSON` hides JavaScript's own `JSON` at «JSON»
        use "lib.pol"

        data U { }
        let main: Nat { S(JSON) }
        /lib.pol: current
    "#]],
    );
    let object = "codata O { toJSON: O }\ncodef It: O { toJSON => It }\nIt\n";
    assert!(report(&[("a.pol", object)]).contains("to print its object at «toJSON»"));
}

#[test]
fn a_numeral_may_have_underscores() {
    let result = report(&[("a.pol", &format!("{NAT}let n: Nat {{ 0_2 }}\n"))]);
    assert!(result.ends_with("let n: Nat { S(S(Z)) }\n"), "{result}");
}

#[test]
fn a_main_expression_can_follow_a_use_line() {
    client(
        "S(Z)\n",
        expect![[r#"
        /a.pol:

        let main: Nat { S(Z) }
    "#]],
    );
    client(
        "note Idea\n2\n",
        expect![[r#"
        /a.pol:

        note Idea
        let main: Nat { S(S(Z)) }
    "#]],
    );
}
