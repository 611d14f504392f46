use super::*;

const BOXES: &str = "data Box { Full(item: Bit), Empty }
def Box.or(other: Bit): Bit { Full(x) => let item := other; x, Empty => other }";

fn objects(cell: &str) -> String {
    format!(
        "codata Box {{ .or(other: Bit): Bit }}
        codef Full(item: Bit): Box {{ .or(other) => {cell} }}
        codef Empty: Box {{ .or(b) => b }}"
    )
}

/// The lines that the only change removes and adds.
#[track_caller]
fn edit(old: &str, new: &str) -> Vec<String> {
    let report = report(&format!("{BIT}{old}"), &format!("{BIT}{new}"));
    assert_eq!((report.changes.len(), report.unchecked.len()), (1, 0), "{:#?}", lines(&report));
    lines(&report).into_iter().filter(|line| line.starts_with(['-', '+'])).collect()
}

#[test]
fn a_transposition_is_one_line() {
    let expected = [REARRANGED, "`Box`: data to codata, 2 cells unchanged", SAME];
    says(BOXES, &objects("let item' := other; item"), &expected);
}

#[test]
fn a_diff_shows_neither_renamed_variables_nor_layout_nor_comments() {
    let expected = [
        CHANGES,
        "main.pol:3: edited cell `Full.or`",
        "Full(item).or(other) =>",
        "-     let item' := other;",
        "+     let item' := (other : Bit);",
        "item",
        REARRANGED,
        "`Box`: data to codata, 1 cell unchanged",
        ONE_CHANGE,
    ];
    let old = BOXES.replace("; x", "; // why\n\n x");
    says(&old, &objects("let item' // why\n:=(other:Bit);item"), &expected);
}

#[test]
fn a_captured_variable_is_not_renamed_out_of_sight() {
    let expected = ["-     x", "+     item"];
    assert_eq!(edit(BOXES, &objects("let item := other; item")), expected);
}

#[test]
fn swapped_binders_are_a_change_although_the_body_reads_the_same() {
    let program = |pattern| {
        format!("data Two {{ Both(a b: Bit) }} def Two.one: Bit {{ Both({pattern}) => a }}")
    };
    let expected = ["- Both(a, _).one => a", "+ Both(_, a).one => a"];
    assert_eq!(edit(&program("a, b"), &program("b, a")), expected);
}

#[test]
fn a_variable_does_not_take_the_name_of_a_global_that_is_used() {
    let old = "let f(x: Bit): Bit { On }";
    assert_eq!(edit(old, "let f(On: Bit): Bit { On }"), ["- f(_) => On", "+ f(On) => On"]);
}

#[test]
fn a_new_constructor_is_one_entry_with_its_cells_local_ones_too() {
    let program = |member: &str, case: &str| {
        format!(
            "data T {{ A{member} }}\ndef T.f: Bit {{ A => On{case} }}\ndef T.g: Bit {{ A => On{case} }}
            let h(t: T): Bit {{ t.match {{ A => On{case} }} }}"
        )
    };
    let expected = [
        CHANGES,
        "main.pol:2: added constructor `B`, with 3 cells",
        "+ B(bit: Bit): T",
        "+ B(b).f => b",
        "+ B(b).g => b",
        "+ B(b).match => b",
        ONE_CHANGE,
    ];
    says(&program("", ""), &program(", B(bit: Bit)", ", B(b) => b"), &expected);
}

#[test]
fn a_cell_of_a_new_row_and_a_new_column_is_listed_once() {
    let expected = [
        CHANGES,
        "main.pol:2: removed constructor `B`",
        "- B: T",
        "main.pol:2: removed definition `f`, with 2 cells",
        "- T.f: T",
        "- A.f => B",
        "- B.f => A",
        "The program differs: 2 changes.",
    ];
    says("data T { A, B } def T.f: T { A => B, B => A }", "data T { A }", &expected);
}

#[test]
fn a_constructor_that_changes_its_type_takes_its_cells_along() {
    let old = "data T { A } data U { } def T.f: Bit { A => On } def U.g: Bit { }";
    let new = "data T { } data U { A } def T.f: Bit { } def U.g: Bit { A => Off }";
    assert_eq!(edit(old, new), ["- A: T", "+ A: U", "- A.f => On", "+ A.g => Off"]);
}

#[test]
fn a_new_type_is_one_entry_with_its_members() {
    assert_eq!(edit("", "data T {A,B}"), ["+ data T { A, B }"]);
}

#[test]
fn a_signature_reads_the_same_in_data_and_codata() {
    let old = "data T { A(x: Bit) }";
    let new = "codata T { } codef A(x: T): T { }";
    assert_eq!(edit(old, new), ["- A(x: Bit): T", "+ A(x: T): T"]);
    let (old, new) = ("codata T { .f: Bit }", "data T { } def T.f: T { }");
    assert_eq!(edit(old, new), ["- T.f: Bit", "+ T.f: T"]);
}

#[test]
fn every_other_kind_of_declaration_is_quoted() {
    let on = "let a: Bit { On }";
    assert_eq!(edit(on, "let a: Bit { Off }"), ["- a => On", "+ a => Off"]);
    assert_eq!(edit(on, "extern a: Bit"), ["- let a: Bit { On }", "+ extern a: Bit"]);
    let transparent = format!("#[transparent] {on}");
    assert_eq!(edit(on, &transparent), ["+ #[transparent]"]);
    assert_eq!(edit("data T { }", "data T(b: Bit) { }"), ["- data T", "+ data T(b: Bit)"]);
    assert_eq!(edit("", "note n"), ["+ note n"]);
    let both = "extern both(a b: Bit): Bit ";
    assert_eq!(
        edit(both, &format!("{both}infix _+_ := both(_,_)")),
        ["+ infix _ + _ := both(_, _)"]
    );
    assert_eq!(edit("On", "Off"), ["- On", "+ Off"]);
}

#[test]
fn an_absurd_cell_is_a_cell() {
    let program = |index, cases| {
        format!("{BIT}data T(b: Bit) {{ A: T(On), B: T({index}) }} def T(On).f: Bit {{ {cases} }}")
    };
    let report = report(&program("Off", "A => On, ..absurd"), &program("On", "A => On, B => Off"));
    assert_eq!(report.changes[1].diff.to_string(), "- B.f absurd\n+ B.f => Off\n");
}

#[test]
fn a_lifted_local_is_rearranged_and_its_cells_are_compared() {
    let local = "codata Gate { .out: Bit }\nlet hold(b: Bit): Gate { comatch { .out => b } }";
    let lifted = |body| {
        format!(
            "codata Gate {{ .out: Bit }}\nlet hold(b: Bit): Gate {{ Hold(b) }}\ncodef Hold(b: Bit): Gate {{ .out => {body} }}"
        )
    };
    says(local, &lifted("b"), &[REARRANGED, "`Hold`: lifted from a comatch in `hold`", SAME]);
    says(&lifted("b"), local, &[REARRANGED, "`Hold`: inlined as a comatch in `hold`", SAME]);
    assert_eq!(edit(local, &lifted("On")), ["- Hold.out => b", "+ Hold(_).out => On"]);
}

#[test]
fn the_cells_of_a_transposed_type_include_those_that_were_local() {
    let old = "data T { A, B } let f(t: T): Bit { t.match { A => On, B => Off } }";
    let new = "codata T { .g: Bit } codef A: T { .g => On } codef B: T { .g => On }
        let f(t: T): Bit { t.g }";
    let lines = lines(&report(&format!("{BIT}{old}"), &format!("{BIT}{new}")));
    assert_eq!(lines[1], "main.pol:2: edited cell `B.g`");
    assert!(lines.iter().any(|line| line == "`T`: data to codata, 1 cell unchanged"), "{lines:?}");
}

#[test]
fn each_way_to_rewrite_a_file_has_its_line() {
    let old = "let a(x: Bit): Bit { x }\nlet b: Bit { On }";
    let rearranged = |new: String, line| says(old, &new, &[REARRANGED, line, SAME]);
    rearranged(
        old.replace("{ x }", "{\n x\n}").replace("Bit)", "Bit,)"),
        "`main.pol`: reformatted",
    );
    rearranged(old.replace('\n', "\n\n"), "`main.pol`: reformatted");
    rearranged(old.rsplit('\n').collect(), "`main.pol`: declarations reordered");
    rearranged(
        old.replace('x', "y"),
        "`a` in `main.pol`: other variable names, order of cases or notation",
    );
    says(old, old, &[SAME]);
}
