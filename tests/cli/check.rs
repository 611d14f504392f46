//! `polar check` and `polar eval` as commands.

use crate::support::{Project, TIDY, utf16};

const WRONG: &str = "data A { }\nlet a: A { Type }\n";

#[test]
fn errors_in_programs_exit_1() {
    let project =
        Project::new(&[("good.pol", TIDY), ("syntax.pol", "data {"), ("type.pol", WRONG)]);
    project.run("polar check good.pol").exits(0).prints("").says("1 file checked: no errors");
    project.run("polar check syntax.pol").exits(1);
    project.run("polar check").exits(1).prints("").says("syntax.pol:1:").says("type.pol:2:12");
}

#[test]
fn a_file_that_cannot_be_read_exits_2_and_the_others_are_checked() {
    let project =
        Project::new(&[("type.pol", WRONG), ("sub/polar.toml", "x = 1"), ("sub/a.pol", "")]);
    project.write("latin.pol", b"// \xe9");
    for bad in ["missing.pol", "latin.pol", "sub"] {
        project.run(&format!("polar check {bad} type.pol")).exits(2).says(bad).says("type.pol:2:");
    }
}

#[test]
fn encodings_that_pol_cannot_read_are_warned_of() {
    let project = Project::new(&[("a.pol", "use \"b.pol\""), ("b.pol", "\u{feff}")]);
    project.write("c.pol", utf16(TIDY, u16::to_le_bytes));
    project.run("polar check a.pol").exits(0).says("warning[encoding]").says("byte-order mark");
    project.run("polar check c.pol").exits(0).says("UTF-16").says("c.pol:1:1");
    assert_eq!(project.run("polar check --quiet").exits(0).stderr, "");
}

#[cfg(unix)]
#[test]
fn a_module_reached_twice_is_one_module() {
    let user = "use \"bool.pol\"\nuse \"sub/other.pol\"\nlet b: Bool { yes }\n";
    let other = "use \"../link.pol\"\nlet yes: Bool { True }\n";
    let project = Project::new(&[("bool.pol", TIDY), ("a.pol", user), ("sub/other.pol", other)]);
    std::os::unix::fs::symlink("bool.pol", project.path("link.pol")).unwrap();
    project.run("polar check").exits(0).says("3 files checked: no errors\n");
}

#[cfg(unix)]
#[test]
fn an_imported_pipe_is_not_opened() {
    let project = Project::new(&[("a.pol", "use \"pipe\"")]);
    project.run("mkfifo pipe").exits(0);
    project.run("polar check").exits(2).says("not a regular file");
}

#[test]
fn eval_prints_a_value_or_exits_2() {
    let main = format!("{TIDY}let main: Bool {{ True }}");
    let project = Project::new(&[("a.pol", &main), ("wrong.pol", WRONG)]);
    project.run("polar eval a.pol").exits(0).prints("True\n");
    project.run("polar eval a.pol -e False").exits(0).prints("False\n");
    project.run("polar eval a.pol -e Maybe").exits(2).prints("").says("Maybe");
    project.run("polar eval wrong.pol -e Type").exits(2).prints("").says("wrong.pol:2:");
    project.run("polar eval missing.pol").exits(2).says("`missing.pol`");
}

#[test]
fn fuel_comes_from_the_flag_or_the_configuration() {
    let program = format!(
        "data N {{ Z, S(n: N) }}\ndef N.zero: N {{ Z => Z, S(n) => n.zero }}\n\
         def N.twice: N {{ Z => Z, S(n) => S(S(n.twice)) }}\n\
         data Is(n: N) {{ Zero: Is(Z) }}\nlet proof: Is(S(Z){}.zero) {{ Zero }}\n",
        ".twice".repeat(10),
    );
    let project = Project::new(&[("a.pol", &program), ("polar.toml", "fuel = 10")]);
    project.run("polar check").exits(1).says("out-of-fuel");
    project.run("polar check --fuel 100000").exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn many_threads_fit_in_a_small_address_space() {
    let project = Project::new(&[]);
    (0..64).for_each(|n| project.write(&format!("{n}.pol"), TIDY));
    project.pipe("sh", "ulimit -v 1000000 && polar check -j 64 && polar-fmt -j 64").exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn an_endless_value_is_stopped_within_a_gibibyte_of_address_space() {
    let program = "codata O { .o: O } #[transparent] let k: O { \\o => k } let main: O { k }";
    let project = Project::new(&[("a.pol", program)]);
    project.pipe("sh", "ulimit -v 1150000 && polar eval a.pol").exits(2).says("out-of-fuel");
}
