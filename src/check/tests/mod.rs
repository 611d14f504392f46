//! The resolver and the checker, through text. Each verdict here is also that of the reference
//! compiler, apart from those in `differences`.

mod cases;
mod differences;
mod evaluation;
mod fuzz;
mod holes;
mod imports;
mod limits;
mod manual;
mod messages;
mod names;
mod paper;
mod reuse;
mod running;
mod terms;

use crate::source::{Code, Diagnostic, Severity};
use crate::testing::load;

/// Every program of the current dialect can use these.
const PRELUDE: &str = "
data Nat { Z, S(n: Nat) }
data Bool { T, F }
data Void { }
data Eq(a: Type, x y: a) { Refl(a: Type, x: a): Eq(a, x, x) }
data Id(implicit a: Type, x y: a) { Same(implicit a: Type, implicit x: a): Id(a := a, x, x) }
data Row(n: Nat) { End: Row(Z), More(n: Nat, rest: Row(n)): Row(S(n)) }
data List(a: Type) {
    Nil(implicit a: Type): List(a),
    Cons(implicit a: Type, h: a, t: List(a)): List(a),
}
codata Fun(a b: Type) { Fun(a, b).ap(implicit a b: Type, x: a): b }
codata Cell { .get: Nat }
infix _ -> _ := Fun(_, _)
def Nat.add(m: Nat): Nat { Z => m, S(n) => S(n.add(m)) }
def Bool.ty: Type { T => Nat, F => Bool }
#[transparent] let id(implicit a: Type, x: a): a { x }
extern IO(a: Type): Type
extern pure(implicit a: Type, x: a): IO(a)
extern read: IO(Nat)
extern I64: Type
";

fn diagnostics(program: &str) -> Vec<Diagnostic> {
    load(&format!("{program}\n{PRELUDE}")).diagnostics()
}

/// The codes of the errors and warnings.
fn codes(diagnostics: Vec<Diagnostic>) -> Vec<Code> {
    diagnostics.into_iter().filter(|it| it.severity != Severity::Note).map(|it| it.code).collect()
}

#[track_caller]
fn accepts(program: &str) {
    gives(program, &[]);
}

/// There is one problem, and nothing follows from it.
#[track_caller]
fn rejects(code: Code, program: &str) {
    let found = diagnostics(program);
    assert!(found.iter().any(Diagnostic::is_error), "no error in {program}");
    assert_eq!(codes(found), [code], "in {program}");
}

#[track_caller]
fn gives(program: &str, expected: &[Code]) {
    assert_eq!(codes(diagnostics(program)), expected, "in {program}");
}
