//! Parsing a file in chunks gives what the grammar gives for the whole.

use super::{AUTO, CURRENT, accepted, fails, read, source};
use crate::source::{Dialect, Span};
use crate::syntax::lower::{self, Item};
use crate::syntax::{Parsed, TokenKind, chunks, lex, long_lists, parse_expr, renamed};
use crate::testing::mutate;

/// Declarations whose ends are hard to find without parsing.
const CURRENT_SAMPLE: &str = r#"use "data {"
/// data }
#[a, b]
let a: let t := T; t {
let x := '}';
let y: x.match { A => T } := do { let z := x; u <- z; u };
F(let p := q; p, n := let r := s; r, let v := w; v)
}
extern B(implicit a: Type): comatch { .d => x }.match as m => let t := T; t { }
let c: do { T } { "}" } note d note e
infix _ <+> _ := m::F(_, _) // def {
extern G: \ap absurd
let h: T { \ap(x) => x : let t := T; t }
codata S { /// One.
.d: T, (s: S).e(n: N): T }
def (s: S).f: s.match { A => T } { A => -1.5, B absurd }
"#;

const PAPER_SAMPLE: &str = r"-- | data }
@hidden data N { Z, -- def {
S(n: N): N } codata F { -- | One.
let: N, (s: F).use(n: Type): N -> N }
def N.note: x.match l as m => comatch { d => T } { A => T } { Z => \x. 2, ..absurd }
codef G: F { let => (do : N) ..absurd }
(x).match { Z => G }.use(?)
";

const SAMPLES: [(Dialect, &str); 2] =
    [(Dialect::Current, CURRENT_SAMPLE), (Dialect::Paper, PAPER_SAMPLE)];

/// Checks the reading and the cuts against the grammar's, and returns whether the text parses.
#[track_caller]
fn agrees_with_the_grammar(text: &str, dialect: Dialect) -> bool {
    let parsed = read(Some(dialect), text);
    let Ok(items) = lower::items(text, Span::from(0..text.len()), dialect) else {
        assert!(!parsed.errors.is_empty(), "accepted only in chunks:\n{text}");
        for label in parsed.errors.iter().flat_map(|error| &error.labels) {
            assert!(text.get(label.span.range()).is_some(), "a bad span in:\n{text}");
        }
        let vague = parsed.errors.iter().find(|error| error.message.contains("something else"));
        assert!(vague.is_none(), "no expectation in:\n{text}");
        return false;
    };
    let spans = items.iter().map(|item| match item {
        Item::Use(import) => import.span,
        Item::Decl(decl) => decl.span,
        Item::Main(main) => main.span,
    });
    let spans: Vec<_> = spans.collect();
    for chunk in chunks::cut(text, dialect) {
        assert!(spans.iter().any(|span| span.start == chunk.span.start), "a bad cut in:\n{text}");
    }
    assert!(parsed.errors.is_empty(), "rejected only in chunks:\n{text}");
    true
}

#[test]
fn each_item_is_a_chunk() {
    for (dialect, text) in SAMPLES {
        let parsed = accepted(Some(dialect), text);
        let uses = parsed.uses.iter().map(|import| import.span);
        let decls = parsed.decls.iter().map(|decl| decl.span);
        let items: Vec<_> = uses.chain(decls).chain(parsed.main.iter().map(|e| e.span)).collect();
        let chunks: Vec<_> = chunks::cut(text, dialect).iter().map(|chunk| chunk.span).collect();
        assert_eq!(chunks, items);
    }
}

#[test]
fn a_large_file_gives_the_same_tree() {
    let (uses, decls) = CURRENT_SAMPLE.split_once('\n').unwrap();
    let text = format!("{uses}\n{}", decls.repeat(100));
    let whole = lower::items(&text, Span::from(0..text.len()), Dialect::Current).unwrap();
    let whole = whole.into_iter().filter_map(|item| match item {
        Item::Decl(decl) => Some(decl),
        _ => None,
    });
    let in_chunks = accepted(AUTO, &text).decls;
    assert!(
        format!("{:?}", Vec::from_iter(in_chunks.iter()))
            == format!("{:?}", whole.collect::<Vec<_>>())
    );
}

#[test]
fn a_list_in_parts_gives_the_same_tree_or_none() {
    let lists = [
        "/// a,\n#[a, b] data Vec(a b: Type, n: N) { Nil, // x,\n/// Two,\nCons(x: a, r: V): V(a, n), Last, }",
        "codata Stream(a: Type) { .head: a, (s: S(a, b)).tail(x: a, y: b): S, S.third: F(\",\", ',') }",
        "def (s: S).f: s.match { A => T, B => T } { A => \\ap(_, x) => x, B absurd, C => let x := y; x }",
        "codef Generic: F { one => \\x. 2, two(x, y) => comatch { a => x, b => y }, ..absurd }",
        "@hidden def Natural.note: N { Z => Z, -- so,\nS(n) => n.match { Z => Z, ..absurd } }",
    ];
    let (mut random, mut in_parts) = (fastrand::Rng::with_seed(3), [0; 5]);
    for round in 0..4 * mutants() {
        let at = round % lists.len();
        let dialect = if at < 3 { Dialect::Current } else { Dialect::Paper };
        let text = String::from_utf8_lossy(&mutate(lists[at], dialect, &mut random)).into_owned();
        for chunk in chunks::cut(&text, dialect) {
            let Some(decl) = long_lists::parse(&text, chunk.span, dialect, 13) else { continue };
            let items = lower::items(&text, chunk.span, dialect).unwrap_or_default();
            let [Item::Decl(whole)] = &items[..] else { panic!("accepted only in parts:\n{text}") };
            assert_eq!(format!("{decl:?}"), format!("{whole:?}"), "in:\n{text}");
            in_parts[at] += 1;
        }
    }
    assert!(in_parts.iter().all(|&count| count > 10), "{in_parts:?}");
}

#[test]
fn a_file_with_other_names_keeps_its_trees() {
    let tree = |it: &Parsed| {
        format!("{:?}", (&it.uses, Vec::from_iter(it.decls.iter()), &it.main, it.tokens().all))
    };
    let names = ["x", "T", "longer", "Longer'", "αβ", "match", "_", "1"];
    let (mut random, mut kept) = (fastrand::Rng::with_seed(5), 0);
    for (dialect, sample) in SAMPLES {
        let mut earlier = accepted(Some(dialect), sample);
        for _ in 0..mutants() {
            let mut text = earlier.source.text.clone();
            let tokens = lex(&text, dialect).into_iter().rev();
            for token in tokens
                .filter(|it| it.kind == TokenKind::Name && random.u8(..16) == 0)
                .collect::<Vec<_>>()
            {
                text.replace_range(token.span.range(), random.choice(names).unwrap());
            }
            let Some(parsed) = renamed::parse(&source(Some(dialect), &text), &earlier) else {
                continue;
            };
            assert_eq!(tree(&parsed), tree(&accepted(Some(dialect), &text)), "in:\n{text}");
            (earlier, kept) =
                (if kept % 2 == 0 { parsed } else { accepted(Some(dialect), &text) }, kept + 1);
        }
    }
    assert!(kept > 20, "{kept}");
}

#[test]
fn order_is_checked_across_batches() {
    // A declaration of this size is a batch by itself.
    let large = format!("data N {{ {} }}", "Z, ".repeat(4000));
    fails(CURRENT, &format!("{large}\n«use \"a\"»"), "`use` must come before all declarations");
    let text = format!("{large}\n«Z»\n{large}");
    fails(Some(Dialect::Paper), &text, "expected a declaration, found an expression");
    assert!(accepted(AUTO, &format!("{large}\n{large}\nZ")).main.is_some());
}

#[test]
fn an_error_in_a_large_file_costs_one_declaration() {
    let good = "data N { Z, S(n: N) }\n".repeat(1000);
    let parsed = read(AUTO, &format!("{good}data B {{ T, F\n{good}"));
    assert_eq!((parsed.decls.len(), parsed.errors.len()), (2000, 1));
    assert_eq!(parsed.source.position(parsed.errors[0].labels[0].span.start).line, 1001);
}

/// `POLAR_MUTANTS` asks for a longer run.
fn mutants() -> usize {
    std::env::var("POLAR_MUTANTS").map_or(300, |count| count.parse().unwrap())
}

#[test]
fn random_edits_of_tokens_get_the_grammars_verdict() {
    // Half of them differ only in layout.
    let count = 2 * mutants();
    let mut random = fastrand::Rng::with_seed(7);
    for (dialect, text) in SAMPLES {
        let mut parsing = 0;
        for _ in 0..count {
            let edited = mutate(text, dialect, &mut random);
            parsing +=
                usize::from(agrees_with_the_grammar(&String::from_utf8_lossy(&edited), dialect));
        }
        assert!(0 < parsing && parsing < count);
    }
}

#[test]
fn random_edits_of_characters_get_the_grammars_verdict() {
    let odd: Vec<_> = "\"'\\/-|.=<>_#@(){}[],;:0u \n\r\t\0é𝔹×₁\u{301}\u{feff}".chars().collect();
    let mut random = fastrand::Rng::with_seed(11);
    for _ in 0..mutants() {
        let (dialect, sample) = SAMPLES[random.usize(..2)];
        let mut chars: Vec<_> = sample.chars().collect();
        for _ in 0..random.usize(1..6) {
            let start = random.usize(..=chars.len());
            let end = chars.len().min(start + [0, 1, 1, 20, 300][random.usize(..5)]);
            chars.splice(start..end, random.choice(&odd).copied());
        }
        let text: String = chars.iter().collect();
        let parses = [Dialect::Current, Dialect::Paper].map(|d| agrees_with_the_grammar(&text, d));
        assert_eq!(read(AUTO, &text).errors.is_empty(), parses.contains(&true), "in:\n{text}");

        let tail: String = chars[random.usize(..=chars.len())..].iter().take(20).collect();
        if let Err(errors) = parse_expr(&source(AUTO, &tail), dialect) {
            assert!(tail.get(errors[0].labels[0].span.range()).is_some(), "in:\n{tail}");
        }
    }
}
