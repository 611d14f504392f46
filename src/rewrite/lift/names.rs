//! Names for lifted declarations: the label, or else the words that say where the local stood.

use rustc_hash::{FxHashMap, FxHashSet};

use super::by_declaration;
use crate::program::Program;
use crate::resolve::{
    Case, Extent, Local, LocalId, Module, ModuleId, Modules, Notation, Role, TermKind,
};
use crate::source::{Code, Diagnostic, Dialect};
use crate::syntax::{Polarity, TokenKind, is_name, is_upper, lex};

#[derive(Clone, Copy)]
pub enum Naming<'a> {
    /// The declarations stay in their modules.
    InPlace,
    /// They may end up in any module.
    BeforeMoving,
    /// The user has chosen one name.
    Given(LocalId, &'a str),
}

/// A name is made of at most this many enclosing cases.
const MOST_CASES: usize = 3;

pub fn choose(
    program: &Program,
    locals: impl Iterator<Item = LocalId>,
    naming: Naming,
) -> Result<FxHashMap<LocalId, String>, Diagnostic> {
    let groups = by_declaration(program, locals);
    if groups.is_empty() {
        return Ok(FxHashMap::default());
    }
    let mut taken = Taken::new(program, matches!(naming, Naming::BeforeMoving));
    let mut names = FxHashMap::default();
    if let Naming::Given(id, name) = naming {
        taken.check_given(id, name)?;
        taken.add(name, id.module);
        names.insert(id, name.to_owned());
    }
    let mut words: Option<(ModuleId, FxHashSet<&str>)> = None;
    for (&(id, at), group) in &groups {
        let module = program.module(id);
        words = words.filter(|(of, _)| *of == id);
        // No variable of the module can hide a name that is none of its words.
        let (_, words) = words.get_or_insert_with(|| (id, names_in(module)));
        let places = places(module, &module.extents[at]);
        for &id in
            group.iter().filter(|id| !matches!(naming, Naming::Given(given, _) if given == **id))
        {
            let local = program.local(id);
            let is_valid = |name: &str| is_valid(name, local.polarity, module.dialect());
            let label = local.label.map(|label| module.text(label));
            let name =
                match label.filter(|label| is_valid(label) && !taken.has(label, id.module, 1)) {
                    Some(label) => label.to_owned(),
                    None => {
                        let ty = program
                            .unit(id.module)
                            .report
                            .local_types
                            .iter()
                            .find(|it| it.0 == id.index);
                        let ideas = ideas(
                            label,
                            places.get(&id.index),
                            ty.map(|it| program.name(it.1)),
                            local.polarity,
                            &is_valid,
                        );
                        taken.first_free(ideas, id.module, words)
                    }
                };
            names.insert(id, name);
        }
    }
    Ok(names)
}

fn names_in(module: &Module) -> FxHashSet<&str> {
    let tokens = lex(&module.source().text, module.dialect()).into_iter();
    tokens
        .filter(|token| token.kind == TokenKind::Name)
        .map(|token| module.text(token.span))
        .collect()
}

fn is_valid(name: &str, polarity: Polarity, dialect: Dialect) -> bool {
    is_name(name, dialect)
        && name != "Type"
        && (dialect == Dialect::Current || is_upper(name) == (polarity == Polarity::Codata))
}

/// Where a local stands.
#[derive(Clone, Default)]
struct Place<'m> {
    /// The declaration, then the cases around it from the outside in.
    path: Vec<&'m str>,
    in_signature: bool,
    /// What tells it from its neighbours: the variable that it matches on, or a lambda's argument.
    detail: Option<&'m str>,
}

/// The place of each local of a declaration, by index.
fn places<'m>(module: &'m Module, extent: &Extent) -> FxHashMap<u32, Place<'m>> {
    let at =
        |path: &[&'m str], in_signature| Place { path: path.to_vec(), in_signature, detail: None };
    let within = |place: &Place<'m>, case: &Case| {
        let mut inner = place.clone();
        inner.path.extend((place.path.len() <= MOST_CASES).then(|| module.text(case.name)));
        Some((case.body?, inner))
    };
    let mut pending: Vec<_> = module
        .main
        .filter(|_| extent.globals.is_empty())
        .map(|main| (main, at(&["main"], false)))
        .into_iter()
        .collect();
    for global in extent.globals.clone().map(|index| &module.globals[index as usize]) {
        let path = [module.text(global.name)];
        let types = global
            .params
            .iter()
            .map(|param| param.ty)
            .chain(global.receiver.as_ref().map(|it| it.ty))
            .chain(global.result);
        pending.extend(types.map(|ty| (ty, at(&path, true))));
        match &global.role {
            Role::Definition { cases, .. } => pending
                .extend(cases.items.iter().filter_map(|case| within(&at(&path, false), case))),
            Role::Let { body, .. } => pending.push((*body, at(&path, false))),
            _ => {}
        }
    }
    let mut places = FxHashMap::default();
    while let Some((term, place)) = pending.pop() {
        let TermKind::Local { index, scrutinee } = module.term(term).kind else {
            pending.extend(module.parts(term).map(|part| (part, place.clone())));
            continue;
        };
        let local: &Local = &module.locals[index as usize];
        let detail = match scrutinee.map(|scrutinee| module.term(scrutinee)) {
            Some(term) if matches!(term.kind, TermKind::Var(_)) => Some(term.span),
            Some(term) => {
                if let TermKind::Call { name, .. } = term.kind {
                    Some(name)
                } else {
                    None
                }
            }
            None => local
                .cases
                .items
                .first()
                .and_then(|case| case.binders.last().copied())
                .filter(|_| local.notation != Notation::Braces),
        };
        places
            .insert(index, Place { detail: detail.map(|span| module.text(span)), ..place.clone() });
        pending.extend(
            scrutinee
                .into_iter()
                .chain(local.motive.map(|it| it.1))
                .map(|part| (part, place.clone())),
        );
        // The name of an only case says nothing.
        let bodies = local.cases.items.iter().filter(|case| case.body.is_some());
        match bodies.clone().count() {
            1 => pending.extend(bodies.filter_map(|case| Some((case.body?, place.clone())))),
            _ => pending.extend(bodies.filter_map(|case| within(&place, case))),
        }
    }
    places
}

/// Valid names from the best on. The last is the one to number if all are taken.
fn ideas(
    label: Option<&str>,
    place: Option<&Place>,
    ty: Option<&str>,
    polarity: Polarity,
    is_valid: &dyn Fn(&str) -> bool,
) -> Vec<String> {
    let Place { path, in_signature, detail } = place.cloned().unwrap_or_default();
    let with =
        |last: Option<&str>| last.map(|last| joined(path.iter().copied().chain([last]), polarity));
    let plain = joined(path.iter().copied(), polarity);
    let ideas = match label {
        Some(label) => vec![Some(joined([label].into_iter(), polarity))],
        None if in_signature => vec![with(ty)],
        None => vec![Some(plain), with(detail.filter(|it| *it != "_")).or_else(|| with(ty))],
    };
    let valid: Vec<String> = ideas.into_iter().flatten().filter(|name| is_valid(name)).collect();
    if valid.is_empty() { vec![polarity.pick("lifted", "Lifted").to_owned()] } else { valid }
}

/// `snake_case` for a definition, and `PascalCase` for a codefinition.
fn joined<'a>(names: impl Iterator<Item = &'a str>, polarity: Polarity) -> String {
    let mut text = String::new();
    for word in
        names.flat_map(|name| name.split(|c: char| !(c.is_alphabetic() || c.is_ascii_digit())))
    {
        let mut previous: Option<char> = None;
        for c in word.chars() {
            let starts_word =
                previous.is_none_or(|previous| c.is_uppercase() && !previous.is_uppercase());
            match polarity {
                Polarity::Data => {
                    text.extend((starts_word && !text.is_empty()).then_some('_'));
                    text.extend(c.to_lowercase());
                }
                Polarity::Codata if starts_word => text.extend(c.to_uppercase()),
                Polarity::Codata => text.push(c),
            }
            previous = Some(c);
        }
    }
    text
}

/// The names of globals and labels, with the modules that have them.
struct Taken<'p> {
    program: &'p Program,
    holders: FxHashMap<String, Vec<ModuleId>>,
    everywhere: bool,
    /// The last number that was put after each name.
    numbers: FxHashMap<String, usize>,
}

impl<'p> Taken<'p> {
    fn new(program: &'p Program, everywhere: bool) -> Self {
        let mut taken = Self {
            program,
            holders: FxHashMap::default(),
            everywhere,
            numbers: FxHashMap::default(),
        };
        for module in program.modules() {
            let spans = module
                .globals
                .iter()
                .map(|global| global.name)
                .chain(module.locals.iter().filter_map(|local| local.label));
            spans.for_each(|span| taken.add(module.text(span), module.id));
        }
        taken
    }

    fn add(&mut self, name: &str, module: ModuleId) {
        self.holders.entry(name.to_owned()).or_default().push(module);
    }

    /// Whether more than `own` holders of a name could be seen together with a module's.
    fn has(&self, name: &str, module: ModuleId, own: usize) -> bool {
        let meets = |other: &&ModuleId| {
            let sees =
                |viewer: &Module, id: ModuleId| viewer.id == id || viewer.imports.contains(&id);
            self.everywhere
                || self
                    .program
                    .modules()
                    .any(|viewer| sees(viewer, module) && sees(viewer, **other))
        };
        self.holders
            .get(name)
            .is_some_and(|holders| holders.iter().filter(meets).nth(own).is_some())
    }

    fn first_free(
        &mut self,
        ideas: Vec<String>,
        module: ModuleId,
        words: &FxHashSet<&str>,
    ) -> String {
        let is_free = |this: &Self, name: &str| !words.contains(name) && !this.has(name, module, 0);
        let stem = ideas.last().cloned().unwrap_or_default();
        let mut name = ideas.into_iter().find(|name| is_free(self, name));
        while name.is_none() {
            let number =
                *self.numbers.entry(stem.clone()).and_modify(|number| *number += 1).or_insert(2);
            name = Some(format!("{stem}{number}")).filter(|name| is_free(self, name));
        }
        let name = name.unwrap_or_default();
        self.add(&name, module);
        name
    }

    fn check_given(&self, id: LocalId, name: &str) -> Result<(), Diagnostic> {
        let (module, local) = (self.program.module(id.module), self.program.local(id));
        let noun = local.polarity.pick("definition", "codefinition");
        let is_label = local.label.is_some_and(|label| module.text(label) == name);
        let error = |message: String| {
            Diagnostic::error(Code::Usage, message).label(module.source(), local.span, "")
        };
        if !is_valid(name, local.polarity, module.dialect()) {
            let error = error(format!("`{}` cannot be the name of a {noun}", name.escape_debug()));
            let case = local.polarity.pick("lower", "upper");
            return Err(match module.dialect() {
                Dialect::Paper => error
                    .note(format!("in the paper's dialect it starts with a letter in {case} case")),
                Dialect::Current => error,
            });
        }
        if self.has(name, id.module, usize::from(is_label)) {
            return Err(error(format!("the name `{name}` is taken")));
        }
        Ok(())
    }
}
