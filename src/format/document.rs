//! A flat list of layout instructions that borrow their text from the source.
//!
//! Groups are measured while they are built, as differences of one running position, so the
//! printer decides each of them in constant time and never tries a layout.

use unicode_width::UnicodeWidthStr;

/// What a line break that must happen adds to the position. No line is this wide.
pub const NEVER_FITS: u64 = 1 << 32;

pub type GroupId = usize;

#[derive(Clone, Copy)]
pub enum Instruction<'a> {
    /// Text, and the columns that it takes.
    Text(&'a str, u32),
    /// Text that spans lines, and the column at which it ends.
    Lines(&'a str, u32),
    /// The lines of a comment, each of which starts where the first does.
    Aligned(&'a str),
    Space,
    /// A line break if the innermost group is broken, and otherwise the padding.
    Line(Padding),
    /// A tight `Line` that is not taken where it would move nothing to the left, provided that
    /// this width fits after it.
    LineIfItHelps(u32),
    Newline {
        blank: bool,
        continuation: bool,
    },
    /// A comma if the innermost group is broken.
    TrailingComma,
    /// One more level until `Dedent` or `Close`, if the innermost group is broken.
    Indent,
    Dedent,
    Open(GroupId),
    Close,
}

/// What stands in for a line break that is not taken.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Padding {
    #[default]
    Tight,
    Spaced,
}

impl Padding {
    pub fn width(self) -> u64 {
        u64::from(self == Self::Spaced)
    }
}

/// A place in the document, for measuring up to.
#[derive(Clone, Copy)]
pub struct Mark(u64);

/// When a group that does not fit may leave its own lines unbroken, and let its parts break.
#[derive(Clone, Copy, Default)]
pub struct Hug {
    /// If the text up to here fits.
    pub head: Option<Mark>,
    /// Or if the text up to here fits, and the head would not fit on a new line either.
    pub fallback: Option<Mark>,
}

#[derive(Default)]
pub struct Group {
    start: u64,
    /// The width of the whole group on one line.
    pub flat: u64,
    /// The widths up to the marks of its [`Hug`].
    pub head: u64,
    pub fallback: u64,
    /// The width of what follows the group before the next chance to break.
    pub tail: u64,
    /// The list whose closing bracket is that chance, since a list that hugs does not take it.
    pub tail_ends_list: Option<GroupId>,
    /// The padding of the line that the group starts with.
    pub padding: Padding,
    pub must_break: bool,
    pub has_trailing_comma: bool,
    /// A later group. This one breaks if that one fits neither beside it nor on the next line.
    pub yields_to: Option<GroupId>,
}

#[derive(Default)]
pub struct Document<'a> {
    pub instructions: Vec<Instruction<'a>>,
    pub groups: Vec<Group>,
    open: Vec<GroupId>,
    /// The closed groups whose tail has not ended yet.
    unmeasured: Vec<GroupId>,
    /// The width of everything so far on one line.
    position: u64,
}

impl<'a> Document<'a> {
    /// Starts again, keeping the memory.
    pub fn clear(&mut self) {
        self.instructions.clear();
        self.groups.clear();
        self.position = 0;
    }

    pub fn finish(&mut self) {
        self.end_tails(None);
    }

    pub fn mark(&self) -> Mark {
        Mark(self.position)
    }

    /// Text without a line break.
    pub fn text(&mut self, text: &'a str) {
        let width = display_width(text);
        self.position += u64::from(width);
        self.instructions.push(Instruction::Text(text, width));
    }

    /// Text that may span lines.
    pub fn verbatim(&mut self, text: &'a str) {
        let (Some((first, _)), Some((_, last))) = (text.split_once('\n'), text.rsplit_once('\n'))
        else {
            return self.text(text);
        };
        self.position += u64::from(display_width(first.trim_end_matches('\r')));
        self.force_break();
        self.instructions.push(Instruction::Lines(text, display_width(last)));
    }

    /// Text that takes no room. A `newline` must follow.
    pub fn comment(&mut self, text: &'a str, trailing: bool) {
        if trailing {
            self.instructions.push(Instruction::Space);
        }
        self.instructions.push(Instruction::Text(text, 0));
    }

    /// A trailing comment of several lines. A `newline` must follow.
    pub fn continued_comment(&mut self, text: &'a str) {
        self.instructions.extend([Instruction::Space, Instruction::Aligned(text)]);
    }

    pub fn space(&mut self) {
        self.position += 1;
        self.instructions.push(Instruction::Space);
    }

    pub fn line(&mut self, padding: Padding) {
        self.end_tails(None);
        self.position += padding.width();
        self.instructions.push(Instruction::Line(padding));
    }

    /// The line that was just written, unless comments or a blank line took its place.
    pub fn last_line(&self) -> Option<(usize, Mark)> {
        let is_line = matches!(self.instructions.last()?, Instruction::Line(_));
        is_line.then(|| (self.instructions.len() - 1, self.mark()))
    }

    /// Lets all that was written since an earlier line stay beside what stands before that line.
    pub fn break_only_if_it_helps(&mut self, (line, Mark(start)): (usize, Mark)) {
        if let Ok(width) = u32::try_from(self.position - start) {
            self.instructions[line] = Instruction::LineIfItHelps(width);
        }
    }

    /// A break that always happens. A `continuation` is indented one level more than its group.
    pub fn newline(&mut self, blank: bool, continuation: bool) {
        self.force_break();
        self.instructions.push(Instruction::Newline { blank, continuation });
    }

    fn force_break(&mut self) {
        self.end_tails(None);
        self.break_innermost();
    }

    /// Breaks the innermost group, and keeps those around it from being flat.
    pub fn break_innermost(&mut self) {
        self.position += NEVER_FITS;
        if let Some(&innermost) = self.open.last() {
            self.groups[innermost].must_break = true;
        }
    }

    pub fn indent(&mut self) {
        self.instructions.push(Instruction::Indent);
    }

    pub fn dedent(&mut self) {
        self.instructions.push(Instruction::Dedent);
    }

    /// Says that only the closing bracket of the innermost group is still to come.
    pub fn end_items(&mut self, trailing_comma: bool) {
        let list = self.open.last().copied();
        self.end_tails(list);
        if let (Some(list), true) = (list, trailing_comma) {
            self.groups[list].has_trailing_comma = true;
            self.instructions.push(Instruction::TrailingComma);
        }
    }

    pub fn open(&mut self, padding: Padding) {
        let id = self.groups.len();
        self.groups.push(Group { start: self.position, padding, ..Group::default() });
        self.open.push(id);
        self.instructions.push(Instruction::Open(id));
    }

    pub fn close(&mut self, hug: Hug) -> GroupId {
        let id = self.open.pop().expect("each group is opened before it is closed");
        let group = &mut self.groups[id];
        let start = group.start;
        let width_to = |mark: Option<Mark>| mark.map_or(NEVER_FITS, |Mark(end)| end - start);
        group.flat = self.position - start;
        group.head = width_to(hug.head);
        group.fallback = width_to(hug.fallback);
        self.unmeasured.push(id);
        self.instructions.push(Instruction::Close);
        id
    }

    fn end_tails(&mut self, list: Option<GroupId>) {
        while let Some(id) = self.unmeasured.pop() {
            let group = &mut self.groups[id];
            group.tail = self.position - group.start - group.flat;
            group.tail_ends_list = list;
        }
    }
}

fn display_width(text: &str) -> u32 {
    (if text.is_ascii() { text.len() } else { text.width() }) as u32
}
