//! Names for lifted declarations: the label, or else the words that say where the local stood.

use rustc_hash::FxHashMap;

use super::groups::by_declaration;
use super::hints::{NameHint, hints};
use super::taken::Taken;
use crate::check::Surroundings;
use crate::compare::is_needed_to_run;
use crate::print::fresh;
use crate::program::Program;
use crate::resolve::{LocalId, Modules, Normal};
use crate::source::{Code, Diagnostic, Dialect};
use crate::syntax::{Polarity, is_name, is_upper};

#[derive(Clone, Copy)]
pub enum Naming<'a> {
    /// The declarations stay in their modules.
    InPlace,
    /// They may end up in any module.
    BeforeMoving,
    /// The user has chosen one name.
    Given(LocalId, &'a str),
}

pub fn choose(
    program: &Program,
    surroundings: &FxHashMap<LocalId, Surroundings>,
    naming: Naming,
) -> Result<FxHashMap<LocalId, String>, Diagnostic> {
    let (groups, mut names) =
        (by_declaration(program, surroundings.keys().copied()), FxHashMap::default());
    if groups.is_empty() {
        return Ok(names);
    }
    let mut taken = Taken::new(program, matches!(naming, Naming::BeforeMoving));
    if let Naming::Given(id, name) = naming {
        taken.turn_to(id.module);
        check_given(program, &taken, id, name)?;
        taken.add(name);
        names.insert(id, name.to_owned());
    }
    for (&(id, at), group) in &groups {
        let module = program.module(id);
        let hints = hints(program, module, &module.extents[at]);
        taken.turn_to(id);
        for &id in group {
            let local = program.local(id);
            let is_valid = |name: &str| is_valid(name, local.polarity, module.dialect());
            let label = local.label.map(|label| module.text(label));
            names.entry(id).or_insert_with(|| match label {
                Some(label)
                    if is_valid(label)
                        && !taken.has(label, 1)
                        && !is_needed_to_run(program, label) =>
                {
                    label.to_owned()
                }
                _ => {
                    taken.give_up(label);
                    let goal = surroundings[&id].goal.iter().find_map(|goal| match *goal {
                        Normal::Call { head, receiver: None, .. } => Some(head),
                        _ => None,
                    });
                    let types = [program.type_of(id), goal].map(|ty| ty.map(|ty| program.name(ty)));
                    let hint = hints.get(&id.index);
                    taken.first_free(ideas(label, hint, types, local.polarity, &is_valid))
                }
            });
        }
    }
    Ok(names)
}

fn check_given(
    program: &Program,
    taken: &Taken,
    id: LocalId,
    name: &str,
) -> Result<(), Diagnostic> {
    let (module, local) = (program.module(id.module), program.local(id));
    let error =
        |message| Diagnostic::error(Code::Usage, message).label(module.source(), local.span, "");
    if !is_valid(name, local.polarity, module.dialect()) {
        let (noun, case) = local.polarity.pick(("definition", "lower"), ("codefinition", "upper"));
        let error = error(format!("`{}` cannot be the name of a {noun}", name.escape_debug()));
        return Err(match module.dialect() {
            Dialect::Paper => {
                error.note(format!("in the paper's dialect it starts with a letter in {case} case"))
            }
            Dialect::Current => error,
        });
    }
    let is_its_label = local.label.is_some_and(|label| module.text(label) == name);
    match taken.has(name, usize::from(is_its_label)) {
        true => Err(error(format!("the name `{name}` is taken"))),
        false => Ok(()),
    }
}

fn is_valid(name: &str, polarity: Polarity, dialect: Dialect) -> bool {
    is_name(name, dialect)
        && name != "Type"
        && (dialect == Dialect::Current || is_upper(name) == (polarity == Polarity::Codata))
}

/// Valid names from the best on. The last is the one to number if all are taken. `ty` is the type
/// that the local builds or takes apart, and `goal` the type that a match gives.
fn ideas(
    label: Option<&str>,
    hint: Option<&NameHint>,
    [ty, goal]: [Option<&str>; 2],
    polarity: Polarity,
    is_valid: &dyn Fn(&str) -> bool,
) -> Vec<String> {
    let NameHint { path, in_signature, purpose, detail, action, is_argument } =
        hint.cloned().unwrap_or_default();
    let name = |words: &[&[&str]]| joined(words.concat().into_iter().map(spelled_out), polarity);
    let with = |last: Option<&str>| last.map(|last| name(&[&path, &[last]]));
    let (owner, [purpose, detail]) = (
        &path[..path.len().min(1)],
        [purpose, detail].map(|it| it.filter(|it| says_something(it))),
    );
    let is_anonymous = !path.iter().any(|it| says_something(it));
    let by_type = ty.map(|ty| name(&[&path, polarity.pick(&["on"], &[]), &[ty]]));
    let by_action = |owner: &[&str]| action.map(|(verb, callee)| name(&[owner, &[verb, callee]]));
    let by_types = ty.zip(goal).map(|(ty, goal)| name(&[&[ty, "to", goal]]));
    let ideas = match label {
        Some(label) => vec![Some(joined([label].into_iter(), polarity))],
        None if in_signature => vec![with(ty)],
        None if purpose.is_some() && !is_argument => vec![with(purpose)],
        None if action.is_some() && is_anonymous => vec![by_action(&[])],
        None if action.is_some() && is_argument => vec![by_action(&[]), by_action(owner)],
        None if purpose.is_some() => vec![with(purpose)],
        None if is_anonymous => vec![by_types.or(with(detail)).or(by_type)],
        None => vec![Some(name(&[&path])), with(detail).or(by_type)],
    };
    let valid: Vec<String> = ideas.into_iter().flatten().filter(|name| is_valid(name)).collect();
    if valid.is_empty() { vec![polarity.pick("lifted", "Lifted").to_owned()] } else { valid }
}

/// Names such as `g`, `sq2`, `h_t` and `main` tell a reader nothing.
fn says_something(name: &str) -> bool {
    name != "main" && name.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 2)
}

/// These constructors are known by one letter, which gets lost inside a longer name.
fn spelled_out(name: &str) -> &str {
    match name {
        "Z" => "Zero",
        "S" => "Succ",
        "T" => "True",
        "F" => "False",
        _ => name,
    }
}

/// `snake_case` for a definition, and `PascalCase` for a codefinition.
fn joined<'a>(names: impl Iterator<Item = &'a str>, polarity: Polarity) -> String {
    match polarity {
        Polarity::Data => fresh::snake_case(names),
        Polarity::Codata => fresh::pascal_case(names),
    }
}
