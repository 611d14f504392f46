//! What outlives a message: the open buffers, and the last program, whose modules can be reused.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use lsp_server::ErrorCode;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri,
};

use super::positions::{Lines, Unit};
use super::reply::{Reply, fail};
use super::uri;
use crate::program::Program;

pub struct Buffer {
    /// As the editor spells it, which may be through a link.
    pub uri: Uri,
    pub path: PathBuf,
    pub version: i32,
    pub text: String,
}

#[derive(Default)]
pub struct Workspace {
    /// The one that changed last comes last. If a file is open under two names, that one counts.
    pub buffers: Vec<Buffer>,
    pub last_program: RefCell<Rc<Program>>,
}

impl Workspace {
    pub fn open(&mut self, params: DidOpenTextDocumentParams) {
        let lsp_types::TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.buffers.retain(|buffer| buffer.uri != uri);
        self.buffers.push(Buffer { path: uri::to_path(&uri), uri, version, text });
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

    pub fn buffer(&self, uri: &Uri) -> Reply<&Buffer> {
        Ok(&self.buffers[self.index(uri)?])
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
