//! Reading modules, following their `use` lines, and checking them in the order of their imports.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Links, Program};
use crate::check::{Unit, Units, check, check_again};
use crate::resolve::{Fate, Fates, ModuleId, Modules, Translation, resolve, resolve_again};
use crate::source::{Code, Diagnostic, Dialect, Files, Order, Span, parallel};
use crate::syntax::{Parsed, parse_again};

/// A module that has been parsed, and the file that each of its `use` lines names, if there is one.
struct Read {
    parsed: Arc<Parsed>,
    targets: Vec<Option<PathBuf>>,
}

type Reads = FxHashMap<ModuleId, Result<Read, Diagnostic>>;

impl Program {
    /// `roots` are paths as [`Files::locate`] gives them.
    pub fn load(files: &dyn Files, roots: &[PathBuf]) -> Self {
        Self::default().reload(files, roots)
    }

    /// Like [`Self::load`], but parses and checks only the declarations that a change reaches.
    /// A path has the same [`ModuleId`] in both programs.
    pub fn reload(&self, files: &dyn Files, roots: &[PathBuf]) -> Self {
        self.reload_some(files, roots, |_, _| roots.to_vec())
    }

    /// Like [`Self::reload`], where some files have been `parsed` in a text close to their present one.
    pub fn reload_parsed(
        &self,
        parsed: impl Iterator<Item = Arc<Parsed>>,
        files: &dyn Files,
        roots: &[PathBuf],
    ) -> Self {
        let parsed = parsed.map(|it| (it.source.path.clone(), it)).collect();
        Self { parsed, ..self.clone() }.reload(files, roots)
    }

    /// Reads all `candidates`, but checks only the roots that `choose` picks, and their imports. It
    /// is shown the files that could be read, by path, and why the others could not.
    pub fn reload_some(
        &self,
        files: &dyn Files,
        candidates: &[PathBuf],
        choose: impl FnOnce(&[Outline], &[Diagnostic]) -> Vec<PathBuf>,
    ) -> Self {
        let mut next =
            Self { ids: self.ids.clone(), units: Units::new(files.cancel()), ..Self::default() };
        let reads = next.read_all(self, files, candidates);
        let mut by_path: Vec<_> =
            next.ids.iter().filter_map(|(path, id)| Some((path, reads.get(id)?))).collect();
        by_path.order_by_key(|(path, _)| path.as_os_str());
        let outlines = by_path.iter().filter_map(|(_, read)| read.as_ref().ok());
        let outlines =
            outlines.map(|read| Outline { parsed: &read.parsed, imports: &read.targets });
        let errors = by_path.iter().filter_map(|(_, read)| read.as_ref().err().cloned());
        let chosen = choose(&outlines.collect::<Vec<_>>(), &errors.collect::<Vec<_>>());
        let roots: Vec<ModuleId> =
            chosen.iter().filter_map(|path| next.ids.get(path).copied()).collect();
        next.unreadable =
            roots.iter().filter_map(|id| reads.get(id)?.as_ref().err().cloned()).collect();
        next.link(&reads, &roots);
        next.check_all(self, &reads);
        next
    }

    /// This program with a module's unfinished declarations resolved and checked too, as
    /// [`Parsed::mended`] reads them. Its diagnostics are partly about made-up tokens. The modules
    /// that import that one are left out.
    pub fn mended(&self, id: ModuleId) -> Self {
        let (mut next, parsed) = (self.clone(), &self.module(id).parsed);
        if !parsed.broken.is_empty() {
            let importers = self.downstream([id]);
            next.order.retain(|other| *other == id || !importers.contains(other));
            importers.iter().for_each(|&importer| next.units.remove(importer));
            let fates = Fates::from_iter(next.order.iter().map(|&other| (other, Fate::Same)));
            let (unit, _) = next.checked(self, &fates, id, &Arc::new(parsed.mended()));
            next.units.insert(unit);
        }
        next
    }

    fn id_for(&mut self, path: &Path) -> ModuleId {
        let fresh = ModuleId(self.ids.len() as u32);
        *self.ids.entry(path.to_owned()).or_insert(fresh)
    }

    fn read_all(&mut self, previous: &Self, files: &dyn Files, roots: &[PathBuf]) -> Reads {
        let (mut reads, mut seen) = (Reads::default(), FxHashSet::default());
        let mut paths = roots.to_vec();
        while !paths.is_empty() {
            let numbered = paths.drain(..).map(|path| (self.id_for(&path), path));
            let wave: Vec<_> = numbered.filter(|(id, _)| seen.insert(*id)).collect();
            files.prefetch(&Vec::from_iter(wave.iter().map(|(_, path)| path.clone())));
            for (id, read) in parallel::map(&wave, |(id, path)| (*id, previous.read(files, path))) {
                paths.extend(read.iter().flat_map(|read| read.targets.iter().flatten().cloned()));
                reads.insert(id, read);
            }
        }
        reads
    }

    fn read(&self, files: &dyn Files, path: &Path) -> Result<Read, Diagnostic> {
        let source = files.read(path)?;
        let earlier = self.parsed.get(path).or_else(|| Some(&self.at(path)?.parsed));
        let unchanged = earlier.filter(|parsed| !parsed.is_mended).filter(|parsed| {
            let old = &parsed.source;
            Arc::ptr_eq(old, &source)
                || (old.text == source.text
                    && (old.settings, old.encoding) == (source.settings, source.encoding))
        });
        let parsed = unchanged
            .cloned()
            .unwrap_or_else(|| Arc::new(parse_again(&source, earlier.map(Arc::as_ref))));
        let folder = path.parent().unwrap_or(path);
        let targets = parallel::map(&parsed.uses, |it| files.locate(&folder.join(&it.path)));
        Ok(Read { parsed, targets })
    }

    /// Orders the modules by a depth-first walk, which leaves out each `use` that closes a cycle.
    fn link(&mut self, reads: &Reads, roots: &[ModuleId]) {
        let readable = |id: &ModuleId| reads.get(id)?.as_ref().ok();
        let mut open = FxHashSet::default();
        for &root in roots {
            let Some(read) = readable(&root).filter(|_| !self.links.contains_key(&root)) else {
                continue;
            };
            let mut stack = vec![(root, read, 0, Links::default())];
            open.insert(root);
            while let Some((id, read, at, mut links)) = stack.pop() {
                let Some(import) = read.parsed.uses.get(at) else {
                    let mut seen = FxHashSet::default();
                    links.imports.modules.retain(|&import| seen.insert(import));
                    links.imports.incomplete = !links.errors.is_empty();
                    open.remove(&id);
                    self.order.push(id);
                    self.links.insert(id, links);
                    continue;
                };
                let target = read.targets[at].as_ref().and_then(|path| self.ids.get(path).copied());
                links.targets.push(target);
                let mut unvisited = None;
                match target.and_then(|target| Some((target, reads.get(&target)?))) {
                    None => links.errors.push(missing(&read.parsed, import.span, &import.path)),
                    Some((_, Err(error))) => links.errors.push(error.clone()),
                    Some((target, Ok(_))) if open.contains(&target) => {
                        let on_the_way = stack.iter().skip_while(|(other, ..)| *other != target);
                        let lines = on_the_way.map(|(_, read, next, _)| {
                            (&*read.parsed, read.parsed.uses[next - 1].span)
                        });
                        links.errors.push(cycle(&read.parsed, import.span, lines));
                    }
                    Some((target, Ok(its))) => {
                        links.errors.extend(paper_import(&read.parsed, import.span, &its.parsed));
                        links.imports.modules.push(target);
                        unvisited = Some((target, its, 0, Links::default()))
                            .filter(|_| !self.links.contains_key(&target));
                    }
                }
                stack.push((id, read, at + 1, links));
                open.extend(unvisited.as_ref().map(|(target, ..)| *target));
                stack.extend(unvisited);
            }
        }
    }

    /// The modules of one layer import only from earlier layers, so they are checked in parallel.
    fn check_all(&mut self, previous: &Self, reads: &Reads) {
        let mut heights: FxHashMap<ModuleId, usize> = FxHashMap::default();
        let mut layers: Vec<Vec<(ModuleId, &Arc<Parsed>)>> = Vec::new();
        for &id in &self.order {
            let height = self.links[&id]
                .imports
                .modules
                .iter()
                .map(|import| heights[import] + 1)
                .max()
                .unwrap_or(0);
            heights.insert(id, height);
            layers.resize(layers.len().max(height + 1), Vec::new());
            layers[height].extend(reads[&id].as_ref().map(|read| (id, &read.parsed)));
        }
        let mut fates = Fates::default();
        for layer in layers {
            let check = |&(id, parsed)| self.checked(previous, &fates, id, parsed);
            for (unit, fate) in parallel::map(&layer, check) {
                fates.extend(fate.map(|fate| (unit.module.id, fate)));
                self.units.insert(unit);
            }
        }
    }

    /// `fates` says what has become of the imports since `previous`.
    fn checked(
        &self,
        previous: &Self,
        fates: &Fates,
        id: ModuleId,
        parsed: &Arc<Parsed>,
    ) -> (Arc<Unit>, Option<Fate>) {
        let (units, imports) = (&self.units, &self.links[&id].imports);
        let earlier = previous.units.get(id).filter(|unit| {
            unit.module.imports == imports.modules && unit.module.dialect() == parsed.dialect
        });
        let Some(earlier) = earlier else {
            return (Arc::new(check(units, resolve(units, id, parsed, imports))), None);
        };
        if Arc::ptr_eq(&earlier.module.parsed, parsed)
            && !earlier.is_cut_short
            && previous.links.get(&id).is_some_and(|links| links.imports == *imports)
            && imports.modules.iter().all(|id| matches!(fates.get(id), Some(Fate::Same)))
        {
            return (earlier.clone(), Some(Fate::Same));
        }
        let old = &previous.units;
        let (module, revision) = resolve_again(units, id, parsed, imports, old, fates);
        let translate = |revision| (old, Translation { old, fates, module: id, revision });
        let unit = check_again(units, module, revision.as_ref().map(translate));
        (Arc::new(unit), revision.map(Fate::Revised))
    }
}

/// A file that has been parsed but not checked.
pub struct Outline<'a> {
    pub parsed: &'a Parsed,
    /// The file that each `use` line names, if there is one.
    pub imports: &'a [Option<PathBuf>],
}

fn missing(parsed: &Parsed, span: Span, path: &str) -> Diagnostic {
    let error = Diagnostic::error(
        Code::MissingModule,
        format!("there is no file `{}`", path.escape_debug()),
    )
    .label(&parsed.source, span, "");
    match path.contains("://") {
        true => error.note("polar reads only local files"),
        false if !path.ends_with(".pol") => error.help("write the whole name, with `.pol`"),
        false => error.note("the path is relative to the folder of this file"),
    }
}

/// `pol` reads every module in the current dialect.
fn paper_import(parsed: &Parsed, span: Span, imported: &Parsed) -> Option<Diagnostic> {
    let is_old = imported.dialect == Dialect::Paper && imported.source.settings.dialect.is_none();
    (is_old && imported.errors.is_empty()).then(|| {
        Diagnostic::error(Code::Syntax, "this imports a file of the paper dialect")
            .label(&parsed.source, span, "")
            .help("run `polar migrate`")
    })
}

fn cycle<'a>(
    parsed: &Parsed,
    span: Span,
    lines: impl Iterator<Item = (&'a Parsed, Span)>,
) -> Diagnostic {
    const MOST_LINES: usize = 10;
    let error = Diagnostic::error(Code::ImportCycle, "this `use` makes a module import itself")
        .label(&parsed.source, span, "");
    lines
        .take(MOST_LINES)
        .fold(error, |error, (parsed, span)| error.label(&parsed.source, span, "by way of this"))
}
