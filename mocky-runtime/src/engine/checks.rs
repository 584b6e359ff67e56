//! What a call keeps track of when more than the ordinary stubs has a say in it.

use std::sync::Arc;

use super::claims::Claims;
use super::counted::CountedStub;
use super::latch::Latch;
use super::ranking::Rank;
use super::table::Table;
use super::watcher::Watcher;

/// A call's dealings with watchers, counted stubs and gates.
#[derive(Default)]
pub(super) struct Checks {
    /// Those that have yet to see it, the next one last.
    pub(super) watchers: Vec<Arc<Watcher>>,
    /// How many of those that saw it have been told.
    pub(super) told: usize,
    /// The last counted stub that was tried.
    pub(super) tried: Option<Rank>,
    pub(super) claims: Claims,
    /// A counted stub that it matches, and that forbids it or is full.
    pub(super) refused_by: Option<Arc<CountedStub>>,
    /// Whether a counted stub or a property takes it, which is enough for a strict double.
    pub(super) is_expected: bool,
    pub(super) latches: Vec<Arc<Latch>>,
}

impl Checks {
    /// Sets them up for the table as it now stands.
    pub(super) fn face(&mut self, table: &Table) {
        self.watchers.clear();
        for watcher in table.watchers.iter().rev() {
            self.watchers.push(Arc::clone(watcher));
        }
        self.claims.generation = table.generation;
    }

    /// The next of the watchers that saw the call, and the call's position in its window.
    pub(super) fn next_to_tell(&mut self) -> Option<(Arc<Watcher>, Option<usize>)> {
        let next = self.claims.seen_by.get(self.told)?.clone();
        self.told += 1;
        Some(next)
    }
}
