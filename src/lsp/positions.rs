//! Between offsets and the protocol's lines and columns.

use std::cell::Cell;

use lsp_types::{Position, Range};

use crate::source::Span;

/// What a column counts.
#[derive(Clone, Copy, Debug, Default)]
pub enum Unit {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Unit {
    pub fn named(name: &str) -> Option<Self> {
        [Self::Utf8, Self::Utf16, Self::Utf32].into_iter().find(|unit| unit.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "utf-8",
            Self::Utf16 => "utf-16",
            Self::Utf32 => "utf-32",
        }
    }

    fn width(self, letter: char) -> u32 {
        match self {
            Self::Utf8 => letter.len_utf8() as u32,
            Self::Utf16 => letter.len_utf16() as u32,
            Self::Utf32 => 1,
        }
    }
}

/// A text's lines as the protocol sees them, where a lone `\r` ends one too.
pub struct Lines<'t> {
    text: &'t str,
    starts: Vec<u32>,
    unit: Unit,
    /// The last offset that was converted. Going on from there keeps a long line linear.
    last: Cell<(u32, Position)>,
}

impl<'t> Lines<'t> {
    pub fn new(text: &'t str, unit: Unit) -> Self {
        let breaks = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes());
        let ends = breaks.filter(|&at| !text[at..].starts_with("\r\n")).map(|at| at as u32 + 1);
        Self { text, starts: std::iter::once(0).chain(ends).collect(), unit, last: Cell::default() }
    }

    /// The characters of a line, without its ending.
    fn letters(&self, start: u32) -> impl Iterator<Item = (u32, char)> {
        let rest = self.text[start as usize..].char_indices();
        let line = rest.take_while(|(_, letter)| !matches!(letter, '\n' | '\r'));
        line.map(move |(at, letter)| (start + at as u32, letter))
    }

    pub fn position(&self, offset: u32) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let (from, column) = match self.last.get() {
            (at, last) if last.line as usize == line && at <= offset => (at, last.character),
            _ => (self.starts[line], 0),
        };
        let mut reached = (from, Position::new(line as u32, column));
        for (at, letter) in self.letters(from).take_while(|&(at, _)| at < offset) {
            reached.0 = at + letter.len_utf8() as u32;
            reached.1.character += self.unit.width(letter);
        }
        self.last.set(reached);
        reached.1
    }

    /// A position past the end of a line or of the text is that end, and one inside a character is
    /// its start.
    pub fn offset(&self, position: Position) -> u32 {
        let Some(&start) = self.starts.get(position.line as usize) else {
            return self.text.len() as u32;
        };
        let mut column = 0;
        let passed = self.letters(start).take_while(|&(_, letter)| {
            column += self.unit.width(letter);
            column <= position.character
        });
        passed.last().map_or(start, |(at, letter)| at + letter.len_utf8() as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// The part of a span that is on each line, unless that is empty.
    pub fn ranges_by_line(&self, span: Span) -> impl Iterator<Item = Range> {
        let mut start = span.start;
        self.text[span.range()].split(['\n', '\r']).filter_map(move |part| {
            let part = Span::new(start, start + part.len() as u32);
            start = part.end + 1;
            (!part.is_empty()).then(|| self.range(part))
        })
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a\r\n𝔹é x\ry\n";

    #[test]
    fn columns_count_the_agreed_unit_and_lines_end_in_three_ways() {
        let offset = |letter| TEXT.find(letter).unwrap() as u32;
        for (unit, column) in [(Unit::Utf8, 7), (Unit::Utf16, 4), (Unit::Utf32, 3)] {
            let lines = Lines::new(TEXT, unit);
            for (letter, position) in [('x', Position::new(1, column)), ('y', Position::new(2, 0))]
            {
                assert_eq!(lines.position(offset(letter)), position);
                assert_eq!(lines.offset(position), offset(letter));
            }
        }
    }

    #[test]
    fn a_position_that_is_nowhere_moves_back() {
        let lines = Lines::new(TEXT, Unit::Utf16);
        assert_eq!(lines.offset(Position::new(0, u32::MAX)), 1);
        assert_eq!(lines.offset(Position::new(1, 1)), 3);
        assert_eq!(lines.offset(Position::new(9, 0)), TEXT.len() as u32);
        assert_eq!(lines.position(2), Position::new(0, 1));
    }
}
