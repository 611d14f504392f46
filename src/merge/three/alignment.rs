//! Which items of three lists are versions of one thing.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::values::{Three, Version};

/// Items are paired in rounds, from the surest evidence to the weakest. In each round, those that
/// are still single and have equal keys pair up in order.
pub struct Alignment<'a, T> {
    items: &'a Three<Vec<T>>,
    /// For an item of a side, its partner in the base, or else among the additions of ours.
    partners: Three<Vec<Option<(Version, usize)>>>,
}

impl<'a, T> Alignment<'a, T> {
    pub fn new(items: &'a Three<Vec<T>>) -> Self {
        Self { items, partners: Three::of(|version| vec![None; items[version].len()]) }
    }

    /// Pairs the items of each side with those of the base.
    pub fn by<K: Hash + Eq>(self, key: impl Fn(&'a T) -> K) -> Self {
        self.by_side(|_, item| Some(key(item)))
    }

    /// Like [`Self::by`], where a key depends on the side that is being paired, or may be missing.
    pub fn by_side<K: Hash + Eq>(mut self, key: impl Fn(Version, &'a T) -> Option<K>) -> Self {
        for side in Version::SIDES {
            self.pair([Version::Base, side], false, |_, _, item| key(side, item));
        }
        self
    }

    /// Like [`Self::by_side`], but only where both lists have equally many singles with a key. Where
    /// one has come or gone, their order does not say which.
    pub fn evenly_by<K: Hash + Eq>(mut self, key: impl Fn(Version, &'a T) -> Option<K>) -> Self {
        for side in Version::SIDES {
            self.pair([Version::Base, side], true, |_, _, item| key(side, item));
        }
        self
    }

    /// Pairs what a side has put in the place of an item of the base.
    pub fn by_place(mut self) -> Self {
        for side in Version::SIDES {
            let places = self.places(side);
            self.pair([Version::Base, side], true, |version, at, _| Some(places[version][at]));
        }
        self
    }

    /// Like [`Self::added_by`], where the two must also be in one place.
    pub fn added_in_place_by<K: Hash + Eq>(mut self, key: impl Fn(&'a T) -> K) -> Self {
        let places = Three::of(|version| std::mem::take(&mut self.places(version)[version]));
        self.pair(Version::SIDES, false, |side, at, item| Some((places[side][at], key(item))));
        self
    }

    /// For the items of the base and of a side, the last before each that both have.
    fn places(&self, side: Version) -> Three<Vec<Option<usize>>> {
        let mut shared = Three::of(|version| vec![None; self.items[version].len()]);
        for (at, partner) in self.partners[side].iter().enumerate() {
            if let Some((Version::Base, old)) = *partner {
                (shared[Version::Base][old], shared[side][at]) = (Some(old), Some(old));
            }
        }
        Three(shared.0.map(|list| {
            let mut last = None;
            Vec::from_iter(list.into_iter().map(|it| {
                last = it.or(last);
                last
            }))
        }))
    }

    /// Pairs what both sides have added. It comes after the other rounds.
    pub fn added_by<K: Hash + Eq>(mut self, key: impl Fn(&'a T) -> K) -> Self {
        self.pair(Version::SIDES, false, |_, _, item| Some(key(item)));
        self
    }

    fn pair<K: Hash + Eq>(
        &mut self,
        [old, new]: [Version; 2],
        is_even: bool,
        key: impl Fn(Version, usize, &'a T) -> Option<K>,
    ) {
        if self.partners[new].iter().all(Option::is_some) {
            return;
        }
        let mut is_taken: Vec<bool> = self.partners[old].iter().map(Option::is_some).collect();
        for &(_, at) in self.partners[new].iter().flatten().filter(|(it, _)| *it == old) {
            is_taken[at] = true;
        }
        let singles = |version: Version, is_single: &dyn Fn(usize) -> bool| {
            let items = self.items[version].iter().enumerate().filter(|(at, _)| is_single(*at));
            Vec::from_iter(items.filter_map(|(at, item)| Some((at, key(version, at, item)?))))
        };
        let olds = singles(old, &|at| !is_taken[at]);
        if olds.is_empty() {
            return;
        }
        let news = singles(new, &|at| self.partners[new][at].is_none());
        // The old singles of one key are linked into a list, and counted.
        let mut lists: FxHashMap<&K, (Option<usize>, isize)> = FxHashMap::default();
        lists.reserve(olds.len());
        let mut next = vec![None; is_taken.len()];
        for (at, key) in olds.iter().rev() {
            let (first, count) = lists.entry(key).or_default();
            (next[*at], *count) = (first.replace(*at), *count + 1);
        }
        for (_, key) in news.iter().filter(|_| is_even) {
            lists.get_mut(key).into_iter().for_each(|(_, count)| *count -= 1);
        }
        for (at, key) in &news {
            if let Some((first, surplus)) = lists.get_mut(key)
                && let Some(it) = first.filter(|_| !is_even || *surplus == 0)
            {
                (self.partners[new][*at], *first) = (Some((old, it)), next[it]);
            }
        }
    }

    /// For each item, the number of the thing that it is a version of. The things of the base come
    /// first and in order.
    pub fn numbers(&self) -> Three<Vec<u32>> {
        let (mut numbers, mut next) = (Three::<Vec<u32>>::default(), 0..);
        for version in Version::ALL {
            let number = |partner: &Option<(Version, usize)>| match *partner {
                Some((old, at)) => numbers[old][at],
                None => next.next().unwrap_or_default(),
            };
            numbers[version] = self.partners[version].iter().map(number).collect();
        }
        numbers
    }

    /// The versions of each thing, by its number.
    pub fn groups(&self) -> Vec<Three<Option<&'a T>>> {
        let (numbers, mut groups) = (self.numbers(), Vec::new());
        for version in Version::ALL {
            for (item, &number) in self.items[version].iter().zip(&numbers[version]) {
                groups.resize(groups.len().max(number as usize + 1), Three([None; 3]));
                groups[number as usize][version] = Some(item);
            }
        }
        groups
    }
}
