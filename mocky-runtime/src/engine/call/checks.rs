//! What a call keeps track of when more than the ordinary stubs has a say in it.

use std::sync::Arc;

use super::claims::Claims;
use crate::engine::checks::counted::{CountedStub, Refusal};
use crate::engine::state::table::Table;
use crate::engine::stubs::ranking::{Rank, Ranked};
use crate::engine::stubs::watcher::Watcher;
use crate::engine::time::latch::Latch;

/// A call's dealings with watchers, counted stubs and gates.
#[derive(Default)]
pub(super) struct Checks {
    /// These have yet to see the call. The next one is last.
    pub(super) watchers: Vec<Arc<Watcher>>,
    /// This many of those that saw it have been told.
    told: usize,
    /// The counted stubs up to this rank have been tried.
    pub(super) tried: Option<Rank>,
    pub(super) claims: Claims,
    /// The call matches this counted stub, which cannot take it, and no other has.
    pub(super) refused_by: Option<(Ranked<CountedStub>, Refusal)>,
    /// A counted stub or a property takes the call, which is enough for a strict double.
    pub(super) is_expected: bool,
    /// The newest `capture` or `intercept` that has the call in its window.
    pub(super) capture: Option<Arc<Watcher>>,
    pub(super) latches: Vec<Arc<Latch>>,
}

impl Checks {
    /// Sets them up for the table as it now stands.
    pub(super) fn prepare(&mut self, table: &Table) {
        self.watchers = table.watchers.iter().rev().cloned().collect();
        self.claims.generation = table.generation;
    }

    /// The watchers that have the call in their window.
    pub(super) fn watching(&self) -> impl Iterator<Item = &Arc<Watcher>> {
        self.claims.seen_by.iter().filter(|(_, position)| position.is_some()).map(|(watcher, _)| watcher)
    }

    /// The next of the watchers that saw the call, and the call's position in its window.
    pub(super) fn next_to_tell(&mut self) -> Option<(Arc<Watcher>, Option<usize>)> {
        let next = self.claims.seen_by.get(self.told)?.clone();
        self.told += 1;
        Some(next)
    }
}
