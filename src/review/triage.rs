//! Which files can be compared as programs, which only as text, and which need no comparing.

use super::diff::Diff;
use super::parts::{Error, Naming, Unchecked};
use super::versions::Versions;
use crate::compare::Side;
use crate::program::Program;
use crate::resolve::Module;
use crate::source::{Code, Diagnostic, Memory, Order};

/// Of a file's errors on one side, a report keeps this many.
const MOST_ERRORS: usize = 3;

pub struct Triage {
    /// The files whose names resolve on both sides, as do those of all that they import.
    pub programs: [Program; 2],
    /// The type errors in `programs`.
    pub errors: Vec<Error>,
    pub unchecked: Vec<Unchecked>,
    pub skipped: Vec<String>,
}

impl Versions<'_> {
    pub fn triage(&self, naming: Naming) -> Result<Triage, Diagnostic> {
        let on_a_side = |has: fn(&Self, usize, usize) -> bool| {
            self.with_importers(|file| has(self, 0, file) || has(self, 1, file))
        };
        let faulty = on_a_side(Self::is_broken);
        let (mut errors, mut unchecked, mut skipped) = (Vec::new(), Vec::new(), Vec::new());
        if !faulty.contains(&true) {
            return Ok(Triage { programs: self.programs.clone(), errors, unchecked, skipped });
        }
        let spoiled = on_a_side(Self::is_unresolved);
        let touched = self.with_importers(|file| !self.is_identical(file));
        let programs = [0, 1].map(|side| {
            let (program, numbers) = (&self.programs[side], &self.numbers[side]);
            let is_compared = |file: usize| !spoiled[file] && (touched[file] || !faulty[file]);
            let paths = program.sources().map(|source| source.path.clone());
            let roots: Vec<_> = paths.filter(|path| is_compared(numbers[path])).collect();
            let files = Memory::over(self.versions[side].files).with(program.sources().cloned());
            program.reload(&files, &roots)
        });
        for (file, paths) in self.files.iter().enumerate().filter(|(file, _)| faulty[*file]) {
            let name = paths.iter().flatten().last().map(|path| naming(path)).unwrap_or_default();
            let mut own = self.errors(Side::Old, file, naming)?;
            own.extend(self.errors(Side::New, file, naming)?);
            // That is also true of an untouched file that a compared one imports.
            let is_compared = |side: usize| {
                paths[side].as_ref().is_some_and(|it| programs[side].at(it).is_some())
            };
            if is_compared(0) || is_compared(1) {
                errors.append(&mut own);
            } else if !touched[file] {
                skipped.push(name);
            } else {
                let texts = [0, 1].map(|side| self.contents(side, file).unwrap_or_default());
                let [old, new] = texts.each_ref().map(|bytes| String::from_utf8_lossy(bytes));
                let diff = Diff::of_files([&old, &new]);
                unchecked.push(Unchecked { file: name, errors: own, diff });
            }
        }
        errors.order_by(|one, other| one.file.cmp(&other.file));
        unchecked.order_by(|one, other| one.file.cmp(&other.file));
        skipped.order();
        Ok(Triage { programs, errors, unchecked, skipped })
    }

    fn module(&self, side: usize, file: usize) -> Option<&Module> {
        self.programs[side].at(self.files[file][side].as_ref()?)
    }

    fn is_broken(&self, side: usize, file: usize) -> bool {
        let has_errors = |module: &Module| self.programs[side].has_errors(module.id);
        self.files[file][side].is_some() && self.module(side, file).is_none_or(has_errors)
    }

    fn is_unresolved(&self, side: usize, file: usize) -> bool {
        let fails = |module: &Module| !self.programs[side].is_resolved(module.id);
        self.files[file][side].is_some() && self.module(side, file).is_none_or(fails)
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
        let errors = diagnostics.into_iter().filter(Diagnostic::is_error);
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
        let mut described = described.collect::<Result<Vec<_>, _>>()?;
        // Without their columns, two errors of one line may read the same.
        described.dedup();
        described.truncate(MOST_ERRORS);
        Ok(described)
    }
}
