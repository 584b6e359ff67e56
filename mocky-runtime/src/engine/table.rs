//! Everything one recorder knows: its stubs, its watchers and its log.
//!
//! A table is always behind its double's lock, so nothing here runs or drops the user's code.

use std::any::TypeId;
use std::sync::Arc;

use super::log::Log;
use super::ranking::{Rank, Ranked, Ranking, Tier};
use super::stub::{Source, Stub};
use super::watcher::Watcher;
use crate::value::store::Store;

#[derive(Default)]
pub(crate) struct Table {
    pub(crate) stubs: Ranking,
    /// The last few stubs that were used up, for reports.
    pub(crate) spent: Vec<Source>,
    pub(crate) watchers: Vec<Arc<Watcher>>,
    pub(crate) log: Log,
    /// Calls ever begun, which numbers them.
    pub(crate) begun: usize,
    /// `begun` when the log was last cleared.
    pub(crate) cleared_at: usize,
    pub(crate) paused: bool,
    /// What `cx.state` keeps.
    pub(crate) states: Vec<(TypeId, Arc<Store>)>,
    /// Each puts a property back to its first value.
    pub(crate) on_reset: Vec<Arc<dyn Fn() + Send + Sync>>,
}

impl Table {
    /// Calls begun since the log was cleared, logged or not.
    pub(crate) fn since_clear(&self) -> usize {
        self.begun - self.cleared_at
    }

    /// Uses `stub`, which the caller holds, for one call. Another thread may have used it up, and then this is false.
    pub(crate) fn claim(&mut self, rank: Rank, stub: &Stub) -> bool {
        let Some(is_spent) = self.stubs.claim(rank) else { return false };
        stub.mark_used();
        if is_spent {
            self.note_spent(stub.source);
        }
        true
    }

    /// Chooses for a call without looking at it: the first stub if that takes every call, or none if there is none.
    pub(crate) fn claim_unconditional(&mut self) -> Option<Option<Arc<Stub>>> {
        let Some(Ranked { rank, stub, .. }) = self.stubs.after(None) else { return Some(None) };
        let (rank, stub) = (*rank, stub.narrowing.filters.is_empty().then(|| Arc::clone(stub))?);
        self.claim(rank, &stub);
        Some(Some(stub))
    }

    pub(crate) fn note_spent(&mut self, source: Source) {
        const REMEMBERED: usize = 3;
        if self.spent.len() == REMEMBERED {
            self.spent.remove(0);
        }
        self.spent.push(source);
    }

    /// The caller still holds `watcher`, so nothing of the user's drops here.
    pub(crate) fn unwatch(&mut self, watcher: &Arc<Watcher>) {
        self.watchers.retain(|other| !Arc::ptr_eq(other, watcher));
    }

    /// Every stub that can still answer, in the order they are tried.
    pub(crate) fn all_stubs(&self) -> impl Iterator<Item = &Arc<Stub>> {
        let numbered = self.watchers.iter().filter_map(|watcher| watcher.stub());
        numbered.chain(self.stubs.in_order().iter().map(|ranked| &ranked.stub))
    }

    #[must_use = "the old log must drop after the lock"]
    pub(crate) fn clear(&mut self) -> Log {
        self.cleared_at = self.begun;
        std::mem::take(&mut self.log)
    }

    /// Forgets all but properties and what guards own.
    #[must_use = "what was forgotten must drop after the lock"]
    pub(crate) fn reset(&mut self) -> impl Sized + use<> {
        self.paused = false;
        self.spent.clear();
        let numbered: Vec<_> = self.watchers.extract_if(.., |watcher| watcher.stub().is_some()).collect();
        (self.stubs.take_own(), numbered, std::mem::take(&mut self.states), self.clear())
    }

    pub(crate) fn is_stubbed(&self) -> bool {
        self.stubs.has_own() || self.watchers.iter().any(|watcher| watcher.stub().is_some())
    }

    /// Whether choosing or serving the next call's answer may take its live arguments.
    pub(crate) fn needs_arguments(&self, has_fallback: bool) -> bool {
        let always_answers = |(position, Ranked { rank, stub, .. }): (usize, &Ranked)| {
            stub.narrowing.filters.is_empty() && (position == 0 || rank.tier != Tier::Queued)
        };
        self.all_stubs().any(|stub| stub.needs_arguments())
            || self.watchers.iter().any(|watcher| watcher.narrowing.has_predicate())
            || (has_fallback && !self.stubs.in_order().iter().enumerate().any(always_answers))
    }
}
