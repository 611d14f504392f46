//! Names for lifted declarations: the label, or else the words that say where the local stood.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::groups::by_declaration;
use super::hints::{NameHint, hints};
use super::ideas::{Described, joined};
use super::taken::Taken;
use crate::check::Surroundings;
use crate::compare::is_needed_to_run;
use crate::program::Program;
use crate::resolve::{LocalId, Modules};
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
    let nowhere = NameHint::default();
    for (&(id, at), group) in &groups {
        let module = program.module(id);
        let hints = hints(module, &module.extents[at]);
        taken.turn_to(id);
        let mut unnamed = Vec::new();
        for &id in group {
            if let Entry::Vacant(entry) = names.entry(id) {
                match from_label(program, &mut taken, id) {
                    Some(name) => _ = entry.insert(name),
                    None => {
                        let hint = hints.get(&id.index).unwrap_or(&nowhere);
                        unnamed.push(Described { program, id, hint, facts: &surroundings[&id] });
                    }
                }
            }
        }
        unnamed = hand_out(unnamed, Described::ideas, &mut taken, &mut names);
        unnamed = hand_out(unnamed, Described::further_ideas, &mut taken, &mut names);
        for twin in unnamed {
            names.insert(twin.id, first_free(program, &mut taken, twin.id, twin.ideas()));
        }
    }
    Ok(names)
}

/// The label of a local, or the nearest name to it that is valid and free.
fn from_label(program: &Program, taken: &mut Taken, id: LocalId) -> Option<String> {
    let (module, local) = (program.module(id.module), program.local(id));
    let label = module.text(local.label?);
    if suits(program, id, label) && !taken.has(label, 1) && !is_needed_to_run(program, label) {
        return Some(label.to_owned());
    }
    taken.give_up(label);
    Some(first_free(program, taken, id, vec![joined([label].into_iter(), local.polarity)]))
}

/// Lets the locals of one declaration ask for their ideas in turn, and returns those that got none.
/// A name that several ask for at once describes none of them, unless one holds all the others.
fn hand_out<'a>(
    locals: Vec<Described<'a>>,
    ideas: fn(&Described<'a>) -> Vec<String>,
    taken: &mut Taken,
    names: &mut FxHashMap<LocalId, String>,
) -> Vec<Described<'a>> {
    let mut ideas: Vec<_> = locals.iter().map(|local| ideas(local).into_iter()).collect();
    while ideas.iter().any(|rest| rest.len() > 0) {
        let mut askers: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (at, rest) in ideas.iter_mut().enumerate() {
            rest.next().into_iter().for_each(|idea| askers.entry(idea).or_default().push(at));
        }
        for (name, askers) in askers {
            let Described { program, id, .. } = locals[askers[0]];
            let end = program.local(id).span.end;
            let holds_all = askers.iter().all(|&at| program.local(locals[at].id).span.end <= end);
            if holds_all && suits(program, id, &name) && taken.is_free(&name) {
                taken.add(&name);
                names.insert(id, name);
                ideas[askers[0]] = Vec::new().into_iter();
            }
        }
    }
    locals.into_iter().filter(|local| !names.contains_key(&local.id)).collect()
}

/// The first idea that is valid and free, or else the last valid one with a number.
fn first_free(program: &Program, taken: &mut Taken, id: LocalId, mut ideas: Vec<String>) -> String {
    ideas.retain(|idea| suits(program, id, idea));
    if ideas.is_empty() {
        ideas.push(program.local(id).polarity.pick("lifted", "Lifted").to_owned());
    }
    taken.first_free(ideas)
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
    if !suits(program, id, name) {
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

/// Whether the definition of a local can have a name.
fn suits(program: &Program, id: LocalId, name: &str) -> bool {
    let (polarity, dialect) = (program.local(id).polarity, program.module(id.module).dialect());
    is_name(name, dialect)
        && name != "Type"
        && (dialect == Dialect::Current || is_upper(name) == (polarity == Polarity::Codata))
}
