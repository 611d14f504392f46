//! Replacements in one text, and the way back from the new text to the old.

use crate::source::Span;

/// Insertions at one offset keep their order, and come before a replacement that starts there.
#[derive(Default)]
pub struct Edits(Vec<(Span, String)>);

impl Edits {
    pub fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.0.push((span, text.into()));
    }

    pub fn insert(&mut self, offset: u32, text: impl Into<String>) {
        self.replace(Span::at(offset), text);
    }

    /// Must come before the edits are used.
    pub fn sorted(mut self) -> Self {
        self.0.sort_by_key(|(span, _)| *span);
        self
    }

    pub fn apply(&self, old: &str) -> String {
        let (mut new, mut copied) = (String::with_capacity(old.len()), 0);
        for (span, text) in &self.0 {
            new.push_str(&old[copied..span.start as usize]);
            new.push_str(text);
            copied = span.end as usize;
        }
        new + &old[copied..]
    }

    /// The old text that a stretch of the new one came from.
    pub fn origin(&self, new: Span) -> Span {
        Span::new(self.origin_of(new.start).start, self.origin_of(new.end).end)
    }

    fn origin_of(&self, offset: u32) -> Span {
        let (mut old_end, mut new_end) = (0, 0);
        for (span, text) in &self.0 {
            let start = new_end + (span.start - old_end);
            if offset <= start {
                break;
            }
            (old_end, new_end) = (span.end, start + text.len() as u32);
            if offset < new_end {
                return *span;
            }
        }
        Span::at(old_end + (offset - new_end))
    }
}
