//! Which items of three lists are versions of one thing.

use std::collections::VecDeque;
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
            self.pair(Version::Base, side, |item| key(side, item));
        }
        self
    }

    /// Pairs what both sides have added. It comes after the other rounds.
    pub fn added_by<K: Hash + Eq>(mut self, key: impl Fn(&'a T) -> K) -> Self {
        self.pair(Version::Ours, Version::Theirs, |item| Some(key(item)));
        self
    }

    fn pair<K: Hash + Eq>(&mut self, old: Version, new: Version, key: impl Fn(&'a T) -> Option<K>) {
        if self.partners[new].iter().all(Option::is_some) {
            return;
        }
        let mut is_taken: Vec<bool> = self.partners[old].iter().map(Option::is_some).collect();
        for &(_, at) in self.partners[new].iter().flatten().filter(|(it, _)| *it == old) {
            is_taken[at] = true;
        }
        let mut waiting: FxHashMap<K, VecDeque<usize>> = FxHashMap::default();
        for (at, item) in self.items[old].iter().enumerate().filter(|(at, _)| !is_taken[*at]) {
            if let Some(key) = key(item) {
                waiting.entry(key).or_default().push_back(at);
            }
        }
        for (item, partner) in self.items[new].iter().zip(&mut self.partners[new]) {
            if partner.is_none() {
                let found = key(item).and_then(|key| waiting.get_mut(&key)?.pop_front());
                *partner = found.map(|at| (old, at));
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
