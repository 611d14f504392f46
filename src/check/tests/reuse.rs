//! Loading a program again after edits gives what loading it afresh gives.
//! `cargo test --lib check::tests::reuse -- --ignored` is the long run.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fastrand::Rng;

use crate::program::Program;
use crate::resolve::Module;
use crate::source::{Files, Memory, Settings, Source, Span};
use crate::syntax::TokenKind;
use crate::testing::fuzz::{self, Neighbours};
use crate::testing::programs::generate;
use crate::testing::{files, load, mutate};

const BASE: &str = "
data N { Z, S(n: N) }
data B { T, F }
data Eq(a: Type, x y: a) { Refl(a: Type, x: a): Eq(a, x, x) }
def N.plus(m: N): N { Z => m, S(n) => S(n.plus(m)) }
def N.twice: N { Z => Z, S(n) => S(S(n.twice)) }
#[transparent]
let two: N { S(Z).twice }
";

const USES: &str = "
let unfolds: Eq(N, two.plus(Z), S(S(Z))) { Refl(N, S(S(Z))) }
let calls(n: N): N { n.twice }
let apart: B { T }
";

/// Holes that link declarations, both forwards and backwards.
const HOLES: &str = "
let early: N { late }
let late: _ { Z }
let own: Eq(_, Z, Z) { Refl(_, _) }
let reader: Eq(N, Z, Z) { own }
extern open: _
let solver: B { open }
#[transparent]
let gap: N { ? }
let filler: Eq(N, gap, Z) { Refl(N, Z) }
data Box(implicit a: Type, x: a) { Put(implicit a: Type, x: a): Box(x) }
let boxed: Box(two) { Put(S(S(Z))) }
let goal(n: N): Eq(N, n.plus(Z), n) { ? }
";

/// Errors that point at other declarations, and notations whose meaning is declared elsewhere.
const TROUBLE: &str = "
codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }
infix _ -> _ := Fun(_, _)
extern I64: Type
let one: I64 { 1 }
#[transparent]
let id: N -> N { comatch Same { .ap(_, _, x) => x } }
let same: Eq(N -> N, id, \\ap(_, _, x) => x) { Refl(N -> N, id) }
def B.partial: N { T => Z }
let named(b: B): N { b.match Pick { T => Z.plus(m := Z), F => let x: N := Z; x } }
def N.spin: Type { Z => Z.spin, S(n) => N }
let loops: Z.spin { Z }
let after: Eq(N, two, two) { Refl(N, two) }
";

fn projects() -> Vec<String> {
    let chain = format!(
        "=== a.pol{BASE}let guess: Eq(_, Z, Z) {{ Refl(N, Z) }}\n#[transparent] let gap: N {{ ? }}\n\
         === b.pol\nuse \"a.pol\"{USES}let read: Eq(N, Z, Z) {{ guess }}\n\
         data Has(n: N) {{ It: Has(two) }}\nlet zero: Eq(N, gap, Z) {{ Refl(N, Z) }}\n\
         === c.pol\nuse \"b.pol\"\ndata C {{ X }}\nlet far(h: Has(_)): C {{ h.match {{ It => X }} }}\n\
         === d.pol\nuse \"a.pol\"\nuse \"c.pol\"\nlet both: Eq(C, X, X) {{ Refl(C, X) }}\n"
    );
    let paper = "-- Paper.\ndata N { Z, S(n: N) }\ndata V(n: N) { Nil: V(0), One: V(1) }\n\
                 def V(1).f: N { One => 2, ..absurd }\ndef V(Z).g: V(S(Z)) { Nil => ?, One absurd }\nOne.f";
    let single = [USES, HOLES, TROUBLE].map(|rest| format!("{BASE}{rest}"));
    single.into_iter().chain([chain, paper.to_owned()]).collect()
}

/// All that is known of a program.
fn dump(program: &Program) -> String {
    let mut out = String::new();
    for module in program.modules() {
        let (unit, parsed) = (program.unit(module.id), &module.parsed);
        let mut local_types = Vec::from_iter(&unit.report.local_types);
        local_types.sort();
        let parts: [&dyn std::fmt::Debug; 13] = [
            &(&parsed.source.path, parsed.dialect, &parsed.uses, &parsed.broken),
            &(Vec::from_iter(parsed.decls.iter()), &parsed.main),
            &(&module.operators, &module.unknown_names, module.has_numerals, module.main),
            &module.globals,
            &module.extents,
            &module.terms,
            &module.arguments,
            &module.locals,
            &module.holes,
            &module.named_args,
            &unit.solutions,
            &local_types,
            &(&unit.report.missing_cases, &unit.report.missing_imports),
        ];
        parts.iter().for_each(|part| writeln!(out, "{part:?}").unwrap());
    }
    for it in program.diagnostics() {
        writeln!(out, "{:?}", (it.code, it.severity, it.message, it.notes, it.help)).unwrap();
        for label in it.labels {
            assert!(program.sources().any(|source| Arc::ptr_eq(source, &label.source)));
            writeln!(out, "{:?}", (&label.source.path, label.span, label.text, label.kind))
                .unwrap();
        }
    }
    out
}

/// A small change, which mostly leaves the text parsing.
fn edit(module: &Module, rng: &mut Rng) -> String {
    let tokens = module.parsed.tokens();
    let names = tokens.code().filter(|token| token.kind == TokenKind::Name);
    let names = Vec::from_iter(names.map(|token| token.span));
    let decls = Vec::from_iter(module.extents.iter().map(|extent| extent.span));
    let terms = Vec::from_iter(module.terms.iter().map(|term| term.span));
    let mut two = |spans: &[Span]| [(); 2].map(|_| rng.choice(spans).copied().unwrap_or_default());
    let ([name, other_name], [decl, other_decl]) = (two(&names), two(&decls));
    let ([term, other_term], text) = (two(&terms), |span| module.text(span).to_owned());
    let mut edits = match rng.u8(..12) {
        0 | 1 => vec![(name, text(other_name))],
        2 => vec![(term, text(other_term))],
        3 | 4 => vec![(term, rng.choice(["_", "?", "Z"]).unwrap().to_owned())],
        5 => vec![(decl, String::new())],
        6 => vec![(Span::at(decl.start), text(other_decl) + "\n")],
        7 if decl != other_decl => vec![(decl, text(other_decl)), (other_decl, text(decl))],
        7 | 8 => vec![(Span::at(name.start), " ".to_owned())],
        9 => vec![(Span::new(name.start.min(decl.end), decl.end), String::new())],
        10 => {
            let uses = names.iter().filter(|&&it| text(it) == text(name));
            uses.map(|&it| (it, text(other_name) + "_")).collect()
        }
        _ => return String::from_utf8_lossy(&mutate(tokens.text, module.dialect(), rng)).into(),
    };
    edits.sort();
    let mut edited = tokens.text.to_owned();
    edits.iter().rev().for_each(|(span, new)| edited.replace_range(span.range(), new));
    edited
}

/// Edits the roots at random. It gives the number of declarations that were reused.
fn session(start: &dyn Files, roots: &[PathBuf], edits: usize, rng: &mut Rng) -> usize {
    let (mut files, mut reused) = (Memory::over(start), 0);
    let mut program = Program::load(&files, roots);
    for _ in 0..edits {
        let path = rng.choice(roots).unwrap();
        let module = program.at(path).unwrap();
        let text = if rng.u8(..3) == 0 {
            start.read(path).unwrap().text.clone()
        } else {
            edit(module, rng)
        };
        let (id, before) = (module.id, module.source().clone());
        files = files.with([before.with_text(text.clone())]);
        let base = if rng.u8(..8) == 0 { program.mended(id) } else { program };
        program = base.reload(&files, roots);
        let fresh = Program::load(&files, roots);
        // An import that comes or goes can leave the two with different numbers for a module.
        let ids = |program: &Program| Vec::from_iter(program.modules().map(|module| module.id));
        if ids(&program) == ids(&fresh) {
            let (again, fresh) = (dump(&program), dump(&fresh));
            let difference = again.lines().zip(fresh.lines()).find(|(one, other)| one != other);
            assert!(again == fresh, "{difference:#?}\nfrom\n{}\nto\n{text}", before.text);
        }
        let unit = program.unit(id);
        if text != before.text {
            reused += (0..unit.module.extents.len()).filter(|&at| unit.is_reused(at)).count();
        }
    }
    reused
}

#[test]
fn rechecking_after_random_edits_equals_checking_afresh() {
    let written = projects().into_iter().map(|text| (text, 80));
    let generated = (0..8).map(|seed| (generate(seed).text, 10));
    let mut reused = 0;
    for ((text, edits), seed) in written.chain(generated).zip(0..) {
        let files = files(&text);
        reused += session(&files, &files.paths(), edits, &mut Rng::with_seed(seed));
    }
    assert!(reused > 1_000, "only {reused} declarations were reused");
}

#[test]
#[ignore = "runs for POLAR_FUZZ_SECONDS"]
fn many_edits() {
    fuzz::long(|mutant| {
        let rng = &mut Rng::with_seed(
            mutant.text.bytes().fold(0, |sum, byte| u64::from(byte) ^ sum.rotate_left(7)),
        );
        let settings = Settings { fuel: 100_000, ..mutant.settings };
        let source =
            Source::new(mutant.path.clone(), mutant.text.clone(), mutant.encoding, settings);
        let neighbours = Neighbours(settings);
        let around = Memory::over(&neighbours).with([source]);
        let reused = session(&around, std::slice::from_ref(&mutant.path), 8, rng);
        for text in [rng.choice(projects()).unwrap(), generate(rng.u64(..)).text] {
            session(&files(&text), &files(&text).paths(), 12, rng);
        }
        Ok(reused > 0)
    });
}

/// The names of the declarations of a file that are checked again after a replacement.
fn rechecked(text: &str, old: &str, new: &str, path: &str) -> Vec<String> {
    assert!(text.contains(old));
    let edited = files(&text.replacen(old, new, 1));
    let program = load(text).reload(&edited, &edited.paths());
    let module = program.at(Path::new(path)).unwrap();
    let stale = (0..module.extents.len()).filter(|&at| !program.unit(module.id).is_reused(at));
    let globals = stale.filter_map(|at| module.globals_of(&module.extents[at]).first());
    globals.map(|global| module.text(global.name).to_owned()).collect()
}

#[test]
fn only_what_an_edit_reaches_is_checked_again() {
    let after = |old, new| rechecked(&format!("{BASE}{USES}"), old, new, "/main.pol");
    assert_eq!(after("data N", "// A comment.\ndata New { }\ndata N"), ["New"]);
    assert_eq!(after("S(S(n.twice))", "S(S(Z))"), ["twice", "unfolds"]);
    assert_eq!(after("twice: N", "twice: (N)"), ["twice", "two", "unfolds", "calls"]);
    assert_eq!(after("{ T, F }", "{ T }"), ["B", "apart"]);
    assert_eq!(after("let apart", "let m"), ["plus", "unfolds", "m"]);
}

#[test]
fn so_it_is_in_a_module_that_imports_the_edited_one() {
    let text = format!("=== a.pol{BASE}=== b.pol\nuse \"a.pol\"{USES}");
    assert_eq!(rechecked(&text, "S(S(n.twice))", "S(S(Z))", "/b.pol"), ["unfolds"]);
}

#[test]
fn a_hole_links_the_declarations_that_meet_it() {
    let after = |old, new| rechecked(&format!("{BASE}{HOLES}"), old, new, "/main.pol");
    let always = ["early", "late", "solver", "filler"];
    assert_eq!(after("data N", "// Moved.\ndata N"), always);
    assert_eq!(
        after("Refl(_, _)", "Refl(N, _)"),
        ["early", "late", "own", "reader", "solver", "filler"]
    );
}

#[test]
fn an_old_version_is_not_kept_alive() {
    let text = format!("{BASE}{HOLES}{TROUBLE}");
    let program = load(&text);
    let old = Arc::downgrade(program.sources().next().unwrap());
    let edited = files(&text.replace("data B", "\ndata B"));
    let next = program.reload(&edited, &edited.paths());
    drop(program);
    assert!(old.upgrade().is_none() && !next.errors().is_empty());
}
