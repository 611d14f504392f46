use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::{Settings, Span};

/// How a file's bytes stand for its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf8WithMark,
    Utf16Le,
    Utf16Be,
}

/// One file's text. Line endings are as they were read; a byte-order mark is not part of it.
#[derive(Debug)]
pub struct Source {
    /// The file's identity: absolute and free of links when it comes from disk.
    pub path: PathBuf,
    pub text: String,
    pub encoding: Encoding,
    pub settings: Settings,
    line_starts: OnceLock<Vec<u32>>,
    line_ending: OnceLock<&'static str>,
}

/// A place as people count it: from 1, and in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Source {
    pub fn new(path: PathBuf, text: String, encoding: Encoding, settings: Settings) -> Arc<Self> {
        let (line_starts, line_ending) = Default::default();
        Arc::new(Self { path, text, encoding, settings, line_starts, line_ending })
    }

    /// The same file with other contents.
    pub fn with_text(&self, text: String) -> Arc<Self> {
        Self::new(self.path.clone(), text, self.encoding, self.settings)
    }

    /// The span must lie in this text, on the boundaries of characters.
    #[inline]
    pub fn slice(&self, span: Span) -> &str {
        debug_assert!(
            self.text.get(span.range()).is_some(),
            "{span:?} is no span of {:?}",
            self.path
        );
        self.text.get(span.range()).unwrap_or_default()
    }

    /// The first line ending in the file, which new lines copy.
    pub fn line_ending(&self) -> &'static str {
        self.line_ending.get_or_init(|| match self.text.find('\n') {
            Some(at) if self.text[..at].ends_with('\r') => "\r\n",
            _ => "\n",
        })
    }

    /// The offset at which each line starts.
    pub fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }

    /// Counted from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset)
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.line(offset);
        let before = self.slice(Span::new(self.line_starts()[line - 1], offset));
        Position { line, column: before.chars().count() + 1 }
    }

    /// The offset of a position, if the file has that line. A column past its end is the end.
    pub fn offset(&self, position: Position) -> Option<u32> {
        let start = *self.line_starts().get(position.line.checked_sub(1)?)?;
        let line = self.text[start as usize..].lines().next().unwrap_or_default();
        let column = line.char_indices().nth(position.column.saturating_sub(1));
        Some(start + column.map_or(line.len(), |(at, _)| at) as u32)
    }
}
