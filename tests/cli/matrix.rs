//! `polar matrix`.

use serde_json::{Value, json};

use crate::support::{Outcome, Project};

fn project() -> Project {
    Project::new(&[
        ("tally.pol", "data Tally { None, More(rest: Tally) }\n"),
        (
            "uses.pol",
            "use \"./tally.pol\"\n\
             def Tally.add(other: Tally): Tally { None => other, More(r) => More(r.add(other)) }\n\
             def Tally.double: Tally { None => None, More(r) => More(More(r.double)) }\n",
        ),
        ("broken.pol", "data"),
    ])
}

fn at_width(project: &Project, columns: &str) -> Outcome {
    let mut command = project.command(&["polar", "matrix", "Tally", "tally.pol"]);
    Outcome::of(command.env("COLUMNS", columns), b"").exits(0)
}

#[test]
fn the_table_has_the_whole_project_and_is_the_same_for_codata() {
    let table = "\
`Tally`: data, 2 producers by 2 consumers

           │ .add(other)           │ .double
───────────┼───────────────────────┼────────────────────────
None       │ other                 │ None
More(rest) │ More(rest.add(other)) │ More(More(rest.double))
";
    let project = project();
    at_width(&project, "100").prints(table);
    project.run("polar xfunc Tally -i").exits(0);
    at_width(&project, "100").prints(&table.replace("data", "codata"));
}

#[test]
fn the_table_fits_the_terminal() {
    let project = project();
    for width in [8, 30, 45, 57] {
        let text = at_width(&project, &width.to_string()).stdout;
        assert!(text.lines().skip(1).all(|line| line.chars().count() <= width), "{text}");
        assert!(text.contains(".a") && text.contains(".d"), "{text}");
    }
    assert!(at_width(&project, "57").stdout.contains("│ More(More(rest.doubl…\n"));
}

#[test]
fn the_other_formats_have_the_same_cells() {
    let project = project();
    let output =
        |format| project.run(&format!("polar matrix Tally --format {format}")).exits(0).stdout;
    assert!(output("markdown").contains("\n| `None` | `other` | `None` |\n"));
    assert!(output("html").contains("<td>More(rest.add(other))</td>"));
    let table: Value = serde_json::from_str(&output("json")).unwrap();
    assert_eq!([&table["name"], &table["polarity"]], ["Tally", "data"]);
    let more = json!({
        "name": "More", "summary": "More(rest)",
        "file": "tally.pol", "line": 1, "text": "More(rest: Tally): Tally",
    });
    let cell = json!({
        "summary": "More(rest.add(other))",
        "file": "uses.pol", "line": 2, "text": "More(r).add(other) => More(r.add(other))",
    });
    assert_eq!([&table["producers"][1], &table["cells"][1][0]], [&more, &cell]);
}

#[test]
fn local_matches_are_columns_and_local_comatches_are_rows() {
    let text = "\
data Coin { Heads, Tails(n: Coin) }
codata Toss { .call(side: Coin): Coin }
def Coin.flip(y: Coin): Coin {
    Heads => y.match { Heads => y, Tails(m) => m.match Inner { Heads => m, Tails(_) => y } },
    Tails(n) => n,
}
codef Fair: Toss { .call(c) => c }
let fixed(c: Coin): Toss { \\call(x) => x.flip(c) }
";
    let project = Project::new(&[("a.pol", text)]);
    project.run("polar matrix Toss").exits(0).prints(
        "\
`Toss`: codata, 1 producer by 1 consumer, and 1 local comatch

                       │ .call(side)
───────────────────────┼─────────────
Fair                   │ side
local comatch in fixed │ side.flip(c)
",
    );
    let output = |format| project.run(&format!("polar matrix Coin --format {format}")).stdout;
    let headings = "| `.flip(y)` | `local match in Heads.flip` | `local match Inner` |\n";
    assert!(output("markdown").contains(headings) && output("markdown").ends_with("| `y` |\n"));
    assert!(output("html").contains("<th scope=col>local match Inner</th>"));
    let table: Value = serde_json::from_str(&output("json")).unwrap();
    assert_eq!(
        [&table["consumers"], &table["cells"][0]].map(|it| it.as_array().unwrap().len()),
        [1, 1]
    );
    let inner = &table["locals"][1];
    assert_eq!(
        [&inner["form"], &inner["name"], &inner["within"]],
        ["match", "Inner", "Heads.flip"]
    );
    assert_eq!(inner["cells"][0]["text"], "Heads.match => m");
}

#[test]
fn an_unknown_or_ill_typed_type_has_no_table() {
    let project = project();
    project.run("polar matrix Taly").exits(2).says("did you mean `Tally`?");
    project.write("more.pol", "use \"./tally.pol\"\ndef Tally.half: Tally { }\n");
    project.run("polar matrix Tally").exits(2).prints("").says("more.pol");
}
