//! From the paths on a command line to the files that they mean.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::config::CONFIG_FILE;
use super::disk::not_regular;
use super::git::is_repository;
use super::ignores::{Filter, Rules};
use super::paths::{plain, working_folder};
use super::patterns::Patterns;
use super::{Disk, absolute, io_error};
use crate::source::{Code, Diagnostic, Severity, nearest};

/// The nearest folder at or above an absolute path that has `polar.toml` or `.git`.
pub fn project_root(path: &Path) -> Option<&Path> {
    path.ancestors().find(|folder| folder.join(CONFIG_FILE).exists() || is_repository(folder))
}

/// Whether a file is a source or a configuration, by its name.
pub fn is_input(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "pol") || path.ends_with(CONFIG_FILE)
}

/// The identity of the regular file that a path leads to.
pub fn named_file(path: &Path) -> Result<PathBuf, Diagnostic> {
    let file = fs::metadata(path).and_then(|metadata| match metadata.is_file() {
        true => path.canonicalize(),
        false => Err(not_regular()),
    });
    file.map_err(|cause| match io_error("read", &entry_of(path), &cause) {
        error if path == Path::new("-") => error.note("only `polar fmt` reads standard input"),
        error => match namesake(path) {
            Some(meant) => error.help(format!("did you mean `{}`?", plain(&meant).display())),
            None => error,
        },
    })
}

/// The source file with nearly the name of one that does not exist.
fn namesake(missing: &Path) -> Option<PathBuf> {
    let name = missing.file_name().filter(|_| missing.symlink_metadata().is_err())?.to_str()?;
    let entries = fs::read_dir(entry_of(missing).parent()?).ok()?;
    let names = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let names: BTreeSet<String> = names.collect();
    let stems = names.iter().filter_map(|name| name.strip_suffix(".pol"));
    let stem = name.strip_suffix(".pol").unwrap_or(name);
    let meant =
        stems.clone().find(|it| *it == stem).or_else(|| nearest(stem, stems).first().copied())?;
    Some(missing.with_file_name(format!("{meant}.pol")))
}

#[derive(Debug, Default)]
pub struct Found {
    /// Absolute and free of links, so each is here once.
    pub files: BTreeSet<PathBuf>,
    /// The links that the search met, to files, to folders or to nothing.
    pub links: BTreeSet<PathBuf>,
    /// The submodules that it met in a [`Revision`](super::Revision).
    pub submodules: BTreeSet<PathBuf>,
    pub problems: Vec<Diagnostic>,
}

pub struct Search<'a> {
    filter: Filter<'a>,
    force_exclude: bool,
}

impl<'a> Search<'a> {
    /// The patterns of `exclude` start from the working folder.
    pub fn new(
        disk: &'a Disk,
        exclude: &[String],
        force_exclude: bool,
    ) -> Result<Self, Diagnostic> {
        let mut flags = Patterns::new(working_folder());
        for pattern in exclude {
            flags.add_exclude(pattern).map_err(|why| {
                Diagnostic::error(Code::Usage, format!("invalid `--exclude` `{pattern}`: {why}"))
            })?;
        }
        Ok(Self { filter: Filter::new(disk, flags), force_exclude })
    }

    /// A search without flags.
    pub fn plain(disk: &'a Disk) -> Self {
        Self { filter: Filter::new(disk, Patterns::default()), force_exclude: false }
    }

    /// The same search, but only the flags leave anything out, unless exclusion is forced.
    pub fn unfiltered(&self) -> Option<Self> {
        (!self.force_exclude).then(|| Self { filter: self.filter.only_flags(), ..*self })
    }

    pub fn find(&self, paths: &[PathBuf]) -> Found {
        let mut found = Found::default();
        for path in paths {
            match path.is_dir() {
                is_folder if self.refuses(path, is_folder) => {}
                true => self.walk(&absolute(path), &mut found),
                false => match named_file(path) {
                    Ok(file) => drop(found.files.insert(file)),
                    Err(problem) => found.problems.push(problem),
                },
            }
        }
        found
    }

    /// Every file of the project at `root`, whether or not something above it excludes it.
    pub fn project(&self, root: &Path) -> Found {
        let mut found = Found::default();
        self.walk(root, &mut found);
        found
    }

    /// The rules before any folder is entered.
    pub(super) fn rules(&self) -> Rules<'_> {
        self.filter.rules()
    }

    /// Whether `--force-exclude` leaves out this path although it was named.
    pub fn refuses(&self, path: &Path, is_folder: bool) -> bool {
        if !self.force_exclude {
            return false;
        }
        let entry = entry_of(path);
        let mut rules = self.rules();
        way_down(&entry).windows(2).any(|step| {
            rules = rules.descend(step[0]);
            rules.excludes(step[1], is_folder || step[1] != entry)
        })
    }

    /// Whether git ignores a file under the named folder `top`, and so has no copy of it.
    pub fn is_ignored(&self, top: &Path, file: &Path) -> bool {
        let way =
            Vec::from_iter(file.ancestors().take_while(|it| *it != top && it.starts_with(top)));
        let mut rules = self.rules_in_named(top);
        way.into_iter().rev().any(|entry| {
            let is_left_out = rules.git_leaves_out(entry, entry != file);
            rules = rules.descend(entry);
            is_left_out
        })
    }

    fn rules_in_named(&self, top: &Path) -> Rules<'_> {
        let above = way_down(top).into_iter().take_while(|&folder| folder != top);
        above.fold(self.rules(), |rules, folder| rules.descend(folder)).enter_named(top)
    }

    /// Links to folders are not followed, so a search ends and stays inside `top`.
    fn walk(&self, top: &Path, found: &mut Found) {
        let mut rules_by_depth = vec![self.rules_in_named(top)];
        let mut entries = WalkDir::new(top).min_depth(1).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let path = error.path().unwrap_or(top);
                    let problem = error.io_error().map(|cause| io_error("search", path, cause));
                    found.problems.extend(problem);
                    continue;
                }
            };
            rules_by_depth.truncate(entry.depth());
            let Some(rules) = rules_by_depth.last() else { continue };
            let path = entry.path();
            if entry.file_type().is_symlink() && rules.admits_link(path) {
                found.links.insert(path.to_owned());
            }
            if entry.file_type().is_dir() {
                if entry.file_name() == ".git" || rules.excludes(path, true) {
                    entries.skip_current_dir();
                } else {
                    rules_by_depth.push(rules.descend(path));
                }
            } else if path.extension().is_some_and(|it| it == "pol") && !rules.excludes(path, false)
            {
                found.add(path, entry.file_type().is_file());
            }
        }
    }
}

impl Found {
    /// Editors leave dangling links with such names, so what is no file is only a warning.
    fn add(&mut self, entry: &Path, is_regular: bool) {
        match if is_regular { Ok(entry.to_owned()) } else { named_file(entry) } {
            Ok(file) => drop(self.files.insert(file)),
            Err(_) if entry.is_dir() => {}
            Err(error) => self.problems.push(Diagnostic { severity: Severity::Warning, ..error }),
        }
    }
}

/// The absolute path of a folder's entry, which may itself be a link.
pub(super) fn entry_of(path: &Path) -> PathBuf {
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => absolute(&Path::new(".").join(folder)).join(name),
        _ => absolute(path),
    }
}

/// From the highest folder whose rules can apply to `path`, down to `path` itself.
fn way_down(path: &Path) -> Vec<&Path> {
    let mut way: Vec<&Path> = path.ancestors().collect();
    let top = way.iter().position(|folder| is_repository(folder)).or_else(|| {
        way.iter().rposition(|it| *it == working_folder() || it.join(CONFIG_FILE).exists())
    });
    way.truncate(top.unwrap_or(usize::from(!path.is_dir())) + 1);
    way.reverse();
    way
}
