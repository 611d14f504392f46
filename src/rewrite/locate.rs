//! Finding what a request is about, and loading the modules that it can affect.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::target::{self, Target};
use super::{Request, Scope};
use crate::compare::compiled;
use crate::program::{Outline, Program};
use crate::resolve::{LocalId, Module, TermKind};
use crate::source::{Code, Diagnostic, Files, Order, Position, Severity, Span, nearest};
use crate::syntax::Form;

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
    Ok(Loaded { program, home, roots, warnings: warnings.collect() })
}

/// Whether even a variable of this name could take it from something in an importer's run.
fn is_contested(name: &str, outlines: &[Outline]) -> bool {
    let is_alike = |other: &str| compiled(other) == compiled(name);
    is_alike("main") || outlines.iter().any(|outline| owner_of(outline, &is_alike).is_some())
}

/// Each type's file and name.
fn types<'a>(outlines: &'a [Outline]) -> impl Iterator<Item = (&'a Outline<'a>, Span, &'a str)> {
    outlines.iter().flat_map(|outline| {
        outline.parsed.decls.types().filter_map(move |decl| match &decl.form {
            Form::Type { signature, .. } => {
                Some((outline, signature.name, outline.parsed.source.slice(signature.name)))
            }
            _ => None,
        })
    })
}

/// The type that has a constructor or destructor with such a name.
fn owner_of<'a>(outline: &Outline<'a>, is_wanted: &dyn Fn(&str) -> bool) -> Option<&'a str> {
    let text = |span: Span| outline.parsed.source.slice(span);
    outline.parsed.decls.types().find_map(|decl| match &decl.form {
        Form::Type { signature, members, .. } => members
            .items
            .iter()
            .any(|it| is_wanted(text(it.signature.name)))
            .then(|| text(signature.name)),
        _ => None,
    })
}

fn declaring(
    ty: &str,
    outlines: &[Outline],
    named: &FxHashSet<&Path>,
) -> Result<PathBuf, Vec<Diagnostic>> {
    let is_named = |outline: &Outline| named.contains(outline.parsed.source.path.as_path());
    let (mut inside, outside): (Vec<_>, Vec<_>) =
        types(outlines).filter(|it| it.2 == ty).partition(|it| is_named(it.0));
    // Checking reports a type that one file declares twice.
    inside.dedup_by_key(|(outline, ..)| outline.parsed.source.path.clone());
    let listing = |error: Diagnostic, places: &[(&Outline, Span, &str)]| {
        places
            .iter()
            .fold(error, |error, (outline, span, _)| error.label(&outline.parsed.source, *span, ""))
    };
    let error = match &inside[..] {
        [(outline, ..)] => return Ok(outline.parsed.source.path.clone()),
        [_, ..] => listing(
            Diagnostic::error(
                Code::UnknownType,
                format!("{} files declare a type `{ty}`", inside.len()),
            ),
            &inside,
        )
        .help("name the file that you mean"),
        [] => {
            let hides_it = |it: &&Outline| {
                it.parsed.broken.iter().any(|&span| it.parsed.source.slice(span).contains(ty))
            };
            let errors: Vec<_> = outlines
                .iter()
                .filter(|it| is_named(it))
                .filter(hides_it)
                .flat_map(|it| it.parsed.errors.clone())
                .collect();
            if !errors.is_empty() {
                return Err(errors);
            }
            let error = Diagnostic::error(
                Code::UnknownType,
                format!("found no data or codata type `{ty}`"),
            );
            if let Some(owner) = outlines
                .iter()
                .filter(|it| is_named(it))
                .find_map(|it| owner_of(it, &|name| name == ty))
            {
                return Err(vec![
                    error.help(format!("that is a member of `{owner}`: name the type")),
                ]);
            }
            let near = nearest(ty, types(outlines).filter(|it| is_named(it.0)).map(|it| it.2));
            match near.is_empty() {
                _ if !outside.is_empty() => {
                    let message = format!("no file that you named declares a type `{ty}`");
                    listing(Diagnostic { message, ..error }, &outside)
                        .help("another file declares it: name that one")
                }
                true => error,
                false => error.help(format!("did you mean `{}`?", near.join("` or `"))),
            }
        }
    };
    Err(vec![error])
}

/// Some files and all that import them, by path.
fn importers<'a>(
    outlines: &'a [Outline],
    seeds: impl Iterator<Item = &'a PathBuf>,
) -> Vec<PathBuf> {
    let mut users: FxHashMap<&PathBuf, Vec<&PathBuf>> = FxHashMap::default();
    for outline in outlines {
        outline
            .imports
            .iter()
            .flatten()
            .for_each(|import| users.entry(import).or_default().push(&outline.parsed.source.path));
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
