//! The files of a request, as the core reads them.

use std::path::PathBuf;

use polar::internal::source::{Encoding, Memory, Settings, Source};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct File {
    path: PathBuf,
    text: String,
}

pub fn in_memory(files: Vec<File>) -> Memory<'static> {
    let source = |File { path, text }| Source::new(path, text, Encoding::Utf8, Settings::default());
    Memory::default().with(files.into_iter().map(source))
}
