//! The shipped programs are formatted and well typed, and compute what their comments say.

use crate::support::{Outcome, Project};

fn run(words: &[&str]) -> Outcome {
    Outcome::of(Project::new(&[]).command(words).current_dir(env!("CARGO_MANIFEST_DIR")), b"")
}

#[test]
fn they_are_formatted_and_well_typed() {
    run(&["polar-fmt", "--diff"]).exits(0).says("already formatted");
    run(&["polar", "check"]).exits(0).says("checked: no errors\n");
}

#[test]
fn they_compute_their_numbers() {
    for (file, number) in [
        ("calculator.pol", 3),
        ("expression_problem.pol", 6),
        ("interpreter.pol", 4),
        ("register.pol", 1),
        ("stack_machine.pol", 3),
        ("turtle/main.pol", 6),
        ("paper/door.pol", 1),
        ("paper/streams.pol", 6),
    ] {
        let value = run(&["polar", "eval", &format!("fixtures/{file}")]).exits(0).stdout;
        let unary = format!("{}Z{}", "S(".repeat(number), ")".repeat(number));
        assert!([unary, number.to_string()].contains(&value.trim().to_owned()), "{file}: {value}");
    }
}
