//! How each entity is written in the result, and whose text is its frame.

use rustc_hash::FxHashSet;

use super::decisions::Decisions;
use crate::merge::model::{EntityId, Kind, Owner, Written, words};
use crate::merge::three::{Three, Version, insert_missing, merge_order};
use crate::resolve::{Module, Modules};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It stands at the top level.
    Item,
    Member,
    Local,
}

/// Why a local of some version has to be a global of the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A side has lifted it, or flipped its type.
    Lifted,
    Moved,
    Documented,
    SecondUse,
    Recursive,
}

impl<'a> Decisions<'a> {
    /// This holds once each local that [`Self::reason_to_lift`] names has been lifted.
    pub fn form(&self, id: EntityId) -> Form {
        match () {
            () if self.catalog.is_ever_local(id) => Form::Local,
            () if self.catalog.ends_as_member(id) => Form::Member,
            () => Form::Item,
        }
    }

    pub fn reason_to_lift(&self, id: EntityId) -> Option<Reason> {
        let written = self.catalog.entity(id).written;
        let is_local = Three(written.0.map(|it| Some(matches!(it?, Written::Local(_)))));
        let comments =
            self.comments.of(Owner::Entity(id)).into_iter().flat_map(|it| it.0.iter().flatten());
        let mut comments = comments
            .filter_map(|&it| self.comments.versions(it)[self.comment(it, Version::Ours)?.1]);
        match () {
            () if !self.catalog.is_ever_local(id) => None,
            () if self.catalog.ends_as_member(id)
                || is_local.merged(Version::Ours) == Some(false) =>
            {
                Some(Reason::Lifted)
            }
            () if written.present().any(|(it, _)| !self.pieces.has_place(it, id)) => {
                Some(Reason::Moved)
            }
            () => comments.any(|it| it.is_doc || it.is_attribute).then_some(Reason::Documented),
        }
    }

    /// All the text of an item or a local, if this version writes it as the result does.
    pub fn frame(&self, version: Version, id: EntityId) -> Option<(&'a Module, Span)> {
        let program = self.catalog.programs[version];
        if self.form(id) == Form::Local {
            let local = self.catalog.local(version, id)?;
            return Some((program.module(local.module), program.local(local).span));
        }
        let polarity = self.catalog.global(version, id).and_then(|ty| program.polarity(ty));
        let is_as_the_result = polarity.is_none_or(|it| it == self.catalog.polarity(id));
        self.catalog.block(version, id).filter(|_| is_as_the_result)
    }

    /// The side whose text the pieces of an item or a local are put into: ours, unless only theirs
    /// has changed, or theirs has only been laid out anew.
    pub fn host(&self, id: EntityId) -> Option<Version> {
        let frames = Three::of(|version| self.frame(version, id));
        let Three([base, ours, theirs]) =
            Three(frames.0.map(|it| it.map(|(module, span)| module.text(span))));
        let words = |version: Version| {
            frames[version].map(|(module, span)| words(module.parsed.tokens().within(span)))
        };
        let is_laid_out_anew = || {
            theirs != base
                && words(Version::Base)
                    .zip(words(Version::Theirs))
                    .is_some_and(|(old, new)| old.eq(new))
        };
        match (ours, theirs) {
            (None, None) => None,
            (Some(_), None) => Some(Version::Ours),
            (None, Some(_)) => Some(Version::Theirs),
            _ if ours == base || is_laid_out_anew() => Some(Version::Theirs),
            _ => Some(Version::Ours),
        }
    }

    /// The producers or the consumers of a type, in order.
    pub fn axis(&self, kind: Kind, is_wanted: impl Fn(EntityId) -> bool) -> Vec<EntityId> {
        let host = kind.subject().and_then(|ty| self.host(ty)).unwrap_or(Version::Ours);
        self.axes.get(&kind).map_or_else(Vec::new, |lists| merge_order(lists, host, is_wanted))
    }

    /// The members for which a definition or a local has cases, in order. `members` is their order
    /// in the type.
    pub fn case_order(
        &self,
        id: EntityId,
        host: Option<Version>,
        members: Vec<EntityId>,
    ) -> Vec<EntityId> {
        let Some(host) = host else { return members };
        let lists = Three::of(|version| match self.catalog.cases(version, id) {
            Some(cases) => {
                let members = cases.items.iter().filter_map(|case| case.member);
                members.filter_map(|it| self.catalog.id(version, Written::Global(it))).collect()
            }
            None => {
                let axis = self.axes.get(&self.catalog.kind(id).dual());
                axis.filter(|_| self.catalog.entity(id).written[version].is_some())
                    .map_or_else(Vec::new, |it| it[version].clone())
            }
        });
        let wanted: FxHashSet<EntityId> = members.iter().copied().collect();
        let mut order = merge_order(&lists, host, |it| wanted.contains(&it));
        // A new last member gets the last case, even among cases that have an order of their own.
        if self.catalog.cases(host.other(), id).is_none() {
            let is_old =
                |it: &EntityId| lists[host].contains(it) || lists[Version::Base].contains(it);
            let added = &members[members.iter().rposition(is_old).map_or(0, |at| at + 1)..];
            order.retain(|it| !added.contains(it));
            order.extend(added);
        }
        insert_missing(order, &members, |_| false)
    }
}
