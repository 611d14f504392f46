//! Random programs that parse, and random ways to write each of them down.

use fastrand::Rng;

use crate::source::Dialect;

/// What formatting has to keep, in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Code(&'static str),
    /// A place where a trailing comma may stand.
    TrailingComma,
    Comment {
        text: String,
        own_line: bool,
    },
    BlankLine,
}

pub struct Program {
    pub parts: Vec<Part>,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    paper: bool,
    /// How often a comment or blank line follows a token.
    density: f32,
    parts: Vec<Part>,
}

const UPPER: &[&str] = &["A", "Nat", "Π", "Vector", "SomeRatherLongName"];
const LOWER: &[&str] = &["x", "xs'", "π₁", "length", "a_name_that_goes_on_and_on"];
const LITERALS: &[&str] = &["1", "-7", "+2.5", "','", "\"// 字 ;\"", "\"two \n lines\"", "_", "?"];
const OPERATORS: &[&str] = &["->", "-", "+", "=", "<+>", "×"];

impl Program {
    pub fn random(rng: &mut Rng, dialect: Dialect) -> Self {
        let density = [0.0, 0.01, 0.05, 0.4][rng.usize(..4)];
        let paper = dialect == Dialect::Paper;
        let mut generator = Generator { rng, paper, density, parts: Vec::new() };
        generator.module();
        Self { parts: generator.parts }
    }

    /// The program with random trailing commas, indentation and single line breaks.
    pub fn written(&self, rng: &mut Rng) -> String {
        let mut text = String::new();
        for (index, part) in self.parts.iter().enumerate() {
            let at_line_start = text.is_empty() || text.ends_with('\n');
            match part {
                Part::TrailingComma if rng.bool() => {}
                // Beside its item, so that the lines around it are the same without it.
                Part::TrailingComma => text.push(','),
                Part::Code(code) => {
                    // Whether a comment ends the line of the item before must not vary.
                    let may_break = !at_line_start && !matches!(*code, "," | ";");
                    text += if may_break && rng.u8(..4) == 0 { "\n" } else { " " };
                    text += ["", "", " ", "\t"][rng.usize(..4)];
                    text += code;
                }
                Part::Comment { text: comment, own_line } => {
                    if *own_line && !at_line_start {
                        text.push('\n');
                    }
                    // No comment starts under a trailing one, which it would continue.
                    let before = " ".repeat(if *own_line { index % 2 } else { 1 + index % 2 });
                    text += &format!("{before}{comment}{}\n", " ".repeat(index % 3));
                }
                Part::BlankLine => {
                    text += ["\n", "\n \n"][rng.usize(..2)];
                    text += if at_line_start { "" } else { "\n" };
                }
            }
        }
        text
    }
}

impl Generator<'_> {
    fn module(&mut self) {
        self.trivia(true);
        for _ in 0..if self.paper { 0 } else { self.rng.usize(..3) } {
            self.code("use");
            self.code("\"./other.pol\"");
        }
        for _ in 0..self.rng.usize(..4) {
            self.declaration();
        }
        if self.paper && self.rng.bool() {
            self.expression(3);
        }
    }

    fn code(&mut self, code: &'static str) {
        self.parts.push(Part::Code(code));
        self.trivia(false);
    }

    fn one_of(&mut self, choices: &[&'static str]) {
        let choice = choices[self.rng.usize(..choices.len())];
        self.code(choice);
    }

    fn trivia(&mut self, mut own_line: bool) {
        while self.rng.f32() < self.density {
            if self.rng.u8(..4) == 0 {
                self.parts.push(Part::BlankLine);
            } else {
                own_line |= self.rng.bool();
                self.comment(if self.paper { "--" } else { "//" }, own_line);
            }
            own_line = true;
        }
    }

    fn comment(&mut self, mark: &str, own_line: bool) {
        let text = format!("{mark} note {}, with ( and \"", self.parts.len());
        self.parts.push(Part::Comment { text, own_line });
    }

    fn docs(&mut self) {
        while self.rng.u8(..5) == 0 {
            self.comment(if self.paper { "-- |" } else { "///" }, true);
            self.trivia(true);
        }
    }

    fn maybe(&mut self, write: impl FnOnce(&mut Self)) {
        if self.rng.bool() {
            write(self);
        }
    }

    fn items(&mut self, mut item: impl FnMut(&mut Self)) {
        let count = [0, 1, 1, 1, 2, 2, 3][self.rng.usize(..7)];
        for index in 0..count {
            if index > 0 {
                self.code(",");
            }
            item(self);
        }
        if count > 0 {
            let last = self.parts.iter().rposition(|part| matches!(part, Part::Code(_)));
            self.parts.insert(last.map_or(0, |last| last + 1), Part::TrailingComma);
        }
    }

    fn list(&mut self, [open, close]: [&'static str; 2], item: impl FnMut(&mut Self)) {
        self.code(open);
        self.items(item);
        self.code(close);
    }

    fn binder(&mut self) {
        if self.rng.u8(..4) == 0 { self.code("_") } else { self.one_of(LOWER) }
    }

    fn declaration(&mut self) {
        self.docs();
        match (self.rng.u8(..6), self.paper) {
            (0, true) => self.code("@hidden"),
            (0, false) => {
                self.code("#");
                self.list(["[", "]"], |this| this.one_of(LOWER));
            }
            _ => {}
        }
        let keywords = ["data", "codata", "def", "codef", "let", "extern", "infix", "note"];
        let keyword = keywords[self.rng.usize(..if self.paper { 4 } else { 8 })];
        self.code(keyword);
        match keyword {
            "data" | "codata" => {
                self.name_and_params(UPPER);
                self.list(["{", "}"], |this| this.member(keyword == "data"));
            }
            "def" => {
                self.receiver();
                self.code(".");
                self.typed_name();
                self.cases(false, 3);
            }
            "codef" => {
                self.name_and_params(UPPER);
                self.code(":");
                self.call(UPPER, 2);
                self.cases(true, 3);
            }
            "let" => {
                self.typed_name();
                self.code("{");
                self.expression(4);
                self.code("}");
            }
            "extern" => self.typed_name(),
            "infix" => {
                self.code("_");
                self.one_of(OPERATORS);
                self.code("_");
                self.code(":=");
                self.one_of(UPPER);
                self.list(["(", ")"], |this| this.code("_"));
            }
            _ => self.one_of(LOWER),
        }
    }

    fn member(&mut self, constructor: bool) {
        self.docs();
        if constructor {
            self.name_and_params(UPPER);
            return self.maybe(|this| {
                this.code(":");
                this.call(UPPER, 2);
            });
        }
        let has_receiver = self.rng.bool();
        if has_receiver {
            self.receiver();
        }
        if has_receiver || !self.paper {
            self.code(".");
        }
        self.typed_name();
    }

    fn receiver(&mut self) {
        if self.rng.bool() {
            return self.call(UPPER, 1);
        }
        self.code("(");
        self.one_of(LOWER);
        self.code(":");
        self.call(UPPER, 1);
        self.code(")");
    }

    fn typed_name(&mut self) {
        self.name_and_params(LOWER);
        self.code(":");
        self.expression(2);
    }

    fn name_and_params(&mut self, names: &[&'static str]) {
        self.one_of(names);
        self.maybe(|this| {
            this.list(["(", ")"], |this| {
                if !this.paper && this.rng.u8(..4) == 0 {
                    this.code("implicit");
                }
                for _ in 0..this.rng.usize(1..4) {
                    this.binder();
                }
                this.code(":");
                this.expression(1);
            });
        });
    }

    fn cases(&mut self, cocases: bool, depth: u32) {
        self.code("{");
        self.items(|this| {
            if cocases && !this.paper {
                this.code(".");
            }
            this.case(if cocases { LOWER } else { UPPER }, depth);
        });
        if self.paper && self.rng.u8(..5) == 0 {
            self.code("..absurd");
        }
        self.code("}");
    }

    fn case(&mut self, names: &[&'static str], depth: u32) {
        self.one_of(names);
        self.maybe(|this| this.list(["(", ")"], Self::binder));
        if self.rng.u8(..8) == 0 {
            return self.code("absurd");
        }
        self.code("=>");
        self.expression(depth);
    }

    fn expression(&mut self, depth: u32) {
        if !self.paper && depth > 0 && self.rng.u8(..12) == 0 {
            self.binding(depth - 1);
            self.code(";");
            self.expression(depth - 1);
        } else {
            self.simple(depth);
        }
    }

    fn operators(&mut self, depth: u32) {
        self.chain(depth);
        while self.rng.u8(..6) == 0 {
            if self.paper {
                self.code("->")
            } else {
                self.one_of(OPERATORS)
            }
            self.chain(depth.saturating_sub(1));
        }
    }

    fn binding(&mut self, depth: u32) {
        self.code("let");
        self.binder();
        self.maybe(|this| {
            this.code(":");
            this.operators(depth);
        });
        self.code(":=");
        self.simple(depth);
    }

    fn simple(&mut self, depth: u32) {
        let Some(inner) = depth.checked_sub(1) else { return self.operators(0) };
        match (self.rng.u8(..12), self.paper) {
            (0, _) => {
                self.chain(inner);
                self.code(":");
                self.expression(inner);
            }
            (1 | 2, true) => {
                self.code("\\");
                self.binder();
                self.code(".");
                self.expression(inner);
            }
            (1 | 2, false) => {
                self.code("\\");
                self.case(LOWER, inner);
            }
            (3, false) => {
                self.code("do");
                self.code("{");
                for _ in 0..self.rng.usize(..3) {
                    self.statement(inner);
                    self.code(";");
                }
                self.simple(inner);
                self.code("}");
            }
            _ => self.operators(depth),
        }
    }

    fn statement(&mut self, depth: u32) {
        if self.rng.u8(..3) == 0 {
            return self.binding(depth);
        }
        self.maybe(|this| {
            this.binder();
            this.code("<-");
        });
        self.simple(depth);
    }

    fn chain(&mut self, depth: u32) {
        self.atom(depth);
        while self.rng.u8(..3) == 0 {
            self.code(".");
            if depth == 0 || self.rng.u8(..3) > 0 {
                self.call(LOWER, depth);
                continue;
            }
            self.code("match");
            self.maybe(|this| this.one_of(LOWER));
            if self.rng.u8(..4) == 0 {
                self.code("as");
                self.one_of(LOWER);
                self.code("=>");
                self.expression(depth - 1);
            }
            self.cases(false, depth - 1);
        }
    }

    fn atom(&mut self, depth: u32) {
        match self.rng.u8(..10) {
            0 if depth > 0 => {
                self.code("comatch");
                self.maybe(|this| this.one_of(UPPER));
                self.cases(true, depth - 1);
            }
            1 if depth > 0 => {
                self.code("(");
                self.expression(depth - 1);
                self.code(")");
            }
            2 => self.one_of(if self.paper { &["3", "?", "Type"] } else { LITERALS }),
            3 if !self.paper => {
                self.one_of(LOWER);
                self.code("::");
                self.call(UPPER, depth);
            }
            4 | 5 => self.one_of(LOWER),
            _ => self.call(UPPER, depth),
        }
    }

    fn call(&mut self, names: &[&'static str], depth: u32) {
        self.one_of(names);
        if depth > 0 && self.rng.u8(..4) > 0 {
            self.list(["(", ")"], |this| {
                if !this.paper && this.rng.u8(..6) == 0 {
                    this.one_of(LOWER);
                    this.code(":=");
                }
                this.expression(depth - 1);
            });
        }
    }
}
