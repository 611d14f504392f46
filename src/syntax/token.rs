use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Keyword,
    /// Any fixed token that is not a word, `_`, `?`, `@hidden` and `..absurd` included.
    Punctuation,
    /// The paper dialect's `->` too.
    Operator,
    Literal,
    Comment,
    Doc,
    /// Text that starts no token.
    Invalid,
}

/// The value of [`Token::breaks_before`] for a blank line.
pub const BLANK_LINE: u8 = 2;

/// A token or a comment. A comment's span stops before its line ending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// Line breaks since the token before: 0, 1, or 2 for a blank line. The first token has 1.
    pub breaks_before: u8,
}

impl Token {
    pub fn is_comment(self) -> bool {
        matches!(self.kind, TokenKind::Comment | TokenKind::Doc)
    }
}

/// A run of tokens and comments, with the text that their spans refer to.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    pub text: &'a str,
    pub all: &'a [Token],
}

impl<'a> Tokens<'a> {
    pub fn get(self, index: usize) -> Option<Token> {
        self.all.get(index).copied()
    }

    #[inline]
    pub fn spelling(self, token: Token) -> &'a str {
        debug_assert!(self.text.get(token.span.range()).is_some(), "{token:?} is of another text");
        self.text.get(token.span.range()).unwrap_or_default()
    }

    /// The index of the first token that starts at `offset` or later.
    pub fn index_at(self, offset: u32) -> usize {
        let is_before = |token: &Token| token.span.start < offset;
        let (guess, mut reach) = (self.index_near(offset), 8);
        loop {
            let (from, to) = (guess.saturating_sub(reach), self.all.len().min(guess + reach));
            if self.all[..from].last().is_none_or(is_before)
                && !self.all.get(to).is_some_and(is_before)
            {
                return from + self.all[from..to].partition_point(is_before);
            }
            reach *= 16;
        }
    }

    /// A guess by the usual distance of tokens. In a large file, a plain binary search would miss
    /// the processor's cache at most of its steps.
    fn index_near(self, offset: u32) -> usize {
        let [first, _, .., last] = self.all else { return 0 };
        let per_byte = self.all.len() as f32 / (last.span.end - first.span.start) as f32;
        (0..3).fold(0, |at, _| {
            let bytes = i64::from(offset) - i64::from(self.all[at].span.start);
            at.saturating_add_signed((bytes as f32 * per_byte) as isize).min(self.all.len() - 1)
        })
    }

    /// The tokens that start at an offset or later.
    pub fn from(self, offset: u32) -> Self {
        Self { all: &self.all[self.index_at(offset)..], ..self }
    }

    /// The tokens that start in a span.
    pub fn within(self, span: Span) -> Self {
        let rest = self.from(span.start).all;
        // No token is empty, so the search for the end can stay close by.
        let rest = &rest[..rest.len().min(span.end.saturating_sub(span.start) as usize)];
        Self { all: &rest[..rest.partition_point(|token| token.span.start < span.end)], ..self }
    }

    /// The first token from an offset on that is no comment.
    pub fn code_from(self, offset: u32) -> Option<Token> {
        self.from(offset).code().next()
    }

    /// The last token before an offset that is no comment.
    pub fn code_before(self, offset: u32) -> Option<Token> {
        Self { all: &self.all[..self.index_at(offset)], ..self }.code().next_back()
    }

    /// The comments, doc comments included.
    pub fn comments(self) -> impl DoubleEndedIterator<Item = Token> + 'a {
        self.all.iter().copied().filter(|token| token.is_comment())
    }

    /// All that is no comment.
    pub fn code(self) -> impl DoubleEndedIterator<Item = Token> + 'a {
        self.all.iter().copied().filter(|token| !token.is_comment())
    }

    /// The spelling of each name.
    pub fn names(self) -> impl Iterator<Item = &'a str> {
        let names = self.all.iter().filter(|token| token.kind == TokenKind::Name);
        names.map(move |&token| self.spelling(token))
    }
}
