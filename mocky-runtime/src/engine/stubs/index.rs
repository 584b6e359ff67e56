//! Finding stubs and calls by the numbers and text in their arguments, so that thousands of `with` need not be tried
//! against thousands of calls.
//!
//! An index only rules out what cannot match. Whatever it gives is still tested.

use std::collections::{HashMap, VecDeque};

use super::narrowing::{Filter, Narrowing, Positions};
use crate::value::Value;

/// The arguments that a narrowing compares with plain numbers or text, and a hash of those.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    pub(crate) positions: Positions,
    hash: u64,
}

fn mixed(hash: u64, key: u64) -> u64 {
    hash.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(key)
}

impl Key {
    /// `None` unless the first filter that looks at values is a `with`: a predicate before it must see every call.
    pub(crate) fn of(narrowing: &Narrowing<'_>) -> Option<Self> {
        let first =
            narrowing.filters.iter().find(|filter| !matches!(filter, Filter::Instantiation(_) | Filter::Receiver(_)));
        let Filter::Arguments(tests) = first? else { return None };
        let keys = || tests.iter().enumerate().filter_map(|(position, test)| Some((position, test.fingerprint()?)));
        keys().next()?;
        Some(Self {
            positions: keys().map(|(position, _)| position).collect(),
            hash: keys().map(|(_, key)| key).fold(0, mixed),
        })
    }

    /// That of every narrowing on these positions that the arguments could match. `None` if one is not plain.
    pub(crate) fn of_call(positions: Positions, arguments: &[Value<'_>]) -> Option<Self> {
        let mut keys = arguments.iter().enumerate().filter(|(position, _)| positions.contains(*position));
        Some(Self {
            positions,
            hash: keys.try_fold(0, |hash, (_, argument)| Some(mixed(hash, argument.fingerprint()?)))?,
        })
    }
}

/// Sorted lists of `T`: one for each key, and one for those that have none.
pub(crate) struct Index<T>(HashMap<Option<Key>, VecDeque<T>>);

impl<T> Default for Index<T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<T: Ord + Copy> Index<T> {
    pub(crate) fn insert(&mut self, key: Option<Key>, item: T) {
        let list = self.0.entry(key).or_default();
        list.insert(list.partition_point(|other| *other < item), item);
    }

    pub(crate) fn remove(&mut self, key: Option<Key>, item: T) {
        if let Some(list) = self.0.get_mut(&key)
            && let Ok(position) = list.binary_search(&item)
        {
            list.remove(position);
        }
    }

    /// The least item after `last` that has one of these keys, or none.
    pub(crate) fn after(&self, last: Option<T>, keys: &[Key]) -> Option<T> {
        let lists = keys.iter().copied().map(Some).chain([None]).filter_map(|key| self.0.get(&key));
        lists.filter_map(|list| list.get(list.partition_point(|item| Some(*item) <= last)).copied()).min()
    }
}
