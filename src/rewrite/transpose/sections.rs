//! The headings between declarations: which of them go with the code that moves, and where the new
//! definitions can stand without coming under one that is about something else.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::relocate::DeclId;
use crate::resolve::{Module, ModuleId, Role};
use crate::rewrite::comments::{Comment, Lexed};
use crate::source::{Order, Span};

/// The declarations from one run of loose comments to the next.
struct Section<'m> {
    loose: Vec<Comment<'m>>,
    decls: Range<u32>,
}

#[derive(Default)]
pub struct Sections<'m> {
    /// The headings that move, each by the declaration that it stands over.
    pub headings: FxHashMap<DeclId, Vec<Comment<'m>>>,
    /// For each declaration under one of those headings, the first one under it.
    firsts: FxHashMap<DeclId, DeclId>,
    /// Each `polar-fmt: off` and `on` between which nothing stays.
    pub markers: Vec<(ModuleId, Comment<'m>)>,
    /// The declarations that are under the same heading as the type, once those headings are gone.
    pub around_type: Range<u32>,
    /// The last of them that stays, or the one before it if that is `main`.
    pub last_with_type: u32,
    /// The comments that open the next section.
    pub after_type: Vec<Comment<'m>>,
}

impl<'m> Sections<'m> {
    /// `leaving` are the declarations that are taken from their places.
    pub fn new(
        lexed: &FxHashMap<ModuleId, Lexed<'m>>,
        ty: DeclId,
        leaving: &FxHashSet<DeclId>,
    ) -> Self {
        let mut modules: Vec<_> = lexed.iter().collect();
        modules.order_by_key(|(_, lexed)| &lexed.module.source().path);
        let mut all = Self::default();
        for (&module, lexed) in modules {
            let (sections, mut staying) = (sections(lexed), Vec::new());
            let leaves = |index: u32| leaving.contains(&DeclId { module, index });
            for (at, Section { loose, decls }) in sections.iter().enumerate() {
                let has_type = module == ty.module && decls.contains(&ty.index);
                if decls.clone().all(leaves) {
                    let after = sections.get(at + 1).and_then(|next| next.loose.first());
                    let pair = loose
                        .last()
                        .zip(after)
                        .filter(|(off, on)| off.says("off") && on.says("on"));
                    all.markers.extend(
                        pair.into_iter().flat_map(|(off, on)| [(module, *off), (module, *on)]),
                    );
                }
                if !has_type && is_heading(lexed, loose) && goes_along(lexed, decls, leaves) {
                    let first = DeclId { module, index: decls.start };
                    all.headings.insert(first, loose.clone());
                    all.firsts.extend(decls.clone().map(|index| (DeclId { module, index }, first)));
                } else {
                    staying.push(decls.start);
                }
            }
            if module == ty.module {
                let (before, after) =
                    staying.split_at(staying.partition_point(|&it| it <= ty.index));
                let end = after.first().copied().unwrap_or(lexed.module.parsed.decls.len() as u32);
                all.around_type = before.last().copied().unwrap_or(0)..end;
                let mut stays = (ty.index..end).rev().filter(|&index| !leaves(index)).peekable();
                stays.next_if(|&index| Some(index) == main_of(lexed.module));
                let next = sections.iter().find(|it| it.decls.start == end);
                all.after_type = next.map(|it| it.loose.clone()).unwrap_or_default();
                all.last_with_type = stays.next().unwrap_or(ty.index);
            }
        }
        all
    }

    /// Puts first the declarations whose heading stays behind or goes with others, so that none
    /// comes under a heading that is about something else. Returns how many of those there are.
    pub fn unheaded_first<T>(&self, items: &mut [T], decl: impl Fn(&T) -> DeclId) -> usize {
        if self.headings.is_empty() {
            return items.len();
        }
        let among: FxHashSet<DeclId> = items.iter().map(&decl).collect();
        let is_headed =
            |item: &T| self.firsts.get(&decl(item)).is_some_and(|it| among.contains(it));
        items.order_by_key(is_headed);
        items.partition_point(|item| !is_headed(item))
    }

    /// The text that goes away from between the declarations.
    pub fn removed(&self) -> impl Iterator<Item = (ModuleId, Span)> {
        let headings = self.headings.iter().filter_map(|(decl, comments)| {
            Some((decl.module, comments.first()?.span.to(comments.last()?.span)))
        });
        headings.chain(self.markers.iter().map(|(module, marker)| (*module, marker.span)))
    }
}

/// The last one has the comments after the last declaration, and nothing else.
fn sections<'m>(lexed: &Lexed<'m>) -> Vec<Section<'m>> {
    let (decls, mut sections) = (&lexed.module.parsed.decls, Vec::<Section>::new());
    for index in 0..decls.len() as u32 {
        let loose = lexed.loose_comments_before(lexed.block(decls.span(index as usize)).start);
        match sections.last_mut() {
            Some(last) if loose.is_empty() => last.decls.end += 1,
            _ => sections.push(Section { loose, decls: index..index + 1 }),
        }
    }
    let end = lexed.module.parsed.main.as_ref().map(|main| main.span.start);
    let loose = lexed.loose_comments_before(end.unwrap_or(u32::MAX));
    sections.push(Section { loose, decls: decls.len() as u32..decls.len() as u32 });
    sections
}

/// What opens a file is about the file, and what clings to the code before it is about that.
fn is_heading(lexed: &Lexed, loose: &[Comment]) -> bool {
    loose
        .first()
        .is_some_and(|first| first.blank_line_before && lexed.has_code_before(first.span.start))
        && loose.iter().all(Comment::is_prose)
}

/// A heading follows the first declaration under it, unless most of the others stay.
fn goes_along(lexed: &Lexed, decls: &Range<u32>, leaves: impl Fn(u32) -> bool) -> bool {
    let main = main_of(lexed.module);
    let leaving = decls.clone().filter(|&index| leaves(index)).count();
    let staying = decls.clone().filter(|&index| !leaves(index) && Some(index) != main).count();
    !decls.is_empty() && leaves(decls.start) && leaving >= staying
}

/// The declaration of `main`, which ends a file without being part of its last section.
fn main_of(module: &Module) -> Option<u32> {
    let main = &module.globals[module.declared("main")?.index as usize];
    matches!(main.role, Role::Let { .. }).then_some(main.decl)
}
