//! What the editor's flips go by: the text from before the last flip, or else a committed version.

use std::path::PathBuf;
use std::sync::Arc;

use crate::ide::analysis::Analysis;
use crate::merge::{History, transpose_like};
use crate::resolve::{GlobalId, Modules};
use crate::rewrite::{self, Plan, Request, Scope};
use crate::source::{Diagnostic, Files, Memory, Source};
use crate::syntax::Polarity;

/// Each holds the text of a whole project, so older ones are forgotten.
const MOST_FLIPS: usize = 32;

/// A front end keeps one of these for as long as it runs.
#[derive(Default)]
pub struct Flips(Vec<(Subject, Vec<Arc<Source>>)>);

/// A type, at a time when it had this polarity.
#[derive(PartialEq, Eq)]
struct Subject {
    home: PathBuf,
    name: String,
    polarity: Option<Polarity>,
}

/// An earlier version of a project, under the paths of the present one.
pub struct Earlier<'a> {
    /// What a message calls it.
    pub name: String,
    pub files: Box<dyn Files + 'a>,
    pub paths: Vec<PathBuf>,
}

/// Finds the committed version of the files of a rewrite, if there is one.
pub type Committed<'a> = &'a dyn Fn(&Scope) -> Option<Earlier<'a>>;

impl Flips {
    /// Plans the transposition of a type, and remembers the present text for the way back. That does
    /// no harm if the plan is never applied, since the type then keeps its polarity.
    pub(super) fn plan(
        &mut self,
        analysis: Analysis,
        scope: &Scope,
        ty: GlobalId,
        committed: Committed,
    ) -> Result<Plan, Vec<Diagnostic>> {
        let Analysis { files, program, .. } = analysis;
        let (home, name) = (&program.module(ty.module).source().path, program.name(ty));
        let subject = |polarity| Subject { home: home.clone(), name: name.to_owned(), polarity };
        let from = program.polarity(ty);
        let to = from.map(Polarity::flipped);
        let request = Request::Transpose { ty: name.to_owned(), to, rename_clashes: false };
        let plan = match self.before(&subject(to), files).or_else(|| committed(scope)) {
            Some(Earlier { name, files: earlier, paths }) => {
                let earlier = &Memory::over(&*earlier).cancelled_by(files.cancel());
                let history = History { name, files: earlier, paths, is_named: false };
                transpose_like(files, scope, &request, &history)
            }
            None => rewrite::plan(files, scope, &request),
        }?;
        let paths = scope.project.iter().chain(plan.changes.iter().map(|it| &it.before.path));
        self.remember(subject(from), paths.filter_map(|path| files.read(path).ok()).collect());
        Ok(plan)
    }

    /// What is outside the project, such as a library, is taken to be as it is now.
    fn before<'a>(&self, subject: &Subject, now: &'a dyn Files) -> Option<Earlier<'a>> {
        let (_, sources) = self.0.iter().find(|(it, _)| it == subject)?;
        let files = Memory::over(now).with(sources.iter().cloned());
        let name = "the text before the last flip".to_owned();
        Some(Earlier { name, paths: files.paths(), files: Box::new(files) })
    }

    fn remember(&mut self, subject: Subject, sources: Vec<Arc<Source>>) {
        self.0.retain(|(it, _)| *it != subject);
        self.0.insert(0, (subject, sources));
        self.0.truncate(MOST_FLIPS);
    }
}
