//! The edits that the tokens alone decide. After them, the current dialect's parser reads the file.

use super::file::OldFile;
use crate::migrate::spelling::{HIDDEN, LAMBDA, comment, lambda_arrow, main_heading};
use crate::syntax::{Token, TokenKind};

/// Whether text after the last declaration is taken for a main expression, or left as an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trailing {
    Main,
    Error,
}

/// Everything but the names.
pub fn respell(file: &mut OldFile, trailing: Trailing) {
    let source = file.source.clone();
    let (comments, code): (Vec<Token>, Vec<Token>) =
        file.tokens.iter().partition(|token| token.is_comment());
    for Token { span, .. } in comments {
        if source.slice(span).starts_with("--") {
            file.replace(span, comment(source.slice(span)));
        }
    }
    let words = code.iter().map(|token| source.slice(token.span)).collect();
    let mut scanner = Scanner { file, code: &code, words, open: Vec::new(), trailing };
    (0..code.len()).for_each(|index| scanner.token(index));
    while scanner.close(code.len()).is_some() {}
}

/// What stands between a pair of braces.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Body {
    Destructors,
    Cocases,
    Other,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// From a keyword to the brace that opens its body.
    Heading(Body),
    Braces(Body),
    Brackets,
    /// A declaration that has no body, and so goes on until the next one.
    Bodiless,
    Main,
}

/// A construct that has begun and not ended.
struct Frame {
    kind: Kind,
    /// The first token after the last arrow of the expression that is being read.
    operand: Option<usize>,
    /// How many parentheses have been added that close where that expression ends.
    added: usize,
}

struct Scanner<'a> {
    file: &'a mut OldFile,
    code: &'a [Token],
    words: Vec<&'a str>,
    open: Vec<Frame>,
    trailing: Trailing,
}

impl<'a> Scanner<'a> {
    fn word(&self, index: usize) -> &'a str {
        self.words.get(index).copied().unwrap_or_default()
    }

    fn innermost(&self) -> Option<Kind> {
        self.open.last().map(|frame| frame.kind)
    }

    fn begin(&mut self, kind: Kind) {
        self.open.push(Frame { kind, operand: None, added: 0 });
    }

    fn token(&mut self, index: usize) {
        let (Token { kind, span, .. }, word) = (self.code[index], self.word(index));
        let before = self.word(index.wrapping_sub(1));
        let is_keyword = kind == TokenKind::Keyword;
        let is_top_level = matches!(self.innermost(), None | Some(Kind::Bodiless));
        let declared = match word {
            "codata" => Some(Kind::Heading(Body::Destructors)),
            "codef" => Some(Kind::Heading(Body::Cocases)),
            "data" | "def" => Some(Kind::Heading(Body::Other)),
            "let" if is_keyword && is_top_level => Some(Kind::Heading(Body::Other)),
            "use" | "infix" | "extern" | "note" if is_keyword => Some(Kind::Bodiless),
            "#" | "@hidden" => Some(Kind::Bodiless),
            _ => None,
        };
        if let Some(declaration) = declared {
            // After a syntax error, the next declaration is still read as one.
            while self.close(index).is_some() {}
            self.begin(declaration);
        } else if self.open.is_empty() && self.trailing == Trailing::Main {
            self.file.main = Some(span.start);
            self.file.insert(span.start, &main_heading("_"));
            self.begin(Kind::Main);
        }
        match word {
            "@hidden" => self.file.replace(span, HIDDEN),
            "..absurd" => self.rest_absurd(index),
            "comatch" => self.begin(Kind::Heading(Body::Cocases)),
            "match" | "do" if is_keyword => self.begin(Kind::Heading(Body::Other)),
            "(" | "[" => self.begin(Kind::Brackets),
            "{" => {
                let mut body = Body::Other;
                if let Some(Kind::Heading(announced)) = self.innermost() {
                    self.close(index);
                    body = announced;
                }
                self.begin(Kind::Braces(body));
            }
            ")" | "]" | "}" => _ = self.close(index),
            "," | ";" | ":=" => self.end_expression(index),
            "->" => self.open.last_mut().into_iter().for_each(|it| it.operand = Some(index + 1)),
            ":" => self.group_operand(),
            "\\" => self.lambda(index),
            // These two end after one token, so a main expression can follow them.
            _ if is_top_level
                && declared.is_none()
                && matches!(before, "use" | "note")
                && self.code[index - 1].kind == TokenKind::Keyword =>
            {
                _ = self.close(index)
            }
            _ if kind == TokenKind::Name && matches!(before, "{" | ",") => self.item(index),
            _ => {}
        }
    }

    /// Ends the innermost construct before the token at `index`.
    fn close(&mut self, index: usize) -> Option<Frame> {
        self.end_expression(index);
        let frame = self.open.pop()?;
        if frame.kind == Kind::Main {
            self.file.insert(self.end_before(index), " }");
        }
        Some(frame)
    }

    fn end_before(&self, index: usize) -> u32 {
        self.code.get(index.wrapping_sub(1)).map_or(0, |token| token.span.end)
    }

    fn end_expression(&mut self, index: usize) {
        let Some(frame) = self.open.last_mut() else { return };
        frame.operand = None;
        let added = std::mem::take(&mut frame.added);
        if added > 0 {
            self.file.insert(self.end_before(index), &")".repeat(added));
        }
    }

    /// Any expression could follow an arrow, but now a lambda or an annotation needs parentheses.
    fn group_operand(&mut self) {
        let Some(frame) = self.open.last_mut() else { return };
        if let Some(first) = frame.operand.take().and_then(|index| self.code.get(index)) {
            frame.added += 1;
            self.file.insert(first.span.start, "(");
        }
    }

    fn lambda(&mut self, index: usize) {
        if self.word(index.wrapping_sub(1)) == "->" {
            self.group_operand();
        }
        if let (Some(&[binder, dot]), ".") =
            (self.code.get(index + 1..index + 3), self.word(index + 2))
        {
            self.file.insert(binder.span.start, LAMBDA);
            self.file.insert(binder.span.end, ")");
            self.file.replace(dot.span, lambda_arrow(&self.file.source, dot.span));
        }
    }

    /// A name that starts an item of a list.
    fn item(&mut self, index: usize) {
        let needs_dot = match self.innermost() {
            Some(Kind::Braces(Body::Cocases)) => true,
            // Otherwise it is the type of the receiver.
            Some(Kind::Braces(Body::Destructors)) => self.after_arguments(index + 1) == ":",
            _ => false,
        };
        if needs_dot {
            self.file.insert(self.code[index].span.start, ".");
        }
    }

    /// The word at `index`, or the one after the parentheses that open there.
    fn after_arguments(&self, index: usize) -> &'a str {
        let mut depth = 0;
        let mut rest = self.words[index..].iter().copied().skip_while(|&word| {
            let was_inside = depth > 0;
            depth += i32::from(word == "(") - i32::from(word == ")");
            was_inside || depth > 0
        });
        rest.next().unwrap_or_default()
    }

    /// Takes it out. Its cases are put in when their type is known.
    fn rest_absurd(&mut self, index: usize) {
        let (Some(brace), "}") = (self.code.get(index + 1), self.word(index + 1)) else { return };
        self.end_expression(index);
        if !matches!(self.word(index.wrapping_sub(1)), "," | "{") {
            self.file.insert(self.end_before(index), ",");
        }
        let rest = self.code[index].span;
        self.file.replace(rest, "");
        self.file.rests.insert(brace.span.end, rest);
    }
}
