//! Merging two branches of a project: by pieces where all three versions check, and else by lines.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::combine::{Checked, Combined, Remaining, combine};
use super::decide::Purpose;
use super::model::Reading;
use super::three::{Three, Version, merge_lines, with_markers};
use super::verify::{verify, verify_unfinished};
use super::wording::adjustments;
use super::write::{IN_DOUBT, NEW_CELL};
use crate::program::Program;
use crate::rewrite::Step;
use crate::source::{Diagnostic, Files, Memory, Order, Source};

/// One version of a project. All three use the same path for the same file.
#[derive(Clone, Copy)]
pub struct Branch<'a> {
    pub files: &'a dyn Files,
    pub paths: &'a [PathBuf],
}

pub struct Conflict {
    pub path: PathBuf,
    pub message: String,
}

#[derive(Default)]
pub struct Merged {
    /// Each file that a side or the merge has changed. `None` is one that is removed.
    pub files: BTreeMap<PathBuf, Option<Arc<Source>>>,
    pub conflicts: Vec<Conflict>,
    /// What it has done to the code of one side, so that this fits the flip of the other.
    pub summary: Vec<Step>,
    /// The changed files that were merged by lines, since they or their imports do not check.
    pub by_lines: Vec<PathBuf>,
    /// Why all files had to be merged by lines, if they had.
    pub obstacles: Vec<Diagnostic>,
    /// Those of the result, if it has no conflicts.
    pub errors: Vec<Diagnostic>,
}

/// The paths of all versions, and each with every file that it has and that any version reaches.
pub type Loaded = (BTreeSet<PathBuf>, Three<Program>);

pub fn merge_loaded(
    branches: Three<Branch>,
    (paths, whole): &Loaded,
    by_git: Option<&dyn Files>,
) -> Result<Merged, Vec<Diagnostic>> {
    let source = |version: Version, path: &Path| {
        whole[version].at(path).map(|module| module.source().clone())
    };
    let differs = |one: Version, other: Version, path: &Path| {
        source(one, path).as_ref().map(|it| &it.text)
            != source(other, path).as_ref().map(|it| &it.text)
    };
    let changed: BTreeSet<&PathBuf> = paths
        .iter()
        .filter(|path| Version::SIDES.iter().any(|&side| differs(Version::Base, side, path)))
        .collect();
    let agree =
        |one: Version, other: Version| changed.iter().all(|path| !differs(one, other, path));

    // Only git's result has the links of both sides.
    let (mut merged, around) = (Merged::default(), by_git.unwrap_or(branches[Version::Ours].files));
    let only = [
        (Version::Theirs, Version::Base),
        (Version::Theirs, Version::Ours),
        (Version::Ours, Version::Base),
    ];
    if let Some((idle, _)) = only.into_iter().find(|&(one, other)| agree(one, other)) {
        merged.files.extend(changed.iter().map(|&path| (path.clone(), source(idle.other(), path))));
    } else {
        let mut broken = broken(whole);
        let versions = Three::of(|version| {
            let roots = whole[version]
                .sources()
                .map(|it| it.path.clone())
                .filter(|path| !broken.contains(path));
            let files =
                Memory::over(branches[version].files).with(whole[version].sources().cloned());
            Checked {
                files: branches[version].files,
                program: whole[version].reload(&files, &Vec::from_iter(roots)),
            }
        });
        let outcome = combine(versions, (Purpose::Branches, Reading::Changed), |combined| {
            merged.summary = adjustments(&combined, whole);
            merged.add_pieces(&combined, around)
        });
        match outcome {
            Ok(()) => {}
            Err(errors) if by_git.is_some() => return Err(errors),
            // A merge driver that gave up would leave ours, with no sign of what theirs changed.
            Err(errors) => {
                (merged, broken) =
                    (Merged { obstacles: errors, ..Merged::default() }, paths.clone())
            }
        }
        merged.files.retain(|path, new| {
            changed.contains(path)
                || new.as_ref().map(|it| &it.text)
                    != source(Version::Ours, path).as_ref().map(|it| &it.text)
        });
        for &path in changed.iter().filter(|path| broken.contains(**path)) {
            merged.add_lines(path, Three::of(|version| source(version, path)), by_git);
        }
    }
    if merged.conflicts.is_empty() {
        merged.errors = merged.check(around, whole);
    }
    Ok(merged)
}

pub fn load(branches: Three<Branch>) -> Result<Loaded, Vec<Diagnostic>> {
    let mut paths: BTreeSet<PathBuf> = branches.0.iter().flat_map(|it| it.paths).cloned().collect();
    let mut programs = Three::<Program>::default();
    loop {
        let known = paths.len();
        for version in Version::ALL {
            let Branch { files, .. } = branches[version];
            let roots: Vec<PathBuf> = paths
                .iter()
                .filter(|&path| files.locate(path).as_ref() == Some(path))
                .cloned()
                .collect();
            let similar =
                if programs[version].sources().next().is_some() { version } else { Version::Base };
            programs[version] = programs[similar].reload(files, &roots);
            if let Some(error) = roots
                .iter()
                .filter(|path| programs[version].at(path).is_none())
                .find_map(|path| files.read(path).err())
            {
                return Err(vec![error.help("`--exclude` leaves a file out of the merge")]);
            }
            paths.extend(programs[version].sources().map(|source| source.path.clone()));
        }
        if paths.len() == known {
            return Ok((paths, programs));
        }
    }
}

/// The files that have errors or another dialect in some version, and all that import those in any.
fn broken(programs: &Three<Program>) -> BTreeSet<PathBuf> {
    let mut broken = BTreeSet::new();
    loop {
        let known = broken.len();
        for program in &programs.0 {
            let seeds = program.modules().filter(|module| {
                let path = &module.source().path;
                let mut versions = programs.0.iter().filter_map(|it| it.at(path));
                program.has_errors(module.id)
                    || broken.contains(path)
                    || versions.any(|it| it.dialect() != module.dialect())
            });
            let affected = program.downstream(Vec::from_iter(seeds.map(|module| module.id)));
            broken.extend(
                program
                    .modules()
                    .filter(|it| affected.contains(&it.id))
                    .map(|it| it.source().path.clone()),
            );
        }
        if broken.len() == known {
            return broken;
        }
    }
}

impl Merged {
    pub fn is_clean(&self) -> bool {
        self.conflicts.is_empty() && self.errors.is_empty() && self.obstacles.is_empty()
    }

    fn add_pieces(
        &mut self,
        combined: &Combined,
        files: &dyn Files,
    ) -> Result<(), Vec<Diagnostic>> {
        let (decisions, catalog) = (combined.decisions, &combined.decisions.catalog);
        let results: Vec<Program> =
            combined.passes.iter().map(|pass| pass.program(decisions, files).program).collect();
        let (Some(ours), Some(theirs)) = (results.first(), results.last()) else { return Ok(()) };
        let verdict = match &combined.passes[..] {
            [pass] if ours.is_well_typed() => verify(decisions, pass, ours),
            _ => verify_unfinished(catalog.programs, [ours, theirs]),
        };
        verdict.map_err(|error| vec![error])?;
        let all = catalog.programs.0.into_iter().chain(&results).flat_map(Program::sources);
        for path in BTreeSet::from_iter(all.map(|source| &source.path)) {
            let sources =
                [ours, theirs].map(|program| program.at(path).map(|module| module.source()));
            let texts = sources.map(|it| it.map_or("", |source| &source.text));
            let source = sources[0].or(sources[1]).map(|source| match texts[0] == texts[1] {
                true => source.clone(),
                false => source
                    .with_text(with_markers(texts).replace(NEW_CELL, "?").replace(IN_DOUBT, "")),
            });
            self.files.insert(path.clone(), source);
        }
        for &dispute in &combined.disputes {
            let homes = |id| combined.passes.iter().find_map(|pass| pass.homes.of(id));
            let file = decisions.place_of(dispute).map_or_else(|file| file, homes);
            let path =
                file.and_then(|file| catalog.paths(file).merged(Version::Ours)).map(Path::to_owned);
            self.conflicts
                .extend(path.map(|path| Conflict { path, message: decisions.describe(dispute) }));
        }
        self.conflicts.order_by(|one, other| one.path.cmp(&other.path));
        Ok(())
    }

    fn add_lines(
        &mut self,
        path: &Path,
        sources: Three<Option<Arc<Source>>>,
        by_git: Option<&dyn Files>,
    ) {
        let texts = Three::of(|version| sources[version].as_ref().map(|it| it.text.as_str()));
        let keeper = texts.remover().map(Version::other);
        let is_contested = keeper.is_some_and(|side| texts[side] != texts[Version::Base]);
        let (source, is_conflict) = match by_git {
            Some(files) => {
                let source = files.locate(path).and_then(|path| files.read(&path).ok());
                let is_conflict = source.as_ref().is_some_and(|it| {
                    is_contested || it.text.lines().any(|line| line.starts_with("<<<<<<< "))
                });
                (source, is_conflict)
            }
            None => {
                let (text, conflicts) = merge_lines(Three(texts.0.map(Option::unwrap_or_default)));
                let source = Version::SIDES.into_iter().find_map(|side| sources[side].as_ref());
                (
                    source
                        .filter(|_| texts.survives() || is_contested)
                        .map(|it| it.with_text(text)),
                    conflicts > 0,
                )
            }
        };
        let message = if is_contested {
            "one side removed the file, and the other changed it"
        } else {
            "both changed the same lines"
        };
        self.conflicts.extend(
            is_conflict.then(|| Conflict { path: path.to_owned(), message: message.to_owned() }),
        );
        self.by_lines.extend((texts.is_disputed() || is_contested).then(|| path.to_owned()));
        self.files.insert(path.to_owned(), source);
    }

    /// The errors of the result, but not those of files that were broken before and are unchanged.
    fn check(&self, ours: &dyn Files, versions: &Three<Program>) -> Vec<Diagnostic> {
        let removed =
            self.files.iter().filter(|it| it.1.is_none()).map(|it| it.0.clone()).collect();
        let (remaining, base) = (Remaining { files: ours, removed }, &versions[Version::Base]);
        let kept =
            versions[Version::Ours].sources().filter(|it| !remaining.removed.contains(&it.path));
        let files = Memory::over(&remaining)
            .with(kept.cloned())
            .with(self.files.values().flatten().cloned());
        let program = versions[Version::Ours].reload(&files, &files.paths());
        let was_broken = |path: &Path| {
            !self.files.contains_key(path) && base.at(path).is_some_and(|it| base.has_errors(it.id))
        };
        let failing = program
            .modules()
            .filter(|it| program.has_errors(it.id) && !was_broken(&it.source().path));
        failing
            .flat_map(|module| program.diagnostics_of(module.id))
            .filter(Diagnostic::is_error)
            .collect()
    }
}
