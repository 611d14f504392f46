//! Work on all cores. Each use of rayon's iterators is compiled anew, and they are large, so the
//! library has only this one.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;

/// The result for each item, in order.
pub fn map<'a, T: Sync, U: Send>(items: &'a [T], work: impl Fn(&'a T) -> U + Sync) -> Vec<U> {
    let slots = Vec::from_iter(items.iter().map(|_| Mutex::new(None)));
    for_each_index(items.len(), &|at| {
        let result = work(&items[at]);
        *slots[at].lock().unwrap_or_else(PoisonError::into_inner) = Some(result);
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().ok()?).collect()
}

/// Like [`map`], where an item has any number of results.
pub fn flat_map<'a, T: Sync, U: IntoIterator + Send>(
    items: &'a [T],
    work: impl Fn(&'a T) -> U + Sync,
) -> impl Iterator<Item = U::Item> {
    map(items, work).into_iter().flatten()
}

/// Frees something large on another thread, if there is one, while this one goes on.
pub fn discard(garbage: impl Send + 'static) {
    if rayon::current_num_threads() > 1 {
        rayon::spawn(move || drop(garbage));
    }
}

#[inline(never)]
fn for_each_index(count: usize, work: &(dyn Fn(usize) + Sync)) {
    // Items differ much in size, so a thread takes only a small share at a time.
    const SHARES: usize = 1024;
    match count {
        0 | 1 => (0..count).for_each(work),
        _ => (0..count).into_par_iter().with_max_len(count / SHARES + 1).for_each(work),
    }
}
