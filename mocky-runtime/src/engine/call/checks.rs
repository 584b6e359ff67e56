//! What a call keeps track of when more than the ordinary stubs has a say in it.

use std::sync::Arc;

use super::claims::Claims;
use crate::engine::checks::counted::CountedStub;
use crate::engine::state::table::Table;
use crate::engine::stubs::ranking::Rank;
use crate::engine::stubs::watcher::Watcher;
use crate::engine::time::latch::Latch;

/// A call's dealings with watchers, counted stubs and gates.
#[derive(Default)]
pub(crate) struct Checks {
    /// Those that have yet to see it, the next one last.
    pub(crate) watchers: Vec<Arc<Watcher>>,
    /// How many of those that saw it have been told.
    pub(crate) told: usize,
    /// The last counted stub that was tried.
    pub(crate) tried: Option<Rank>,
    pub(crate) claims: Claims,
    /// A counted stub that it matches, and that forbids it or is full.
    pub(crate) refused_by: Option<Arc<CountedStub>>,
    /// Whether a counted stub or a property takes it, which is enough for a strict double.
    pub(crate) is_expected: bool,
    pub(crate) latches: Vec<Arc<Latch>>,
}

impl Checks {
    /// Sets them up for the table as it now stands.
    pub(crate) fn face(&mut self, table: &Table) {
        self.watchers.clear();
        for watcher in table.watchers.iter().rev() {
            self.watchers.push(Arc::clone(watcher));
        }
        self.claims.generation = table.generation;
    }

    /// The next of the watchers that saw the call, and the call's position in its window.
    pub(crate) fn next_to_tell(&mut self) -> Option<(Arc<Watcher>, Option<usize>)> {
        let next = self.claims.seen_by.get(self.told)?.clone();
        self.told += 1;
        Some(next)
    }
}
