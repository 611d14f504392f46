//! The earlier version that a transposition goes by.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::outcome::{Failure, usage};
use super::review::{Opened, Side, side};
use super::session::Session;
use crate::merge::{History, transpose_loaded};
use crate::project::{ObjectId, Relocated, Repository, WithFetched, absolute, display};
use crate::rewrite::{self, Plan, Request, Scope};
use crate::source::{Diagnostic, Files};
use crate::syntax::may_declare_type;

#[derive(clap::Args)]
pub struct Like {
    /// Write the result as this file, folder or git revision is written [default: HEAD, if the type
    /// has the new polarity there]
    #[arg(long, value_name = "REV|PATH")]
    like: Option<PathBuf>,

    /// Follow no earlier version
    #[arg(long, conflicts_with = "like")]
    fresh: bool,
}

impl Like {
    /// The outer error is a `--like` that cannot be read, and the inner one a refusal.
    pub fn plan(
        &self,
        session: &Session,
        paths: &[PathBuf],
        scope: &Scope,
        request: &Request,
    ) -> Result<Result<Plan, Vec<Diagnostic>>, Failure> {
        let Some(first) = scope.named.first() else {
            return Ok(rewrite::plan(session.disk, scope, request));
        };
        let project = scope.root.as_deref().or(first.parent()).unwrap_or(first);
        let head = || {
            let repository = Repository::holding(project).filter(|_| !self.fresh)?;
            let side = Side {
                name: "HEAD".to_owned(),
                commit: Some((repository, ObjectId::head())),
                path: None,
            };
            let opened = Opened::new(session, &side, project).ok()?;
            if may_have_flipped(session.disk, &opened, scope, request) {
                opened.prefetch(&Vec::from_iter(opened.found.files.iter().cloned()));
            }
            Some((opened, side))
        };
        let open = || match &self.like {
            Some(like) => side(like)
                .map_err(Failure::from)
                .and_then(|it| Ok(Some((Opened::new(session, &it, project)?, it)))),
            None => Ok(head()),
        };
        // The present version is loaded while git answers.
        let (loaded, earlier) =
            rayon::join(|| rewrite::load(session.disk, scope, request, &[]), open);
        let Some((opened, side)) = earlier? else {
            return Ok(loaded.and_then(|it| rewrite::plan_loaded(session.disk, scope, request, it)));
        };
        let to = if side.path.is_some() {
            counterpart(&opened, paths, scope, project)?
        } else {
            opened.top.clone()
        };
        let repository = side.commit.as_ref().map(|it| &it.0);
        let whole = WithFetched::new(&opened, session.disk, repository);
        let files = Relocated { files: &whole, disk: session.disk, from: opened.top.clone(), to };
        let mut paths = BTreeSet::from_iter(opened.found.files.iter().map(|path| files.seen(path)));
        let is_included = |path: &&PathBuf| !paths.contains(*path) && files.locate(path).is_some();
        paths.extend(Vec::from_iter(scope.project.iter().filter(is_included).cloned()));
        let paths = Vec::from_iter(paths);
        let history =
            History { name: side.name, files: &files, paths, is_named: self.like.is_some() };
        Ok(loaded.and_then(|it| transpose_loaded(session.disk, scope, request, it, &history)))
    }
}

/// Whether the file that seems to declare the type has changed, so that all of `earlier` is needed.
fn may_have_flipped(
    now: &dyn Files,
    earlier: &dyn Files,
    scope: &Scope,
    request: &Request,
) -> bool {
    let Request::Transpose { ty, .. } = request else { return false };
    let mut sources = scope.named.iter().filter_map(|path| now.read(path).ok());
    let home = sources.find(|it| may_declare_type(&it.text, ty));
    home.is_some_and(|home| earlier.read(&home.path).is_ok_and(|it| it.text != home.text))
}

/// The present file or folder that a named one is an earlier version of.
fn counterpart(
    opened: &Opened,
    paths: &[PathBuf],
    scope: &Scope,
    project: &Path,
) -> Result<PathBuf, Diagnostic> {
    if opened.revision.is_folder(&opened.top) {
        let holds_a_named_file = |folder: &PathBuf| {
            scope.named.iter().any(|file| {
                file.strip_prefix(folder)
                    .is_ok_and(|rest| opened.locate(&opened.top.join(rest)).is_some())
            })
        };
        let given = paths.iter().map(|path| absolute(path));
        let mut folders = given.flat_map(|path| {
            Vec::from_iter(
                path.ancestors().take_while(|it| it.starts_with(project)).map(Path::to_owned),
            )
        });
        return Ok(folders.find(holds_a_named_file).unwrap_or_else(|| project.to_owned()));
    }
    opened.read(&opened.top)?;
    let namesake = || {
        scope
            .named
            .iter()
            .find(|file| **file == opened.top)
            .or(scope.named.iter().find(|file| file.file_name() == opened.top.file_name()))
    };
    match &scope.named[..] {
        [only] => Some(only),
        _ => namesake(),
    }
    .cloned()
    .ok_or_else(|| {
        usage(format!("cannot tell which file `{}` is a version of", display(&opened.top)))
            .help("name that file after the type")
    })
}
