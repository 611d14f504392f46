//! The files as they are while one message is handled.
//!
//! The disk is read afresh each time, so no answer rests on the editor telling us of a change.

use std::cell::OnceCell;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use lsp_server::ErrorCode;
use lsp_types::{Location, TextDocumentPositionParams, Uri};

use super::client::Client;
use super::positions::Lines;
use super::reply::{Reply, fail};
use super::uri;
use super::workspace::{Buffer, Workspace};
use crate::ide::{Analysis, Project};
use crate::program::Program;
use crate::project::{Disk, Search, project_root};
use crate::resolve::Module;
use crate::source::{Encoding, MAX_FILE_BYTES, Memory, Source, Span};

pub struct Snapshot<'w> {
    pub workspace: &'w Workspace,
    pub client: Client,
    pub disk: Disk,
    program: OnceCell<Rc<Program>>,
}

impl<'w> Snapshot<'w> {
    pub fn new(workspace: &'w Workspace, client: Client) -> Self {
        Self { workspace, client, disk: Disk::default(), program: OnceCell::new() }
    }

    /// A fault in `polar.toml` is reported with the diagnostics. Meanwhile the defaults hold.
    pub fn source(&self, buffer: &Buffer) -> Arc<Source> {
        let settings = self.disk.settings(&buffer.path).unwrap_or_default();
        Source::new(buffer.path.clone(), buffer.text.clone(), Encoding::Utf8, settings)
    }

    /// The buffers in front of the disk.
    pub fn files(&self) -> Memory<'_> {
        let buffers = self.workspace.buffers.iter();
        let within_limit = buffers.filter(|buffer| buffer.text.len() as u64 <= MAX_FILE_BYTES);
        Memory::over(&self.disk).with(within_limit.map(|buffer| self.source(buffer)))
    }

    /// The open files and their imports.
    pub fn program(&self) -> &Program {
        self.program.get_or_init(|| {
            let (files, last) = (self.files(), &self.workspace.last_program);
            let program = Rc::new(last.borrow().reload(&files, &files.paths()));
            last.replace(program.clone());
            program
        })
    }

    pub fn analyse<T>(&self, feature: impl FnOnce(Analysis) -> T) -> T {
        let project = &|path: &Path| self.project(path);
        feature(Analysis { files: &self.files(), program: self.program(), project })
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

    pub fn module(&self, uri: &Uri) -> Reply<&Module> {
        match self.program().at(&self.workspace.buffer(uri)?.path) {
            Some(module) => Ok(module),
            None => fail(ErrorCode::RequestFailed, "the document is too large"),
        }
    }

    pub fn place(&self, at: &TextDocumentPositionParams) -> Reply<(&Module, u32)> {
        let module = self.module(&at.text_document.uri)?;
        Ok((module, self.lines(module.source()).offset(at.position)))
    }

    pub fn lines<'s>(&self, source: &'s Source) -> Lines<'s> {
        Lines::new(&source.text, self.client.unit)
    }

    pub fn uri(&self, path: &Path) -> Uri {
        self.workspace.buffer_at(path).map_or_else(|| uri::from_path(path), |it| it.uri.clone())
    }

    pub fn location(&self, source: &Source, span: Span) -> Location {
        Location::new(self.uri(&source.path), self.lines(source).range(span))
    }
}
