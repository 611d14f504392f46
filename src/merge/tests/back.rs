use expect_test::expect;

use super::{back, flipped, project, replaced};

const SHAPES: &str = "
    data Nat { Z, S(pred: Nat) }

    codata Fn { .ap(x: Nat): Nat }

    data Shape {
        Dot, // Has no size.
        Line(length: Nat),
    }

    let one: Nat { S(Z) }

    // Measuring

    /// How far it reaches.
    def Shape.size: Nat {
        Dot => Z,
        Line(n) => n,
    }

    let scale(by: Nat): Fn { \\ap(x) => S(by) }

    let grown(shape: Shape, by: Nat): Shape {
        shape.match {
            Line(m) => Line(S(m)),
            Dot => Line(by),
        }
    }
";

/// Flips, edits and flips back, and expects the original with other edits.
#[track_caller]
fn round_trip(
    original: &str,
    ty: &str,
    edits: &[(&str, &str)],
    lands_as: &[(&str, &str)],
) -> String {
    let original = project(original);
    let (result, summary) = back(&original, &replaced(&flipped(&original, ty), edits), ty);
    assert_eq!(result, replaced(&original, lands_as), "{summary}\n{result}");
    summary
}

/// What the flip of a type calls the local that it lifts, which is the last of its axis.
fn lifted(original: &str, ty: &str) -> String {
    let flipped = flipped(&project(original), ty);
    let program = crate::testing::load(&flipped);
    let module = program.modules().next().unwrap();
    let members = crate::resolve::Modules::members(&program, module.declared(ty).unwrap());
    crate::resolve::Modules::name(&program, *members.last().unwrap()).to_owned()
}

#[test]
fn without_edits_every_byte_comes_back() {
    let ragged = "\ndata  T {A,B}\ndef T.f(x:T):T{A=>x,\n   B => x.match{A=>B,B=>A}}  // end";
    let summary = round_trip(ragged, "T", &[], &[]);
    expect!["turned `T` back into data, written as in HEAD\n"].assert_eq(&summary);
    round_trip(SHAPES, "Shape", &[], &[]);
    round_trip(SHAPES, "Fn", &[], &[]);
}

#[test]
fn an_edited_cell_takes_the_names_of_its_place() {
    round_trip(
        SHAPES,
        "Shape",
        &[(".size => length", ".size => S(length)")],
        &[("Line(n) => n", "Line(n) => S(n)")],
    );
}

#[test]
fn an_edit_leaves_the_rest_of_an_unformatted_declaration_alone() {
    let ragged = "\ndata T {A,B}\ndef T.f(x:T):T{A=>x,\n   B   => A}";
    round_trip(ragged, "T", &[("=> x", "=> x.f(x)")], &[("A=>x", "A=> x.f(x)")]);
}

#[test]
fn an_edit_to_a_lifted_match_lands_in_the_match() {
    round_trip(
        SHAPES,
        "Shape",
        &[("Line(S(length))", "Line(length)")],
        &[("Line(S(m))", "Line(m)")],
    );
}

#[test]
fn a_lambda_comes_back_as_a_lambda() {
    round_trip(SHAPES, "Fn", &[("=> S(by)", "=> S(x)")], &[("=> S(by)", "=> S(x)")]);
    let call = format!("{}(by)", lifted(SHAPES, "Fn"));
    let edit = [(&*format!("{{ {call} }}"), &*format!("{{ ({call} : Fn) }}"))];
    round_trip(SHAPES, "Fn", &edit, &[("{ \\ap(x) => S(by) }", "{ ((\\ap(x) => S(by)) : Fn) }")]);
}

#[test]
fn a_new_producer_gets_its_cases_in_definitions_and_matches() {
    let name = lifted(SHAPES, "Shape");
    let added = format!(
        "Line(S(length)),\n}}\n\n/// Two in one.\ncodef Pair(a b: Shape): Shape {{\n    .size => a.size,\n    .{name}(_) => b,\n}}"
    );
    round_trip(
        SHAPES,
        "Shape",
        &[("Line(S(length)),\n}", &added)],
        &[
            (
                "    Line(length: Nat),\n",
                "    Line(length: Nat),\n    /// Two in one.\n    Pair(a b: Shape),\n",
            ),
            ("Line(n) => n,\n", "Line(n) => n,\n    Pair(a, _) => a.size,\n"),
            ("Line(by),\n", "Line(by),\n        Pair(_, b) => b,\n"),
        ],
    );
}

#[test]
fn a_lambda_that_gains_a_cocase_becomes_a_comatch() {
    let added = format!("def Fn.start: Nat {{ {}(by) => by }}\n\nlet grown", lifted(SHAPES, "Fn"));
    round_trip(
        SHAPES,
        "Fn",
        &[("let grown", &added)],
        &[
            ("codata Fn { .ap(x: Nat): Nat }", "codata Fn { .ap(x: Nat): Nat, .start: Nat }"),
            (
                "{ \\ap(x) => S(by) }",
                "{\n    comatch {\n        .ap(x) => S(by),\n        .start => by,\n    }\n}",
            ),
        ],
    );
}

#[test]
fn reworded_comments_and_renamed_variables_are_edits() {
    for edit in [
        ("How far it reaches", "Its extent"),
        ("Has no size", "A point"),
        ("// Measuring", "// Sizes"),
    ] {
        round_trip(SHAPES, "Shape", &[edit], &[edit]);
    }
    round_trip(SHAPES, "Shape", &[("length", "span")], &[("length", "span")]);
    let doc = [("/// How far it reaches.\n", "")];
    round_trip(SHAPES, "Shape", &doc, &doc);
}

#[test]
fn a_new_parameter_reaches_every_pattern() {
    let edits = [
        ("Line(length: Nat)", "Line(width length: Nat)"),
        ("Line(S(", "Line(Z, S("),
        ("Line(by)", "Line(Z, by)"),
    ];
    round_trip(
        SHAPES,
        "Shape",
        &edits,
        &[edits[0], edits[1], edits[2], ("Line(n)", "Line(_, n)"), ("Line(m)", "Line(_, m)")],
    );
}

#[test]
fn a_lifted_form_with_a_second_use_or_recursion_stays() {
    let (original, name) = (project(SHAPES), lifted(SHAPES, "Fn"));
    let flip = flipped(&original, "Fn");
    for (edited, reason) in [
        (format!("{flip}\nlet other: Fn {{ {name}(Z) }}\n"), "it has a second use"),
        (replaced(&flip, &[("=> S(by)", &format!("=> {name}(x).ap(by)"))]), "it calls itself"),
        (
            replaced(&flip, &[(&format!("{{ {name}(by) }}"), &format!("{{ {name}(S(by)) }}"))]),
            "only variables",
        ),
    ] {
        let (result, summary) = back(&original, &edited, "Fn");
        assert!(summary.contains("written as in HEAD") && summary.contains(reason), "{summary}");
        assert!(result.contains(&format!("codef {name}(by: Nat): Fn")), "{result}");
    }
}

const MODULES: &str = r#"
    === client.pol
    use "./lib.pol"
    use "./nat.pol"

    let two: Nat { S(S(Z)) }

    def Coin.worth: Nat {
        Small => Z,
        Large => two,
    }
    === lib.pol
    data Coin { Small, Large }

    def Coin.other: Coin {
        Small => Large,
        Large => Small,
    }
    === nat.pol
    data Nat { Z, S(n: Nat) }
"#;

#[test]
fn moved_declarations_return_and_the_new_use_lines_go() {
    round_trip(
        MODULES,
        "Coin",
        &[(".worth => Z", ".worth => S(Z)")],
        &[("Small => Z", "Small => S(Z)")],
    );
}

#[test]
fn what_the_library_now_needs_stays_in_it() {
    let original = project(MODULES);
    let edited = replaced(
        &flipped(&original, "Coin"),
        &[(".other => Large", ".other => let _ := two; Large")],
    );
    expect![[r#"
        === client.pol
        use "./lib.pol"
        use "./nat.pol"

        def Coin.worth: Nat {
            Small => Z,
            Large => two,
        }
        === lib.pol
        use "./nat.pol"

        data Coin { Small, Large }

        def Coin.other: Coin {
            Small =>
                let _ := two;
                Large,
            Large => Small,
        }

        let two: Nat { S(S(Z)) }
        === nat.pol
        data Nat { Z, S(n: Nat) }
    "#]]
    .assert_eq(&back(&original, &edited, "Coin").0);
}

#[test]
fn only_what_a_sibling_calls_or_what_has_lost_its_file_stays_in_the_library() {
    let sibling = "=== other.pol\nuse \"./lib.pol\"\n\n// Picking\n\ndef Coin.same: Coin {\n    Small => Small,\n    Large => Large,\n}\n";
    let original = project(MODULES) + sibling;
    let flip = flipped(&original, "Coin");
    let called =
        replaced(&flip, &[("=== lib.pol", "\nlet small: Coin { Small.same }\n=== lib.pol")]);
    for edited in [&called, &flip[..flip.find("=== other.pol").unwrap()]] {
        let (result, summary) = back(&original, edited, "Coin");
        let place = |text: &str| result.find(text).unwrap();
        assert!(
            summary.contains("written as in HEAD") && !result.contains("./other.pol"),
            "{summary}"
        );
        assert!(
            place(".worth") < place("=== lib.pol") && place("Coin.same") < place("=== nat.pol"),
            "{result}"
        );
    }
}

#[test]
fn what_stays_in_the_library_comes_under_its_header_and_its_type() {
    let original = project(MODULES).replace("data Coin", "// A licence.\n\ndata Coin");
    let sibling =
        "=== other.pol\nuse \"./lib.pol\"\nuse \"./nat.pol\"\n\nlet main: Nat { Small.worth }\n";
    let (result, _) = back(&original, &(flipped(&original, "Coin") + sibling), "Coin");
    let places = ["A licence", "Coin.other", "Coin.worth", "let two"].map(|it| result.find(it));
    assert!(places.is_sorted() && places[0].is_some(), "{result}");
}

#[test]
fn a_comment_inside_an_attribute_stays_there() {
    let original = SHAPES.replace("def Shape", "#[ // Quiet.\n    omit_print]\n    def Shape");
    round_trip(&original, "Shape", &[("size => Z", "size => one")], &[("Dot => Z", "Dot => one")]);
}

#[test]
fn a_comment_in_the_call_of_a_lifted_match_goes_into_the_match() {
    let call = format!("shape.{}(", lifted(SHAPES, "Shape"));
    let edit = [(&*call, &*format!("{call} // Only this.\n"))];
    round_trip(SHAPES, "Shape", &edit, &[("shape.match {", "shape.match { // Only this.")]);
}

#[test]
fn a_signature_with_other_line_breaks_leaves_the_cases_where_they_are() {
    let ragged = "\ndata T { A }\n\ndef T.f(x: T)\n    : T {\n    A =>\n        A,\n}";
    round_trip(ragged, "T", &[("(x: T): T", "(x: (T)): T")], &[("T)\n    :", "(T)):")]);
}

#[test]
fn a_type_that_is_renamed_while_it_is_flipped_comes_back() {
    let original = project(SHAPES);
    let edited = flipped(&original, "Shape").replace("Shape", "Figure");
    assert_eq!(back(&original, &edited, "Figure").0, original.replace("Shape", "Figure"));
}

#[test]
fn a_new_case_is_indented_like_the_others() {
    let ragged = "\ndata T { A }\n\ndef T\n    .f: T {\n    A => A,\n}";
    round_trip(
        ragged,
        "T",
        &[("=> A }\n", "=> A }\ncodef B: T { .f => A }\n")],
        &[("{ A }", "{ A, B }"), ("A,\n", "A,\n    B => A,\n")],
    );
}

#[test]
fn a_history_that_does_not_check_is_not_followed() {
    let original = project(SHAPES);
    let (flip, broken) =
        (flipped(&original, "Shape"), replaced(&original, &[("Dot => Z", "Dot => Dot")]));
    let (result, summary) = back(&broken, &flip, "Shape");
    assert_eq!(result, flipped(&flip, "Shape"));
    assert!(
        summary.ends_with("did not go by HEAD, since that version does not check\n"),
        "{summary}"
    );
}

#[test]
fn a_history_with_the_present_polarity_is_passed_over_in_silence() {
    let original = project(SHAPES);
    let (result, summary) = back(&original, &original, "Shape");
    assert_eq!(result, flipped(&original, "Shape"));
    assert!(!summary.contains("HEAD"), "{summary}");
}

#[test]
fn the_papers_lambdas_and_rest_absurd_come_back() {
    let original = "
        data Bit { O, I }

        codata Fun(a b: Type) { Fun(a, b).ap(a b: Type, x: a): b }

        data Is(b: Bit) { IsO: Is(O), IsI: Is(I) }

        -- Only one case can occur.
        def Is(O).zero: Bit -> Bit {
            IsO => \\x. O,
            ..absurd
        }
    ";
    round_trip(original, "Fun", &[("=> O", "=> x")], &[("\\x. O", "\\x. x")]);
    round_trip(original, "Is", &[("\\x. O", "\\x. I")], &[("\\x. O", "\\x. I")]);
}

#[test]
fn a_new_comatch_can_have_a_case_for_a_lifted_match() {
    let (original, name) = (project(SHAPES), lifted(SHAPES, "Shape"));
    let added = format!("\nlet blob: Shape {{ comatch {{ .size => one, .{name}(_) => Dot }} }}\n");
    let (result, summary) = back(&original, &(flipped(&original, "Shape") + &added), "Shape");
    assert!(summary.contains("written as in HEAD") && result.contains("shape.match"), "{summary}");
}

#[test]
fn a_new_order_of_definitions_is_that_of_the_members_and_of_the_cases() {
    let original = project(
        "
        data Coin { Head, Tail }

        def Coin.turn: Coin { Head => Tail,  Tail => Head }
        ",
    );
    let edited = "codata Coin { .turn: Coin }\n\ncodef Tail: Coin { .turn => Head }\n\n\
        codef Head: Coin { .turn => Tail }\n";
    expect![[r#"
        data Coin { Tail, Head }

        def Coin.turn: Coin { Tail => Head, Head => Tail }
    "#]]
    .assert_eq(&back(&original, edited, "Coin").0);
}

#[test]
fn a_parameter_makes_way_for_a_new_cell_also_in_the_cells_that_were_not_edited() {
    let original = project(
        "
        data Coin { Head }

        let fair: Coin { Head }

        def Coin.or(fair: Coin): Coin { Head => fair }
        ",
    );
    let edited = format!("{}\ncodef Edge: Coin {{ .or(_) => fair }}\n", flipped(&original, "Coin"));
    expect![[r#"
        data Coin { Head, Edge }

        let fair: Coin { Head }

        def Coin.or(fair': Coin): Coin {
            Head => fair',
            Edge => fair,
        }
    "#]]
    .assert_eq(&back(&original, &edited, "Coin").0);
}

#[test]
fn a_definition_keeps_its_text_when_its_module_has_dropped_the_import() {
    let original = project(
        r#"
        === lib.pol
        data Nat { Z, S(n: Nat) }
        === user.pol
        use "./lib.pol"

        note stays

        def Nat.half: Nat { S(twice) => twice, Z => Z }
        "#,
    );
    let edited = replaced(&flipped(&original, "Nat"), &[("use \"./lib.pol\"\n\n", "")]);
    let (result, summary) = back(&original, &edited, "Nat");
    assert!(result.contains("{ S(twice) => twice, Z => Z }"), "{summary}\n{result}");
}
