//! The check that formatting kept every token and comment, in the same order.

use super::gaps::Gaps;
use crate::source::{Code, Diagnostic, Span};
use crate::syntax::{Lexer, Parsed, Token, Tokens};

/// About how many tokens of the output are held at a time. Tests also meet the ends of windows.
const WINDOW: usize = if cfg!(test) { 3 } else { 2_000 };

/// Lexes `output` afresh and compares it with the file's tokens.
pub fn compare(parsed: &Parsed, output: &str) -> Result<(), Diagnostic> {
    let source = &parsed.source;
    let old = parsed.tokens();
    let Err(index) = compare_all(old, output, Lexer::new(output, parsed.dialect)) else {
        return Ok(());
    };
    let span = old.get(index).map_or(Span::at(source.text.len() as u32), |token| token.span);
    Err(Diagnostic::error(Code::Internal, "formatting would change a token or a comment")
        .label(source, span, "the first change is here")
        .note("this is a bug in the formatter, and the file is left as it was")
        .help("please report it; until it is fixed, `polar-fmt: skip` leaves a declaration alone"))
}

/// The error is the index of the old token from which the two differ by more than formatting may.
fn compare_all(old: Tokens, text: &str, mut lexer: Lexer) -> Result<(), usize> {
    let (mut window, mut in_old) = (Vec::new(), 0);
    loop {
        window.clear();
        window.extend(lexer.by_ref().take(WINDOW));
        // A window ends with code, so that no gap is cut in two.
        let is_code = |token| Tokens { text, all: &[] }.is_outside_gaps(token);
        while window.last().is_some_and(|&last| !is_code(last))
            && let Some(next) = lexer.next()
        {
            window.push(next);
        }
        let new = Tokens { text, all: &window };
        in_old = compare_window(old, in_old, new)?;
        if window.is_empty() {
            return if in_old >= old.all.len() { Ok(()) } else { Err(in_old) };
        }
    }
}

/// Gives the index of the old token at which the next window starts.
fn compare_window(old: Tokens, mut in_old: usize, new: Tokens) -> Result<usize, usize> {
    let mut in_new = 0;
    while in_new < new.all.len() {
        // Most tokens are the same in both. Only a gap that is not needs a closer look.
        let rest = old.all.get(in_old..).unwrap_or_default();
        let same = (rest.iter().zip(new.all.get(in_new..).unwrap_or_default()))
            .take_while(|&(&one, &other)| old.spelling(one) == new.spelling(other))
            .count();
        let code = rest[..same].iter().rposition(|&token| old.is_outside_gaps(token));
        let settled = code.map_or(0, |last| last + 1);
        if in_new + settled == new.all.len() {
            return Ok(in_old + settled);
        }
        let (before, after) = (Step::at(old, in_old + settled), Step::at(new, in_new + settled));
        if before.code != after.code
            || !before.comments().eq(after.comments())
            || !before.separators().eq(after.separators())
        {
            return Err(in_old + same);
        }
        in_old += settled + before.gap.len() + 1;
        in_new += settled + after.gap.len() + 1;
    }
    Ok(in_old)
}

/// A gap and the code after it.
struct Step<'a> {
    tokens: Tokens<'a>,
    gap: &'a [Token],
    code: Option<&'a str>,
}

impl<'a> Step<'a> {
    fn at(tokens: Tokens<'a>, index: usize) -> Self {
        let gap = tokens.gap(index);
        Self { tokens, gap, code: tokens.get(index + gap.len()).map(|code| tokens.spelling(code)) }
    }

    fn comments(&self) -> impl Iterator<Item = &'a str> {
        let comments = self.gap.iter().filter(|token| token.is_comment());
        comments.map(|&comment| self.tokens.spelling(comment).trim_end())
    }

    /// The separators, apart from one trailing comma.
    fn separators(&self) -> impl Iterator<Item = &'a str> {
        let separators = self.gap.iter().filter(|token| !token.is_comment());
        let mut separators = separators.map(|&token| self.tokens.spelling(token)).peekable();
        if matches!(self.code, Some(")" | "]" | "}" | "..absurd")) {
            separators.next_if_eq(&",");
        }
        separators
    }
}
