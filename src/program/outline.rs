//! Finding out which files import which. A file is parsed only once somebody needs more than that.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::source::{Diagnostic, Files, Source, parallel};
use crate::syntax::{Parsed, Use, apparent_use_lines, leading_use_lines, parse_again};

/// A file that has been read.
pub struct Outline<'a> {
    pub source: Arc<Source>,
    /// Each `use` line, with the file that it names if there is one.
    pub uses: Vec<(Use, Option<PathBuf>)>,
    earlier: Option<&'a Parsed>,
    parsed: OnceLock<Arc<Parsed>>,
}

/// Gives the parse of a file's earlier version.
pub type Earlier<'a> = &'a (dyn Fn(&Path) -> Option<&'a Arc<Parsed>> + Sync);

/// Some files and all that they import, the nearest first.
pub fn outlines<'a>(
    files: &dyn Files,
    mut wave: Vec<PathBuf>,
    earlier: Earlier<'a>,
) -> Vec<(PathBuf, Result<Outline<'a>, Diagnostic>)> {
    let (mut all, mut seen) = (Vec::new(), FxHashSet::default());
    while !wave.is_empty() {
        wave.retain(|path| seen.insert(path.clone().into_os_string()));
        files.prefetch(&wave);
        let read = parallel::map(&wave, |path| Outline::read(files, path, earlier(path)));
        let next = read.iter().flatten().flat_map(Outline::imports);
        let next = next.filter(|path| !seen.contains(path.as_os_str())).cloned().collect();
        all.extend(std::mem::replace(&mut wave, next).into_iter().zip(read));
    }
    all
}

impl<'a> Outline<'a> {
    fn read(
        files: &dyn Files,
        path: &Path,
        earlier: Option<&'a Arc<Parsed>>,
    ) -> Result<Self, Diagnostic> {
        let source = files.read(path)?;
        let unchanged = earlier.filter(|parsed| !parsed.is_mended).filter(|parsed| {
            let old = &parsed.source;
            Arc::ptr_eq(old, &source)
                || (old.text == source.text
                    && (old.settings, old.encoding) == (source.settings, source.encoding))
        });
        let (earlier, parsed) = (earlier.map(Arc::as_ref), unchanged.cloned());
        let parsed = parsed.map(OnceLock::from).unwrap_or_default();
        let mut outline = Self { source, uses: Vec::new(), earlier, parsed };
        let lines = outline.use_lines();
        let folder = path.parent().unwrap_or(path);
        let targets = parallel::map(&lines, |line| files.locate(&folder.join(&line.path)));
        outline.uses = lines.into_iter().zip(targets).collect();
        Ok(outline)
    }

    /// A file with syntax errors counts as an importer of all that it seems to import.
    fn use_lines(&self) -> Vec<Use> {
        let sound = |parsed: &Arc<Parsed>| parsed.errors.is_empty().then(|| parsed.uses.clone());
        (self.parsed.get().and_then(sound))
            .or_else(|| leading_use_lines(&self.source.text))
            .or_else(|| sound(self.parsed()))
            .unwrap_or_else(|| apparent_use_lines(&self.source.text))
    }

    pub fn imports(&self) -> impl Iterator<Item = &PathBuf> {
        self.uses.iter().filter_map(|(_, target)| target.as_ref())
    }

    pub fn parsed(&self) -> &Arc<Parsed> {
        // A thread that waits for parallel work takes on other work, which may ask for this file.
        // So nothing is locked while it is parsed.
        self.parsed.get().unwrap_or_else(|| {
            let parsed = Arc::new(parse_again(&self.source, self.earlier));
            self.parsed.get_or_init(|| parsed)
        })
    }

    /// The file that each `use` line of the parse names. A file with errors may have lost some.
    pub fn targets(&self) -> Vec<Option<&Path>> {
        let mut skimmed = self.uses.iter();
        let target = |line: &Use| skimmed.find(|it| it.0.span == line.span)?.1.as_deref();
        self.parsed().uses.iter().map(target).collect()
    }
}

/// The parses of some files, made in parallel.
pub fn parses<'o>(outlines: impl IntoIterator<Item = &'o Outline<'o>>) -> Vec<&'o Parsed> {
    parallel::map(&Vec::from_iter(outlines), |&outline| &**outline.parsed())
}
