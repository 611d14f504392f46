//! `polar rename`, `polar inline` and `--rename-clashes` as commands, and in the library.

use crate::support::Project;

const BIT: &str = "data Bit { Off, On }\n";

fn client(name: &str) -> String {
    let flip = "def Bit.flip': Bit {\n    Off => On,\n    On => Off,\n}";
    format!("use \"./bit.pol\"\n\n{flip}\n\nlet {name}(bit: Bit): Bit {{ bit.flip' }}\n")
}

fn project() -> Project {
    Project::new(&[("bit.pol", BIT), ("a.pol", &client("left")), ("b.pol", &client("right"))])
}

#[test]
fn rename_prints_a_diff_and_writes_only_when_told() {
    let project = project();
    let diff = project.run("polar rename On High").exits(0).says("3 files would change").bytes;
    assert_eq!(project.read("bit.pol"), BIT);
    assert_eq!(polar::rename("On", "High", project.path("")).unwrap().diff(project.path("")), diff);
    project.run("polar rename --at a.pol:4:12 High -i").exits(0).prints("").says("in 5 places");
    assert_eq!(project.read("b.pol"), client("right").replace("On", "High"));
}

#[test]
fn a_forgotten_or_ambiguous_name_is_an_error() {
    let project = project();
    project.run("polar rename On").exits(2).says("<NEW>");
    project.run("polar rename On bit.pol").exits(2).says("this is a path");
    project.run("polar rename --at bit.pol:1:6 Bit Flag").exits(2).says("cannot be used with");
    project.run("polar rename --at bit.pol:9:1 Flag").exits(2).says("no line 9");
    project.run("polar inline Bit a.pol").exits(2).says("another file declares it");
    project
        .run("polar inline flip'")
        .exits(2)
        .says("2 files declare")
        .says("a.pol:3:9")
        .says("b.pol:3:9");
}

#[test]
fn inline_takes_a_name_a_place_or_a_type() {
    let project = project();
    let diff = project.run("polar inline flip' a.pol").exits(0).stdout;
    project.run("polar inline --at a.pol:8:32").exits(0).prints(&diff);
    let plan = polar::inline("flip'", project.path("a.pol")).unwrap();
    assert_eq!(plan.diff(project.path("")), diff.as_bytes());
    project.run("polar inline Bit -i").exits(0).says("2 files changed");
    assert!(project.read("b.pol").contains("bit.match {"));
}

#[test]
fn the_commands_of_a_refusal_do_what_the_flag_does() {
    let (by_hand, by_flag) = (project(), project());
    let refusal = by_hand.run("polar-xfunc Bit").exits(2).says("`--rename-clashes`").stderr;
    let command = refusal.lines().map(str::trim).find(|line| line.starts_with("polar rename"));
    assert_eq!(command, Some("polar rename -i \"flip'\" \"b_flip'\" b.pol"));
    by_hand.run(&command.unwrap().replace('"', "")).exits(0);
    by_hand.run("polar-xfunc Bit -i").exits(0);
    by_flag
        .run("polar-xfunc Bit -i --rename-clashes")
        .exits(0)
        .says("`flip'` of b.pol to `b_flip'`");
    for file in ["bit.pol", "a.pol", "b.pol"] {
        assert_eq!(by_hand.read(file), by_flag.read(file));
    }
}
