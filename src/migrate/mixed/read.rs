//! Finding the files that the named ones import, and bringing each to the current syntax.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::OldFile;
use super::syntax::{Trailing, respell};
use crate::migrate::outcome::Renaming;
use crate::migrate::spelling::{
    MAIN_IS_TAKEN, as_current, new_name, objection, objection_beside_main,
};
use crate::source::{Files, Source, Span, parallel};
use crate::syntax::{TokenKind, lex_mixed, parse};

/// What can be told of a file before its dialect is known.
pub struct Sketch {
    pub source: Arc<Source>,
    pub imports: Vec<PathBuf>,
    /// The operators that it declares.
    operators: Vec<String>,
    /// Whether `implicit` starts a group of parameters.
    pub has_implicit: bool,
}

pub type Sketches = BTreeMap<PathBuf, Sketch>;

/// The roots and all that they import, as far as those can be read.
pub fn sketch_all(files: &dyn Files, roots: &[PathBuf]) -> Sketches {
    let (mut sketches, mut seen, mut paths) =
        (Sketches::new(), FxHashSet::default(), roots.to_vec());
    while !paths.is_empty() {
        paths.retain(|path| seen.insert(path.clone()));
        let wave: Vec<Sketch> =
            parallel::flat_map(&paths, |path| Some(sketch(files, files.read(path).ok()?)))
                .collect();
        paths = wave.iter().flat_map(|it| &it.imports).cloned().collect();
        sketches.extend(wave.into_iter().map(|it| (it.source.path.clone(), it)));
    }
    sketches
}

fn sketch(files: &dyn Files, source: Arc<Source>) -> Sketch {
    let tokens = lex_mixed(&source.text, &|_| false);
    let code: Vec<_> = tokens.into_iter().filter(|token| !token.is_comment()).collect();
    let (mut lines, mut operators, mut has_implicit) = (String::new(), Vec::new(), false);
    for (index, keyword) in code.iter().enumerate().filter(|(_, it)| it.kind == TokenKind::Keyword)
    {
        let ahead = |by: usize| code.get(index + by).map_or("", |token| source.slice(token.span));
        match source.slice(keyword.span) {
            "use" => lines += &format!("use {}\n", ahead(1)),
            "infix" => operators.push(ahead(2).to_owned()),
            "implicit" => has_implicit = true,
            _ => {}
        }
    }
    let folder = source.path.parent().unwrap_or(&source.path);
    let uses = parse(&as_current(&source, lines));
    let imports = uses.uses.iter().filter_map(|it| files.locate(&folder.join(&it.path))).collect();
    Sketch { source, imports, operators, has_implicit }
}

/// The files at these paths, with the edits that make them parse.
pub fn read_all(
    sketches: &Sketches,
    paths: &[&PathBuf],
    from_paper: &dyn Fn(&Path) -> bool,
) -> Vec<OldFile> {
    let mut files: Vec<OldFile> = parallel::map(paths, |&path| read(sketches, &sketches[path]));
    files.iter_mut().for_each(|file| file.has_old_syntax |= from_paper(&file.source.path));
    let hiders = hiders(sketches, &files);
    let sees_hider = |file: &OldFile, name: &str| {
        let path = &file.source.path;
        let mut visible = sketches[path].imports.iter().chain([path]);
        visible.any(|it| hiders.get(it).is_some_and(|names| names.contains(name)))
    };
    rename_forbidden(&mut files, &sees_hider);
    files
}

/// The functions that would disturb the run of a main expression, in each old file that is part of
/// such a run. A current file keeps its names, since files that are not migrated may rely on them.
fn hiders(sketches: &Sketches, files: &[OldFile]) -> FxHashMap<PathBuf, FxHashSet<String>> {
    let with_main = files.iter().filter(|file| file.main.is_some());
    let mut pending = Vec::from_iter(with_main.map(|file| &file.source.path));
    let mut run = FxHashSet::default();
    while let Some(path) = pending.pop() {
        if run.insert(path) {
            pending.extend(sketches.get(path).into_iter().flat_map(|it| &it.imports));
        }
    }
    let old = files.iter().filter(|file| file.has_old_syntax && run.contains(&file.source.path));
    old.map(|file| (file.source.path.clone(), hiding_functions(file))).collect()
}

fn read(sketches: &Sketches, sketch: &Sketch) -> OldFile {
    let visible = sketch.imports.iter().filter_map(|path| sketches.get(path)).chain([sketch]);
    let operators: FxHashSet<&str> = visible.flat_map(|it| &it.operators).map(|it| &**it).collect();
    let source = &sketch.source;
    let tokens = lex_mixed(&source.text, &|symbol| operators.contains(symbol));

    let as_is = parse(&as_current(source, source.text.clone()));
    let has_dashes =
        tokens.iter().any(|it| it.is_comment() && source.slice(it.span).starts_with('-'));
    if as_is.errors.is_empty() && !has_dashes {
        return OldFile::new(source.clone(), as_is.tokens().all.to_vec());
    }
    let attempt = |trailing| {
        let mut file = OldFile::new(source.clone(), tokens.clone());
        respell(&mut file, trailing);
        file.has_old_syntax = file.is_edited() || forbidden(&file, &|_, _| false).next().is_some();
        file
    };
    let with_main = attempt(Trailing::Main);
    if with_main.main.is_none() {
        return with_main;
    }
    // A misspelled keyword looks like the start of a main expression too.
    let mut trial = [attempt(Trailing::Main)];
    rename_forbidden(&mut trial, &|_, _| false);
    if parse(&trial[0].edited().source).errors.is_empty() {
        with_main
    } else {
        attempt(Trailing::Error)
    }
}

/// Whether a file can use a name for a function that would disturb a run.
type SeesHider<'a> = &'a dyn Fn(&OldFile, &str) -> bool;

/// The names that have to change, and why.
fn forbidden<'a>(
    file: &'a OldFile,
    sees_hider: SeesHider<'a>,
) -> impl Iterator<Item = (Span, &'static str)> {
    let names = file.tokens.iter().filter(|token| token.kind == TokenKind::Name);
    names.filter_map(move |token| {
        let reason = match file.source.slice(token.span) {
            "main" if file.main.is_some() => MAIN_IS_TAKEN,
            name if let Some(reason) = objection_beside_main(name)
                && sees_hider(file, name) =>
            {
                reason
            }
            name => objection(name)?,
        };
        Some((token.span, reason))
    })
}

/// The functions of a file that a main expression objects to. The name of a function follows `let`,
/// `codef`, or a dot between `def` and its cases. Another file's `main` is a program of its own.
fn hiding_functions(file: &OldFile) -> FxHashSet<String> {
    let (mut names, mut previous, mut is_in_def) = (FxHashSet::default(), "", false);
    for word in file.tokens.iter().map(|token| file.source.slice(token.span)) {
        let is_function = matches!(previous, "let" | "codef") || (is_in_def && previous == ".");
        if is_function && word != "main" && objection_beside_main(word).is_some() {
            names.insert(word.to_owned());
        }
        is_in_def = word == "def" || (is_in_def && word != "{");
        previous = word;
    }
    names
}

/// A name gets the same new one in all files. That may be the one which a file without old syntax
/// has, since an import may have been migrated before.
fn rename_forbidden(files: &mut [OldFile], sees_hider: SeesHider) {
    let old_files = files.iter().filter(|file| file.has_old_syntax);
    let mut taken: FxHashSet<String> =
        old_files.flat_map(|file| file.tokens().names()).map(str::to_owned).collect();
    let mut chosen: FxHashMap<String, String> = FxHashMap::default();
    for file in files {
        for (span, reason) in Vec::from_iter(forbidden(file, sees_hider)) {
            let old = file.source.slice(span).to_owned();
            let choose = || new_name(&old, |name| taken.insert(name.to_owned()));
            let new = chosen.entry(old.clone()).or_insert_with(choose).clone();
            file.replace(span, &new);
            file.report(Renaming { old, new, reason });
        }
    }
}
