//! Which file of one version is which of the other.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compare::Side;
use crate::program::Program;
use crate::resolve::Module;
use crate::source::Files;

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
    pub versions: &'a [Version<'a>; 2],
    pub programs: [Program; 2],
    pub imports: [Imports; 2],
    /// Each file, with its path on the sides that have it.
    pub files: Vec<[Option<PathBuf>; 2]>,
    /// Positions in `files`.
    pub numbers: [FxHashMap<PathBuf, usize>; 2],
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
