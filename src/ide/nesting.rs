//! The brackets that are open at the cursor. They are read from tokens, so the declaration around
//! them need not parse.

use std::ops::Range;

use crate::source::{Dialect, Span};
use crate::syntax::{KeywordKind, Parsed, Token, TokenKind, is_upper, lex};

/// What stands between a pair of brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// The declaration itself, outside all brackets.
    Header,
    Arguments,
    Parameters,
    /// The variables of a pattern.
    Binders,
    Cases,
    Members,
    Other,
}

#[derive(Debug)]
pub struct Bracket {
    pub contents: Contents,
    /// The index of the first token of each item so far. The cursor is in the last.
    pub items: Vec<usize>,
    /// Whether the last item has had its `:`, or its `=>`.
    pub has_colon: bool,
    pub has_arrow: bool,
    /// What the braces will hold that a `match`, `comatch` or `do` still waits for.
    awaited: Vec<Contents>,
}

pub struct Nesting<'p> {
    pub parsed: &'p Parsed,
    /// The code of one declaration, from its keyword, or of the main expression.
    pub tokens: Vec<Token>,
    /// How many of them come before the word at the cursor.
    pub before: usize,
    /// The part of that word which is before the cursor. It may be empty.
    pub word: Span,
    /// The outermost first. That is the header, which is always there.
    pub brackets: Vec<Bracket>,
}

impl Bracket {
    fn new(contents: Contents, first: usize) -> Self {
        let awaited = Vec::new();
        Self { contents, items: vec![first], has_colon: false, has_arrow: false, awaited }
    }

    pub fn first(&self) -> usize {
        self.items[0]
    }

    pub fn last_item(&self) -> usize {
        self.items[self.items.len() - 1]
    }

    fn start_item(&mut self, at: usize) {
        self.items.push(at);
        (self.has_colon, self.has_arrow) = (false, false);
    }
}

impl<'p> Nesting<'p> {
    /// `None` in a comment or a literal.
    pub fn at(parsed: &'p Parsed, offset: u32) -> Option<Self> {
        // All the tokens of a long file would take longer to make than the rest of a completion.
        let item = item_around(parsed, offset);
        let mut tokens = lex(parsed.source.slice(item), parsed.dialect);
        for Token { span, .. } in &mut tokens {
            *span = Span::new(item.start + span.start, item.start + span.end);
        }
        let touched = tokens.iter().copied().rfind(|token| token.span.start < offset);
        let word = match touched.filter(|token| offset <= token.span.end) {
            Some(Token { kind: TokenKind::Name | TokenKind::Keyword, span, .. }) => {
                Span::new(span.start, offset)
            }
            Some(token) if token.is_comment() => return None,
            Some(token) if token.kind == TokenKind::Literal && offset < token.span.end => {
                return None;
            }
            _ => Span::at(offset),
        };
        tokens.retain(|token| !token.is_comment());
        let before = tokens.partition_point(|token| token.span.start < word.start);
        let mut nesting = Self { parsed, tokens, before, word, brackets: Vec::new() };
        nesting.read();
        Some(nesting)
    }

    /// The spelling of a token, which is empty if there is none.
    pub fn text(&self, at: usize) -> &'p str {
        self.tokens.get(at).map_or("", |token| self.parsed.source.slice(token.span))
    }

    /// The spelling of the token that stands this many places before the word.
    pub fn back(&self, places: usize) -> &'p str {
        self.before.checked_sub(places).map_or("", |at| self.text(at))
    }

    /// The index of the first token after the word.
    pub fn after(&self) -> usize {
        self.before + usize::from(!self.word.is_empty())
    }

    pub fn innermost(&self) -> &Bracket {
        &self.brackets[self.brackets.len() - 1]
    }

    /// Whether the word is the first of its declaration.
    pub fn starts_declaration(&self) -> bool {
        self.brackets[0].first() == self.before
    }

    /// Whether the word follows a whole expression or pattern, so that no other can start here.
    pub fn follows_operand(&self) -> bool {
        self.innermost().last_item() < self.before && self.ends_operand(self.before - 1)
    }

    /// Whether the word follows the dot of a call, and not the one in the paper's `\x. body`.
    pub fn follows_receiver(&self) -> bool {
        self.back(1) == "." && !(self.parsed.dialect == Dialect::Paper && self.back(3) == "\\")
    }

    /// Where the item before the one at the cursor ends, if it lacks its comma.
    pub fn missing_comma(&self) -> Option<u32> {
        let bracket = self.innermost();
        let last = bracket.last_item().checked_sub(1).filter(|&at| at >= bracket.first())?;
        (self.text(last) != ",").then(|| self.tokens[last].span.end)
    }

    /// The name before a bracket.
    pub fn callee(&self, bracket: &Bracket) -> &'p str {
        bracket.first().checked_sub(2).map_or("", |at| self.text(at))
    }

    /// The `x` of each argument `x := e` so far.
    pub fn labels(&self, bracket: &Bracket) -> Vec<Option<&'p str>> {
        let label = |&at: &usize| (self.text(at + 1) == ":=").then(|| self.text(at));
        bracket.items.iter().map(label).collect()
    }

    /// The names of the other cases between the same braces, on both sides of the cursor.
    pub fn other_cases(&self) -> Vec<&'p str> {
        let (mut names, mut last_name, mut depth) = (Vec::new(), None, 0);
        for at in self.innermost().first()..self.tokens.len() {
            match self.text(at) {
                "(" | "{" => depth += 1,
                ")" | "}" if depth == 0 => break,
                ")" | "}" => depth -= 1,
                _ if depth > 0 => {}
                "=>" | "absurd" => names.extend(last_name.take()),
                name if self.tokens[at].kind == TokenKind::Name => {
                    let is_other = !(self.before..self.after()).contains(&at)
                        && !matches!(self.text(at - 1), "\\" | "as");
                    last_name = is_other.then_some(name);
                }
                _ => {}
            }
        }
        names
    }

    /// If the bracket at this depth is part of a receiver, the tokens of the name and the parameters
    /// after that. The receiver can use those parameters.
    pub fn after_receiver(&self, depth: usize) -> Option<Range<usize>> {
        let outer = &self.brackets[depth - 1];
        if outer.has_colon || !matches!(outer.contents, Contents::Header | Contents::Members) {
            return None;
        }
        let dot = self.end_of_parentheses(self.brackets[depth].first() - 1)?;
        let end = self.end_of_parentheses(dot + 2).filter(|_| self.text(dot) == ".")?;
        (!self.keyword().is_empty()).then_some(dot..end)
    }

    /// The index after the parenthesis that closes the one at an index.
    fn end_of_parentheses(&self, open: usize) -> Option<usize> {
        let mut depth = 0;
        let close = (open..self.tokens.len()).find(|&at| {
            depth += i32::from(self.text(at) == "(") - i32::from(self.text(at) == ")");
            depth <= 0
        });
        close.filter(|&close| close > open).map(|close| close + 1)
    }

    fn read(&mut self) {
        self.brackets.push(Bracket::new(Contents::Header, 0));
        for at in 0..self.before {
            let token = self.tokens[at];
            if token.kind == TokenKind::Name && token.breaks_before > 0 {
                self.start_line(at);
            }
            self.step(at);
        }
        let last_end = self.before.checked_sub(1).map_or(0, |at| self.tokens[at].span.end);
        let gap = Span::new(last_end.min(self.word.start), self.word.start);
        if self.parsed.source.slice(gap).contains(['\n', '\r']) {
            self.start_line(self.before);
        }
    }

    /// A name on a new line, where nothing could go on, starts the next item although no comma does.
    fn start_line(&mut self, at: usize) {
        if self.innermost().last_item() >= at || !self.ends_operand(at - 1) {
            return;
        }
        let innermost = self.brackets.len() - 1;
        match &mut self.brackets[innermost] {
            it if it.contents == Contents::Header => *it = Bracket::new(Contents::Header, at),
            it if matches!(it.contents, Contents::Cases | Contents::Members) => it.start_item(at),
            _ => {}
        }
    }

    fn step(&mut self, at: usize) {
        let (text, depth) = (self.text(at), self.brackets.len() - 1);
        match text {
            "(" => self.brackets.push(Bracket::new(self.in_parentheses(at), at + 1)),
            "[" => self.brackets.push(Bracket::new(Contents::Binders, at + 1)),
            "{" => {
                let awaited = self.brackets[depth].awaited.pop();
                let contents = awaited.unwrap_or(match self.keyword() {
                    "data" | "codata" if depth == 0 => Contents::Members,
                    "def" | "codef" if depth == 0 => Contents::Cases,
                    _ => Contents::Other,
                });
                self.brackets.push(Bracket::new(contents, at + 1));
            }
            ")" | "}" | "]" if depth > 0 => drop(self.brackets.pop()),
            "," if depth > 0 => self.brackets[depth].start_item(at + 1),
            ":" => self.brackets[depth].has_colon = true,
            "=>" => self.brackets[depth].has_arrow = true,
            "match" | "comatch" => self.brackets[depth].awaited.push(Contents::Cases),
            "do" if self.tokens[at].kind == TokenKind::Keyword => {
                self.brackets[depth].awaited.push(Contents::Other);
            }
            _ => {}
        }
        // An attribute is not part of the header.
        if self.brackets.len() == 1 && matches!(text, "]" | "@hidden") {
            self.brackets[0] = Bracket::new(Contents::Header, at + 1);
        }
    }

    /// The keyword of the declaration, which is empty for a main expression.
    pub fn keyword(&self) -> &'p str {
        let word = self.text(self.brackets[0].first());
        let kind = KeywordKind::of(word.as_bytes(), self.parsed.dialect);
        if kind == Some(KeywordKind::Declaration) { word } else { "" }
    }

    fn in_parentheses(&self, at: usize) -> Contents {
        let Some(name) = at.checked_sub(1).filter(|&it| self.tokens[it].kind == TokenKind::Name)
        else {
            return Contents::Other;
        };
        let (outer, lead) = (self.innermost(), name.checked_sub(1).map_or("", |it| self.text(it)));
        let is_paper = self.parsed.dialect == Dialect::Paper;
        let may_have_receiver = match (outer.contents, self.keyword()) {
            _ if lead == "\\" => return Contents::Binders,
            (Contents::Cases, _) if !outer.has_arrow => return Contents::Binders,
            (_, "" | "infix") => return Contents::Arguments,
            (Contents::Header, keyword) if !outer.has_colon => keyword == "def",
            (Contents::Members, keyword) if !outer.has_colon => keyword == "codata",
            _ => return Contents::Arguments,
        };
        match may_have_receiver && lead != "." && (!is_paper || is_upper(self.text(name))) {
            true => Contents::Arguments,
            false => Contents::Parameters,
        }
    }

    fn ends_operand(&self, at: usize) -> bool {
        matches!(self.tokens[at].kind, TokenKind::Name | TokenKind::Literal)
            || matches!(self.text(at), ")" | "}" | "?" | "_" | "absurd" | "Type")
    }
}

/// From the start of the last item that starts at or before an offset, to the start of the next.
fn item_around(parsed: &Parsed, offset: u32) -> Span {
    let spans = (parsed.uses.iter().map(|it| it.span))
        .chain((0..parsed.decls.len()).map(|at| parsed.decls.span(at)))
        .chain(parsed.main.iter().map(|it| it.span))
        .chain(parsed.broken.iter().copied());
    let whole = Span::from(0..parsed.source.text.len());
    spans.fold(whole, |around, item| match item.start <= offset {
        true => Span::new(around.start.max(item.start), around.end),
        false => Span::new(around.start, around.end.min(item.start)),
    })
}
