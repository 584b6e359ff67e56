//! Everything one recorder knows: its stubs, its watchers and its log.
//!
//! A table is always behind its double's lock, so nothing here runs or drops the user's code.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::panic::Location;
use std::sync::Arc;

use crate::engine::checks::counted::{CountedStub, Refusal};
use crate::engine::history::log::Log;
use crate::engine::history::search::Search;
use crate::engine::stubs::narrowing::Positions;
use crate::engine::stubs::ranking::{Ranked, Ranking, Tier};
use crate::engine::stubs::stub::{Source, Stub};
use crate::engine::stubs::watcher::{Action, Watcher};
use crate::value::store::Store;
use crate::value::sync::lock;

#[derive(Default)]
pub(crate) struct Table {
    pub(crate) counted: Ranking<CountedStub>,
    /// The `nth` stubs that have no filter are filed by the number of their call. The others are watchers.
    pub(crate) numbered: BTreeMap<usize, Vec<Arc<Stub>>>,
    pub(crate) stubs: Ranking<Stub>,
    /// Reports name these, the last few stubs that were used up.
    pub(crate) spent: Vec<Source>,
    /// `class.every` wrote a stub at each of these places, which was used up.
    pub(crate) spent_inherited: Vec<&'static Location<'static>>,
    pub(crate) watchers: Vec<Arc<Watcher>>,
    /// A matcher has been set to look at these arguments.
    pub(crate) matched: Positions,
    /// An `nth` stub or a counted stub's answer has needed the live arguments.
    pub(crate) has_needed_arguments: bool,
    /// It was reset this often.
    pub(crate) generation: usize,

    pub(crate) log: Log,
    pub(crate) search: Search,
    /// This many calls have ever begun, which numbers them.
    pub(crate) begun: usize,
    /// This many had when the log was last cleared.
    pub(crate) cleared_at: usize,
    /// The calls with these numbers may yet turn out to have no answer. They are few, and the oldest is first.
    pub(crate) unjudged: Vec<usize>,
    /// This many futures were made and not polled.
    pub(crate) unpolled: usize,
    /// This many of those are alive, and have chosen their stubs already.
    pub(crate) reserved: usize,
    pub(crate) paused: bool,
    /// `record_values` on this recorder sets this, which overrides its double's setting.
    pub(crate) keeps_values: Option<bool>,

    /// `cx.state` keeps one value of each type here.
    pub(crate) states: Vec<(TypeId, Arc<Store>)>,
    /// Each puts a property back to its first value.
    pub(crate) on_reset: Vec<Arc<dyn Fn() + Send + Sync>>,
}

impl Table {
    /// Calls begun since the log was cleared, logged or not.
    pub(crate) fn since_clear(&self) -> usize {
        self.begun - self.cleared_at
    }

    /// Whether its log takes values, and not only calls. `by_default` is the double's setting.
    pub(crate) fn takes_values(&self, by_default: bool) -> bool {
        !self.paused && self.keeps_values.unwrap_or(by_default)
    }

    /// Whether nothing but the ordinary stubs has a say in the call with this number.
    pub(crate) fn is_ordinary(&self, number: usize) -> bool {
        self.watchers.is_empty() && self.counted.is_empty() && !self.numbered.contains_key(&number)
    }

    /// Uses a stub for one call. Another thread may have used it up, and then this is false.
    pub(crate) fn claim(&mut self, stub: &Ranked<Stub>) -> bool {
        let Some(is_spent) = self.stubs.claim(stub) else { return false };
        if is_spent {
            self.note_spent(&stub.item);
        }
        true
    }

    /// Has a counted stub count a call, or keep a place for a reserved one.
    pub(crate) fn take_counted(&mut self, counted: &Ranked<CountedStub>, is_reserved: bool) -> Result<(), Refusal> {
        let taken = if is_reserved { counted.item.book() } else { counted.item.take_call() };
        taken.inspect(|()| self.rank_again(counted))
    }

    pub(crate) fn cancel_booking(&mut self, counted: &Ranked<CountedStub>) {
        counted.item.count().cancel_booking();
        self.rank_again(counted);
    }

    /// A counted stub that is booked up goes behind the others. It stays, to fail the calls that are too many, and to
    /// take them after all if its futures are never polled.
    fn rank_again(&mut self, counted: &Ranked<CountedStub>) {
        let (from, to) =
            if counted.item.count().is_booked_up() { (Tier::Counted, Tier::Full) } else { (Tier::Full, Tier::Counted) };
        self.counted.move_between(counted.rank, from, to);
    }

    /// Uses the next of a counted stub's own answers.
    pub(crate) fn claim_answer_of(&mut self, counted: &CountedStub) -> Option<Ranked<Stub>> {
        let mut answers = lock(&counted.answers);
        let next = answers.first()?.clone();
        if answers.claim(&next)? {
            self.note_spent(&next.item);
        }
        Some(next)
    }

    pub(crate) fn note_spent(&mut self, stub: &Stub) {
        const REMEMBERED: usize = 3;
        if self.spent.len() == REMEMBERED {
            self.spent.remove(0);
        }
        self.spent.push(stub.source);
        self.spent_inherited.extend(stub.inherited.then_some(stub.source.location));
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
        self.cleared_at = self.begun;
        self.unpolled = 0;
        self.search = Search::default();
        std::mem::take(&mut self.log)
    }

    /// Forgets all but properties and what guards own.
    #[must_use = "what was forgotten must drop after the lock"]
    pub(crate) fn reset(&mut self) -> impl Sized + use<> {
        self.paused = false;
        self.has_needed_arguments = false;
        self.generation += 1;
        self.spent.clear();
        self.spent_inherited.clear();
        let counted = self.counted.take_own();
        counted.iter().for_each(|counted| counted.item.count().withdraw());
        let nth: Vec<_> = self.watchers.extract_if(.., |watcher| watcher.stub().is_some()).collect();
        let numbered = std::mem::take(&mut self.numbered);
        (counted, nth, numbered, self.stubs.take_own(), std::mem::take(&mut self.states), self.clear())
    }

    /// Whether it is a property's setter, which takes a copy of each argument.
    pub(crate) fn has_property(&self) -> bool {
        self.watchers.iter().any(|watcher| matches!(watcher.action, Action::Assign(_)))
    }

    /// Whether the test may take the arguments of the next call.
    pub(crate) fn has_inbox(&self) -> bool {
        self.watchers.iter().any(|watcher| watcher.inbox().is_some())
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
