use super::*;

const USER: &str = "=== user.pol\nuse \"./bit.pol\"\nlet a: Bit { On }\n";

fn project(bit: &str, rest: &str) -> String {
    format!("=== bit.pol\n{BIT}{bit}\n{rest}")
}

fn unchecked(report: &Report) -> Vec<&str> {
    report.unchecked.iter().map(|it| it.file.as_str()).collect()
}

#[test]
fn a_declaration_that_moves_to_another_file_is_rearranged() {
    let report = report(&project("", USER), &project("let a: Bit { On }", ""));
    assert_eq!(lines(&report), [REARRANGED, "`a`: moved from `user.pol` to `bit.pol`", SAME]);
}

#[test]
fn a_name_that_comes_from_another_import_is_a_change_in_the_same_text() {
    let program = |import| {
        let lib =
            |name, value| format!("=== {name}.pol\nuse \"./bit.pol\"\nlet x: Bit {{ {value} }}\n");
        let user =
            format!("=== user.pol\nuse \"./bit.pol\" use \"./{import}.pol\" let a: Bit {{ x }}\n");
        project("", &(lib("on", "On") + &lib("off", "Off") + &user))
    };
    let lines = lines(&report(&program("on"), &program("off")));
    assert_eq!(lines[1], "user.pol:1: edited let `a`");
    assert!(lines[2].starts_with("It reads the same, but"), "{lines:?}");
}

#[test]
fn a_file_that_does_not_check_is_compared_as_text_and_the_others_as_programs() {
    let new = project("note new", &USER.replace("On", "Up"));
    let expected = [
        CHANGES,
        "bit.pol:2: added note `new`",
        "+ note new",
        "Compared only as text",
        "`user.pol` does not parse or check",
        "In the new version, `user.pol:2`: `unknown name 'Up'`",
        "@@ -1,2 +1,2 @@",
        "use \"./bit.pol\"",
        "- let a: Bit { On }",
        "+ let a: Bit { Up }",
        "The program differs: 1 change, and 1 file compared only as text.",
    ];
    assert_eq!(lines(&report(&project("", USER), &new)), expected);
}

#[test]
fn what_imports_a_changed_broken_file_is_not_compared_either() {
    let report = report(&project("data", USER), &project("", USER));
    assert!(!report.same && report.changes.is_empty());
    assert_eq!(unchecked(&report), ["bit.pol", "user.pol"]);
}

#[test]
fn an_untouched_broken_file_is_no_change() {
    let broken = "=== a.pol\nuse \"./b.pol\"\n=== b.pol\nuse \"./a.pol\" use \"./gone.pol\"\n";
    let expected = [
        REARRANGED,
        "`bit.pol`: reformatted",
        "Untouched files that do not check",
        "`a.pol`",
        "`b.pol`",
        SAME,
    ];
    assert_eq!(lines(&report(&project("", broken), &project(" ", broken))), expected);
}

#[test]
fn a_broken_file_is_touched_through_its_imports() {
    let broken = USER.replace("On", "Up");
    let changed = report(&project("", &broken), &project(" ", &broken));
    assert_eq!((changed.same, unchecked(&changed)), (false, vec!["user.pol"]));
    let deleted = report(&project("", USER), USER);
    assert_eq!((deleted.same, unchecked(&deleted)), (false, vec!["user.pol"]));
    assert!(!report("", "=== new.pol\ndata").same);
}

#[test]
fn an_import_that_brings_an_earlier_main_is_a_change() {
    let program = |imports: &str| {
        format!(
            "=== bit.pol\n{BIT}=== other.pol\nuse \"bit.pol\"\nlet main: Bit {{ Off }}\n\
             === middle.pol\n{imports}data Unit {{ Only }}\n\
             === main.pol\nuse \"bit.pol\"\nuse \"middle.pol\"\nlet main: Bit {{ On }}\n"
        )
    };
    assert!(report(&program(""), &program("use \"bit.pol\"\n")).same);
    assert!(!report(&program(""), &program("use \"other.pol\"\n")).same);
}

#[test]
fn the_order_of_imports_can_decide_what_a_name_means_in_a_run() {
    let program = |uses: [&str; 2]| {
        format!(
            "=== bit.pol\n{BIT}=== one.pol\nuse \"bit.pol\"\nlet it: Bit {{ Off }}
=== two.pol\nuse \"bit.pol\"\nlet it: Bit {{ On }}\n=== via.pol\nuse \"two.pol\"
=== main.pol\nuse \"bit.pol\"\nuse \"{}.pol\"\nuse \"{}.pol\"\nlet main: Bit {{ it }}\n",
            uses[0], uses[1]
        )
    };
    let [right, wrong] = [["via", "one"], ["one", "via"]].map(program);
    assert!(!report(&right, &wrong).same && !report(&wrong, &right).same);
    assert!(report(&wrong, &format!("{wrong}\n")).same);
}

#[test]
fn a_blank_differs_from_its_solution_where_the_compiler_reads_the_type() {
    let io = "extern IO(a: Type): Type\nextern act: IO(Bit)\n";
    let boxes = "data Box { Put(a: ?) }\nlet it: Box { Put(Bit) }\n";
    for (program, ty, is_same) in [
        (format!("{io}let main: ? {{ act }}"), "IO(Bit)", false),
        (format!("{io}let other: ? {{ act }}"), "IO(Bit)", true),
        ("let main: ? { On }".to_owned(), "Bit", true),
        (format!("{boxes}let main: Box {{ it }}"), "Type", false),
        (format!("{boxes}let main: Bit {{ On }}"), "Type", true),
        ("extern size(a: ?): Bit\nlet it: Bit { size(Bit) }".to_owned(), "Type", false),
    ] {
        let [blank, written] = ["_", ty].map(|it| format!("{BIT}{}\n", program.replace('?', it)));
        assert_eq!(report(&blank, &written).same, is_same, "{program}");
        assert_eq!(report(&written, &blank).same, is_same, "{program}");
    }
}
