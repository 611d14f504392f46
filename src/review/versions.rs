//! Which file of one version is which of the other, and which of them can be compared as programs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Naming;
use super::diff::Diff;
use super::report::{Error, Unchecked};
use crate::compare::Side;
use crate::program::Program;
use crate::resolve::Module;
use crate::source::{Code, Diagnostic, Files, Memory};

/// Of a file's errors on one side, a report keeps this many.
const MOST_ERRORS: usize = 3;

/// One side of a review.
pub struct Version<'a> {
    pub name: String,
    pub files: &'a dyn Files,
    /// The file or folder under review.
    pub top: PathBuf,
    /// The files that `top` means.
    pub roots: Vec<PathBuf>,
    /// The paths from `top` that lead to a file through a link, on this side or the other.
    pub aliases: Vec<PathBuf>,
    /// The contents of a file that `files` cannot decode.
    pub bytes: &'a (dyn Fn(&Path) -> Option<Vec<u8>> + Sync),
}

impl Version<'_> {
    fn folder(&self) -> &Path {
        let is_file = self.roots.first() == Some(&self.top);
        self.top.parent().filter(|_| is_file).unwrap_or(&self.top)
    }
}

/// Each file that a version reaches, with the file that each of its `use` lines names.
type Imports = BTreeMap<PathBuf, Vec<Option<PathBuf>>>;

pub struct Versions<'a> {
    versions: &'a [Version<'a>; 2],
    programs: [Program; 2],
    imports: [Imports; 2],
    /// Each file, with its path on the sides that have it.
    files: Vec<[Option<PathBuf>; 2]>,
    /// Positions in `files`.
    numbers: [FxHashMap<PathBuf, usize>; 2],
}

pub struct Triage {
    /// Only the files that check on both sides, with all that they import.
    pub programs: [Program; 2],
    pub unchecked: Vec<Unchecked>,
    pub skipped: Vec<String>,
}

impl<'a> Versions<'a> {
    pub fn load(versions: &'a [Version<'a>; 2]) -> Self {
        let mut roots = versions.each_ref().map(|version| version.roots.clone());
        let first = Self::of(versions, &roots, [&Program::default(); 2]);
        // A library that only one side imports was there for the other too, and so was a file that
        // only one side leaves out of its search.
        let mut grew = false;
        let own = versions.each_ref().map(|it| it.roots.iter().collect::<FxHashSet<_>>());
        for paths in &first.files {
            let (side, path) = match paths {
                [Some(path), None] => (0, path),
                [None, Some(path)] => (1, path),
                _ => continue,
            };
            let is_shared = versions[0].top == versions[1].top
                || (!own[side].contains(path)
                    && versions.iter().all(|it| !path.starts_with(it.folder())));
            if is_shared && versions[1 - side].files.locate(path).as_ref() == Some(path) {
                roots[1 - side].push(path.clone());
                grew = true;
            }
        }
        if grew { Self::of(versions, &roots, first.programs.each_ref()) } else { first }
    }

    fn of(versions: &'a [Version; 2], roots: &[Vec<PathBuf>; 2], known: [&Program; 2]) -> Self {
        let old = known[0].reload(versions[0].files, &roots[0]);
        // What has not changed is checked once.
        let base = if known[1].modules().next().is_some() { known[1] } else { &old };
        let new = base.reload(versions[1].files, &roots[1]);
        let programs = [old, new];
        let imports = [0, 1].map(|at| imports(&programs[at], versions[at].files, &roots[at]));
        let files = pair(versions, &imports);
        let numbers = [0, 1].map(|at| {
            let paths = files.iter().map(|paths| paths[at].clone());
            paths.zip(0..).filter_map(|(path, number)| Some((path?, number))).collect()
        });
        Self { versions, programs, imports, files, numbers }
    }

    /// Equal for the two versions of one file.
    pub fn key(&self, side: Side, path: &Path) -> PathBuf {
        let number = self.numbers[side as usize].get(path);
        number.map_or_else(|| path.to_owned(), |number| number.to_string().into())
    }

    pub fn at(&self, side: Side, path: &Path) -> Option<&Module> {
        self.programs[side as usize].at(path)
    }

    pub fn triage(&self, naming: Naming) -> Result<Triage, Diagnostic> {
        let is_broken = |file| [0, 1].into_iter().any(|side| self.is_broken(side, file));
        let spoiled = self.with_importers(is_broken);
        let (mut unchecked, mut skipped) = (Vec::new(), Vec::new());
        if !spoiled.contains(&true) {
            return Ok(Triage { programs: self.programs.clone(), unchecked, skipped });
        }
        let touched = self.with_importers(|file| !self.is_identical(file));
        for (file, paths) in self.files.iter().enumerate().filter(|(file, _)| spoiled[*file]) {
            let name = paths.iter().flatten().last().map(|path| naming(path)).unwrap_or_default();
            let mut errors = self.errors(Side::Old, file, naming)?;
            errors.extend(self.errors(Side::New, file, naming)?);
            if !touched[file] {
                skipped.push(name);
            } else {
                let texts = [0, 1].map(|side| self.contents(side, file).unwrap_or_default());
                let [old, new] = texts.each_ref().map(|bytes| String::from_utf8_lossy(bytes));
                unchecked.push(Unchecked {
                    file: name,
                    errors,
                    diff: Diff::of_files([&old, &new]),
                });
            }
        }
        unchecked.sort_by(|one, other| one.file.cmp(&other.file));
        skipped.sort();
        let programs = [0, 1].map(|side| {
            let (program, numbers) = (&self.programs[side], &self.numbers[side]);
            let paths = program.sources().map(|source| source.path.clone());
            let sound: Vec<_> = paths.filter(|path| !spoiled[numbers[path]]).collect();
            let files = Memory::over(self.versions[side].files).with(program.sources().cloned());
            program.reload(&files, &sound)
        });
        Ok(Triage { programs, unchecked, skipped })
    }

    fn module(&self, side: usize, file: usize) -> Option<&Module> {
        self.programs[side].at(self.files[file][side].as_ref()?)
    }

    fn is_broken(&self, side: usize, file: usize) -> bool {
        let has_errors = |module: &Module| self.programs[side].has_errors(module.id);
        self.files[file][side].is_some() && self.module(side, file).is_none_or(has_errors)
    }

    fn contents(&self, side: usize, file: usize) -> Option<Vec<u8>> {
        match self.module(side, file) {
            Some(module) => Some(module.source().text.clone().into()),
            None => (self.versions[side].bytes)(self.files[file][side].as_ref()?),
        }
    }

    fn imported(&self, side: usize, file: usize) -> impl Iterator<Item = Option<usize>> {
        let targets = self.files[file][side].iter().flat_map(move |path| &self.imports[side][path]);
        targets.map(move |target| target.as_ref().map(|path| self.numbers[side][path]))
    }

    fn is_identical(&self, file: usize) -> bool {
        let facts = |side| {
            let dialect = self.module(side, file).map(Module::dialect);
            (self.contents(side, file), dialect, self.is_broken(side, file))
        };
        facts(0) == facts(1) && self.imported(0, file).eq(self.imported(1, file))
    }

    /// For each file, whether it is chosen or imports one that is, in any way and on either side.
    fn with_importers(&self, is_chosen: impl Fn(usize) -> bool) -> Vec<bool> {
        let mut importers = vec![Vec::new(); self.files.len()];
        for file in 0..self.files.len() {
            for target in self.imported(0, file).chain(self.imported(1, file)).flatten() {
                importers[target].push(file);
            }
        }
        let mut reached = vec![false; self.files.len()];
        let mut pending: Vec<usize> = (0..reached.len()).filter(|&file| is_chosen(file)).collect();
        while let Some(file) = pending.pop() {
            reached[file] = true;
            pending.append(&mut importers[file]);
        }
        reached
    }

    /// It fails if the fault is not the program's. A change may well repair `polar.toml`, though.
    fn errors(&self, side: Side, file: usize, naming: Naming) -> Result<Vec<Error>, Diagnostic> {
        let at = side as usize;
        let Some(path) = &self.files[file][at] else { return Ok(Vec::new()) };
        let diagnostics = match self.module(at, file) {
            Some(module) => self.programs[at].diagnostics_of(module.id),
            None => self.versions[at].files.read(path).err().into_iter().collect(),
        };
        let errors = diagnostics.into_iter().filter(Diagnostic::is_error).take(MOST_ERRORS);
        let described = errors.map(|error| {
            if error.code == Code::Io || (error.code == Code::Config && side == Side::New) {
                return Err(error);
            }
            let label = error.primary();
            Ok(Error {
                side: ["old", "new"][at],
                file: naming(label.map_or(path, |label| &label.source.path)),
                line: label.map_or(1, |label| label.source.line(label.span.start)),
                message: error.message,
            })
        });
        described.collect()
    }
}

/// Unlike a program's own, these include the `use` lines that close a cycle or cannot be read.
fn imports(program: &Program, files: &dyn Files, roots: &[PathBuf]) -> Imports {
    let (mut imports, mut pending) = (Imports::new(), roots.to_vec());
    while let Some(path) = pending.pop() {
        imports.entry(path).or_insert_with_key(|path| {
            let folder = path.parent().unwrap_or(path);
            let uses = program.at(path).into_iter().flat_map(|module| &module.parsed.uses);
            let targets: Vec<_> = uses.map(|it| files.locate(&folder.join(&it.path))).collect();
            pending.extend(targets.iter().flatten().cloned());
            targets
        });
    }
    // A link on disk may have been changed since the program was read.
    for source in program.sources() {
        imports.entry(source.path.clone()).or_default();
    }
    imports
}

pub fn aliases<'v>(versions: &'v [Version; 2]) -> BTreeSet<&'v PathBuf> {
    versions.iter().flat_map(|version| &version.aliases).collect()
}

/// Two files are one if they have the same place in what is reviewed, or else the same path, or
/// else are behind the same link, or else are reached in the same way.
fn pair(versions: &[Version; 2], imports: &[Imports; 2]) -> Vec<[Option<PathBuf>; 2]> {
    let linked = versions.each_ref().map(|version| {
        let located = |alias| Some((version.files.locate(&version.top.join(alias))?, alias));
        aliases(versions).into_iter().filter_map(located).collect::<FxHashMap<_, _>>()
    });
    type Key<'a> = &'a dyn Fn(usize, &Path) -> Option<PathBuf>;
    let keys: [Key; 4] = [
        &|at, path| Some(path.strip_prefix(&versions[at].top).ok()?.to_owned()),
        &|_, path| Some(path.to_owned()),
        &|at, path| linked[at].get(path).copied().cloned(),
        &|at, path| pathdiff::diff_paths(path, versions[at].folder()),
    ];
    let mut files = Vec::new();
    let [mut old, mut new] = imports.each_ref().map(|it| it.keys().collect::<Vec<_>>());
    for key in keys {
        let waiting: FxHashMap<PathBuf, &PathBuf> =
            old.iter().filter_map(|&path| Some((key(0, path)?, path))).collect();
        let mut taken = FxHashSet::default();
        new.retain(|&path| {
            let partner = key(1, path).and_then(|key| waiting.get(&key).copied());
            taken.extend(partner);
            files.extend(partner.map(|partner| [Some(partner.clone()), Some(path.clone())]));
            partner.is_none()
        });
        old.retain(|path| !taken.contains(path));
    }
    files.extend(old.into_iter().map(|path| [Some(path.clone()), None]));
    files.extend(new.into_iter().map(|path| [None, Some(path.clone())]));
    files
}
