//! What a rename or an inlining is about, as the user names it.

use std::fmt;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::symbol::Symbol;
use crate::program::{Outline, Program, parses};
use crate::resolve::Module;
use crate::source::{Code, Diagnostic, Position, Span, nearest, parallel};
use crate::syntax::{ExprKind, Form, Parsed, TokenKind};

#[derive(Clone, Debug)]
pub enum Target {
    /// A global, label or operator that one of the named files declares.
    Name(String),
    /// Whatever is declared or used there.
    Place(PathBuf, Position),
}

impl Target {
    /// `home` is the module that declares the name, or has the place.
    pub(super) fn symbol(&self, program: &Program, home: &Module) -> Result<Symbol, Diagnostic> {
        match self {
            Self::Name(name) => Symbol::declared(home, name).ok_or_else(|| not_found(name)),
            Self::Place(_, position) => {
                let error = Diagnostic::error(Code::Usage, "there is no name at this place");
                let offset = offset(home, *position).map_err(|why| error.clone().note(why))?;
                let found = Symbol::at(program, home, offset).map(|(_, symbol)| symbol);
                found.ok_or_else(|| error.label(home.source(), Span::at(offset), ""))
            }
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Name(name) => write!(out, "`{name}`"),
            Self::Place(..) => write!(out, "this"),
        }
    }
}

/// The error says why the file has no such position.
pub fn offset(module: &Module, position: Position) -> Result<u32, String> {
    let Position { line, column } = position;
    match module.source().offset(position) {
        None => Err(format!("the file has no line {line}")),
        Some(offset) if module.source().position(offset) == position => Ok(offset),
        Some(_) => Err(format!("line {line} has no column {column}")),
    }
}

fn not_found(name: &str) -> Diagnostic {
    let message = format!("found no declaration of `{}`", name.escape_debug());
    Diagnostic::error(Code::UnknownTarget, message)
}

/// The names of a file's globals, operators and labels.
fn declared(parsed: &Parsed) -> Vec<Span> {
    let mut names = Vec::new();
    for decl in parsed.decls.iter() {
        names.extend(decl.form.signature().map(|signature| signature.name));
        match &decl.form {
            Form::Type { members, .. } => {
                names.extend(members.items.iter().map(|it| it.signature.name))
            }
            Form::Note { name } => names.push(*name),
            Form::Infix { pattern, .. } if let ExprKind::Operators { rest, .. } = &pattern.kind => {
                names.extend(rest.first().map(|(symbol, _)| *symbol));
            }
            _ => {}
        }
    }
    let tokens = parsed.tokens();
    let keywords = tokens.all.iter().filter(|&&token| {
        token.kind == TokenKind::Keyword && matches!(tokens.spelling(token), "match" | "comatch")
    });
    let following = keywords.filter_map(|keyword| tokens.code_from(keyword.span.end));
    names.extend(following.filter(|token| token.kind == TokenKind::Name).map(|label| label.span));
    names
}

/// The one named file that declares a name.
pub fn declaring(
    name: &str,
    outlines: &[&Outline],
    named: &FxHashSet<&Path>,
) -> Result<PathBuf, Vec<Diagnostic>> {
    let (inside, outside): (Vec<&Outline>, Vec<_>) =
        outlines.iter().partition(|it| named.contains(it.source.path.as_path()));
    let holders = places(name, &inside);
    if let [(only, _)] = holders[..] {
        return Ok(only.source.path.clone());
    }
    if !holders.is_empty() {
        let error = Diagnostic::error(
            Code::UnknownTarget,
            format!("{} files declare `{name}`", holders.len()),
        );
        return Err(vec![listing(error, &holders).help("name the file that you mean")]);
    }
    let (named, inside) = (inside.clone(), parses(inside));
    let errors = errors_hiding(name, &inside);
    if !errors.is_empty() {
        return Err(errors);
    }
    let (error, elsewhere) = (not_found(name), places(name, &outside));
    let names =
        inside.iter().flat_map(|it| declared(it).into_iter().map(|span| it.source.slice(span)));
    // A definition is written after its type, as in `Nat.add`.
    let near = match name.rsplit_once('.') {
        Some((_, last)) if !places(last, &named).is_empty() => vec![last],
        Some((_, last)) => nearest(last, names),
        None => nearest(name, names),
    };
    Err(vec![if !elsewhere.is_empty() {
        listing(error, &elsewhere).help("another file declares it: name that one")
    } else if let Some((parsed, span)) =
        inside.iter().find_map(|it| Some((it, first_mention(it, name)?)))
    {
        let message = format!("found no global or label `{name}`");
        let error = Diagnostic { message, ..error }.label(&parsed.source, span, "");
        error.help("a variable or parameter is chosen by its place, with `--at FILE:LINE:COL`")
    } else if !near.is_empty() {
        error.help(format!("did you mean `{}`?", near.join("` or `")))
    } else {
        error
    }])
}

/// An error that points at each of some places.
pub fn listing(error: Diagnostic, places: &[(&Parsed, Span)]) -> Diagnostic {
    places.iter().fold(error, |error, (parsed, span)| error.label(&parsed.source, *span, ""))
}

/// The syntax errors of the files in which a name may be declared by text that does not parse.
pub fn errors_hiding(name: &str, files: &[&Parsed]) -> Vec<Diagnostic> {
    let hides_it =
        |it: &&&Parsed| it.broken.iter().any(|&span| it.source.slice(span).contains(name));
    files.iter().filter(hides_it).flat_map(|it| it.errors.clone()).collect()
}

/// The first declaration of a name in each file. Checking reports a second one.
fn places<'p>(name: &str, files: &[&'p Outline]) -> Vec<(&'p Parsed, Span)> {
    let candidates = Vec::from_iter(files.iter().filter(|it| it.source.text.contains(name)));
    let first = |it: &Parsed| declared(it).into_iter().find(|&span| it.source.slice(span) == name);
    parallel::flat_map(&candidates, |&&it| Some((&**it.parsed(), first(it.parsed())?))).collect()
}

fn first_mention(parsed: &Parsed, name: &str) -> Option<Span> {
    let tokens = parsed.tokens();
    let mut names = tokens.code().filter(|token| token.kind == TokenKind::Name);
    names.find(|&token| tokens.spelling(token) == name).map(|token| token.span)
}
