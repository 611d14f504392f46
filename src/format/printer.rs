//! From a measured document to text, in one pass.

use super::continued::push_aligned;
use super::document::{Document, Group, Instruction, NEVER_FITS, Padding};
use crate::source::Settings;

/// Deeper nesting is not indented further, so the output stays linear in the input.
const MAX_INDENT: u64 = 60;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// On one line, with all its parts.
    Flat,
    /// Its own lines are not broken, but its parts may be.
    Hugging,
    Broken,
}

/// An open group.
#[derive(Clone, Copy)]
struct Frame {
    mode: Mode,
    /// The indentation outside it.
    indent: u64,
}

const OUTERMOST: Frame = Frame { mode: Mode::Broken, indent: 0 };

pub struct Printer {
    width: u64,
    step: u64,
    line_ending: &'static str,
    column: u64,
    indent: u64,
    enclosing: Vec<Frame>,
    /// For each list that is not flat, the width that follows its last item on the same line.
    after_items: Vec<u64>,
}

impl Printer {
    pub fn new(settings: Settings, line_ending: &'static str) -> Self {
        Self {
            width: (settings.width as u64).min(NEVER_FITS / 2),
            step: (settings.indent as u64).min(MAX_INDENT),
            line_ending,
            column: 0,
            indent: 0,
            enclosing: Vec::new(),
            after_items: Vec::new(),
        }
    }

    /// Appends the document, which starts at the left margin.
    pub fn print(&mut self, document: &Document, output: &mut String) {
        self.column = 0;
        self.after_items.resize(document.groups.len(), 0);
        let mut frame = OUTERMOST;
        for &instruction in &document.instructions {
            let broken = frame.mode == Mode::Broken;
            match instruction {
                Instruction::Text(text, width) => {
                    output.push_str(text);
                    self.column += u64::from(width);
                }
                Instruction::Lines(text, column) => {
                    output.push_str(text);
                    self.column = u64::from(column);
                }
                Instruction::Aligned(text) => push_aligned(output, text, self.line_ending),
                Instruction::Line(_) if broken => self.newline(self.indent, output),
                Instruction::LineIfItHelps(width) => {
                    let helps = self.column > self.indent;
                    if broken && (helps || self.column + u64::from(width) > self.width) {
                        self.newline(self.indent, output);
                    }
                }
                Instruction::Space | Instruction::Line(Padding::Spaced) => self.push(' ', output),
                Instruction::Newline { blank, continuation } => {
                    if blank {
                        output.push_str(self.line_ending);
                    }
                    self.newline(if continuation { self.deeper() } else { self.indent }, output);
                }
                Instruction::TrailingComma if broken => self.push(',', output),
                Instruction::Indent if broken => self.indent = self.deeper(),
                Instruction::Line(_) | Instruction::TrailingComma | Instruction::Indent => {}
                Instruction::Dedent => self.indent = frame.indent,
                Instruction::Open(id) => {
                    self.enclosing.push(frame);
                    frame.indent = self.indent;
                    if frame.mode != Mode::Flat {
                        let group = &document.groups[id];
                        frame.mode = self.choose(group, &document.groups);
                        self.after_items[id] = match frame.mode {
                            Mode::Broken => u64::from(group.has_trailing_comma),
                            Mode::Flat | Mode::Hugging => ")".len() as u64 + self.tail(group),
                        };
                    }
                }
                Instruction::Close => {
                    self.indent = frame.indent;
                    frame = self.enclosing.pop().unwrap_or(OUTERMOST);
                }
            }
        }
    }

    fn choose(&self, group: &Group, groups: &[Group]) -> Mode {
        let fits_here = |width| self.column + width <= self.width;
        let fits_below = |width| self.deeper() + width <= self.width;
        let whole = group.flat + self.tail(group);
        let leaves_room = |later: &Group| {
            let needed = later.flat + self.tail(later);
            needed >= NEVER_FITS || fits_here(whole + needed) || fits_below(needed)
        };
        if group.must_break {
            Mode::Broken
        } else if fits_here(whole) && group.yields_to.is_none_or(|id| leaves_room(&groups[id])) {
            Mode::Flat
        } else if fits_here(group.head)
            || (fits_here(group.fallback)
                && !fits_below(group.head.min(whole) - group.padding.width()))
        {
            Mode::Hugging
        } else {
            Mode::Broken
        }
    }

    fn tail(&self, group: &Group) -> u64 {
        group.tail + group.tail_ends_list.map_or(0, |list| self.after_items[list])
    }

    fn deeper(&self) -> u64 {
        (self.indent + self.step).min(MAX_INDENT)
    }

    fn push(&mut self, character: char, output: &mut String) {
        output.push(character);
        self.column += 1;
    }

    fn newline(&mut self, indent: u64, output: &mut String) {
        const SPACES: &str = match str::from_utf8(&[b' '; MAX_INDENT as usize]) {
            Ok(spaces) => spaces,
            Err(_) => unreachable!(),
        };
        output.push_str(self.line_ending);
        output.push_str(&SPACES[..indent as usize]);
        self.column = indent;
    }
}
