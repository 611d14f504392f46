//! The names that meet in the one JavaScript file of `pol run`, and what a flip says of its effects.

use super::{applied, brief, lifting, planned, sources, text, transposition};
use crate::rewrite::{Request, Target};
use crate::source::{Encoding, Memory, Position, Source};
use crate::testing::files;

/// The refusal, or else the warnings and the summary.
fn said(ty: &str, program: &str) -> String {
    let lines: Vec<String> = match planned(&files(program), &transposition(ty)) {
        Ok(plan) => {
            let steps = plan.summary.iter().map(|it| it.describe(&|it| it.display().to_string()));
            plan.warnings.iter().map(|it| it.message.clone()).chain(steps).collect()
        }
        Err(errors) => errors.iter().map(brief).collect(),
    };
    lines.join("\n")
}

#[track_caller]
fn says(ty: &str, program: &str, phrase: &str, times: usize) {
    let said = said(ty, program);
    assert_eq!(said.matches(phrase).count(), times, "{said}");
}

#[test]
fn a_new_import_does_not_bring_an_earlier_main() {
    let program = |imports: &str| {
        format!(
            r#"=== bit.pol
data Bit {{ Off, On }}
=== lamp.pol
use "bit.pol"
data Lamp {{ Steady }}
=== other.pol
use "bit.pol"
let dark: Bit {{ Off }}
let main: Bit {{ Off }}
=== client.pol
use "bit.pol"
use "lamp.pol"
use "other.pol"
def Lamp.state: Bit {{ Steady => dark }}
=== main.pol
use "bit.pol"
{imports}
let main: Bit {{ On }}
"#
        )
    };
    says("Lamp", &program("use \"lamp.pol\""), "would start at another `main`", 1);
    says("Lamp", &program(""), "turned `Lamp`", 1);
}

#[test]
fn a_new_import_does_not_bring_a_file_that_pol_cannot_read() {
    let project = files(
        r#"=== lamp.pol
data Lamp { Steady }
=== bit.pol
data Bit { Off, On }
=== client.pol
use "bit.pol"
use "lamp.pol"
def Lamp.state: Bit { Steady => On }
"#,
    );
    for (marked, is_refused) in [("bit.pol", true), ("client.pol", false), ("lamp.pol", false)] {
        let sources = sources(&project).into_iter().map(|it| match it.path.ends_with(marked) {
            true => {
                Source::new(it.path.clone(), it.text.clone(), Encoding::Utf8WithMark, it.settings)
            }
            false => it,
        });
        let errors = planned(&Memory::default().with(sources), &transposition("Lamp")).err();
        let said = String::from_iter(errors.iter().flatten().map(brief));
        assert_eq!(said.contains("byte-order mark"), is_refused, "{marked}: {said}");
    }
}

#[test]
fn a_member_does_not_come_to_hide_what_a_run_needs() {
    let program = |member: &str, main: &str| {
        format!(
            "data Bit {{ Off, On }}\nextern IO(a: Type): Type\nextern print(b: Bit): IO(Bit)
data Format {{ {member} }}\ndef Format.bit: Bit {{ {member} => On }}\n{main}\n"
        )
    };
    let (value, action) = ("let main: Bit { On }", "let main: IO(Bit) { print(On) }");
    for (member, main) in [("JSON", value), ("console'", value), ("process", action)] {
        says("Format", &program(member, main), "hides JavaScript's own", 1);
    }
    for (member, main) in [("JSON", ""), ("JSON", action), ("process", value), ("Array", action)] {
        says("Format", &program(member, main), "turned `Format`", 1);
    }
}

/// Whether a rename is refused because JavaScript calls the destructor.
fn is_refused(old: &str, new: &str, program: &str) -> bool {
    let request = Request::Rename { target: Target::Name(old.into()), to: new.into() };
    let Err(errors) = planned(&files(program), &request) else { return false };
    assert!(errors[0].message.contains("JavaScript calls by itself"), "{}", brief(&errors[0]));
    true
}

const LAMP: &str = "data Bit { Off, On }\ncodata Lamp { .state: Bit }
codef Lit: Lamp { .state => On }\n";

#[test]
fn a_printed_object_neither_gains_nor_loses_to_json() {
    let boxes = "data Box(a: Type) { Put(a: Type, x: a): Box(a) } data Any { Hide(a: Type, x: a) }
def Bit.ty: Type { Off => Bit, On => Lamp }";
    for (main, is_printed) in [
        ("Lamp { Lit }", true),
        ("Box(Lamp) { Put(Lamp, Lit) }", true),
        ("Any { Hide(Lamp, Lit) }", true),
        ("On.ty { Lit }", true),
        ("Box(Bit) { Put(Bit, Lit.state) }", false),
    ] {
        let program = format!("{LAMP}{boxes}\nlet main: {main}\n");
        assert_eq!(is_refused("state", "toJSON'", &program), is_printed, "{main}");
        assert_eq!(is_refused("toJSON", "state", &program.replace("state", "toJSON")), is_printed);
        assert!(!is_refused("state", "toString", &program));
    }
}

#[test]
fn the_result_of_an_action_does_not_become_a_promise() {
    let io = "extern IO(a: Type): Type\nextern return_io(implicit a: Type, x: a): IO(a)
let pure(a: Type, x: a): IO(a) { return_io(x) }\n";
    for (main, is_returned) in [
        ("IO(Lamp) { return_io(Lit) }", true),
        ("IO(Lamp) { pure(Lamp, Lit) }", true),
        ("IO(Bit) { return_io(Lit.state) }", false),
        ("Lamp { Lit }", false),
    ] {
        let program = format!("{LAMP}{io}let main: {main}\n");
        assert_eq!(is_refused("state", "then", &program), is_returned, "{main}");
        assert!(!is_refused("then", "state", &program.replace("state", "then")));
    }
    let step = "data Step { Stop }\ndef Step.then: Step { Stop => Stop }\n";
    let program = format!("{step}{io}let main: IO(Step) {{ return_io(Stop) }}\n");
    says("Step", &program, "JavaScript calls by itself", 1);
}

#[test]
fn a_label_that_a_run_needs_is_lifted_under_another_name() {
    let program = "data Bit { Off, On }\ncodata Lamp { .state: Bit }
let main: Bit { (comatch JSON { .state => On } : Lamp).state }\n";
    let result = text(&applied(&files(program), &lifting("Lamp")));
    assert!(result.contains("codef ") && !result.contains("codef JSON:"), "{result}");
}

#[test]
fn the_summary_says_when_main_is_printed_differently() {
    let types = "data Bit { Off, On }\ndata Box { Put(b: Bit) }\ndata Unit { Only }\n";
    for (main, times) in [("Bit { On }", 1), ("Box { Put(On) }", 1), ("Unit { Only }", 0)] {
        says("Bit", &format!("{types}let main: {main}\n"), "`pol run` prints", times);
    }
}

#[test]
fn a_comment_above_a_definition_goes_stale_with_its_cells() {
    let program = "data Bit { Off, On }\ncodata Gate { .pass(x: Bit): Bit, .echo(x: Bit): Bit }
/// Gives `arg` back.\ncodef Wire: Gate { .pass(arg) => arg, .echo(arg) => arg }
codef Cable: Gate { .pass(x) => x, .echo(x) => x }\n";
    says("Gate", program, "this comment names `arg`, which is now `x`", 1);
}

/// `main.pol` sees `first.pol`, and does not see `far.pol`, which is compiled after it.
fn run_of(first: &str, far: &str, main: &str) -> String {
    format!(
        "=== bit.pol\ndata Bit {{ Off, On }}\n=== first.pol\nuse \"bit.pol\"\n{first}
=== far.pol\nuse \"bit.pol\"\n{far}\n=== near.pol\nuse \"far.pol\"
=== main.pol\nuse \"bit.pol\"\nuse \"first.pol\"\nuse \"near.pol\"\n{main}\n"
    )
}

/// The note of the refusal, or nothing.
fn against(old: &str, new: &str, program: &str) -> String {
    let request = Request::Rename { target: Target::Name(old.into()), to: new.into() };
    let errors = planned(&files(program), &request).err();
    errors.map(|errors| errors[0].notes[0].clone()).unwrap_or_default()
}

#[test]
fn a_name_does_not_come_to_mean_a_global_that_is_not_imported() {
    let first = "let dark: Bit { Off }\nlet spare: Bit { Off }\ndata Lamp { Lit }
def Lamp.state: Bit { Lit => On }\nlet lamp: Lamp { Lit }";
    let main = "let main: Bit { lamp.match { Lit => dark } }\nlet unused: Bit { spare }";
    let program = run_of(first, "let bright: Bit { On }", main);
    assert_eq!(
        against("bright", "dark", &program),
        "afterwards: in main.pol, `pol run` takes the let `dark` of far.pol for the let `dark` of first.pol"
    );
    assert!(against("dark", "bright", &program).contains("takes the let `bright` of far.pol"));
    assert!(against("bright", "Lit", &program).contains("for the constructor `Lit`"));
    for harmless in ["dark'", "spare", "state", "Lamp"] {
        assert_eq!(against("bright", harmless, &program), "", "{harmless}");
    }
}

#[test]
fn leading_zeros_do_not_tell_two_globals_apart() {
    let program = "data Bit { Off, On }\nlet n1: Bit { Off }\nlet m: Bit { On }
let main: Bit { n1 }\n";
    assert!(against("m", "n01", program).contains("takes the let `n01`"));
}

#[test]
fn a_constructor_that_is_printed_or_built_by_an_extern_keeps_its_name() {
    let far = "let bright: Bit { On }";
    let printed = run_of("", far, "data Box { Put, Inner }\nlet main: Box { Put }");
    assert!(against("bright", "Put₁", &printed).contains("gives the constructor `Put`"));
    assert_eq!(against("bright", "Inner", &printed), "");
    let main = "data Bool { T, F }\nextern test: Bool\ndata Two { A, B }
let main: Bit { test.match { T => A.match { A => On, B => On }, F => Off } }";
    assert!(against("bright", "T", &run_of("", far, main)).contains("the constructor `T`"));
    assert_eq!(against("bright", "A", &run_of("", far, main)), "");
    assert!(against("bright", "main₂", &printed).contains("for the start of this program"));
}

#[test]
fn a_field_that_becomes_a_parameter_does_not_take_the_name_of_main() {
    let main = "let main: Bit { On }";
    says("Box", &run_of("", "data Box { Put(main: Bit) }", main), "the variable `main`", 1);
    says("Box", &run_of("", "data Box { Put(main: Type) }", main), "turned `Box`", 1);
}

#[test]
fn a_lifted_name_is_fresh_in_the_whole_run() {
    let far = "codata Lamp { .state: Bit }\nlet lamp: Lamp { comatch Dark { .state => On } }";
    let program = run_of("let Dark: Bit { Off }", far, "let main: Bit { Dark }");
    let result = text(&applied(&files(&program), &lifting("Lamp")));
    assert!(result.contains("codef ") && !result.contains("codef Dark:"), "{result}");
}

#[test]
fn a_variable_is_not_given_the_name_of_something_in_an_importer() {
    let far = "let keep: Bit {\nlet bit: Bit := On; bit }";
    let program = files(&run_of("", far, "data Box { Put }\nlet main: Box { Put }"));
    let source = sources(&program).into_iter().find(|it| it.path.ends_with("far.pol")).unwrap();
    let line = source.line(source.text.find("let bit").unwrap() as u32);
    let is_refused = |new: &str| {
        let target = Target::Place(source.path.clone(), Position { line, column: 5 });
        planned(&program, &Request::Rename { target, to: new.into() }).is_err()
    };
    assert_eq!(["main", "Put₁", "other"].map(is_refused), [true, true, false]);
}
