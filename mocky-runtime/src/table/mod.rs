//! Everything one recorder knows: its stubs in the order they are tried, its watchers and its log.

pub(crate) mod log;
pub(crate) mod narrowing;
pub(crate) mod ranking;
pub(crate) mod stub;
pub(crate) mod watcher;

use std::any::TypeId;
use std::sync::Arc;

use log::Log;
use ranking::{Ranked, Ranking, Tier};
use stub::{Source, Stub};
use watcher::{Duty, Watcher};

use crate::store::Store;

pub(crate) struct Table {
    pub(crate) method: usize,
    pub(crate) stubs: Ranking,
    pub(crate) log: Log,
    /// Calls ever begun, which numbers them.
    pub(crate) begun: usize,
    /// `begun` when the log was last cleared.
    pub(crate) cleared_at: usize,
    pub(crate) paused: bool,
    pub(crate) extras: Option<Box<Extras>>,
}

/// What most recorders never need.
#[derive(Default)]
pub(crate) struct Extras {
    pub(crate) watchers: Vec<Arc<Watcher>>,
    /// The last few stubs that were used up, for reports.
    pub(crate) spent: Vec<Source>,
    /// What `cx.state` keeps.
    pub(crate) states: Vec<(TypeId, Arc<Store>)>,
    /// Puts a property back to its first value.
    pub(crate) on_reset: Vec<Arc<dyn Fn() + Send + Sync>>,
}

impl Table {
    #[inline]
    pub(crate) const fn new(method: usize) -> Self {
        Self { method, stubs: Ranking::new(), log: Log::new(), begun: 0, cleared_at: 0, paused: false, extras: None }
    }

    pub(crate) fn extras(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    #[inline]
    pub(crate) fn watchers(&self) -> &[Arc<Watcher>] {
        match &self.extras {
            Some(extras) => &extras.watchers,
            None => &[],
        }
    }

    pub(crate) fn spent(&self) -> &[Source] {
        match &self.extras {
            Some(extras) => &extras.spent,
            None => &[],
        }
    }

    /// Calls begun since the log was cleared, logged or not.
    #[inline]
    pub(crate) fn since_clear(&self) -> usize {
        self.begun - self.cleared_at
    }

    /// Uses the stub at `position` for one call.
    pub(crate) fn claim(&mut self, position: usize) -> Arc<Stub> {
        let (stub, is_spent) = self.stubs.claim(position);
        if is_spent {
            self.note_spent(stub.source);
        }
        stub
    }

    pub(crate) fn note_spent(&mut self, source: Source) {
        const REMEMBERED: usize = 3;
        let spent = &mut self.extras().spent;
        if spent.len() == REMEMBERED {
            spent.remove(0);
        }
        spent.push(source);
    }

    /// The caller still holds `watcher`, so nothing of the user's drops here.
    pub(crate) fn unwatch(&mut self, watcher: &Arc<Watcher>) {
        let watchers = &mut self.extras().watchers;
        if let Some(position) = watchers.iter().position(|other| Arc::ptr_eq(other, watcher)) {
            watchers.remove(position);
        }
    }

    #[must_use = "the old log must drop after the lock"]
    pub(crate) fn clear(&mut self) -> Log {
        self.cleared_at = self.begun;
        std::mem::replace(&mut self.log, Log::new())
    }

    /// Forgets all but properties and what guards own. Gives the hooks to run, and the rest to drop, after the lock.
    pub(crate) fn reset(&mut self) -> (Vec<Arc<dyn Fn() + Send + Sync>>, impl Sized + use<>) {
        self.paused = false;
        let stubs = self.stubs.take_own();
        let extras = self.extras();
        extras.spent.clear();
        let mut numbered = Vec::new();
        for watcher in std::mem::take(&mut extras.watchers) {
            if let Duty::Nth(_) = watcher.duty { numbered.push(watcher) } else { extras.watchers.push(watcher) }
        }
        let states = std::mem::take(&mut extras.states);
        (extras.on_reset.clone(), (stubs, numbered, states, self.clear()))
    }

    pub(crate) fn is_stubbed(&self) -> bool {
        self.stubs.has_own() || self.watchers().iter().any(|watcher| matches!(watcher.duty, Duty::Nth(_)))
    }

    /// Whether choosing or serving the next call's answer may take its live arguments.
    pub(crate) fn needs_arguments(&mut self, has_fallback: bool) -> bool {
        let mut may_fall_back = has_fallback;
        for (position, Ranked { rank, stub, .. }) in self.stubs.in_order().iter().enumerate() {
            if stub.needs_arguments() {
                return true;
            }
            let always_answers = stub.narrowing.filters.is_empty() && (position == 0 || rank.tier != Tier::Queued);
            may_fall_back &= !always_answers;
        }
        may_fall_back
            || self.watchers().iter().any(|watcher| {
                watcher.narrowing.has_predicate()
                    || matches!(&watcher.duty, Duty::Nth(nth) if nth.stub.needs_arguments())
            })
    }
}
