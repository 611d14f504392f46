//! Sorting that is compiled once. The standard sort is compiled anew for each key, which would take
//! a tenth of the time of a release build.

use std::cmp::Ordering;

/// Stable sorts, like those of a slice.
pub trait Order<T> {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_by(|one, other| key(one).cmp(&key(other)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        for (one, other) in
            sorting_swaps(self.len(), &|one, other| compare(&self[one], &self[other]))
        {
            self.swap(one, other);
        }
    }
}

/// The swaps that put `count` items in order.
#[inline(never)]
fn sorting_swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    if (1..count).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    let mut sources = Vec::from_iter(0..count);
    sources.sort_by(|&one, &other| compare(one, other));
    let mut swaps = Vec::with_capacity(count);
    // Each cycle of the permutation is followed once, and marked as done on the way.
    for start in 0..count {
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == start || source == at {
                break;
            }
            swaps.push((at, source));
            at = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_come_in_order_and_equal_ones_stay_as_they_were() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in 0..200 {
            let mut items = Vec::from_iter((0..count).map(|at| (random.u8(..20), at)));
            let expected = std::collections::BTreeSet::from_iter(items.clone());
            items.order_by_key(|&(key, _)| key);
            assert_eq!(items, Vec::from_iter(expected));
        }
    }
}
