//! Taking over what was found for a declaration, if nothing that it depended on has changed.

use std::sync::atomic::{AtomicBool, Ordering};

use super::record::Record;
use super::report::{MissingCases, Report};
use super::solution::Solution;
use super::unit::{Unit, Units, World};
use crate::resolve::{GlobalId, HoleId, LocalId, Modules, Normal, Translation};
use crate::source::{Diagnostic, Label, Span, deep};

/// The earlier version of the module that is being checked.
pub struct Replay<'a> {
    old: &'a Units,
    world: World<'a>,
    translation: Translation<'a>,
    /// For each new declaration, whether it has been taken over.
    is_reused: Vec<AtomicBool>,
}

impl<'a> Replay<'a> {
    pub fn new(old: &'a Units, world: World<'a>, translation: Translation<'a>) -> Self {
        let is_reused = world.own.module.extents.iter().map(|_| AtomicBool::new(false)).collect();
        Self { old, world, translation, is_reused }
    }

    fn earlier(&self) -> &'a Unit {
        self.old.unit(self.translation.module)
    }

    /// Does all that checking a declaration would do, or else nothing. None of its holes may have
    /// been solved yet.
    pub fn declaration(
        &self,
        at: usize,
        follows_loop: bool,
        report: &mut Report,
    ) -> Option<Record> {
        let (earlier, own) = (self.earlier(), self.world.own);
        let original = self.translation.revision.unchanged(at)?;
        let old = earlier.records.get(original)?.as_ref();
        let old = old.filter(|old| old.follows_loop == follows_loop)?;
        let record = Record {
            unfolded: all(&old.unfolded, |&id| self.translation.unfolded(id))?,
            foreign_holes: all(&old.foreign_holes, |&id| self.foreign_hole(id))?,
            remarks: optional(&old.remarks, |remarks| self.remarks(remarks).map(Box::new))?,
            is_reused: true,
            ..*old
        };

        let (from, to) = (&earlier.module.extents[original], &own.module.extents[at]);
        if old.counts_holes && (from.holes != to.holes || old.foreign_holes != record.foreign_holes)
        {
            return None;
        }
        let (mut solutions, mut local_types) = (Vec::new(), Vec::new());
        for (old, new) in from.holes.clone().zip(to.holes.clone()) {
            if let Some(old) = earlier.solutions[old as usize].get().filter(|it| it.is_by_owner) {
                let (term, variables) = (self.normal(&old.term)?, old.variables.clone());
                solutions.push((new, Solution { term, variables, ..*old }));
            }
        }
        for (old, new) in from.locals.clone().zip(to.locals.clone()) {
            if let Some(&ty) = earlier.report.local_types.get(&old) {
                local_types.push((new, self.translation.global(ty)?));
            }
        }

        for (index, solution) in solutions {
            debug_assert!(own.solutions[index as usize].get().is_none());
            own.solutions[index as usize].get_or_init(|| solution);
        }
        report.local_types.extend(local_types);
        if let Some(remarks) = &record.remarks {
            report.append(Report::clone(remarks));
        }
        self.is_reused[at].store(true, Ordering::Relaxed);
        Some(record)
    }

    /// Another declaration's hole, if it has the solution that it had.
    fn foreign_hole(&self, id: HoleId) -> Option<HoleId> {
        if self.translation.is_same(id.module) {
            return Some(id);
        }
        let owner = self.translation.owner(id)?;
        let is_reused = match id.module == self.translation.module {
            true => self.is_reused[owner].load(Ordering::Relaxed),
            false => self.world.unit(id.module).is_reused(owner),
        };
        let solution = self.old.unit(id.module).solutions[id.index as usize].get()?;
        self.translation.hole(id).filter(|_| is_reused && solution.is_by_owner)
    }

    fn remarks(&self, old: &Report) -> Option<Report> {
        let place = |span: Span| self.translation.span(self.translation.module, span);
        let import = |&(id, span): &(GlobalId, Span)| self.translation.global(id).zip(place(span));
        let cases = |it: &MissingCases| {
            Some(MissingCases { span: place(it.span)?, cases: it.cases.clone() })
        };
        let diagnostic = |old: &Diagnostic| {
            Some(Diagnostic { labels: all(&old.labels, |it| self.label(it))?, ..old.clone() })
        };
        Some(Report {
            diagnostics: all(&old.diagnostics, diagnostic)?,
            local_types: Default::default(),
            missing_imports: all(&old.missing_imports, import)?,
            missing_cases: all(&old.missing_cases, cases)?,
        })
    }

    fn label(&self, old: &Label) -> Option<Label> {
        let mut units = std::iter::once(self.earlier()).chain(self.old.all());
        let home = units.find(|it| std::ptr::eq(&**it.module.source(), &*old.source))?.module.id;
        let span = self.translation.span(home, old.span)?;
        Some(Label { source: self.world.module(home).source().clone(), span, ..old.clone() })
    }

    fn normal(&self, old: &Normal) -> Option<Normal> {
        let inner = |old: &Normal| deep(|| self.normal(old));
        let boxed = |old: &Normal| inner(old).map(Box::new);
        let before_dot = |old: &Option<Box<Normal>>| optional(old, |old| boxed(old));
        let captures = |old: &[(u32, Normal)]| all(old, |(level, it)| Some((*level, inner(it)?)));
        let local = |id: &LocalId| self.translation.local(*id);
        Some(match old {
            Normal::Type => Normal::Type,
            Normal::Literal(literal) => Normal::Literal(literal.clone()),
            Normal::Var(level) => Normal::Var(*level),
            Normal::Call { head, receiver, args } => Normal::Call {
                head: self.translation.global(*head)?,
                receiver: before_dot(receiver)?,
                args: all(args, inner)?,
            },
            Normal::Local { id, scrutinee, captured } => Normal::Local {
                id: local(id)?,
                scrutinee: before_dot(scrutinee)?,
                captured: captures(captured)?,
            },
            Normal::Cases { id, scrutinee, level, bodies } => Normal::Cases {
                id: local(id)?,
                scrutinee: before_dot(scrutinee)?,
                level: *level,
                bodies: all(bodies, |body| optional(body, inner))?,
            },
            Normal::Bind { name, level, action, rest } => Normal::Bind {
                name: name.clone(),
                level: *level,
                action: boxed(action)?,
                rest: boxed(rest)?,
            },
            Normal::Hole { id, captured } => {
                Normal::Hole { id: self.translation.hole(*id)?, captured: captures(captured)? }
            }
            Normal::Unknown => Normal::Unknown,
        })
    }
}

/// Translates every item, or fails.
fn all<T, U, C: FromIterator<U>>(items: &[T], translate: impl Fn(&T) -> Option<U>) -> Option<C> {
    items.iter().map(translate).collect()
}

/// Translates an item if there is one, or fails.
fn optional<T, U>(item: &Option<T>, translate: impl Fn(&T) -> Option<U>) -> Option<Option<U>> {
    item.as_ref().map_or(Some(None), |item| translate(item).map(Some))
}
