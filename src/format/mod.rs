//! The formatter. `docs/style.md` has its rules.
//!
//! The walk over the tree never spells a token: it takes the next one from the lexed file, and the
//! [`writer`] puts the comments that it passes back between the same two tokens. Each top-level
//! item becomes a measured [`document`], which the [`printer`] lays out in one pass.

mod chains;
mod continued;
mod declarations;
mod document;
mod expressions;
mod file;
mod gaps;
mod guard;
mod lists;
mod nests;
mod printer;
mod shape;
mod suppression;
mod writer;

#[cfg(test)]
mod tests;

use crate::source::{Diagnostic, Span};
use crate::syntax::Parsed;
use suppression::Suppression;

pub use continued::{Continued, continuation};
pub use suppression::directive;

/// The file's text in the one style. A file with syntax errors gives the first of them.
pub fn format(parsed: &Parsed) -> Result<String, Diagnostic> {
    format_selected(parsed, &|_| true)
}

/// The file's text with only some top-level items laid out: the `use` lines, declarations and main
/// expression whose span is `selected`. Other items keep their bytes, and so do their comments.
pub fn format_selected(
    parsed: &Parsed,
    selected: &(dyn Fn(Span) -> bool + Sync),
) -> Result<String, Diagnostic> {
    format_edited(parsed, selected, &Continued::default())
}

/// Like [`format_selected`], for a text that was made by editing others. A trailing comment that
/// was `continued` in those is aligned again.
pub fn format_edited(
    parsed: &Parsed,
    selected: &(dyn Fn(Span) -> bool + Sync),
    continued: &Continued,
) -> Result<String, Diagnostic> {
    lay_out(parsed, selected, continued)?.guarded()
}

/// The formatter's output, which can be had only through its guard.
pub struct LaidOut<'a> {
    parsed: &'a Parsed,
    output: String,
}

impl LaidOut<'_> {
    pub fn is_unchanged(&self) -> bool {
        self.output == self.parsed.source.text
    }

    /// The first offset at which it differs from the input.
    pub fn first_change(&self) -> Option<u32> {
        let pairs = self.output.bytes().zip(self.parsed.source.text.bytes());
        (!self.is_unchanged()).then(|| pairs.take_while(|(new, old)| new == old).count() as u32)
    }

    pub fn guarded(self) -> Result<String, Diagnostic> {
        if !self.is_unchanged() {
            guard::compare(self.parsed, &self.output)?;
        }
        Ok(self.output)
    }
}

/// Like [`format_edited`], for a caller that may only want to know what would change.
pub fn lay_out<'a>(
    parsed: &'a Parsed,
    selected: &(dyn Fn(Span) -> bool + Sync),
    continued: &Continued,
) -> Result<LaidOut<'a>, Diagnostic> {
    if let Some(error) = parsed.errors.first() {
        return Err(error.clone());
    }
    let tokens = parsed.tokens();
    let lay_out = |suppression: &mut Suppression, ending| {
        file::lay_out(parsed, tokens, suppression, continued, selected, ending)
    };
    let mut suppression = Suppression::new(tokens);
    let mut output = lay_out(&mut suppression, parsed.source.line_ending());
    if suppression.needs_second_pass() {
        output = lay_out(&mut suppression, parsed.source.line_ending());
    }
    // A line ending inside a string or suppressed text may have become the file's first.
    let first_line = output.split_inclusive('\n').next().unwrap_or_default();
    let ending = parsed.source.with_text(first_line.into()).line_ending();
    if ending != parsed.source.line_ending() {
        output = lay_out(&mut suppression, ending);
    }
    Ok(LaidOut { parsed, output })
}

/// A warning for each `polar-fmt:` marker that has no effect.
pub fn unused_markers(parsed: &Parsed) -> Vec<Diagnostic> {
    let text = &parsed.source.text;
    if !parsed.errors.is_empty() || !suppression::may_have_markers(text) {
        return Vec::new();
    }
    let tokens = parsed.tokens();
    let (mut suppression, continued) = (Suppression::new(tokens), Continued::default());
    let lay_out = |it: &mut _| file::lay_out(parsed, tokens, it, &continued, &|_| true, "\n");
    lay_out(&mut suppression);
    if suppression.needs_second_pass() {
        lay_out(&mut suppression);
    }
    suppression.warnings(tokens, &parsed.source)
}
