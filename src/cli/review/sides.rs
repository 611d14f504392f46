//! What the arguments of `polar review` name: files, folders, revisions or a range of revisions.

use std::path::{Path, PathBuf};

use crate::cli::outcome::usage;
use crate::project::{ObjectId, Repository, absolute};
use crate::source::Diagnostic;

/// What an argument names. A side without a path takes that of the other, or the whole project.
pub struct Side {
    pub name: String,
    pub commit: Option<(Repository, ObjectId)>,
    pub path: Option<PathBuf>,
}

pub fn sides(old: &Path, new: Option<&Path>) -> Result<[Side; 2], Diagnostic> {
    if let Some(range) = range(old)? {
        let extra = || usage("a range names both sides, so nothing can follow it");
        return if new.is_some() { Err(extra()) } else { Ok(range) };
    }
    let working_tree = Side { name: "the working tree".into(), commit: None, path: None };
    match (side(old)?, new) {
        (old, Some(new)) => Ok([old, side(new)?]),
        (Side { name, commit: None, path: Some(path) }, None) if !path.is_dir() => Err(usage(
            format!("there is nothing to compare `{name}` with"),
        )
        .help(format!("name a second file, or a revision first: `polar review HEAD {name}`"))),
        (old, None) => Ok([old, working_tree]),
    }
}

/// `A..B` or `A...B`, in which a missing name is `HEAD`, as for git. No ref has `..` in its name.
fn range(argument: &Path) -> Result<Option<[Side; 2]>, Diagnostic> {
    let text = revision_text(argument).filter(|text| !text.contains(':'));
    let Some((from, rest)) = text.and_then(|text| text.split_once("..")) else { return Ok(None) };
    let to = rest.strip_prefix('.');
    let names = [from, to.unwrap_or(rest)].map(|name| if name.is_empty() { "HEAD" } else { name });
    let commits = Repository::current().and_then(|repository| {
        let [from, to] = names.map(|name| repository.commit(name).ok_or_else(|| no_revision(name)));
        Ok((repository, [from?, to?]))
    });
    let (repository, [mut old, new]) = match (commits, argument.exists()) {
        (Err(_), true) => return Ok(None),
        (Ok(_), true) => return Err(ambiguous(argument)),
        (commits, false) => commits?,
    };
    let mut names = names.map(str::to_owned);
    if to.is_some() {
        old = repository.merge_base(&old, &new).ok_or_else(|| {
            usage(format!("`{}` and `{}` have no merge base", names[0], names[1]))
                .help("if the clone is shallow, fetch more of it: `git fetch --unshallow`")
        })?;
        names[0] = format!("the merge base with {}", names[0]);
    }
    let side = |name, commit| Side { name, commit: Some((repository.clone(), commit)), path: None };
    let [from, to] = names;
    Ok(Some([side(from, old), side(to, new)]))
}

/// The argument, unless it can only be a path.
fn revision_text(argument: &Path) -> Option<&str> {
    let is_path = argument.is_absolute() || argument.starts_with(".") || argument.starts_with("..");
    argument.to_str().filter(|text| !is_path && !text.ends_with('/'))
}

pub fn side(argument: &Path) -> Result<Side, Diagnostic> {
    let name = argument.to_string_lossy().into_owned();
    let revision = revision_text(argument).map(|text| {
        let repository = Repository::current()?;
        let (revision, path) = split_path(text);
        let commit = repository.commit(revision).ok_or_else(|| no_revision(revision))?;
        // As for git, a path starts from the top unless it starts with `./` or `../`.
        let path =
            path.map(Path::new).map(|path| match path.starts_with(".") || path.starts_with("..") {
                true => absolute(Path::new(".")).join(path),
                false => repository.top.join(path),
            });
        Ok::<_, Diagnostic>(Side { name: name.clone(), commit: Some((repository, commit)), path })
    });
    match (revision, argument.exists()) {
        (Some(Ok(_)), true) => Err(ambiguous(argument)),
        (Some(Ok(side)), false) => Ok(side),
        (_, true) => Ok(Side { name, commit: None, path: Some(absolute(argument)) }),
        (None, false) => Err(usage(format!("there is no file or folder `{name}`"))),
        (Some(Err(cause)), false) => {
            Err(usage(format!("`{name}` is no file, folder or git revision")).note(cause.message))
        }
    }
}

/// At the first colon that is not in braces, as the one of `HEAD@{yesterday 9:00}` is.
fn split_path(text: &str) -> (&str, Option<&str>) {
    let mut in_braces = false;
    let colon = text.find(|letter| {
        in_braces = letter == '{' || (in_braces && letter != '}');
        letter == ':' && !in_braces
    });
    colon.map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

fn no_revision(name: &str) -> Diagnostic {
    usage(format!("the repository has no commit `{name}`"))
}

/// To guess would let a folder with the name of a branch decide the answer.
fn ambiguous(argument: &Path) -> Diagnostic {
    let name = argument.display();
    usage(format!("`{name}` is both a path and a git revision"))
        .help(format!("write `./{name}` for the path, or `{name}~0` for the revision"))
}
