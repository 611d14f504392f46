//! What outlives a message: the folders, the open buffers, the text from before each flip, and
//! the last program, whose declarations can be reused.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_server::ErrorCode;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri,
};
use serde_json::Value;

use super::positions::{Lines, Unit};
use super::reply::{Reply, fail};
use super::uri::{self, Folder};
use crate::ide::Flips;
use crate::program::Program;

/// The name under which an editor keeps our settings.
pub const SETTINGS_SECTION: &str = "polar";

pub struct Buffer {
    /// As the editor spells it, which may be through a link.
    pub uri: Uri,
    pub path: PathBuf,
    /// The folders that its URI goes through, the innermost first.
    pub folders: Vec<Folder>,
    pub version: i32,
    pub text: String,
}

#[derive(Default)]
pub struct Workspace {
    /// The one that changed last comes last. If a file is open under two names, that one counts.
    pub buffers: Vec<Buffer>,
    pub folders: Vec<Folder>,
    pub wants_hints: bool,
    pub flips: RefCell<Flips>,
    pub last_program: RefCell<Rc<Program>>,
}

impl Workspace {
    /// From the parameters of `initialize`. Older editors name only a root.
    pub fn new(params: &Value) -> Self {
        let mut workspace = Self::default();
        workspace.change_folders(&params["workspaceFolders"], &Value::Null);
        if workspace.folders.is_empty() {
            workspace.folders.extend(folder(&params["rootUri"]));
        }
        workspace.configure(&params["initializationOptions"]);
        workspace
    }

    pub fn change_folders(&mut self, added: &Value, removed: &Value) {
        let [added, removed] = [added, removed].map(|list| {
            Vec::from_iter(
                list.as_array().into_iter().flatten().filter_map(|it| folder(&it["uri"])),
            )
        });
        self.folders.retain(|folder| !removed.contains(folder));
        self.folders.extend(added);
    }

    /// Takes our settings, with or without their section around them, and tells if they changed.
    pub fn configure(&mut self, settings: &Value) -> bool {
        let wanted = settings.get(SETTINGS_SECTION).unwrap_or(settings)["inlayHints"].as_bool();
        wanted.is_some_and(|wanted| std::mem::replace(&mut self.wants_hints, wanted) != wanted)
    }

    pub fn open(&mut self, params: DidOpenTextDocumentParams) {
        let lsp_types::TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.buffers.retain(|buffer| buffer.uri != uri);
        let (path, folders) = (uri::to_path(&uri), Folder::around(&uri));
        self.buffers.push(Buffer { uri, path, folders, version, text });
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams, unit: Unit) -> Reply<()> {
        let mut buffer = self.buffers.remove(self.index(&params.text_document.uri)?);
        buffer.version = params.text_document.version;
        for change in params.content_changes {
            match change.range.map(|range| Lines::new(&buffer.text, unit).span(range)) {
                Some(span) => buffer.text.replace_range(span.range(), &change.text),
                None => buffer.text = change.text,
            }
        }
        self.buffers.push(buffer);
        Ok(())
    }

    pub fn close(&mut self, params: &DidCloseTextDocumentParams) {
        self.buffers.retain(|buffer| buffer.uri != params.text_document.uri);
    }

    pub fn buffer(&self, uri: &Uri) -> Option<&Buffer> {
        self.buffers.iter().find(|buffer| buffer.uri == *uri)
    }

    pub fn path(&self, uri: &Uri) -> PathBuf {
        self.buffer(uri).map_or_else(|| uri::to_path(uri), |buffer| buffer.path.clone())
    }

    /// Spelled as the editor would, or else it would open the file a second time.
    pub fn uri(&self, path: &Path) -> Uri {
        if let Some(buffer) = self.buffer_at(path) {
            return buffer.uri.clone();
        }
        let around_buffers = self.buffers.iter().flat_map(|buffer| &buffer.folders);
        let nearest =
            around_buffers.filter(|it| path.starts_with(&it.path)).max_by_key(|it| &it.path);
        let spelled = self.folders.iter().chain(nearest).find_map(|folder| folder.spell(path));
        spelled.unwrap_or_else(|| uri::from_path(path))
    }

    pub fn buffer_at(&self, path: &Path) -> Option<&Buffer> {
        self.buffers.iter().rfind(|buffer| buffer.path == path)
    }

    fn index(&self, uri: &Uri) -> Reply<usize> {
        match self.buffers.iter().position(|buffer| buffer.uri == *uri) {
            Some(index) => Ok(index),
            None => fail(ErrorCode::InvalidParams, format!("`{}` is not open", uri.as_str())),
        }
    }
}

fn folder(uri: &Value) -> Option<Folder> {
    Folder::new(&uri.as_str()?.parse().ok()?)
}
