//! Finding what a request is about, and loading the modules that it can affect.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::target::{self, Target, errors_hiding, listing};
use super::{Request, Scope};
use crate::compare::compiled;
use crate::program::{Outline, Program, parses};
use crate::resolve::{LocalId, Module, TermKind};
use crate::source::{Code, Diagnostic, Files, Order, Position, Severity, Span, nearest};
use crate::syntax::{Form, Parsed, Use, may_declare_type};

#[derive(Clone)]
pub struct Loaded {
    pub program: Program,
    /// The file that has the type or the place.
    pub home: PathBuf,
    /// That file, and all that import it.
    pub roots: Vec<PathBuf>,
    pub warnings: Vec<Diagnostic>,
}

/// The modules that can declare a producer or consumer of a type.
pub fn load_type(files: &dyn Files, scope: &Scope, ty: &str) -> Result<Loaded, Vec<Diagnostic>> {
    load(files, scope, &Request::Lift { ty: ty.to_owned() }, &[])
}

/// `also` are further files whose importers are affected.
pub fn load(
    files: &dyn Files,
    scope: &Scope,
    request: &Request,
    also: &[PathBuf],
) -> Result<Loaded, Vec<Diagnostic>> {
    load_beside(&Program::default(), files, scope, request, also)
}

/// Like [`load`], but reuses what a `similar` program has.
pub fn load_beside(
    similar: &Program,
    files: &dyn Files,
    scope: &Scope,
    request: &Request,
    also: &[PathBuf],
) -> Result<Loaded, Vec<Diagnostic>> {
    // Lifted names follow the order of the modules, so that must not depend on which were named.
    let mut candidates: Vec<PathBuf> = scope.named.iter().chain(&scope.project).cloned().collect();
    candidates.order();
    let (mut home, mut roots, mut unreadable) = (Err(Vec::new()), Vec::new(), Vec::new());
    let mut unfollowed = Vec::new();
    let program = similar.reload_some(files, &candidates, |outlines, errors| {
        let named: FxHashSet<&Path> = scope.named.iter().map(PathBuf::as_path).collect();
        let located = |path: &PathBuf| Ok(files.locate(path).unwrap_or_else(|| path.clone()));
        home = match request {
            Request::Transpose { ty, .. } | Request::Lift { ty } => declaring(ty, outlines, &named),
            Request::LiftAt { path, .. } => located(path),
            Request::Rename { target, .. } | Request::Inline { target } => match target {
                Target::Name(name) => target::declaring(name, outlines, &named),
                Target::Place(path, _) => located(path),
            },
        };
        unreadable = errors.to_vec();
        // What is at a place may be of no concern to importers. If it is, it comes back in `also`.
        let is_private = matches!(request.target(), Some(Target::Place(..)))
            && !matches!(request, Request::Rename { to, .. } if is_contested(to, outlines));
        roots = importers(outlines, home.iter().filter(|_| !is_private).chain(also));
        if let Ok(home) = &home
            && let Err(at) = roots.binary_search(home)
        {
            roots.insert(at, home.clone());
        }
        unfollowed = unfollowed_uses(outlines, &roots);
        roots.clone()
    });
    // A type that was not found may well be in a named file that could not be read.
    let could_not_read = || scope.named.iter().filter_map(|path| files.read(path).err());
    let home = home.map_err(|errors| match could_not_read().collect::<Vec<_>>() {
        causes if causes.is_empty() => errors,
        causes => causes,
    })?;
    let mut errors = program.errors();
    if let Some(last) = errors.last_mut() {
        let subject = if request.target().is_some() { "name" } else { "type" };
        last.notes.push(format!("every module that can see the {subject} has to be well typed"));
        return Err(errors);
    }
    let warnings = unreadable.into_iter().map(|error| {
        Diagnostic { severity: Severity::Warning, ..error }.note("no account is taken of this file")
    });
    Ok(Loaded { program, home, roots, warnings: warnings.chain(unfollowed).collect() })
}

/// The `use` lines of other files that lead nowhere, but spell the name of one of the `roots`.
/// `pol` reads a path as a URL, so it may follow some of them.
fn unfollowed_uses(outlines: &[&Outline], roots: &[PathBuf]) -> Vec<Diagnostic> {
    let names = FxHashSet::from_iter(roots.iter().filter_map(|path| path.file_name()?.to_str()));
    let lines = outlines.iter().flat_map(|it| it.uses.iter().map(|line| (&it.source, line)));
    let suspects = lines.filter(|(source, (line, target))| {
        target.is_none()
            && line.path.split(['/', '\\', '#', '?']).any(|part| names.contains(part))
            && roots.binary_search(&source.path).is_err()
    });
    let warning = |(source, (line, _)): (_, &(Use, _))| {
        Diagnostic::warning(Code::LeftOut, "this `use` leads to no file, so its module is left out")
            .label(source, line.span, "")
    };
    suspects.map(warning).collect()
}

/// Whether even a variable of this name could take it from something in an importer's run.
fn is_contested(name: &str, outlines: &[&Outline]) -> bool {
    let is_alike = |other: &str| compiled(other) == compiled(name);
    let all = || parses(outlines.iter().copied()).into_iter();
    is_alike("main") || all().any(|parsed| owner_of(parsed, &is_alike).is_some())
}

/// Each type's file and name.
fn types<'a>(files: &[&'a Parsed]) -> impl Iterator<Item = (&'a Parsed, Span, &'a str)> {
    files.iter().flat_map(|&parsed| {
        let names = parsed.decls.types().filter_map(|decl| Some(decl.form.signature()?.name));
        names.map(move |name| (parsed, name, parsed.source.slice(name)))
    })
}

/// The type that has a constructor or destructor with such a name.
fn owner_of<'a>(parsed: &'a Parsed, is_wanted: &dyn Fn(&str) -> bool) -> Option<&'a str> {
    let text = |span: Span| parsed.source.slice(span);
    parsed.decls.types().find_map(|decl| match &decl.form {
        Form::Type { signature, members, .. } => members
            .items
            .iter()
            .any(|it| is_wanted(text(it.signature.name)))
            .then(|| text(signature.name)),
        _ => None,
    })
}

/// The one named file that declares a type.
fn declaring(
    ty: &str,
    outlines: &[&Outline],
    named: &FxHashSet<&Path>,
) -> Result<PathBuf, Vec<Diagnostic>> {
    let (inside, outside): (Vec<&Outline>, Vec<_>) =
        outlines.iter().partition(|it| named.contains(it.source.path.as_path()));
    let holders = places(ty, &inside);
    if let [(only, _)] = holders[..] {
        return Ok(only.source.path.clone());
    }
    if !holders.is_empty() {
        let message = format!("{} files declare a type `{ty}`", holders.len());
        let error = listing(Diagnostic::error(Code::UnknownType, message), &holders);
        return Err(vec![error.help("name the file that you mean")]);
    }
    let inside = parses(inside);
    let errors = errors_hiding(ty, &inside);
    if !errors.is_empty() {
        return Err(errors);
    }
    let error =
        Diagnostic::error(Code::UnknownType, format!("found no data or codata type `{ty}`"));
    let (elsewhere, near) = (places(ty, &outside), nearest(ty, types(&inside).map(|it| it.2)));
    Err(vec![if let Some(owner) = inside.iter().find_map(|it| owner_of(it, &|name| name == ty)) {
        error.help(format!("that is a member of `{owner}`: name the type"))
    } else if !elsewhere.is_empty() {
        let message = format!("no file that you named declares a type `{ty}`");
        listing(Diagnostic { message, ..error }, &elsewhere)
            .help("another file declares it: name that one")
    } else if !near.is_empty() {
        error.help(format!("did you mean `{}`?", near.join("` or `")))
    } else {
        error
    }])
}

/// The first declaration of a type in each file. Checking reports a second one.
fn places<'a>(ty: &str, outlines: &[&'a Outline]) -> Vec<(&'a Parsed, Span)> {
    let candidates = outlines.iter().filter(|it| may_declare_type(&it.source.text, ty));
    let first = |parsed| Some((parsed, types(&[parsed]).find(|it| it.2 == ty)?.1));
    parses(candidates.copied()).into_iter().filter_map(first).collect()
}

/// Some files and all that import them, by path.
fn importers<'a>(
    outlines: &[&'a Outline],
    seeds: impl Iterator<Item = &'a PathBuf>,
) -> Vec<PathBuf> {
    let mut users: FxHashMap<&PathBuf, Vec<&PathBuf>> = FxHashMap::default();
    for outline in outlines {
        outline
            .imports()
            .for_each(|import| users.entry(import).or_default().push(&outline.source.path));
    }
    let (mut pending, mut found): (Vec<_>, _) = (seeds.collect(), BTreeSet::new());
    while let Some(path) = pending.pop() {
        if found.insert(path) {
            pending.extend(users.get(path).into_iter().flatten());
        }
    }
    found.into_iter().cloned().collect()
}

/// The innermost match or comatch at a place, or else the match whose scrutinee is there.
pub fn local_at(module: &Module, position: Position) -> Result<LocalId, Diagnostic> {
    let error = Diagnostic::error(Code::Usage, "there is no match or comatch at this place");
    let offset = target::offset(module, position).map_err(|why| error.clone().note(why))?;
    let holding = module.terms.iter().filter_map(|term| match term.kind {
        TermKind::Local { index, .. } if (term.span.start..term.span.end).contains(&offset) => {
            Some((term.span, index))
        }
        _ => None,
    });
    let innermost = holding.min_by_key(|(span, _)| span.end - span.start);
    innermost
        .map(|(_, index)| LocalId { module: module.id, index })
        .ok_or_else(|| error.label(module.source(), Span::at(offset), ""))
}
