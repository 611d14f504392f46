use super::{at_cursor, client, in_project};
use crate::ide::{Reference, occurrences, references, renamable, rename};

fn places(found: Vec<Reference>) -> Vec<String> {
    let place = |Reference { location, is_declaration }| {
        let (name, at) =
            (location.source.path.file_stem(), location.source.position(location.span.start));
        let mark = if is_declaration { " declared" } else { "" };
        format!("{}:{}:{}{mark}", name.unwrap().display(), at.line, at.column)
    };
    found.into_iter().map(place).collect()
}

/// The last line of the file after a rename, or the first reason against it.
fn renamed(text: &str, new: &str) -> Result<String, &'static str> {
    let plan = at_cursor(&client(text), |analysis, module, at| rename(analysis, module, at, new));
    let plan = plan.map_err(|reasons| reasons[0].code.name())?;
    Ok(plan.changes.last().unwrap().after.lines().last().unwrap().to_owned())
}

#[test]
fn references_reach_closed_files_and_unfinished_declarations() {
    let texts = [
        ("a.pol", "use \"lib.pol\"\nlet a: N { S(Z) }"),
        ("b.pol", "use \"lib.pol\"\nlet b(S: N): N { S }\ndef N.f: N { S(n) => S("),
        ("c.pol", "data Other { S }"),
        ("lib.pol", "data Half {\ndata N { Z, S(n: N) }"),
    ];
    let offset = texts[0].1.find("S(").unwrap() as u32;
    let found = in_project(&texts, |analysis, module| references(analysis, module, offset));
    assert_eq!(places(found), ["a:2:12", "b:3:14", "b:3:22", "lib:2:13 declared"]);
}

#[test]
fn occurrences_follow_scopes() {
    let text = client("def Nat.f(n: Nat): Nat { Z => |n, S(n) => n.plus(");
    assert_eq!(places(at_cursor(&text, occurrences)), ["main:2:11 declared", "main:2:31"]);
    let text = client("let f: Nat { Z.plus(Z).|plus(");
    assert_eq!(places(at_cursor(&text, occurrences)), ["main:2:16", "main:2:24"]);
}

#[test]
fn only_a_name_can_be_renamed() {
    assert!(at_cursor(&client("let f: Nat { Z| }"), renamable).is_some());
    assert_eq!(at_cursor(&client("l|et f: Nat { Z }"), renamable), None);
    assert_eq!(renamed("let f: Nat { |Z }", "Zero").unwrap(), "let f: Nat { Zero }");
    assert_eq!(renamed("let f: Nat { |Z }", "S"), Err("refused"));
}

#[test]
fn in_a_program_with_errors_only_a_variable_gets_a_name_and_only_a_new_one() {
    let text = "def Nat.f(n: Nat): Nat { Z => |n.plus(n, n), S(n) => n.";
    assert_eq!(
        renamed(text, "m").unwrap(),
        "def Nat.f(m: Nat): Nat { Z => m.plus(m, m), S(n) => n."
    );
    for new in ["plus", "True", "match", "Type", "two words"] {
        assert_eq!(renamed(text, new), Err("syntax"), "{new}");
    }
    assert_eq!(renamed("let f(n: Nat): Nat { |Z.", "Zero"), Err("syntax"));
    assert_eq!(renamed("let g: Nat { f(n := Z) }\nlet f(|n: Nat): Nat { n.", "m"), Err("syntax"));
}
