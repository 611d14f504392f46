use std::sync::Arc;

use super::{Checked, as_current, same_program};
use crate::migrate::migrate;
use crate::source::{Code, Dialect, Encoding, Settings, Source};

const NAT: &str = "data Nat { Z, S(n: Nat) }\n";
const FUN: &str = "codata Fun(a b: Type) {\n    Fun(a, b).ap(a b: Type, x: a): b,\n}\n";
const INFIX: &str = "\ninfix _ -> _ := Fun(_, _)\n\n";

fn paper(text: &str) -> Arc<Source> {
    let settings = Settings { dialect: Some(Dialect::Paper), fuel: 50_000, ..Settings::default() };
    Source::new("/main.pol".into(), text.to_owned(), Encoding::Utf8, settings)
}

#[track_caller]
fn migrated(text: &str) -> String {
    migrate(&paper(text)).unwrap().unwrap().change.after
}

#[track_caller]
fn has(text: &str, part: &str) {
    let result = migrated(text);
    assert!(result.contains(part), "no {part:?} in:\n{result}");
}

#[test]
fn comments_get_new_marks_and_none_becomes_a_doc_comment() {
    assert_eq!(
        migrated("--\n--/path\n---- rule\n-- | Nothing.\n@hidden data Void {} --end"),
        "//\n// /path\n//-- rule\n/// Nothing.\n#[omit_print]\ndata Void { } //end\n"
    );
}

#[test]
fn the_comment_that_keeps_an_attribute_still_does() {
    has("data T {\n    -- polar-xfunc: @hidden\n    C,\n}", "// polar-xfunc: #[omit_print]\n");
}

#[test]
fn destructors_and_cocases_get_dots() {
    assert_eq!(
        migrated("codata Loop { on: Loop }\ncodef Spin: Loop { on => comatch { on => Spin } }"),
        "codata Loop { .on: Loop }\ncodef Spin: Loop { .on => comatch { .on => Spin } }\n"
    );
}

#[test]
fn the_arrow_is_declared_only_if_it_is_used() {
    assert_eq!(migrated(FUN), FUN);
    assert_eq!(
        migrated(&format!("{FUN}data Box {{ Put(f: Box -> Box -> Box) }}")),
        format!("{FUN}{INFIX}data Box {{ Put(f: Box -> Box -> Box) }}\n")
    );
    has(&format!("data B {{ P(f: B -> B) }}\n{} -- why\n", FUN.trim_end()), "} // why\n\ninfix");
}

#[test]
fn what_follows_an_arrow_keeps_its_grouping() {
    has(&format!("{FUN}data B {{ P(f: B -> B -> B : Type) }}"), "B -> B -> (B : Type))");
    has(&format!("{FUN}data B {{ P(f: B -> (B : Type)) }}"), "f: B -> (B : Type))");
    let pairs = "data T { L }\ndata Fun(t: T, f: F) { }\ncodata F { ap(a b c: T): T }\n";
    has(&format!("{pairs}L -> \\x. x"), "L -> (\\ap(_, _, x) => x)");
}

#[test]
fn lambdas_and_numerals_are_spelled_out() {
    has(
        &format!("{FUN}{NAT}def Nat.f: Nat -> Nat -> Nat {{ Z => \\x.\\_.2, S(n) => n.f }}"),
        "Z => \\ap(_, _, x) => \\ap(_, _, _) => S(S(Z)),",
    );
}

#[test]
fn a_type_that_parameters_share_is_edited_once() {
    let types = "data K { A, B }\ndata Is(k: K) { X: Is(A), Y: Is(B) }\ncodata C { get: K }\n";
    for (of, old, new) in [
        ("K -> K", "\\x. x", "P(\\ap(_, _, x) => x)"),
        ("C", "comatch { get => A }", "P(comatch { .get => A })"),
        ("K", "X.match { X => A ..absurd }", "X => A,\n        Y absurd,\n    })"),
        ("Type", "K -> K : Type", "P(K -> (K : Type))"),
    ] {
        has(&format!("{FUN}{types}data P(it: {of}) {{ }}\ndata Q(p q: P({old})) {{ }}"), new);
    }
}

#[test]
fn the_absurd_rest_is_spelled_out() {
    let types = "data K { A, B }\ndata Is(k: K) { X: Is(A), Y: Is(B), W(p q: K): Is(B) }\n";
    for rest in ["..absurd", ", ..absurd"] {
        has(
            &format!("{types}def Is(A).f: K {{ X => A {rest} }}"),
            "    X => A,\n    Y absurd,\n    W(_, _) absurd,\n}",
        );
    }
    has(&format!("{types}(X.match {{ X => A -- x\n..absurd }} : K)"), "X => A, // x\n");
    has("data U { U1 }\ndef U.f: U { U1 => U1, ..absurd }", "{ U1 => U1 }");
    has("data K { A, B }\ncodata C(k: K) { C(A).d: K }\ncodef N: C(B) { ..absurd }", ".d absurd");
}

#[test]
fn the_main_expression_gets_its_type() {
    has(&format!("{NAT}\n-- One.\n1 -- yes"), "\n// One.\nlet main: Nat { S(Z) } // yes\n");
    has(&format!("{FUN}{NAT}(\\x. x : Nat) : Nat -> Nat"), "let main: Nat -> Nat {");
    has("?", "let main: ? { ? }");
    has("data U { V }\ndef U.spin: U { V => V.spin }\nV.spin", "let main: U { V.spin }");
}

#[test]
fn a_comatch_in_the_type_of_main_is_not_copied() {
    let boxed = "data Box(f: Nat -> Nat) { Put(f: Nat -> Nat): Box(f) }\n";
    has(&format!("{FUN}{NAT}{boxed}Put(\\x. x)"), "let main: _ {");
}

#[test]
fn a_hole_can_stay_a_result_type() {
    has("data U { V }\ndef U.f: ? { V => ? }", "def U.f: (? : Type) {");
}

#[test]
fn forbidden_names_get_fresh_ones() {
    let text = "data ×₊ { ∃₋(do do' x⁺: ×₊), TimesPlus }\ndef ×₊.main: Type { ..absurd }";
    let text = text.replace("..absurd", "∃₋(_, _, _) => ×₊, TimesPlus => ×₊") + "\nType";
    let migration = migrate(&paper(&text)).unwrap().unwrap();
    let renamed: Vec<_> = migration.renamings.iter().map(|it| (&*it.old, &*it.new)).collect();
    assert_eq!(
        renamed,
        [
            ("×₊", "TimesPlus'"),
            ("∃₋", "ExistsMinus"),
            ("do", "do''"),
            ("x⁺", "x_plus"),
            ("main", "main2")
        ]
    );
    has(&text, "ExistsMinus(do'' do' x_plus: TimesPlus')");
}

#[test]
fn a_variable_does_not_come_to_hide_a_declaration() {
    has(
        &format!("{NAT}def Nat.f(Z: Nat): Nat {{ Z => 1, S(n) => Z }}"),
        "Z => S(Z),\n    S(n) => Z'",
    );
    has("data T { C(T: Type, x: T): T }", "C(T': Type, x: T'): T");
    has("data T { C(T: Type, x: T) }", "C(T: Type, x: T)");
}

#[test]
fn names_that_touch_stay_apart() {
    has("data T { C(x'y₁_: T) }", "C(x' y₁ _: T)");
}

#[test]
fn line_endings_are_kept() {
    let text = format!("{FUN}-- A box.\ndata B {{ P(f: B -> B) }}\n");
    assert_eq!(migrated(&text.replace('\n', "\r\n")), migrated(&text).replace('\n', "\r\n"));
}

#[test]
fn a_current_file_is_left_alone_and_a_faulty_one_is_refused() {
    assert!(migrate(&paper("// Done.\ndata   T { }")).unwrap().is_none());
    assert_eq!(migrate(&paper("data T {")).unwrap_err()[0].code, Code::Syntax);
    assert_eq!(migrate(&paper("data T { C(x: U) }")).unwrap_err()[0].code, Code::UnknownName);
}

#[test]
fn a_match_that_must_equal_itself_is_lifted_and_no_other() {
    let text = "\
data B { T, F }
data Eq(x y: B) { Refl(x: B): Eq(x, x) }
def B.and(y: B): B {
    T => y.match both { T => T, F => F }, -- Stuck.
    F => y.match { T => F, F => F },
}
def B.same(y: B): Eq(T.and(y), T.and(y)) { T => Refl(T.and(y)), F => Refl(T.and(y)) }
def Eq(T.and(y), T.and(y)).used(y: B): B { Refl(_) => y }
";
    let migration = migrate(&paper(text)).unwrap().unwrap();
    assert_eq!(migration.lifted, ["both"]);
    assert!(migration.change.after.contains("T => y.both, // Stuck.\n    F => y.match {"));
    assert_eq!(migration.change.before.text, text);
}

#[test]
fn a_refusal_points_into_the_original() {
    let text = "-- | Holes.\ncodata C { a: C, b: ? }\n(comatch { a => ?, b => ? } : C)";
    let errors = migrate(&paper(text)).unwrap_err();
    assert_eq!(errors[0].code, Code::Refused);
    assert_eq!(&text[errors[0].labels[0].span.range()], "comatch { a => ?, b => ? }");
}

#[test]
fn the_comparison_notices_a_well_typed_change() {
    let source = paper(&format!("{NAT}def Nat.f(m: Nat): Nat {{ Z => m, S(n) => n }} -- f\n1"));
    let old = Checked::new(source.clone()).unwrap();
    let right = migrated(&source.text);
    let passes = |text: String| {
        same_program(&old, &Checked::new(as_current(&source, text)).unwrap()).is_ok()
    };
    assert!(passes(right.clone()));
    for (from, to) in [("=> n", "=> m"), ("{ S(Z) }", "{ Z }"), ("// f", ""), ("// f", "note g")] {
        assert!(!passes(right.replace(from, to)), "{from} became {to}");
    }
}

#[test]
fn a_function_does_not_hide_what_prints_the_main_expression() {
    let text = "data U { JSON }\ndef U.console: U { JSON => JSON }\n";
    has(&format!("{text}JSON.console"), "JSON.console2");
    has(text, "def U.console:");
}
