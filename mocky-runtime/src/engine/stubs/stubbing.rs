//! Filing a new stub or watcher in its table.

use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::narrowing::{Filter, Narrowing, Window};
use super::ranking::{Candidate, Tier};
use super::stub::{Answer, Source, Stub, Uses};
use super::watcher::{Action, Watcher};
use crate::engine::checks::counted::{CountedStub, Place};
use crate::engine::checks::failure::{Failure, Misuse, Verdict};
use crate::engine::checks::progress::Progress;
use crate::engine::checks::sequence::{Step, Steps};
use crate::engine::checks::times::Times;
use crate::engine::history::query::Query;
use crate::engine::state::class::is_describing_every;
use crate::engine::state::double::Role;
use crate::engine::state::slot::Slot;
use crate::value::sync::lock;

impl Slot {
    /// Fails where no call could ever reach this recorder.
    pub(crate) fn is_reachable(&self) -> Verdict<'static> {
        match (self.double.role, self.method().is_static) {
            (Role::Class, false) => Failure::Misuse(Misuse::InstanceMethodOnClass(self.name())).into_err(),
            (Role::Mock, true) => Failure::Misuse(Misuse::StaticMethodOnInstance(self.name())).into_err(),
            _ => Ok(()),
        }
    }

    fn prepare_to_stub(&self) -> Verdict<'static> {
        self.double.join_current_test();
        self.is_reachable()
    }

    /// Adds an answer: to the counted stub, if there is one, or else as a stub of its own.
    pub(crate) fn stub(
        &self,
        narrowing: &Narrowing<'static>,
        counted: Option<&CountedStub>,
        source: Source,
        uses: Uses,
        answer: Answer,
    ) -> Verdict<'static> {
        self.prepare_to_stub()?;
        let stub = Stub::new(narrowing.clone(), answer, source, is_describing_every(&self.double));
        let stub = Arc::new(Stub { uses, ..stub });
        let (tier, uses_left) = match (narrowing.window, uses) {
            (Window::Nth { index, written }, _) => return self.number(stub, index, written),
            (Window::Next { count: 0, .. }, _) => return Ok(()),
            (Window::Next { count: 2.., .. }, Uses::Once) => {
                return Failure::Misuse(Misuse::OnceForMany(self.selection(narrowing), source.verb)).into_err();
            }
            (Window::Next { count, .. }, _) => (Tier::Queued, Some(count)),
            (Window::All, Uses::Once) => (Tier::Queued, Some(1)),
            (Window::All, Uses::Many) if narrowing.is_filtered() => (Tier::Filtered, None),
            (Window::All, Uses::Many) => (Tier::Plain, None),
        };
        self.with_table(|table| match counted {
            Some(counted) => {
                table.has_needed_arguments |= stub.needs_arguments();
                counted.has_answered.store(true, Ordering::Relaxed);
                lock(&counted.answers).add(stub, tier, uses_left);
            }
            None => {
                table.matched.add(narrowing.matched());
                table.stubs.add(stub, tier, uses_left);
            }
        });
        Ok(())
    }

    fn number(&self, stub: Arc<Stub>, index: usize, written: u64) -> Verdict<'static> {
        let is_of_this_chain =
            |other: &Arc<Stub>| matches!(other.narrowing.window, Window::Nth { written: own, .. } if own == written);
        let is_second = self.with_table(|table| {
            let numbered = table.numbered.get(&table.cleared_at.saturating_add(index)).into_iter().flatten();
            numbered.chain(table.watchers.iter().filter_map(|watcher| watcher.stub())).any(is_of_this_chain)
        });
        if is_second {
            return Failure::Misuse(Misuse::SecondAnswer(self.selection(&stub.narrowing))).into_err();
        }
        self.with_table(|table| table.has_needed_arguments |= stub.needs_arguments());
        if !stub.narrowing.filters.is_empty() {
            return self.watch(stub.narrowing.clone(), Action::Answer(stub)).map(drop);
        }
        // The call's own number decides, so that racing threads agree with the log.
        self.with_table(|table| table.numbered.entry(table.cleared_at.saturating_add(index)).or_default().push(stub));
        Ok(())
    }

    pub(crate) fn count(
        &self,
        narrowing: &Narrowing<'static>,
        times: Times,
        location: &'static Location<'static>,
    ) -> Verdict<'static, Arc<CountedStub>> {
        self.prepare_to_stub()?;
        if !matches!(narrowing.window, Window::All) {
            return Failure::Misuse(Misuse::CountAfterWindow(self.selection(narrowing))).into_err();
        }
        if times.is_empty() {
            return Failure::Misuse(Misuse::EmptyCount(self.selection(narrowing), times)).into_err();
        }
        let tier = match times.most() {
            Some(0) if narrowing.is_filtered() => Tier::Forbidding,
            Some(0) => Tier::Full,
            _ => Tier::Counted,
        };
        let progress = Progress::new(narrowing.clone(), times, location);
        let counted = Arc::new(CountedStub::new(progress, is_describing_every(&self.double)));
        self.with_table(|table| {
            table.matched.add(narrowing.matched());
            table.counted.add(Arc::clone(&counted), tier, None);
        });
        self.double.join_ledger();
        // A count is a question, so a guard that has one was not stubbed for nothing.
        self.double.notice();
        self.double.is_counting.store(true, Ordering::Release);
        Ok(counted)
    }

    /// Makes a counted stub the next step of a sequence.
    pub(crate) fn sequence(&self, counted: &CountedStub, steps: &Arc<Steps>) -> Verdict<'static> {
        let progress = &counted.progress;
        if counted.is_in(steps) {
            return Failure::Misuse(Misuse::RepeatedStep(self.selection(&progress.narrowing))).into_err();
        }
        let double = Arc::downgrade(&self.double);
        let step = Step {
            progress: Arc::downgrade(progress),
            count: Arc::clone(&progress.count),
            double,
            method: self.method,
            location: progress.location,
        };
        counted.join(Place { steps: Arc::clone(steps), index: steps.add(step) });
        Ok(())
    }

    pub(crate) fn watch(&self, narrowing: Narrowing<'static>, action: Action) -> Verdict<'static, Arc<Watcher>> {
        self.prepare_to_stub()?;
        let earlier = if let Window::Nth { .. } = narrowing.window { self.earlier_calls(&narrowing)? } else { 0 };
        let watcher = Arc::new(Watcher { narrowing, action, seen: AtomicUsize::new(earlier) });
        self.with_table(|table| {
            table.matched.add(watcher.narrowing.matched());
            table.watchers.push(Arc::clone(&watcher));
        });
        Ok(watcher)
    }

    /// How many calls so far an `nth` has to count, since it counts from the start of the log.
    fn earlier_calls(&self, narrowing: &Narrowing<'static>) -> Verdict<'static, usize> {
        if narrowing.filters.is_empty() {
            return Ok(self.with_table(|table| table.since_clear()));
        }
        let logged = Query { slot: self, narrowing: &narrowing.within(Window::All) }.count()?;
        // The log lets every call through a predicate, and knows nothing of those that it left out.
        let unknown = self.unlogged() + if narrowing.has_predicate() { logged } else { 0 };
        if unknown > 0 {
            return Failure::Misuse(Misuse::UncountedCalls(self.selection(narrowing), unknown)).into_err();
        }
        Ok(logged)
    }

    /// Narrows by one more filter.
    pub(crate) fn filter<'m>(&self, narrowing: &Narrowing<'m>, filter: Filter<'m>) -> Verdict<'m, Narrowing<'m>> {
        if let Window::Nth { .. } = narrowing.window {
            return Failure::Misuse(Misuse::FilterAfterNth(self.selection(narrowing))).into_err();
        }
        if narrowing.filters.iter().any(|earlier| earlier.contradicts(&filter)) {
            return Failure::Misuse(Misuse::Contradiction(self.selection(&narrowing.and(filter)))).into_err();
        }
        Ok(narrowing.and(filter))
    }

    /// Narrows to a window, of which there can be one.
    pub(crate) fn window<'m>(&self, narrowing: &Narrowing<'m>, window: Window) -> Verdict<'m, Narrowing<'m>> {
        match narrowing.window {
            Window::All => Ok(narrowing.within(window)),
            _ => Failure::Misuse(Misuse::SecondWindow(self.selection(narrowing))).into_err(),
        }
    }
}
