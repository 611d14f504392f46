//! Seeded edits to a program: of its layout, of its tokens and of its bytes.

use std::ops::Range;

use fastrand::Rng;

use crate::source::Dialect;
use crate::syntax::{Token, TokenKind, lex};

const SPACES: &[&str] =
    &[" ", "\t", "\n", "\n", "\n\n", "\n \n\n", "\r\n", "\r", "\u{a0}", "\u{85}", "\u{2028}"];

/// What follows a comment mark.
const REMARKS: &[&str] = &[
    "",
    " remark",
    " remark \t",
    " 字 e\u{301} \" ' } ) , ;",
    " polar-fmt: off",
    " polar-fmt: on",
    " polar-fmt: skip",
];

/// Tokens of either dialect that a program may well lack, and some that neither has.
const TOKENS: &str = "( ) () { } {} [ ] , ; : :: := => <- -> - -- + . \\ _ ? # #[a] @hidden \
    ..absurd absurd as match comatch do let implicit use data codata def codef infix note extern \
    Type 0 -1 2.5 99999999999999999999 'x' '\n' \"a\nb\" \"a\r\nb\" \"\\u{0}\" \" ' /// \u{feff} \0";

/// The text after a few edits. Half of all mutants differ only in white space and comments.
pub fn mutate(text: &str, dialect: Dialect, rng: &mut Rng) -> Vec<u8> {
    let tokens = lex(text, dialect);
    if tokens.is_empty() {
        return text.into();
    }
    let mut mutator = Mutator { text, tokens: &tokens, dialect, rng, edits: Vec::new() };
    let most = [2, 8, tokens.len()][mutator.rng.usize(..3)];
    for _ in 0..mutator.rng.usize(..=most) {
        mutator.edit_layout();
    }
    for _ in 0..[0, 0, 1, 3][mutator.rng.usize(..4)] {
        if mutator.rng.u8(..5) == 0 { mutator.edit_bytes() } else { mutator.edit_tokens() }
    }
    mutator.apply()
}

struct Mutator<'a> {
    text: &'a str,
    tokens: &'a [Token],
    dialect: Dialect,
    rng: &'a mut Rng,
    edits: Vec<(Range<usize>, Vec<u8>)>,
}

impl Mutator<'_> {
    fn edit_layout(&mut self) {
        let index = self.rng.usize(..self.tokens.len());
        let start = self.tokens[index].span.start as usize;
        let before = index.checked_sub(1).map(|before| self.tokens[before]);
        let gap = before.map_or(0, |before| before.span.end as usize)..start;
        let space = self.pick(SPACES);
        if self.rng.bool() {
            let (mark, remark) = (self.dialect.comment_mark(), self.pick(REMARKS));
            let at = self.pick(&[gap.start, gap.end, self.text.len()]);
            let end = self.pick(&["\n", "\n", "\n\n", "\r\n", "\r"]);
            self.replace(at..at, format!("{space}{mark}{remark}{end}"));
        } else if before.is_some_and(Token::is_comment) {
            self.replace(start..start, space);
        } else {
            self.replace(gap, space);
        }
    }

    fn edit_tokens(&mut self) {
        let (index, other) = (self.rng.usize(..self.tokens.len()), self.pick(self.tokens));
        let token = self.tokens[index];
        let (place, unit) = (token.span.range(), self.unit(index));
        let text = self.text;
        match self.rng.u8(..8) {
            0 => self.replace(place, ""),
            1 => self.replace(unit, ""),
            2 => self.replace(unit.start..unit.start, format!("{}, ", &text[unit])),
            3 => self.replace(unit.clone(), format!("({})", &text[unit])),
            4 => {
                let index = self.rng.usize(..self.tokens.len());
                self.replace(unit, &text[self.unit(index)]);
            }
            5 if token.kind == other.kind => self.replace(place, &text[other.span.range()]),
            6 => self.replace(place.clone(), text[place].repeat(8)),
            _ => {
                let new = self.pick(&TOKENS.split(' ').collect::<Vec<_>>());
                let end = self.pick(&[place.start, place.end]);
                self.replace(place.start..end, format!(" {new} "));
            }
        }
    }

    /// The token at `index`, and its arguments if it is a name. That is often an expression.
    fn unit(&self, index: usize) -> Range<usize> {
        let first = self.tokens[index];
        let (mut last, mut depth) = (first, 0);
        for &token in self.tokens[index + 1..].iter().take_while(|_| first.kind == TokenKind::Name)
        {
            match &self.text[token.span.range()] {
                "(" => depth += 1,
                _ if depth == 0 => break,
                ")" => depth -= 1,
                _ => {}
            }
            last = token;
        }
        first.span.to(last.span).range()
    }

    fn edit_bytes(&mut self) {
        let start = self.rng.usize(..self.text.len());
        let byte = self.rng.u8(..);
        match self.rng.u8(..4) {
            0 => self.replace(start..start, [byte]),
            1 => self.replace(start..start + 1, [byte & 0x7f]),
            2 => self.replace(start..self.text.len().min(start + usize::from(byte)), ""),
            _ => self.replace(start..self.text.len(), ""),
        }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn replace(&mut self, place: Range<usize>, new: impl Into<Vec<u8>>) {
        self.edits.push((place, new.into()));
    }

    /// Of two edits that overlap, the later one is dropped.
    fn apply(mut self) -> Vec<u8> {
        self.edits.sort_by_key(|(place, _)| (place.start, place.end));
        let (mut mutant, mut copied) = (Vec::new(), 0);
        for (place, new) in self.edits {
            if let Some(kept) = self.text.as_bytes().get(copied..place.start) {
                mutant.extend(kept);
                mutant.extend(new);
                copied = place.end;
            }
        }
        mutant.extend(&self.text.as_bytes()[copied..]);
        mutant
    }
}
