//! Everything one recorder knows: its stubs, its watchers and its log.
//!
//! A table is always behind its double's lock, so nothing here runs or drops the user's code.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::sync::Arc;

use crate::engine::checks::counted::CountedStub;
use crate::engine::history::log::Log;
use crate::engine::history::search::Search;
use crate::engine::stubs::narrowing::Positions;
use crate::engine::stubs::ranking::{Ranked, Ranking};
use crate::engine::stubs::stub::{Source, Stub};
use crate::engine::stubs::watcher::{Action, Watcher};
use crate::engine::time::unjudged::Unjudged;
use crate::value::store::Store;
use crate::value::sync::lock;

#[derive(Default)]
pub(crate) struct Table {
    pub(crate) counted: Ranking<CountedStub>,
    /// The `nth` stubs that have no filter, by the number of their call. The others are watchers.
    pub(crate) numbered: BTreeMap<usize, Vec<Arc<Stub>>>,
    pub(crate) stubs: Ranking<Stub>,
    /// The last few stubs that were used up, for reports.
    pub(crate) spent: Vec<Source>,
    pub(crate) watchers: Vec<Arc<Watcher>>,
    /// The arguments that a matcher has been set to look at.
    pub(crate) matched: Positions,
    /// Whether an `nth` stub or a counted stub's answer has needed the live arguments.
    pub(crate) has_needed_arguments: bool,
    /// How often it was reset.
    pub(crate) generation: usize,

    pub(crate) log: Log,
    pub(crate) search: Option<Box<Search>>,
    /// Calls ever begun, which numbers them.
    pub(crate) begun: usize,
    /// `begun` when the log was last cleared.
    pub(crate) cleared_at: usize,
    pub(crate) unjudged: Unjudged,
    /// Futures that were made and not polled.
    pub(crate) unpolled: usize,
    /// Those of them that are alive, and have chosen their stubs already.
    pub(crate) reserved: usize,
    pub(crate) paused: bool,
    /// From `record_values` on this recorder, which overrides that on its double.
    pub(crate) keeps_values: Option<bool>,

    /// What `cx.state` keeps.
    pub(crate) states: Vec<(TypeId, Arc<Store>)>,
    /// Each puts a property back to its first value.
    pub(crate) on_reset: Vec<Arc<dyn Fn() + Send + Sync>>,
}

impl Table {
    /// Calls begun since the log was cleared, logged or not.
    #[inline(always)]
    pub(crate) fn since_clear(&self) -> usize {
        self.begun - self.cleared_at
    }

    /// Whether its log takes values, and not only calls. `by_default` is the double's setting.
    #[inline(always)]
    pub(crate) fn takes_values(&self, by_default: bool) -> bool {
        match self.keeps_values {
            _ if self.paused => false,
            Some(own) => own,
            None => by_default,
        }
    }

    /// Whether nothing but the ordinary stubs has a say in the call with this number.
    #[inline(always)]
    pub(crate) fn is_ordinary(&self, number: usize) -> bool {
        self.watchers.is_empty() && self.counted.is_empty() && !self.numbered.contains_key(&number)
    }

    /// Uses a stub for one call. Another thread may have used it up, and then this is false.
    pub(crate) fn claim(&mut self, stub: &Ranked<Stub>) -> bool {
        let Some(is_spent) = self.stubs.claim(stub) else { return false };
        if is_spent {
            self.note_spent(stub.item.source);
        }
        true
    }

    /// The same for a counted stub, which stays when it is full, to fail the calls that are too many.
    pub(crate) fn claim_counted(&mut self, counted: &Ranked<CountedStub>) -> bool {
        let Some(is_full) = self.counted.claim(counted) else { return false };
        if is_full {
            self.counted.insert(counted.as_full());
        }
        true
    }

    pub(crate) fn give_back_counted(&mut self, counted: &Ranked<CountedStub>) {
        self.counted.remove(counted.as_full().rank);
        self.counted.give_back(counted);
    }

    /// Uses the next of a counted stub's own answers.
    pub(crate) fn claim_answer_of(&mut self, counted: &CountedStub) -> Option<Ranked<Stub>> {
        let mut answers = lock(&counted.answers);
        let next = answers.first()?.clone();
        if answers.claim(&next)? {
            self.note_spent(next.item.source);
        }
        Some(next)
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

    /// The `nth` stubs that have not answered.
    pub(crate) fn nth_stubs(&self) -> impl Iterator<Item = &Arc<Stub>> {
        self.numbered.values().flatten().chain(self.watchers.iter().filter_map(|watcher| watcher.stub()))
    }

    /// Every stub with no count that can still answer, in the order they are tried.
    pub(crate) fn all_stubs(&self) -> impl Iterator<Item = &Arc<Stub>> {
        self.nth_stubs().chain(self.stubs.in_order().map(|ranked| &ranked.item))
    }

    #[must_use = "the old log must drop after the lock"]
    pub(crate) fn clear(&mut self) -> Log {
        (self.cleared_at, self.unpolled) = (self.begun, 0);
        self.search = None;
        std::mem::take(&mut self.log)
    }

    /// Forgets all but properties and what guards own.
    #[must_use = "what was forgotten must drop after the lock"]
    pub(crate) fn reset(&mut self) -> impl Sized + use<> {
        (self.paused, self.has_needed_arguments) = (false, false);
        self.generation += 1;
        self.spent.clear();
        let counted = self.counted.take_own();
        counted.iter().for_each(|counted| counted.item.progress.withdraw());
        let nth: Vec<_> = self.watchers.extract_if(.., |watcher| watcher.stub().is_some()).collect();
        let numbered = std::mem::take(&mut self.numbered);
        (counted, nth, numbered, self.stubs.take_own(), std::mem::take(&mut self.states), self.clear())
    }

    /// Whether it is a property's setter, which takes a copy of each argument.
    pub(crate) fn has_property(&self) -> bool {
        self.watchers.iter().any(|watcher| matches!(watcher.action, Action::Assign(_)))
    }

    pub(crate) fn is_stubbed(&self) -> bool {
        self.stubs.has_own() || self.nth_stubs().next().is_some()
    }

    /// Whether choosing or serving the next call's answer may take its live arguments.
    pub(crate) fn needs_arguments(&self, has_fallback: bool) -> bool {
        self.has_needed_arguments
            || self.stubs.needs_arguments()
            || self.counted.needs_arguments()
            || self.watchers.iter().any(|watcher| watcher.narrowing.has_predicate())
            || (has_fallback && !self.stubs.takes_any_call())
    }
}
