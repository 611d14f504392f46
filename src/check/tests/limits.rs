//! Programs that are very deep or never finish.

use std::path::Path;

use super::{PRELUDE, accepts, codes, diagnostics};
use crate::program::Program;
use crate::source::{Code, Encoding, Memory, Settings, Source};
use crate::testing::load;

const DEPTH: usize = 10_000;

fn nested(open: &str, inner: &str, close: &str) -> String {
    format!("{}{inner}{}", open.repeat(DEPTH), close.repeat(DEPTH))
}

fn number() -> String {
    nested("S(", "Z", ")")
}

fn evaluate(program: &str) -> Result<String, Vec<Code>> {
    load(&format!("{program}{PRELUDE}")).evaluate(Path::new("/main.pol"), None).map_err(codes)
}

/// With the usual fuel, which work that is quadratic in the depth would use up.
fn deep(program: &str) -> Result<String, Vec<Code>> {
    let (path, text) = (Path::new("/main.pol"), format!("{program}{PRELUDE}"));
    let source = Source::new(path.into(), text, Encoding::Utf8, Settings::default());
    let files = Memory::default().with([source]);
    Program::load(&files, &files.paths()).evaluate(path, None).map_err(codes)
}

#[test]
fn a_deep_number_is_checked_compared_and_printed() {
    let number = number();
    let proof = format!("let a: Eq(Nat, {number}, {number}) {{ Refl(Nat, _) }}");
    assert!(deep(&format!("{proof} let main: Nat {{ {number} }}")) == Ok(number.clone()));
    let wrong = format!("let a(r: Row({number})): Row(S({number})) {{ r }}");
    assert_eq!(deep(&wrong), Err(vec![Code::TypeMismatch]));
}

#[test]
fn a_variable_is_found_deep_in_an_index() {
    let index = nested("S(", "n", ")");
    let program = format!("def Eq(Nat, {index}, n).f(n: Nat): Nat {{ Refl(_, _) => Z }}");
    assert_eq!(deep(&program), Err(vec![Code::Undecidable]));
}

#[test]
fn long_chains_of_calls_and_lets_are_evaluated() {
    let next = "def Nat.next: Nat { Z => S(Z), S(n) => S(S(n)) }";
    let lets = format!("let x := Z; {}", nested("let x := S(x); ", "x", ""));
    for body in [nested("", "Z", ".next"), lets] {
        assert!(deep(&format!("{next} let main: Nat {{ {body} }}")) == Ok(number()));
    }
}

#[test]
fn lambdas_nest_as_deep_as_their_type() {
    let (ty, body) = (nested("Nat -> ", "Nat", ""), nested(r"\ap(_, _, _) => ", "n", ""));
    let program =
        format!("#[transparent] let k(n: Nat): {ty} {{ {body} }} let main: {ty} {{ k(Z) }}");
    assert!(deep(&program) == Ok(nested(r"\ap(_, _, _) => ", "Z", "")));
}

#[test]
fn modules_import_one_another_in_a_long_line() {
    let module =
        |at| format!("=== {at}.pol\nuse \"./{}.pol\"\nlet t{at}: Type {{ t{} }}\n", at + 1, at + 1);
    let line: String = (0..DEPTH).map(module).collect();
    let program = load(&format!("{line}=== {DEPTH}.pol\ndata t{DEPTH} {{ }}\n"));
    assert_eq!(program.modules().count(), DEPTH + 1);
    assert_eq!(codes(program.diagnostics()), []);
}

#[test]
fn a_definition_that_never_finishes_is_named() {
    for (case, limit) in [("Z.spin", "steps"), ("S(Z).spin", "steps"), ("S(Z.spin)", "levels")] {
        let spin = format!("def Nat.spin: Nat {{ Z => {case}, S(n) => S(S(n)).spin }}");
        let errors = diagnostics(&format!("{spin} let a: Row(Z.spin) {{ End }}"));
        let [error] = &errors[..] else { panic!("{errors:?}") };
        assert!(error.message.starts_with("the evaluation of `spin` passed the limit of"));
        assert!(error.message.ends_with(limit), "{}", error.message);
        let main = format!("{spin} let main: Nat {{ Z.spin }}");
        accepts(&main);
        assert_eq!(evaluate(&main), Err(vec![Code::OutOfFuel]));
    }
}

#[test]
fn a_value_that_is_too_large_to_write_runs_out_of_fuel() {
    let endless = r"codata O { .o: O } #[transparent] let k: O { \o => k } let main: O { k }";
    assert_eq!(evaluate(endless), Err(vec![Code::OutOfFuel]));
    let tree = |leaf: &str| {
        format!(
            "extern String: Type data Tree {{ Leaf(s: String), Fork(l r: Tree) }}
             let main: Tree {{ let t := Leaf(\"{leaf}\"); {} t }}",
            "let t := Fork(t, t); ".repeat(12)
        )
    };
    assert_eq!(evaluate(&tree("")).unwrap().matches("Leaf").count(), 1 << 12);
    assert_eq!(evaluate(&tree(&"a".repeat(100_000))), Err(vec![Code::OutOfFuel]));
}

#[test]
fn the_numerals_of_a_file_have_a_limit_together() {
    let declaration = |at| format!("data D{at} {{ C{at}(x: Row(50000)) }}\n");
    let declarations: String = (0..45).map(declaration).collect();
    // Without an `S`, no numeral is spelled out, which keeps this quick.
    let program = load(&format!("data Nat {{ Z }}\n{declarations}"));
    let limits = program.errors().into_iter().filter(|error| error.code == Code::Limit);
    assert_eq!(
        limits.map(|it| it.labels[0].span.start as usize).collect::<Vec<_>>(),
        ["data Nat { Z }\n".len() + declarations.find("C40(").unwrap() + "C40(x: Row(".len()]
    );
}

#[test]
fn a_type_that_is_read_for_each_of_its_parameters_has_a_limit() {
    let binders: String = (0..DEPTH).map(|at| format!("a{at} ")).collect();
    let program = |inner| format!("extern e({binders}: Row({})): Nat", nested("S(", inner, ")"));
    assert_eq!(codes(diagnostics(&program("?"))), [Code::Limit]);
    accepts(&program("Z"));
}
