//! Reading modules, following their `use` lines, and checking them in the order of their imports.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::outline::{Outline, outlines};
use super::{Links, Program};
use crate::check::{Unit, Units, check, check_again};
use crate::resolve::{Fate, Fates, ModuleId, Modules, Translation, resolve, resolve_again};
use crate::source::{Code, Diagnostic, Dialect, Files, Order, Span, parallel};
use crate::syntax::Parsed;

/// A module that has been parsed, and the module that each of its `use` lines names, if there is one.
struct Read {
    parsed: Arc<Parsed>,
    targets: Vec<Option<ModuleId>>,
}

type Reads<'a> = FxHashMap<ModuleId, Result<Read, &'a Diagnostic>>;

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
        let parsed: FxHashMap<_, _> = parsed.map(|it| (it.source.path.clone(), it)).collect();
        let earlier = |path: &Path| parsed.get(path).or_else(|| Some(&self.at(path)?.parsed));
        self.load_chosen(files, outlines(files, roots.to_vec(), &earlier), |_, _| roots.to_vec())
    }

    /// Reads all `candidates`, but loads only the roots that `choose` picks, and their imports. It
    /// is shown the files that could be read, by path, and why the others could not.
    pub fn reload_some(
        &self,
        files: &dyn Files,
        candidates: &[PathBuf],
        choose: impl FnOnce(&[&Outline], &[Diagnostic]) -> Vec<PathBuf>,
    ) -> Self {
        let earlier = |path: &Path| Some(&self.at(path)?.parsed);
        self.load_chosen(files, outlines(files, candidates.to_vec(), &earlier), choose)
    }

    fn load_chosen(
        &self,
        files: &dyn Files,
        found: Vec<(PathBuf, Result<Outline, Diagnostic>)>,
        choose: impl FnOnce(&[&Outline], &[Diagnostic]) -> Vec<PathBuf>,
    ) -> Self {
        let mut next =
            Self { ids: self.ids.clone(), units: Units::new(files.cancel()), ..Self::default() };
        let by_id = found.iter().map(|(path, outline)| (next.id_for(path), outline)).collect();
        let mut by_path = Vec::from_iter(&found);
        by_path.order_by_key(|(path, _)| path.as_os_str());
        let outlines = by_path.iter().filter_map(|(_, read)| read.as_ref().ok());
        let errors = by_path.iter().filter_map(|(_, read)| read.as_ref().err().cloned());
        let chosen = choose(&Vec::from_iter(outlines), &Vec::from_iter(errors));
        let roots = Vec::from_iter(chosen.iter().filter_map(|path| next.ids.get(path).copied()));
        let reads = next.parse_all(by_id, &roots);
        next.unreadable =
            roots.iter().filter_map(|id| Some((*reads.get(id)?.as_ref().err()?).clone())).collect();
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

    /// Parses some modules and all that they import.
    fn parse_all<'a>(
        &self,
        mut outlines: FxHashMap<ModuleId, &'a Result<Outline, Diagnostic>>,
        roots: &[ModuleId],
    ) -> Reads<'a> {
        let id = |path: &Path| self.ids.get(path).copied();
        let (mut pending, mut needed) = (VecDeque::from_iter(roots.iter().copied()), Vec::new());
        while let Some(next) = pending.pop_front() {
            let Some(outline) = outlines.remove(&next) else { continue };
            pending.extend(outline.iter().flat_map(Outline::imports).filter_map(|path| id(path)));
            needed.push((next, outline));
        }
        let read = |outline: &Outline| Read {
            parsed: outline.parsed().clone(),
            targets: outline.targets().into_iter().map(|path| id(path?)).collect(),
        };
        parallel::map(&needed, |&(id, outline)| (id, outline.as_ref().map(read)))
            .into_iter()
            .collect()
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
                let target = read.targets[at];
                links.targets.push(target);
                let mut unvisited = None;
                match target.and_then(|target| Some((target, reads.get(&target)?))) {
                    None => links.errors.push(missing(&read.parsed, import.span, &import.path)),
                    Some((_, &Err(error))) => links.errors.push(error.clone()),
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
