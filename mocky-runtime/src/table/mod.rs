//! Everything one recorder knows: its stubs in the order they are tried, its watchers and its log.

pub(crate) mod log;
pub(crate) mod narrowing;
pub(crate) mod stub;
pub(crate) mod watcher;

use std::any::TypeId;
use std::collections::VecDeque;
use std::sync::Arc;

use log::Log;
use stub::{Answer, Source, Stub};
use watcher::{Duty, Watcher};

use crate::store::Store;
use crate::value::scalar::Scalar;

pub(crate) struct Table {
    pub(crate) method: usize,
    /// Sorted by rank.
    pub(crate) stubs: VecDeque<Ranked>,
    pub(crate) log: Log,
    /// Calls ever begun, which numbers them.
    pub(crate) begun: usize,
    /// `begun` when the log was last cleared.
    pub(crate) cleared_at: usize,
    pub(crate) paused: bool,
    stubs_added: i64,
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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    Queued,
    Filtered,
    Plain,
    /// Survives a reset.
    Property,
}

/// Lower ranks are tried first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Rank {
    pub(crate) tier: Tier,
    /// Written by `class.every`, and so outranked by the instance's own.
    pub(crate) inherited: bool,
    order: i64,
}

#[derive(Clone)]
pub(crate) struct Ranked {
    pub(crate) rank: Rank,
    pub(crate) stub: Arc<Stub>,
    pub(crate) used: bool,
    /// Counts down for queued stubs only.
    remaining: usize,
}

impl Table {
    #[inline(always)]
    pub(crate) const fn new(method: usize) -> Self {
        Self {
            method,
            stubs: VecDeque::new(),
            log: Log::new(),
            begun: 0,
            cleared_at: 0,
            paused: false,
            stubs_added: 0,
            extras: None,
        }
    }

    pub(crate) fn extras(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    #[inline(always)]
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
    #[inline(always)]
    pub(crate) fn since_clear(&self) -> usize {
        self.begun - self.cleared_at
    }

    pub(crate) fn add(&mut self, stub: Arc<Stub>, tier: Tier, inherited: bool, remaining: usize) {
        self.stubs_added += 1;
        let order = if let Tier::Queued = tier { self.stubs_added } else { -self.stubs_added };
        let ranked = Ranked { rank: Rank { tier, inherited, order }, stub, used: false, remaining };
        if self.stubs.is_empty() {
            self.stubs.push_back(ranked);
        } else {
            self.stubs.insert(self.position_after(Some(ranked.rank)), ranked);
        }
    }

    /// Where the stubs ranked below `rank` start.
    pub(crate) fn position_after(&self, rank: Option<Rank>) -> usize {
        self.stubs.partition_point(|ranked| Some(ranked.rank) <= rank)
    }

    /// Uses the stub at `position` for one call.
    #[inline(always)]
    pub(crate) fn claim(&mut self, position: usize) -> Arc<Stub> {
        let ranked = &mut self.stubs[position];
        ranked.used = true;
        let stub = Arc::clone(&ranked.stub);
        if let Tier::Queued = ranked.rank.tier {
            ranked.remaining -= 1;
            if ranked.remaining == 0 {
                self.stubs.remove(position);
                self.note_spent(stub.source);
            }
        }
        stub
    }

    /// Uses the first stub if it lasts and its answer is a scalar, which needs no reference to it.
    #[inline(always)]
    pub(crate) fn claim_scalar(&mut self) -> Option<Scalar> {
        let first = &mut self.stubs[0];
        match (&first.stub.answer, first.rank.tier) {
            (&Answer::Scalar(scalar), Tier::Plain) => {
                first.used = true;
                Some(scalar)
            }
            _ => None,
        }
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
        let mut stubs = Vec::new();
        while self.has_own_stub()
            && let Some(ranked) = self.stubs.pop_front()
        {
            stubs.push(ranked.stub);
        }
        let extras = self.extras();
        extras.spent.clear();
        let watchers = extras.watchers.clone();
        for watcher in &watchers {
            if let Duty::Nth(_) = watcher.duty {
                self.unwatch(watcher);
            }
        }
        let extras = self.extras();
        let states = std::mem::take(&mut extras.states);
        (extras.on_reset.clone(), (stubs, watchers, states, self.clear()))
    }

    pub(crate) fn is_stubbed(&self) -> bool {
        self.has_own_stub() || self.watchers().iter().any(|watcher| matches!(watcher.duty, Duty::Nth(_)))
    }

    /// Whether there is a stub that is not a property's. Those rank last.
    fn has_own_stub(&self) -> bool {
        self.stubs.front().is_some_and(|first| first.rank.tier < Tier::Property)
    }

    /// Whether choosing or serving the next call's answer may take its live arguments.
    pub(crate) fn needs_arguments(&self, has_fallback: bool) -> bool {
        let mut may_fall_back = has_fallback;
        for (position, Ranked { rank, stub, .. }) in self.stubs.iter().enumerate() {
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
