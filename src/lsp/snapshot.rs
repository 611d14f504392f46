//! The files as they are while one message is handled.
//!
//! The disk is read afresh each time, so no answer rests on the editor telling us of a change.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use lsp_server::ErrorCode;
use lsp_types::{Location, TextDocumentPositionParams, Uri};
use rustc_hash::FxHashMap;

use super::client::Client;
use super::positions::Lines;
use super::reply::{Reply, fail};
use super::workspace::{Buffer, Workspace};
use crate::ide::{Analysis, Earlier, Project};
use crate::program::Program;
use crate::project::{Disk, ObjectId, Repository, Revision, Search, project_root};
use crate::resolve::Module;
use crate::rewrite::Scope;
use crate::source::{Cancel, Encoding, Files, MAX_FILE_BYTES, Memory, Source, Span};

pub struct Snapshot<'w> {
    pub workspace: &'w Workspace,
    pub client: &'w Client,
    pub disk: Disk,
    /// The document that the message is about, which need not be open.
    subject: Option<PathBuf>,
    cancel: Cancel,
    /// The program, and the one before it. Freeing that takes time, so it waits for the answer.
    programs: OnceCell<[Rc<Program>; 2]>,
}

impl<'w> Snapshot<'w> {
    pub fn new(
        workspace: &'w Workspace,
        client: &'w Client,
        subject: Option<Uri>,
        cancel: Cancel,
    ) -> Self {
        let subject = subject.map(|uri| workspace.path(&uri));
        Self {
            workspace,
            client,
            disk: Disk::default(),
            subject,
            cancel,
            programs: OnceCell::new(),
        }
    }

    /// A fault in `polar.toml` is reported with the diagnostics. Meanwhile the defaults hold.
    fn source(&self, buffer: &Buffer) -> Arc<Source> {
        let settings = self.disk.settings(&buffer.path).unwrap_or_default();
        Source::new(buffer.path.clone(), buffer.text.clone(), Encoding::Utf8, settings)
    }

    /// The buffer, or else the file.
    pub fn document(&self, uri: &Uri) -> Reply<Arc<Source>> {
        match self.workspace.buffer(uri) {
            Some(buffer) => Ok(self.source(buffer)),
            None => (self.files().read(&self.workspace.path(uri)))
                .or_else(|error| fail(ErrorCode::InvalidParams, error.message)),
        }
    }

    /// The buffers in front of the disk.
    pub fn files(&self) -> Memory<'_> {
        let buffers = self.workspace.buffers.iter();
        let within_limit = buffers.filter(|buffer| buffer.text.len() as u64 <= MAX_FILE_BYTES);
        let sources = within_limit.map(|buffer| self.source(buffer));
        Memory::over(&self.disk).with(sources).cancelled_by(self.cancel.clone())
    }

    /// The open files and the subject, with their imports.
    pub fn program(&self) -> &Program {
        let [program, _] = self.programs.get_or_init(|| {
            let (files, last) = (self.files(), &self.workspace.last_program);
            let roots = Vec::from_iter(files.paths().into_iter().chain(self.subject.clone()));
            let program = Rc::new(last.borrow().reload(&files, &roots));
            [program.clone(), last.replace(program)]
        });
        program
    }

    /// Fails if the work was cancelled, since its result may then be wrong.
    pub fn analyse<T>(&self, feature: impl FnOnce(Analysis) -> T) -> Reply<T> {
        let project = &|path: &Path| self.project(path);
        let result = feature(Analysis { files: &self.files(), program: self.program(), project });
        match self.cancel.is_cancelled() {
            true => fail(ErrorCode::ContentModified, "a later message has overtaken this request"),
            false => Ok(result),
        }
    }

    /// The files under the nearest root, with the buffers there that have not been saved yet. Where
    /// there is no root, the open files stand in for a project.
    fn project(&self, path: &Path) -> Project {
        let root = project_root(path);
        let found = root.map(|root| Search::plain(&self.disk).project(root));
        let mut files = found.unwrap_or_default().files;
        let open = self.workspace.buffers.iter().map(|buffer| &buffer.path);
        files.extend(open.filter(|path| root.is_none_or(|root| path.starts_with(root))).cloned());
        Project { root: root.map(Into::into), files: files.into_iter().collect() }
    }

    /// The files of a rewrite as git's `HEAD` has them.
    pub fn head(&self, scope: &Scope) -> Option<Earlier<'_>> {
        let root = scope.root.as_deref()?;
        let repository = Repository::holding(root)?;
        let revision = Revision::new(&self.disk, &repository, ObjectId::head()).ok()?;
        let paths = revision.search(&Search::plain(&self.disk), root).files.into_iter().collect();
        Some(Earlier { name: "HEAD".to_owned(), files: Box::new(revision), paths })
    }

    /// The files in the workspace's folders, and in the projects of the open files.
    pub fn all_files(&self) -> Vec<PathBuf> {
        let open = self.workspace.buffers.iter().map(|buffer| &buffer.path);
        let folders = self.workspace.folders.iter().map(|folder| folder.path.as_path());
        let roots =
            BTreeSet::from_iter(open.clone().filter_map(|it| project_root(it)).chain(folders));
        let found =
            roots.into_iter().flat_map(|root| Search::plain(&self.disk).project(root).files);
        BTreeSet::from_iter(found.chain(open.cloned())).into_iter().collect()
    }

    pub fn module(&self, uri: &Uri) -> Reply<&Module> {
        match self.program().at(&self.workspace.path(uri)) {
            Some(module) => Ok(module),
            None => {
                self.document(uri).and(fail(ErrorCode::RequestFailed, "the document is too large"))
            }
        }
    }

    pub fn place(&self, at: &TextDocumentPositionParams) -> Reply<(&Module, u32)> {
        let module = self.module(&at.text_document.uri)?;
        Ok((module, self.lines(module.source()).offset(at.position)))
    }

    pub fn lines<'s>(&self, source: &'s Source) -> Lines<'s> {
        Lines::new(&source.text, self.client.unit)
    }

    pub fn location(&self, source: &Source, span: Span) -> Location {
        Location::new(self.workspace.uri(&source.path), self.lines(source).range(span))
    }

    /// Like [`Self::location`], but finds the lines of each file once.
    pub fn locations<'s>(&self, places: impl Iterator<Item = (&'s Source, Span)>) -> Vec<Location> {
        let mut files = FxHashMap::default();
        let locations = places.map(|(source, span)| {
            let (uri, lines) = (files.entry(&source.path))
                .or_insert_with(|| (self.workspace.uri(&source.path), self.lines(source)));
            Location::new(uri.clone(), lines.range(span))
        });
        locations.collect()
    }
}
