//! The state of writing one item, and the copying of text into it.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::merge::decide::{Decisions, Dispute, Reason};
use crate::merge::model::{CommentId, EntityId, Variable};
use crate::merge::three::Version;
use crate::print::{self, Draft};
use crate::resolve::Module;
use crate::source::{Dialect, Span};

/// Stands for `?` on their side of a new cell, so that the two sides differ and get markers.
pub const NEW_CELL: &str = "NewCell_0'";

/// Likewise follows a name on our side, where the line needs the user's attention.
pub const IN_DOUBT: &str = "_InDoubt_0";

pub struct Writer<'a, 'd> {
    pub decisions: &'d Decisions<'a>,
    pub favoured: Version,
    /// The module whose dialect, line ending and indentation the new text has.
    pub style: &'a Module,
    pub draft: Draft,
    pub variables: FxHashMap<Variable, print::Variable>,
    /// That of the line being written.
    pub indentation: String,
    /// Whether the line ends with a comment so far.
    pub after_comment: bool,
    pub placed: FxHashSet<CommentId>,
    /// The locals that are being written, and those that have been.
    pub open: FxHashMap<EntityId, bool>,
    pub findings: Findings,
}

/// What writing has found out about an item.
#[derive(Default)]
pub struct Findings {
    pub needs: Vec<EntityId>,
    pub locals: Vec<EntityId>,
    /// The locals that cannot stand where they are called.
    pub misplaced: Vec<(EntityId, Reason)>,
    pub disputes: Vec<Dispute>,
}

/// Where text is copied from, and how its lines are shifted.
pub struct Origin<'a> {
    pub version: Version,
    pub module: &'a Module,
    from: &'a str,
    to: String,
}

impl<'a, 'd> Writer<'a, 'd> {
    pub fn new(decisions: &'d Decisions<'a>, favoured: Version, style: &'a Module) -> Self {
        let (draft, variables, indentation, after_comment, placed, open, findings) =
            Default::default();
        Self {
            decisions,
            favoured,
            style,
            draft,
            variables,
            indentation,
            after_comment,
            placed,
            open,
            findings,
        }
    }

    pub fn dialect(&self) -> Dialect {
        self.style.dialect()
    }

    /// For text that starts at `offset` and is to go into the present line.
    pub fn origin(&self, version: Version, module: &'a Module, offset: u32) -> Origin<'a> {
        let source = module.source();
        let line = &source.text[source.line_starts()[source.line(offset) - 1] as usize..];
        Origin { version, module, from: indentation_of(line), to: self.indentation.clone() }
    }

    /// Keeps the text from `offset` on where it is, however the signature before it now ends.
    pub fn indent_as(&mut self, module: &'a Module, offset: u32) {
        self.indentation = self.origin(Version::Base, module, offset).from.to_owned();
    }

    pub fn text(&mut self, text: &str) {
        if text.is_empty() {
            return;
        }
        let mut text = text;
        if std::mem::take(&mut self.after_comment)
            && !text.trim_start_matches([' ', '\t', '\r']).starts_with('\n')
        {
            self.new_line(&self.indentation.clone());
            text = text.trim_start();
        }
        if let Some(at) = text.rfind('\n') {
            self.indentation = indentation_of(&text[at + 1..]).to_owned();
        }
        self.draft.text(text);
    }

    /// Makes sure that what the draft gets next is not part of a comment.
    pub fn code(&mut self) -> &mut Draft {
        if self.after_comment {
            self.new_line(&self.indentation.clone());
        }
        &mut self.draft
    }

    pub fn new_line(&mut self, indentation: &str) {
        self.after_comment = false;
        self.text(&format!("{}{indentation}", self.style.source().line_ending()));
    }

    /// Copies text whose comments are those of a piece. String literals keep their bytes.
    pub fn copy_plainly(&mut self, origin: &Origin, span: Span) {
        let mut text = Cow::Borrowed(origin.module.text(span));
        let (from, to) = (origin.module.source().line_ending(), self.style.source().line_ending());
        let tokens = origin.module.parsed.tokens();
        if (from != to || origin.from != origin.to)
            && !tokens.within(span).code().any(|token| tokens.spelling(token).contains('\n'))
        {
            let mut lines = text.split(from).enumerate().peekable();
            let mut shifted = String::new();
            while let Some((at, line)) = lines.next() {
                let rest = line.strip_prefix(origin.from).filter(|_| at > 0);
                let is_indented =
                    rest.is_some_and(|rest| !rest.is_empty() || lines.peek().is_none());
                shifted.extend([
                    if at > 0 { to } else { "" },
                    if is_indented { &origin.to } else { "" },
                ]);
                shifted.push_str(rest.unwrap_or(line));
            }
            text = shifted.into();
        }
        self.text(&text);
        // A stretch that is cut after a statement can end with its comment.
        let last = || {
            tokens
                .within(span)
                .all
                .last()
                .is_some_and(|it| it.is_comment() && it.span.end >= span.end)
        };
        self.after_comment |= text.contains(origin.module.dialect().comment_mark()) && last();
    }
}

fn indentation_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}
