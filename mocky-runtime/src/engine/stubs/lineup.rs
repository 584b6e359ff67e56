//! Trying many stubs in a row without taking the lock for each.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A shorter list is not worth a copy, and nor are fewer steps.
const COPIED_FROM: usize = 16;
/// Copying this many items costs about as much as fetching one under the lock. A list is copied only once it has cost
/// as much in steps, so a long queue that changes with each call never is.
const ITEMS_PER_STEP: usize = 8;

/// A shared copy of a list, made when that pays, and kept until the list changes.
pub(crate) struct Lineup<T> {
    copy: Option<Arc<Snapshot<T>>>,
    /// How often it was asked since that change.
    steps: usize,
}

pub(crate) struct Snapshot<T> {
    items: Vec<T>,
    is_stale: AtomicBool,
}

/// Items to try with no lock held.
pub(crate) enum Run<T> {
    One(T),
    /// All from this position on.
    Rest(Arc<Snapshot<T>>, usize),
}

impl<T: Clone> Lineup<T> {
    pub(crate) const fn new() -> Self {
        Self { copy: None, steps: 0 }
    }

    /// The items from `position` on, or only the one there.
    pub(crate) fn run(&mut self, list: &VecDeque<T>, position: usize) -> Option<Run<T>> {
        let next = list.get(position)?;
        self.steps += 1;
        if list.len() < COPIED_FROM || self.steps < COPIED_FROM.max(list.len() / ITEMS_PER_STEP) {
            return Some(Run::One(next.clone()));
        }
        let copy = || Arc::new(Snapshot { items: list.iter().cloned().collect(), is_stale: AtomicBool::new(false) });
        Some(Run::Rest(Arc::clone(self.copy.get_or_insert_with(copy)), position))
    }

    /// Comes before any change to the list. That still holds every item, so nothing of the user's drops here.
    pub(crate) fn discard(&mut self) {
        self.steps = 0;
        if let Some(copy) = self.copy.take() {
            copy.is_stale.store(true, Ordering::Relaxed);
        }
    }
}

impl<T> Run<T> {
    pub(crate) fn items(&self) -> &[T] {
        match self {
            Self::One(item) => std::slice::from_ref(item),
            Self::Rest(copy, position) => &copy.items[*position..],
        }
    }

    /// Whether the list has changed since, perhaps by a matcher, so that the rest must be asked for again.
    #[inline(always)]
    pub(crate) fn is_stale(&self) -> bool {
        matches!(self, Self::Rest(copy, _) if copy.is_stale.load(Ordering::Relaxed))
    }
}
