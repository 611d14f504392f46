//! Cutting a file between its declarations, so that they can be parsed in parallel and an error
//! in one spares the others. A file without errors is never cut inside a declaration. In one with
//! errors, the layout serves as a guide where the brackets cannot.

use super::keywords::KeywordKind;
use super::lexer::Lexer;
use super::token::{Token, TokenKind};
use crate::source::{Dialect, Span};

/// Usually one declaration, from its first token to its last.
#[derive(Clone, Copy, Debug)]
pub struct Chunk {
    pub span: Span,
    /// Whether it starts as a declaration does. If not, it is a main expression or a mistake.
    pub has_keyword: bool,
    /// The declaration with the same text in the file's earlier version.
    pub earlier: Option<u32>,
}

pub fn cut(text: &str, dialect: Dialect) -> Vec<Chunk> {
    cut_skipping(text, dialect, |_, _| None)
}

/// Wherever all chunks so far are complete, `known` may give the one that starts at the next token.
pub fn cut_skipping(
    text: &str,
    dialect: Dialect,
    mut known: impl FnMut(&mut [Chunk], u32) -> Option<Chunk>,
) -> Vec<Chunk> {
    let (mut cutter, mut lexer) = (Cutter::new(text, dialect), Lexer::new(text, dialect));
    while let Some(token) = lexer.next() {
        if token.kind == TokenKind::Comment {
            continue;
        }
        if cutter.closed
            && let Some(chunk) = known(&mut cutter.chunks, token.span.start)
        {
            cutter.chunks.push(chunk);
            lexer.skip_to(chunk.span.end);
        } else {
            cutter.push(token);
        }
    }
    cutter.chunks
}

/// The width of the white space before `offset`, if nothing else precedes it on its line.
pub fn indentation(text: &str, offset: u32) -> Option<usize> {
    let before = &text[..offset as usize];
    let rest = before.trim_end_matches([' ', '\t']);
    (rest.is_empty() || rest.ends_with(['\n', '\r'])).then_some(before.len() - rest.len())
}

/// Whether a chunk is no declaration and closes more braces than it opens.
pub fn has_spare_brace(text: &str, chunk: Chunk, dialect: Dialect) -> bool {
    let weights =
        Lexer::within(text, chunk.span, dialect).map(|token| match &text[token.span.range()] {
            "{" => 1,
            "}" => -1,
            _ => 0,
        });
    !chunk.has_keyword && weights.sum::<i64>() < 0
}

struct Cutter<'a> {
    text: &'a str,
    dialect: Dialect,
    chunks: Vec<Chunk>,
    /// Where the last declaration's keyword starts.
    keyword_start: u32,
    /// Whether the last chunk is complete, whatever follows.
    closed: bool,
    open_brackets: Vec<u8>,
    /// Matches, comatches and `do`s outside all brackets whose braces are still to come.
    expression_braces: u32,
    /// Whether the outermost open bracket holds the declaration's body.
    in_body: bool,
    /// The last token that is not part of `preamble`.
    previous: Span,
    /// Where the doc comments and the attribute that were just read start.
    preamble: Option<u32>,
    in_attribute: bool,
}

impl<'a> Cutter<'a> {
    fn new(text: &'a str, dialect: Dialect) -> Self {
        Self {
            text,
            dialect,
            chunks: Vec::new(),
            keyword_start: 0,
            closed: true,
            open_brackets: Vec::new(),
            expression_braces: 0,
            in_body: false,
            previous: Span::default(),
            preamble: None,
            in_attribute: false,
        }
    }

    fn bytes(&self, span: Span) -> &[u8] {
        &self.text.as_bytes()[span.range()]
    }

    #[inline(always)]
    fn push(&mut self, token: Token) {
        if self.closed {
            self.start_chunk(token.span.start);
        }
        let first = self.text.as_bytes()[token.span.start as usize];
        let in_preamble = token.kind == TokenKind::Doc
            || matches!(first, b'#' | b'@')
            || (self.in_attribute && (token.kind == TokenKind::Name || b"[,]".contains(&first)));
        if in_preamble {
            self.preamble.get_or_insert(token.span.start);
            self.in_attribute = first == b'#' || (self.in_attribute && first != b']');
        } else {
            match token.kind {
                TokenKind::Keyword => self.keyword(token.span),
                TokenKind::Punctuation => self.bracket(first),
                TokenKind::Name | TokenKind::Literal if self.open_brackets.is_empty() => {
                    // A path that spans lines has probably run into the next one.
                    self.closed =
                        self.follows_short_keyword() && !self.bytes(token.span).contains(&b'\n');
                }
                _ => {}
            }
            (self.previous, self.preamble, self.in_attribute) = (token.span, None, false);
        }
        if let Some(chunk) = self.chunks.last_mut() {
            chunk.span.end = token.span.end;
        }
    }

    fn start_chunk(&mut self, start: u32) {
        let span = Span::at(start);
        self.chunks.push(Chunk { span, has_keyword: false, earlier: None });
        self.open_brackets.clear();
        (self.closed, self.in_body, self.expression_braces) = (false, false, 0);
        self.previous = Span::at(start);
    }

    /// Whether the chunk so far is `use` or `note`, which take one more token.
    fn follows_short_keyword(&self) -> bool {
        matches!(self.bytes(self.previous), b"use" | b"note")
            && self
                .chunks
                .last()
                .is_some_and(|chunk| chunk.has_keyword && self.keyword_start == self.previous.start)
    }

    fn bracket(&mut self, byte: u8) {
        match byte {
            b'(' | b'[' | b'{' => {
                if self.open_brackets.is_empty() {
                    self.in_body = byte == b'{' && self.expression_braces == 0;
                    if byte == b'{' {
                        self.expression_braces = self.expression_braces.saturating_sub(1);
                    }
                }
                self.open_brackets.push(byte);
            }
            b')' | b']' | b'}' => {
                let was_last = self.open_brackets.pop().is_some() && self.open_brackets.is_empty();
                self.closed = was_last && self.in_body && byte == b'}';
            }
            _ => {}
        }
    }

    #[inline(never)]
    fn keyword(&mut self, keyword: Span) {
        match KeywordKind::of(self.bytes(keyword), self.dialect) {
            Some(KeywordKind::Declaration) if !self.is_local_let(keyword) => {}
            Some(KeywordKind::Block) => {
                return self.expression_braces += u32::from(self.open_brackets.is_empty());
            }
            _ => return,
        }
        let start = self.preamble.unwrap_or(keyword.start);
        let Some(&chunk) = self.chunks.last() else { return };
        if start != chunk.span.start {
            if !self.interrupts(chunk, start, keyword) {
                return;
            }
            self.chunks.pop();
            self.chunks.push(Chunk { span: chunk.span.to(self.previous), ..chunk });
            self.start_chunk(start);
        }
        self.keyword_start = keyword.start;
        if let Some(chunk) = self.chunks.last_mut() {
            chunk.has_keyword = true;
        }
    }

    fn is_local_let(&self, keyword: Span) -> bool {
        self.bytes(keyword) == b"let"
            && self.expects_expression()
            && !self.is_surely_declaration(keyword)
    }

    fn expects_expression(&self) -> bool {
        match self.bytes(self.previous) {
            b"{" if self.in_body && self.open_brackets.len() == 1 => {
                self.text[self.keyword_start as usize..].starts_with("let")
            }
            b"(" | b"{" | b";" | b":" | b":=" | b"=>" => true,
            b"," => self.open_brackets.last() == Some(&b'('),
            _ => false,
        }
    }

    /// Whether an unindented `let` has a body in braces, and so follows an unfinished declaration.
    fn is_surely_declaration(&self, keyword: Span) -> bool {
        let rest = Span::new(keyword.end, self.text.len() as u32);
        let tokens = Lexer::within(self.text, rest, Dialect::Current);
        indentation(self.text, keyword.start) == Some(0)
            && tokens.map(|token| self.bytes(token.span)).find(|&text| {
                matches!(text, b"{" | b":=" | b"let")
                    || KeywordKind::of(text, self.dialect) == Some(KeywordKind::Block)
            }) == Some(b"{")
    }

    /// Whether a keyword in the middle of a chunk starts a declaration, and is no misused name.
    fn interrupts(&self, chunk: Chunk, start: u32, keyword: Span) -> bool {
        let after = self.text[keyword.end as usize..].trim_start();
        if after.starts_with([':', ',', ')', '.', '=', '{', '}']) {
            return false;
        }
        match indentation(self.text, start) {
            Some(width) if width <= indentation(self.text, chunk.span.start).unwrap_or(0) => true,
            _ => {
                let dangles = self.previous.start == self.keyword_start
                    || matches!(self.bytes(self.previous), b"." | b":");
                chunk.has_keyword && self.open_brackets.is_empty() && !dangles
            }
        }
    }
}
