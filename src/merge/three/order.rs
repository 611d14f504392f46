//! Merging the order of things. Which of them exist is decided elsewhere.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use similar::DiffOp;

use super::values::{Three, Version};
use crate::source::align;

/// The order of `host`, with what the other side has added or moved. Where both have added
/// something in one place, ours comes first.
pub fn merge_order<K: Copy + Eq + Hash>(
    lists: &Three<Vec<K>>,
    host: Version,
    is_wanted: impl Fn(K) -> bool,
) -> Vec<K> {
    let wanted = |version: Version| {
        Vec::from_iter(lists[version].iter().copied().filter(|&it| is_wanted(it)))
    };
    let Three([base, own, other]) = Three([Version::Base, host, host.other()].map(wanted));
    if own == other {
        return own;
    }
    let (in_base, in_other): (FxHashSet<K>, FxHashSet<K>) =
        (base.iter().copied().collect(), other.iter().copied().collect());
    let mut moved: FxHashSet<K> = in_base.intersection(&in_other).copied().collect();
    for op in align(&base, &other) {
        if let DiffOp::Equal { .. } = op {
            base[op.old_range()].iter().for_each(|key| _ = moved.remove(key));
        }
    }
    let staying: Vec<K> = own.into_iter().filter(|key| !moved.contains(key)).collect();
    let goes_first =
        |key: K| host == Version::Ours && !in_base.contains(&key) && !in_other.contains(&key);
    insert_missing(staying, &other, goes_first)
}

/// Adds those of `others` that `list` lacks, each after what comes before it in `others`, and after
/// any that follow there and go first.
pub fn insert_missing<K: Copy + Eq + Hash>(
    list: Vec<K>,
    others: &[K],
    goes_first: impl Fn(K) -> bool,
) -> Vec<K> {
    let mut known: FxHashSet<K> = list.iter().copied().collect();
    let (mut after, mut anchor) = (FxHashMap::<Option<K>, Vec<K>>::default(), None);
    for &key in others {
        match known.insert(key) {
            true => after.entry(anchor).or_default().push(key),
            false => anchor = Some(key),
        }
    }
    let (mut merged, mut pending) = (Vec::new(), after.remove(&None).unwrap_or_default());
    for key in list {
        if !goes_first(key) {
            merged.append(&mut pending);
        }
        merged.push(key);
        pending.extend(after.remove(&Some(key)).unwrap_or_default());
    }
    merged.append(&mut pending);
    merged
}
