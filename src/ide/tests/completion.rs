use expect_test::expect;

use super::{at_cursor, client};
use crate::ide::{completions, signature_help};

/// What the first few items insert, a line for each program.
fn first(count: usize, programs: &[String]) -> String {
    let line = |marked: &String| {
        let items = at_cursor(marked, completions).items.into_iter().take(count);
        let texts: Vec<_> = items.map(|it| it.snippet.unwrap_or(it.text)).collect();
        let marked = marked.lines().find(|line| line.contains('|')).unwrap();
        format!("{marked}\n    {}\n", texts.join("  ").replace(['\n', '\t'], " "))
            .replace("    \n", "")
    };
    programs.iter().map(line).collect()
}

#[test]
fn after_a_dot_come_the_methods_of_the_receiver() {
    let programs = [
        "let f(n: Nat): Nat { n.|",
        "let f(n: Nat): Nat { n.pl| }",
        "let f(n: Nat): Nat { n.pl|(Z) }",
        "let f(s: Stream): Stream { s.tail.|\nlet g: Nat { Z }",
        "let f(s: Stream): Nat { let x := s.head.plus(Z).|",
        "let f(b: Bool): Nat { missing(b.|",
        "def Nat.even: Bool { Z => ( , S(n) => n.|",
        "def Nat.even: Bool {\n    Z => True,\n    S(n) => n.e|\n}",
        "let f(v: Vec(Z)): Nat { v.|",
        "let f(a: Type, x: a): a { x.|",
        "let f: Nat { nowhere.|",
        "def Nat.|",
    ];
    expect![[r#"
        let f(n: Nat): Nat { n.|
            plus(${1:other})  match {  Z => ${1:?},  S(pred) => ${2:?}, }
        let f(n: Nat): Nat { n.pl| }
            plus(${1:other})
        let f(n: Nat): Nat { n.pl|(Z) }
            plus
        let f(s: Stream): Stream { s.tail.|
            tail  head
        let f(s: Stream): Nat { let x := s.head.plus(Z).|
            plus(${1:other})  match
        let f(b: Bool): Nat { missing(b.|
            not  match {  True => ${1:?},  False => ${2:?}, }
        def Nat.even: Bool { Z => ( , S(n) => n.|
            even  plus(${1:other})  match {  Z => ${1:?},  S(pred) => ${2:?}, }
            S(n) => n.e|
            even
        let f(v: Vec(Z)): Nat { v.|
            match {  Empty => ${1:?},  More(n, rest) absurd, }
        let f(a: Type, x: a): a { x.|
        let f: Nat { nowhere.|
            plus(${1:other})  head  ap(${1:x})  not  tail  match
        def Nat.|
    "#]]
    .assert_eq(&first(9, &programs.map(client)));
}

#[test]
fn in_a_pattern_come_the_missing_cases() {
    let programs = [
        "def Nat.f: Nat {|",
        "def Nat.f: Nat { Z => Z, | }",
        "def Nat.f: Nat {\n    |\n    S(n) => n.match { Z => Z },\n}",
        "def Nat.f: Nat {\n    Z => Z\n    |\n}",
        "def Nat.f: Nat { Z => Z, S|(n) => n }",
        "def Vec(S(n)).f(n: Nat): Nat { |",
        "codef Ones: Stream { |",
        "codef Ones: Stream { .head => Z, .|",
        "let f(pred: Nat): Nat { S(pred.match { |",
        "let f: Fun(Nat, Nat) { \\|",
        "let f: Nat { nowhere.match { True => Z, |",
        "def Nat.f: Nat { S(|",
        "def Nat.f: Nat { Z |",
    ];
    expect![[r#"
        def Nat.f: Nat {|
            Z => ${1:?},  S(pred) => ${1:?},
        def Nat.f: Nat { Z => Z, | }
            S(pred) => ${1:?}
            |
            Z => ${1:?},
            |
            S(pred) => ${1:?},
        def Nat.f: Nat { Z => Z, S|(n) => n }
            S
        def Vec(S(n)).f(n: Nat): Nat { |
            Empty absurd,  More(n', rest) => ${1:?},
        codef Ones: Stream { |
            .head => ${1:?},  .tail => ${1:?},
        codef Ones: Stream { .head => Z, .|
            tail => ${1:?},
        let f(pred: Nat): Nat { S(pred.match { |
            Z => ${1:?},  S(pred') => ${1:?},
        let f: Fun(Nat, Nat) { \|
            ap(a, b, x) => ${1:?}
        let f: Nat { nowhere.match { True => Z, |
            False
        def Nat.f: Nat { S(|
        def Nat.f: Nat { Z |
            absurd
    "#]]
    .assert_eq(&first(9, &programs.map(client)));
}

#[test]
fn elsewhere_what_fits_the_expected_type_comes_first() {
    let programs = [
        "let f(b: Bool, n: Nat): Nat { |",
        "let f(b: Bool, n: Nat): Bool { | }",
        "let f(b: Bool, n: Nat): List(Bool) { Cons(|",
        "let f(b: Bool, n: Nat): List(Bool) { Cons(b, |",
        "let f(b: Bool, n: Nat): Nat { f(|",
        "let f(v: Vec(Z), w: Vec(S(Z))): Vec(Z) { |",
        "let f(Z: Bool): Bool { Z|",
        "let f: Stream { com|",
        "let f(a: Type, x: |",
        "data Tree { Node(left: Tr|",
        "def |",
        "def (self: Vec(|)).len(size: Nat): Nat {}",
        "data Box(a: Type) { |",
        "let f(n: Nat): Nat { nowhere.match { S(m) => |",
        "let f: Fun(Bool, Bool) { \\ap(_, _, flag) => |",
    ];
    expect![[r#"
        let f(b: Bool, n: Nat): Nat { |
            n  f(${1:b}, ${2:n})  Z  S(${1:pred})
        let f(b: Bool, n: Nat): Bool { | }
            b  f(${1:b}, ${2:n})  True  False
        let f(b: Bool, n: Nat): List(Bool) { Cons(|
            b  True  False  a := 
        let f(b: Bool, n: Nat): List(Bool) { Cons(b, |
            f(${1:b}, ${2:n})  Nil  Cons(${1:x}, ${2:xs})  n
        let f(b: Bool, n: Nat): Nat { f(|
            b  True  False  n
        let f(v: Vec(Z), w: Vec(S(Z))): Vec(Z) { |
            v  w  f(${1:v}, ${2:w})  Empty
        let f(Z: Bool): Bool { Z|
            Z
        let f: Stream { com|
            comatch {  .head => ${1:?},  .tail => ${2:?}, }
        let f(a: Type, x: |
            a  Bool  Nat  List(${1:a})
        data Tree { Node(left: Tr|
            Tree  Stream  True
        def |
            Bool  Nat  List(${1:a})  Vec(${1:n})
        def (self: Vec(|)).len(size: Nat): Nat {}
            size  Z  S(${1:pred})  Bool
        data Box(a: Type) { |
        let f(n: Nat): Nat { nowhere.match { S(m) => |
            m  n  f(${1:n})  Z
        let f: Fun(Bool, Bool) { \ap(_, _, flag) => |
            flag  True  False  f
    "#]]
    .assert_eq(&first(4, &programs.map(client)));
}

#[test]
fn keywords_labels_and_paths_come_where_they_belong() {
    let programs = [
        "co|",
        "data A {}\n\nex|\ndata B {}",
        "extern A: Type\nno|",
        "let f(|",
        "let f(a |",
        "let |",
        "let f: Nat { let |",
        "let f: Nat { Z.match a|",
        "let f: Nat { Z |",
        "let f: Nat { S(pr|",
        "let f: List(Nat) { Cons(Z, x|",
        "let f: Nat { Z } // S|",
        "use \"|",
        "use \"./m|\"",
    ];
    expect![[r#"
        co|
            codata  codef
        ex|
            extern
        no|
            note
        let f(|
            implicit
        let f(a |
        let |
        let f: Nat { let |
        let f: Nat { Z.match a|
            as
        let f: Nat { Z |
        let f: Nat { S(pr|
            pred := 
        let f: List(Nat) { Cons(Z, x|
            xs := 
        let f: Nat { Z } // S|
        use "|
            more/extra.pol"
        use "./m|"
            ./more/extra.pol
    "#]]
    .assert_eq(&first(3, &programs.map(client)));
}

#[test]
fn the_papers_dialect_has_its_own_words() {
    let paper = |text| {
        format!(
            "-- Old.\ndata Nat {{ Z, S(n: Nat) }}\ncodata Box {{ get: Nat, put(n: Nat): Box }}\n{text}"
        )
    };
    let programs = [
        "codef B: Box { |",
        "codef B: Box { get => |",
        "codef B: Bo|",
        "def Nat.f(b: Box): Nat { Z => b.|",
        "def Nat.f(|",
        "def Nat.|f(n: Nat): Nat {}",
        "def Nat.f: Nat { Z => Z, S(n) => n }\n2.|",
        "e|",
    ];
    expect![[r#"
        codef B: Box { |
            get => ${1:?},  put(n) => ${1:?},
        codef B: Box { get => |
            Z  S(${1:n})  B  Nat
        codef B: Bo|
            Box
        def Nat.f(b: Box): Nat { Z => b.|
            get  put(${1:n})
        def Nat.f(|
        def Nat.|f(n: Nat): Nat {}
        2.|
            f  match
        e|
            def  codef  Type
    "#]]
    .assert_eq(&first(4, &programs.map(paper)));
}

#[test]
fn a_long_list_is_cut_after_the_best() {
    let many: String = (0..300).map(|n| format!("let b{n}: Bool {{ True }}\n")).collect();
    let found =
        at_cursor(&client(&format!("{many}let best: Nat {{ Z }}\nlet f: Nat {{ b|")), completions);
    assert!(found.is_partial && found.items.len() == 200);
    assert_eq!(found.items[0].label, "best");
}

#[test]
fn signature_help_marks_the_parameter_at_the_cursor() {
    let programs = [
        "let f: Nat { S(|",
        "let f: List(Nat) { Cons(|",
        "let f: List(Nat) { Cons(a := |",
        "let f: List(Nat) { Cons(a := Nat, S(Z), |)",
        "let f: Nat { Z.plus((|",
        "let f(x y: Nat): Nat { f(x, |",
        "def List(Nat).f: Nat { Cons(_, |",
        "let f: Nat { S(Z, |",
        "let f: Nat { S(Z.match { Z => |",
        "let f(|",
    ];
    let line = |text: &str| match at_cursor(&client(text), signature_help) {
        None => format!("{text}\n"),
        Some(help) => {
            let mut shown = help.signature.text;
            if let Some(span) = help.signature.parameters.get(help.active) {
                shown.replace_range(span.range(), &format!("[{}]", &shown[span.range()]));
            }
            format!("{text}\n    {shown}\n")
        }
    };
    expect![[r#"
        let f: Nat { S(|
            S([pred: Nat]): Nat
        let f: List(Nat) { Cons(|
            Cons(implicit a: Type, [x: a], xs: List(a)): List(a)
        let f: List(Nat) { Cons(a := |
            Cons([implicit a: Type], x: a, xs: List(a)): List(a)
        let f: List(Nat) { Cons(a := Nat, S(Z), |)
            Cons(implicit a: Type, x: a, [xs: List(a)]): List(a)
        let f: Nat { Z.plus((|
            Nat.plus([other: Nat]): Nat
        let f(x y: Nat): Nat { f(x, |
            f(x: Nat, [y: Nat]): Nat
        def List(Nat).f: Nat { Cons(_, |
            Cons(implicit a: Type, [x: a], xs: List(a)): List(a)
        let f: Nat { S(Z, |
            S(pred: Nat): Nat
        let f: Nat { S(Z.match { Z => |
        let f(|
    "#]]
    .assert_eq(&programs.map(line).concat());
}

fn labels(marked: &str) -> Vec<String> {
    at_cursor(marked, completions).items.into_iter().map(|item| item.label).collect()
}

#[test]
fn a_case_brings_the_comma_that_the_one_before_lacks() {
    let comma = |text: &str| at_cursor(&client(text), completions).items[0].comma_at;
    let start = "def Nat.f: Nat {\n    Z => Z";
    assert_eq!(comma(&format!("{start} // Zero.\n    S|\n}}")), Some(client(start).len() as u32));
    assert_eq!(comma(&format!("{start},\n    |\n}}")), None);
    assert_eq!(comma("def Nat.f: Nat {\n    |\n}"), None);
}

#[test]
fn the_dot_of_a_lambda_is_followed_by_a_term() {
    let start = "-- Old.\ndata Nat { Z, S(n: Nat) }\n\
        codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }\n\
        def Nat.g: Nat -> Nat { Z => \\x. ";
    assert_eq!(labels(&format!("{start}|, S(k) => ? }}"))[0], "x");
    assert_eq!(labels(&format!("{start}S|, S(k) => ? }}"))[0], "S");
    assert_eq!(labels(&format!("{start}x.|, S(k) => ? }}")), ["g", "match"]);
}

#[test]
fn half_a_keyword_does_not_decide_the_dialect() {
    assert_eq!(labels("data A {}\nle|\n"), ["let"]);
    assert_eq!(labels("-- Old.\ndata A {}\nle|\n"), [""; 0]);
}
