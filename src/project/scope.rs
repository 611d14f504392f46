//! Which files a job covers, given the paths that the user named.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::discover::Found;
use super::neighbours::every_source;
use super::{Search, absolute, display, named_file, project_root, whole_file};
use crate::rewrite::Scope;
use crate::source::{Change, Code, Diagnostic, Severity};

impl Search<'_> {
    /// The files for a job that takes each by itself. A search that finds none is a warning.
    pub fn inputs(&self, paths: &[PathBuf]) -> Found {
        let mut found = self.find(paths);
        let failed = found.problems.iter().any(Diagnostic::is_error);
        if found.files.is_empty() && !failed && paths.iter().any(|path| path.is_dir()) {
            found.problems.push(Diagnostic { severity: Severity::Warning, ..no_files(paths) });
        }
        found
    }

    /// The files for a rewrite whose subject is in `paths`, and warnings about the search.
    pub fn scope(&self, paths: &[PathBuf]) -> Result<(Scope, Vec<Diagnostic>), Vec<Diagnostic>> {
        let named = self.find(paths);
        if named.problems.iter().any(Diagnostic::is_error) {
            return Err(named.problems);
        }
        if named.files.is_empty() {
            return Err(vec![no_files(paths)]);
        }
        let root = common_root(paths).map_err(|error| vec![error])?;
        let mut problems = named.problems;
        let mut project = Vec::new();
        if let Some(root) = &root {
            let mut found = self.project(root);
            found.files.extend(named.files.iter().cloned());
            project.extend(found.files);
            problems.extend(found.problems);
        }
        // What cannot be read elsewhere in the project does not stop the change.
        for problem in &mut problems {
            problem.severity = Severity::Warning;
        }
        Ok((Scope { named: named.files.into_iter().collect(), project, root }, problems))
    }
}

/// The files and folders that a rewrite may write: its project, and what `--include` adds.
pub struct Inclusion(Option<Vec<PathBuf>>);

impl Inclusion {
    /// Adds to a scope every source file at some paths, whether or not it is excluded.
    pub fn widen(scope: &mut Scope, paths: &[PathBuf]) -> Result<Self, Diagnostic> {
        let mut places = Vec::from_iter(scope.root.clone());
        let mut files = BTreeSet::from_iter(scope.project.drain(..));
        for path in paths {
            let place = absolute(path);
            match path.is_dir() {
                true => _ = every_source([place.as_path()], usize::MAX, &mut files),
                false => _ = files.insert(named_file(path)?),
            }
            let holds_it = |folder: &&Path| place.starts_with(folder);
            scope.root =
                scope.root.as_ref().and_then(|it| it.ancestors().find(holds_it)).map(Into::into);
            places.push(place);
        }
        scope.project.extend(files);
        // Without a project, a rewrite may write whatever it reaches.
        Ok(Self((places.len() > paths.len() && !paths.is_empty()).then_some(places)))
    }

    /// The widened root also holds what lies between the places, which nobody asked to change.
    pub fn allows(&self, changes: &[Change]) -> Result<(), Diagnostic> {
        let Some(places) = &self.0 else { return Ok(()) };
        let mut paths = changes.iter().map(|change| &change.before.path);
        let Some(path) = paths.find(|path| !places.iter().any(|it| path.starts_with(it))) else {
            return Ok(());
        };
        let message =
            format!("`{}` would have to change, but is outside the project", display(path));
        Err(whole_file(Diagnostic::error(Code::Refused, message), path)
            .help("name it with another `--include`"))
    }
}

pub fn no_files(paths: &[PathBuf]) -> Diagnostic {
    let name = |path: &PathBuf| match path == Path::new(".") {
        true => "the working folder".to_owned(),
        false => format!("`{}`", display(path)),
    };
    let names: Vec<String> = paths.iter().map(name).collect();
    Diagnostic::error(Code::Usage, format!("found no `.pol` files in {}", names.join(", ")))
        .note("a search leaves out what `.gitignore`, `exclude` and `--exclude` match")
}

/// The project that holds all the paths. Where one lies inside another, it is the outer one.
fn common_root(paths: &[PathBuf]) -> Result<Option<PathBuf>, Diagnostic> {
    let paths: Vec<PathBuf> = paths.iter().map(|path| absolute(path)).collect();
    let roots = paths.iter().filter_map(|path| project_root(path));
    let Some(root) = roots.min_by_key(|root| root.components().count()) else { return Ok(None) };
    match paths.iter().find(|path| !path.starts_with(root)) {
        None => Ok(Some(root.to_owned())),
        Some(outside) => {
            Err(Diagnostic::error(Code::Usage, "the paths are not all in one project")
                .note(format!("`{}` is outside `{}`", display(outside), display(root)))
                .help("name only the file that declares the type, and the others with `--include`"))
        }
    }
}
