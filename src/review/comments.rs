//! The comments that were added, removed or edited. One that only moved is none of these.
//!
//! An attribute that means nothing to the program counts as a comment, which is also what a
//! transposition turns it into.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::compared::Compared;
use super::excerpt::Quoter;
use super::parts::{Change, Excerpt};
use crate::compare::{Gist, Side};
use crate::resolve::{Module, ModuleId};
use crate::source::{Span, parallel};
use crate::syntax::{BLANK_LINE, Form, Token, lex};

/// Comments on neighbouring lines, or an attribute.
struct Block<'a> {
    module: &'a Module,
    /// The cell or declaration that it describes.
    owner: String,
    lines: Vec<Line<'a>>,
}

struct Line<'a> {
    span: Span,
    gist: Gist<'a>,
    is_matched: bool,
}

impl Compared<'_> {
    pub(super) fn comments(&self) -> Vec<Change> {
        let untouched: Vec<[ModuleId; 2]> = (self.comparison.pairing.modules.iter().copied())
            .filter(|&pair| self.is_untouched(pair))
            .collect();
        let mut blocks = Side::BOTH.map(|side| {
            let skip: FxHashSet<_> = untouched.iter().map(|pair| pair[side as usize]).collect();
            let modules = self.program(side).modules().filter(|it| !skip.contains(&it.id));
            let quoter = self.sides[side as usize];
            Vec::from_iter(parallel::flat_map(&Vec::from_iter(modules), |module| {
                blocks(quoter, module)
            }))
        });
        // The likeliest partners come first, so that what is left over is what really changed.
        cancel(&mut blocks, |block, line| (block.owner.clone(), line.gist.clone()));
        cancel(&mut blocks, |_, line| line.gist.clone());
        drop_unchanged(&mut blocks);

        let pairs = self.comparison.pairing.modules.iter();
        let successors: FxHashMap<_, _> = pairs.map(|&[old, new]| (old, new)).collect();
        let mut changes = Vec::new();
        let mut waiting: FxHashMap<_, VecDeque<usize>> = FxHashMap::default();
        let mut old: Vec<Option<&Block>> = blocks[0].iter().map(Some).collect();
        for (at, block) in blocks[0].iter().enumerate() {
            let home = successors.get(&block.module.id).copied();
            waiting.entry(block.key(home)).or_default().push_back(at);
        }
        for block in &blocks[1] {
            let partner = waiting.get_mut(&block.key(Some(block.module.id)));
            let partner = partner.and_then(VecDeque::pop_front).and_then(|at| old[at].take());
            changes.extend(self.change([partner, Some(block)]));
        }
        changes.extend(old.into_iter().flatten().filter_map(|it| self.change([Some(it), None])));
        Change::sort(&mut changes);
        changes
    }

    /// Two blocks that stand in one place are one edit, or else whatever is left of either.
    fn change<'m>(&self, blocks: [Option<&Block<'m>>; 2]) -> Option<Change> {
        let is_left = |block: &&Block| block.lines.iter().any(|line| !line.is_matched);
        let changed = blocks.iter().rev().flatten().copied().find(is_left)?;
        let gists = |block: &Block<'m>| block.lines.iter().map(|it| it.gist.clone()).collect();
        let [before, after]: [FxHashSet<Gist>; 2] =
            blocks.map(|it| it.map(gists).unwrap_or_default());
        let excerpts = [0, 1].map(|at| {
            let is_shown = |line: &&Line| {
                !line.is_matched || (before.contains(&line.gist) && after.contains(&line.gist))
            };
            self.quote(at, blocks[at]?, blocks[at]?.lines.iter().filter(is_shown).collect())
        });
        let kind = if changed.is_attribute() { "attribute" } else { "comment" };
        Some(Change::new(kind, changed.owner.clone(), excerpts))
    }

    fn quote(&self, side: usize, block: &Block, lines: Vec<&Line>) -> Option<Excerpt> {
        let span = lines.first()?.span.to(lines.last()?.span);
        let texts: Vec<_> = lines.iter().map(|it| block.module.text(it.span).trim_end()).collect();
        Some(self.sides[side].excerpt(block.module, span, texts.join("\n")))
    }
}

impl Block<'_> {
    fn is_attribute(&self) -> bool {
        self.lines.iter().all(|line| matches!(line.gist, Gist::Attribute(_)))
    }

    /// Equal for blocks that may be versions of each other, given the file that it belongs to now.
    fn key(&self, home: Option<ModuleId>) -> (&str, Option<ModuleId>, bool) {
        (&self.owner, home.filter(|_| self.owner.is_empty()), self.is_attribute())
    }
}

/// Matches the lines of the two sides that have equal keys, one to one.
fn cancel<'m, K: Eq + Hash>(
    blocks: &mut [Vec<Block<'m>>; 2],
    key: impl Fn(&Block, &Line<'m>) -> K,
) {
    let mut by_key: FxHashMap<K, [Vec<(usize, usize)>; 2]> = FxHashMap::default();
    for (side, blocks) in blocks.iter().enumerate() {
        for (at, block) in blocks.iter().enumerate() {
            for (number, line) in block.lines.iter().enumerate().filter(|it| !it.1.is_matched) {
                by_key.entry(key(block, line)).or_default()[side].push((at, number));
            }
        }
    }
    for (old, new) in by_key.values().flat_map(|[old, new]| old.iter().zip(new)) {
        blocks[0][old.0].lines[old.1].is_matched = true;
        blocks[1][new.0].lines[new.1].is_matched = true;
    }
}

/// Takes out the blocks that both sides have in full, which are no version of any other.
fn drop_unchanged<'m>(blocks: &mut [Vec<Block<'m>>; 2]) {
    let gists =
        |block: &Block<'m>| block.lines.iter().map(|it| it.gist.clone()).collect::<Vec<_>>();
    let is_matched = |block: &Block| block.lines.iter().all(|line| line.is_matched);
    let whole: [FxHashSet<_>; 2] =
        blocks.each_ref().map(|side| side.iter().filter(|it| is_matched(it)).map(gists).collect());
    for (side, blocks) in blocks.iter_mut().enumerate() {
        blocks.retain(|block| !(is_matched(block) && whole[1 - side].contains(&gists(block))));
    }
}

fn blocks<'a>(quoter: Quoter, module: &'a Module) -> Vec<Block<'a>> {
    // The module would keep its tokens, which nothing else needs for most modules.
    let tokens = lex(&module.source().text, module.dialect());
    let mut blocks: Vec<Block> = Vec::new();
    let (mut previous, mut rest) = (None, &tokens[..]);
    while let [first, after @ ..] = rest {
        if !first.is_comment() {
            previous = Some(first).filter(|it| module.text(it.span) != ",").or(previous);
            rest = after;
            continue;
        }
        let (comments, code) = rest.split_at(rest.iter().take_while(|it| it.is_comment()).count());
        let are_neighbours = |one: &Token, next: &Token| {
            one.breaks_before > 0 && next.breaks_before == 1 && one.kind == next.kind
        };
        for run in comments.chunk_by(are_neighbours) {
            let next = tokens.get(tokens.partition_point(|it| it.span <= run[run.len() - 1].span));
            let stands_apart = next.is_none_or(|next| next.breaks_before >= BLANK_LINE);
            let described = match run[0].breaks_before {
                0 => previous,
                _ if stands_apart => Some(&run[0]),
                _ => code.first(),
            };
            let owner = described.map(|it| quoter.owner_at(module, it.span.start));
            let lines = run.iter().map(|it| line(it.span, Gist::of(module, *it)));
            blocks.push(Block { module, owner: owner.unwrap_or_default(), lines: lines.collect() });
        }
        rest = code;
    }
    for decl in module.parsed.decls.matching(|decl| decl.attribute.is_some()) {
        let Some(attribute) = &decl.attribute else { continue };
        let Gist::Attribute(mut names) = Gist::of_attribute(module.text(attribute.span)) else {
            continue;
        };
        // On a `let` that one is part of the program.
        names.retain(|&name| name != "transparent" || !matches!(decl.form, Form::Let { .. }));
        if !names.is_empty() {
            let owner = quoter.owner_at(module, decl.keyword.start);
            let lines = vec![line(attribute.span, Gist::Attribute(names))];
            blocks.push(Block { module, owner, lines });
        }
    }
    blocks
}

fn line(span: Span, gist: Gist) -> Line {
    Line { span, gist, is_matched: false }
}
