//! Writing out the arguments that inference found. `pol` infers less in some places than in
//! others, so code that moves may need them.

use super::Copier;
use crate::check::Parameters;
use crate::print::Precedence;
use crate::resolve::{GlobalId, HoleId, HoleKind, Modules, Normal, Term, TermId, TermKind};
use crate::source::Span;
use crate::syntax::Tokens;

/// Where they are written out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spelling {
    AsWritten,
    Signatures,
    Everywhere,
}

impl Spelling {
    pub const IN_ORDER: [Self; 3] = [Self::AsWritten, Self::Signatures, Self::Everywhere];
}

impl Copier<'_, '_> {
    /// What to write for a hole, if holes are spelled out and that takes no copy of a closure.
    pub(super) fn filling(&self, index: u32) -> Option<Normal> {
        if !self.spells_out || matches!(self.module.holes[index as usize].kind, HoleKind::Open) {
            return None;
        }
        let none = Parameters::default();
        let parameters = self.lifting.map_or(&none, |lifting| &lifting.parameters);
        let filling = self.program.world(self.module.id).filling(
            HoleId { module: self.module.id, index },
            parameters,
            false,
        )?;
        filling.locals().iter().all(|id| parameters.contains_key(id)).then_some(filling)
    }

    pub(super) fn arguments(&mut self, head: GlobalId, args: &[TermId], list: Span) {
        let module = self.module;
        let left_out = |arg: TermId| match module.term(arg) {
            Term { span, kind: TermKind::Hole(index) } if span.is_empty() => Some(*index),
            _ => None,
        };
        if !self.spells_out || args.iter().all(|&arg| left_out(arg).is_none()) {
            return args.iter().for_each(|&arg| self.term(arg, Precedence::Anywhere));
        }
        let mut gaps = Gaps::new(module.parsed.tokens(), list);
        let (written, mut passed, mut closing) =
            (args.iter().filter(|&&arg| left_out(arg).is_none()).count(), 0, "");
        for (at, &arg) in args.iter().enumerate() {
            let name = self.program.param_name(head, at);
            let Some(hole) = left_out(arg) else {
                self.term(arg, Precedence::Anywhere);
                passed += 1;
                continue;
            };
            let Some(filling) = self.filling(hole).filter(|_| name != "_") else { continue };
            let next = gaps.before.get(passed).copied().filter(|_| passed < written);
            self.copy_to(next.unwrap_or(gaps.end));
            if next.is_none() {
                self.draft.text(std::mem::replace(&mut gaps.opening, ", "));
                closing = gaps.closing;
            }
            self.draft.text(&format!("{name} := "));
            self.print(&filling, Precedence::Anywhere);
            self.draft.text(if next.is_some() { ", " } else { "" });
        }
        self.draft.text(closing);
    }
}

/// The places at which an argument can be put into a call.
struct Gaps {
    /// Before each written argument.
    before: Vec<u32>,
    /// After the last.
    end: u32,
    /// What to write at `end` before and after any new arguments.
    opening: &'static str,
    closing: &'static str,
}

impl Gaps {
    /// `list` is the text of a call after its name.
    fn new(tokens: Tokens, list: Span) -> Self {
        let mut gaps = Self { before: Vec::new(), end: list.end, opening: "(", closing: ")" };
        let mut depth = 0_usize;
        for token in tokens.within(list).code() {
            let Span { start, end } = token.span;
            let word = tokens.spelling(token);
            depth -= usize::from(matches!(word, ")" | "}")).min(depth);
            match (word, depth) {
                ("(", 0) | (",", 1) => {
                    gaps.before.push(end);
                    gaps.opening = "";
                }
                (")", 0) => (gaps.end, gaps.closing) = (start, ""),
                _ => gaps.opening = ", ",
            }
            depth += usize::from(matches!(word, "(" | "{"));
        }
        gaps
    }
}
