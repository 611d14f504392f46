use expect_test::{Expect, expect};

use super::*;
use crate::program::Program;
use crate::rewrite::{OccurrenceKind, Symbol, Target};

/// Takes the `$` out of some files, and gives the place where it stood.
pub fn marked(before: &str) -> (Memory<'static>, Option<Target>) {
    let before = unindented(before);
    let place = sources(&files(&before)).into_iter().find_map(|source| {
        let offset = source.text.find('$')?;
        Some(Target::Place(source.path.clone(), source.position(offset as u32)))
    });
    (files(&before.replace('$', "")), place)
}

/// The stretches of lines that each start in the first column.
fn items(text: &str) -> Vec<String> {
    let lines = Vec::from_iter(text.lines().filter(|line| !line.is_empty()));
    lines.chunk_by(|_, next| next.starts_with([' ', '}'])).map(|item| item.join("\n")).collect()
}

/// The declarations that have changed, and the summary; or else the refusal.
pub fn outcome(files: &Memory, request: &Request) -> String {
    let plan = match planned(files, request) {
        Ok(plan) => plan,
        Err(errors) => {
            let help = errors[0].help.iter().map(|help| format!("help: {help}\n"));
            return format!("{}\n{}", brief(&errors[0]), String::from_iter(help));
        }
    };
    let lines = plan.changes.iter().flat_map(|change| {
        let old = items(&change.before.text);
        items(&change.after).into_iter().filter(move |item| !old.contains(item))
    });
    let display = |path: &std::path::Path| path.display().to_string();
    let summary = plan.summary.iter().map(|step| format!("> {}", step.describe(&display)));
    lines.chain(summary).map(|line| line + "\n").collect()
}

/// `names` is `OLD NEW`, or `NEW` alone for what is at the `$`.
#[track_caller]
fn check(names: &str, before: &str, expected: Expect) {
    let (files, place) = marked(before);
    let (target, to) = match place {
        Some(place) => (place, names),
        None => names.split_once(' ').map(|(old, new)| (Target::Name(old.into()), new)).unwrap(),
    };
    expected.assert_eq(&outcome(&files, &Request::Rename { target, to: to.into() }));
}

const PAIRS: &str = "
        === lib.pol
        // Pair is used by the client. Pairs and `Pair` again.
        data Pair(a b: Type) { MkPair(implicit a b: Type, x: a, y: b): Pair(a, b) }
        infix _ × _ := Pair(_, _)
        data Bit { Off, On }
        === main.pol
        use \"./lib.pol\"
        extern String: Type
        let name: String { \"Pair\" }
        def Pair(a, b).first(implicit a b: Type): a { MkPair(_, _, x, _) => x }
        let both: Bit × Bit { MkPair(x := Off, y := On) }
        let hidden(Pair: Type, p: Pair): Pair { p }
        === other.pol
        data Other { Same, MkOther(x: Other) }";

#[test]
fn a_global_is_renamed_where_it_is_meant_and_nowhere_else() {
    check(
        "Pair Both",
        PAIRS,
        expect![[r#"
        data Both(a b: Type) { MkPair(implicit a b: Type, x: a, y: b): Both(a, b) }
        infix _ × _ := Both(_, _)
        def Both(a, b).first(implicit a b: Type): a { MkPair(_, _, x, _) => x }
        > renamed the data type `Pair` of /lib.pol to `Both`, in 4 places
        > left `Pair` as it is in 1 comment: /lib.pol:1
    "#]],
    );
    check(
        "MkPair Same",
        PAIRS,
        expect![[r#"
        data Pair(a b: Type) { Same(implicit a b: Type, x: a, y: b): Pair(a, b) }
        def Pair(a, b).first(implicit a b: Type): a { Same(_, _, x, _) => x }
        let both: Bit × Bit { Same(x := Off, y := On) }
        > renamed the constructor `MkPair` of /lib.pol to `Same`, in 3 places
    "#]],
    );
}

#[test]
fn an_operator_is_renamed() {
    check(
        "× <×>",
        PAIRS,
        expect![[r#"
        infix _ <×> _ := Pair(_, _)
        let both: Bit <×> Bit { MkPair(x := Off, y := On) }
        > renamed the operator `×` of /lib.pol to `<×>`, in 2 places
    "#]],
    );
    check(
        "<+> +",
        "
        extern I64: Type
        extern add(x y: I64): I64
        infix _ <+> _ := add(_, _)
        let three: I64 { 1<+>2 }",
        expect![[r#"
            infix _ + _ := add(_, _)
            let three: I64 { 1+ 2 }
            > renamed the operator `<+>` of /main.pol to `+`, in 2 places
        "#]],
    );
    check(
        "× and",
        PAIRS,
        expect![[r#"
        cannot rename `×`: `and` is no legal name for this operator
        /lib.pol: ×
        an operator is made of mathematical symbols and dashes, such as `<+>`
    "#]],
    );
}

#[test]
fn a_use_leads_to_the_declaration_and_its_other_importers() {
    let before = "
        === a.pol
        use \"./lib.pol\"
        let a: Bit { $On }
        === b.pol
        use \"./lib.pol\"
        let b: Bit { On }
        === lib.pol
        data Bit { Off, On }";
    check(
        "High",
        before,
        expect![[r#"
        let a: Bit { High }
        let b: Bit { High }
        data Bit { Off, High }
        > renamed the constructor `On` of /lib.pol to `High`, in 3 places
    "#]],
    );
}

#[test]
fn named_arguments_follow_a_parameter() {
    check(
        "left",
        &PAIRS.replace("x: a", "$x: a"),
        expect![[r#"
        data Pair(a b: Type) { MkPair(implicit a b: Type, left: a, y: b): Pair(a, b) }
        let both: Bit × Bit { MkPair(left := Off, y := On) }
        > renamed the parameter `x` of /lib.pol to `left`, in 2 places
    "#]],
    );
    check(
        "left",
        &PAIRS.replace("x := Off", "$x := Off"),
        expect![[r#"
        data Pair(a b: Type) { MkPair(implicit a b: Type, left: a, y: b): Pair(a, b) }
        let both: Bit × Bit { MkPair(left := Off, y := On) }
        > renamed the parameter `x` of /lib.pol to `left`, in 2 places
    "#]],
    );
}

#[test]
fn a_local_variable_does_not_need_its_importers_to_be_well_typed() {
    let before = "
        === broken.pol
        use \"./lib.pol\"
        let b: Bit { Type }
        === lib.pol
        data Bit { Off, On }
        let same(b: Bit): Bit { let $c := b; c() }";
    check(
        "copy",
        before,
        expect![[r#"
        let same(b: Bit): Bit { let copy := b; copy() }
        > renamed the variable `c` of /lib.pol to `copy`, in 2 places
    "#]],
    );
}

const COUNTING: &str = "
        data Nat { Z, S(n: Nat) }
        def Nat.double: Nat { Z => Z, S(twice) => S(S(twice.double)) }
        let four(twice twice': Nat): Nat { twice.double.match Outer { Z => twice', S(m) => m } }
        let call: Nat { four(twice := Z, twice' := Z) }
        let apart(twice: Nat): Nat { twice }";

#[test]
fn a_variable_that_would_hide_the_new_name_gets_a_prime() {
    check(
        "double twice",
        COUNTING,
        expect![[r#"
        def Nat.twice: Nat { Z => Z, S(twice') => S(S(twice'.twice)) }
        let four(twice'' twice': Nat): Nat { twice''.twice.match Outer { Z => twice', S(m) => m } }
        let call: Nat { four(twice'' := Z, twice' := Z) }
        > renamed the definition `double` of /main.pol to `twice`, in 3 places
        > renamed the variable `twice` at /main.pol:2 to `twice'`, since it would hide the new name
        > renamed the variable `twice` at /main.pol:3 to `twice''`, since it would hide the new name
    "#]],
    );
    check(
        "Outer twice",
        COUNTING,
        expect![[r#"
        let four(twice'' twice': Nat): Nat { twice''.double.match twice { Z => twice', S(m) => m } }
        let call: Nat { four(twice'' := Z, twice' := Z) }
        > renamed the label `Outer` of /main.pol to `twice`, in 1 place
        > renamed the variable `twice` at /main.pol:3 to `twice''`, since it would hide the new name
    "#]],
    );
    check(
        "m",
        &COUNTING.replace("=> m }", "=> $twice }"),
        expect![[r#"
        let four(m twice': Nat): Nat { m.double.match Outer { Z => twice', S(m') => m } }
        let call: Nat { four(m := Z, twice' := Z) }
        > renamed the parameter `twice` of /main.pol to `m`, in 4 places
        > renamed the variable `m` at /main.pol:3 to `m'`, since it would hide the new name
    "#]],
    );
}

#[test]
fn a_variable_may_hide_only_what_its_scope_does_not_use() {
    let before = COUNTING.replace("S(m) => m", "S($m) => four(m.double, twice)");
    check(
        "Z",
        &before,
        expect![[r#"
        let four(twice twice': Nat): Nat { twice.double.match Outer { Z => twice', S(Z) => four(Z.double, twice) } }
        > renamed the variable `m` of /main.pol to `Z`, in 2 places
    "#]],
    );
    check(
        "four",
        &before,
        expect![[r#"
        cannot rename this: the name `four` is taken
        /main.pol: m
        /main.pol: four
    "#]],
    );
    check(
        "double",
        &before,
        expect![[r#"
        cannot rename this: the name `double` is taken
        /main.pol: m
        /main.pol: double
    "#]],
    );
    check(
        "twice",
        &before,
        expect![[r#"
        cannot rename this: the name `twice` is taken
        /main.pol: m
        /main.pol: twice
    "#]],
    );
    check(
        "twice'",
        &COUNTING.replace("four(twice twice'", "four($twice twice'"),
        expect![[r#"
        cannot rename this: the name `twice'` is taken
        /main.pol: twice
        /main.pol: twice'
    "#]],
    );
}

#[test]
fn a_variable_must_not_hide_a_pattern_from_the_compiled_program() {
    let before = "
        data Bit { Off, On }
        data Unit { It }
        let same(low: Bit, t: Type): Unit { low.match { Off => It, On => It } }";
    check(
        "Off low",
        before,
        expect![[r#"
        data Bit { low, On }
        let same(low': Bit, t: Type): Unit { low'.match { low => It, On => It } }
        > renamed the constructor `Off` of /main.pol to `low`, in 2 places
        > renamed the variable `low` at /main.pol:3 to `low'`, since it would hide the new name
    "#]],
    );
    check(
        "On",
        &before.replace("same(low", "same($low"),
        expect![[r#"
        cannot rename this: `On` would hide a name from the compiled program
        /main.pol: low
    "#]],
    );
}

#[test]
fn a_taken_or_illegal_name_is_refused() {
    check(
        "double Z",
        COUNTING,
        expect![[r#"
        cannot rename `double`: the name `Z` is taken
        /main.pol: double
        /main.pol: Z
    "#]],
    );
    check(
        "double Outer",
        COUNTING,
        expect![[r#"
        cannot rename `double`: the name `Outer` is taken
        /main.pol: double
        /main.pol: Outer
    "#]],
    );
    check(
        "Outer call",
        COUNTING,
        expect![[r#"
        cannot rename `Outer`: the name `call` is taken
        /main.pol: Outer
        /main.pol: call
    "#]],
    );
    check(
        "Bit both",
        PAIRS,
        expect![[r#"
        cannot rename `Bit`: the name `both` is taken
        /lib.pol: Bit
        /main.pol: both
    "#]],
    );
    check(
        "double match",
        COUNTING,
        expect![[r#"
        cannot rename `double`: `match` is no legal name for this definition
        /main.pol: double
        that word is reserved
    "#]],
    );
    check(
        "double 2x",
        COUNTING,
        expect![[r#"
        cannot rename `double`: `2x` is no legal name for this definition
        /main.pol: double
        a name starts with a letter, and goes on with letters, digits, `_` and `'`
    "#]],
    );
}

#[test]
fn two_imports_may_share_a_name_only_where_neither_is_used() {
    let before = "
        === a.pol
        data A { }
        === b.pol
        data B { }
        === main.pol
        use \"./a.pol\"
        use \"./b.pol\"";
    check(
        "A B",
        before,
        expect![[r#"
        data B { }
        > renamed the data type `A` of /a.pol to `B`, in 1 place
    "#]],
    );
    check(
        "A B",
        &format!("{before}\n        let b: Type {{ B }}"),
        expect![[r#"
        cannot rename `A`: the name `B` is taken
        /a.pol: A
        /b.pol: B
    "#]],
    );
}

#[test]
fn names_that_the_runtime_knows_stay() {
    let before = "
        data Bool { T, F, Unknown }
        data Answer { Ask(b: Bool) }
        data List { Nil }
        extern ask: Answer
        let helper: Bool { T }
        let main: Bool { helper }";
    check(
        "ask query",
        before,
        expect![[r#"
        cannot rename `ask`: the compiler knows an extern by its name
        /main.pol: ask
    "#]],
    );
    check(
        "main start",
        before,
        expect![[r#"
        cannot rename `main`: `main` is the name of what a program runs
        /main.pol: main
    "#]],
    );
    check(
        "T True",
        before,
        expect![[r#"
        cannot rename `T`: externs know `T` by its name
        /main.pol: T
        /main.pol: ask
    "#]],
    );
    check(
        "Unknown None",
        before,
        expect![[r#"
        cannot rename `Unknown`: externs know `None` by its name
        /main.pol: Unknown
        /main.pol: ask
    "#]],
    );
    check(
        "helper console",
        before,
        expect![[r#"
        cannot rename `helper`: a function would hide a part of JavaScript that `pol run` needs
        /main.pol: helper
        afterwards: the function `console` hides JavaScript's own `console`
        help: give it another name with `polar rename`
    "#]],
    );
    check(
        "Nil Empty",
        before,
        expect![[r#"
        data List { Empty }
        > renamed the constructor `Nil` of /main.pol to `Empty`, in 1 place
    "#]],
    );
}

#[test]
fn the_papers_dialect_has_rules_of_its_own() {
    let before = "
        -- The paper's dialect.
        data Nat { Z, S(n: Nat) }
        codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }
        def Nat.const: Fun(Nat, Nat) { Z => \\x. 0, S(n) => \\x. S(n) }";
    check(
        "Z Zero",
        before,
        expect![[r#"
        cannot rename `Z`: a notation of the paper's dialect relies on its name
        /main.pol: Z
        /main.pol: 0
    "#]],
    );
    check(
        "ap call",
        before,
        expect![[r#"
        cannot rename `ap`: a notation of the paper's dialect relies on its name
        /main.pol: ap
        /main.pol: \
    "#]],
    );
    check(
        "const Const",
        before,
        expect![[r#"
        cannot rename `const`: `Const` is no legal name for this definition
        /main.pol: const
        in the paper's dialect, the names of definitions and destructors start in lower case, and those of other declarations in upper case
    "#]],
    );
    check(
        "S Succ",
        before,
        expect![[r#"
        data Nat { Z, Succ(n: Nat) }
        def Nat.const: Fun(Nat, Nat) { Z => \x. 0, Succ(n) => \x. Succ(n) }
        > renamed the constructor `S` of /main.pol to `Succ`, in 3 places
    "#]],
    );
    check(
        "Fun Map",
        before,
        expect![[r#"
        codata Map(a b: Type) { Map(a, b).ap(a b: Type, x: a): b }
        def Nat.const: Map(Nat, Nat) { Z => \x. 0, S(n) => \x. S(n) }
        > renamed the codata type `Fun` of /main.pol to `Map`, in 3 places
    "#]],
    );
}

#[test]
fn only_what_was_formatted_is_laid_out_again() {
    let long = format!("Bit B{}", "i".repeat(90));
    check(
        &long,
        "\n        data Bit { Off, On }",
        expect![[r#"
        data Biiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiii {
            Off,
            On,
        }
        > renamed the data type `Bit` of /main.pol to `Biiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiiii`, in 1 place
    "#]],
    );
    check(
        "Bit Flag",
        "\n        data   Bit{Off,On}",
        expect![[r#"
        data   Flag{Off,On}
        > renamed the data type `Bit` of /main.pol to `Flag`, in 1 place
    "#]],
    );
}

#[test]
fn a_name_that_is_not_found_gets_advice() {
    check(
        "duoble x",
        COUNTING,
        expect![[r#"
        found no declaration of `duoble`
        help: did you mean `double`?
    "#]],
    );
    check(
        "Nat.double x",
        COUNTING,
        expect![[r#"
        found no declaration of `Nat.double`
        help: did you mean `double`?
    "#]],
    );
    check(
        "m k",
        COUNTING,
        expect![[r#"
            found no global or label `m`
            /main.pol: m
            help: a variable or parameter is chosen by its place, with `--at FILE:LINE:COL`
        "#]],
    );
    check(
        "A B",
        "\n        === a.pol\n        data A { }\n        === b.pol\n        note A",
        expect![[r#"
            2 files declare `A`
            /a.pol: A
            /b.pol: A
            help: name the file that you mean
        "#]],
    );
    check(
        "k",
        "\n        $data A { }",
        expect![[r#"
        there is no name at this place
        /main.pol: 
    "#]],
    );
}

#[test]
fn occurrences_tell_declarations_uses_and_sugar_apart() {
    let (files, _) = marked(PAIRS);
    let program = Program::load(&files, &files.paths());
    let main = program.at("/main.pol".as_ref()).unwrap();
    let offset = main.source().text.find("Pair(a, b)").unwrap() + "Pair".len();
    let (_, symbol) = Symbol::at(&program, main, offset as u32).unwrap();
    let kinds: Vec<_> = symbol.occurrences(&program).iter().map(|it| it.kind).collect();
    use OccurrenceKind::*;
    assert_eq!(kinds, [Declaration, Use, Use, Use, Sugar]);
}
