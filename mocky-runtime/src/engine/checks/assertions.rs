//! What each assertion checks.

use std::collections::HashSet;
use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::counted::{CountedStub, Occasion};
use super::failure::{Disorder, Failure, Guarded, Miscount, Misuse, UnusedStub, Verdict};
use super::times::Times;
use crate::engine::history::log::Entry;
use crate::engine::history::query::Query;
use crate::engine::history::timeline;
use crate::engine::ownership::ledger::{Remembered, untaken};
use crate::engine::ownership::thread::note_activity;
use crate::engine::state::double::{Double, Role, distinct, with_instances};
use crate::engine::state::slot::{Slot, slots_of};
use crate::engine::stubs::narrowing::{Narrowing, Subject};
use crate::engine::stubs::ranking::{Ranked, Tier};
use crate::engine::stubs::watcher::Expected;
use crate::value::sync::lock;

/// Fails with those of `failures` that nobody took. A thread that is unwinding has failed already.
pub(crate) fn none_untaken(failures: Vec<Arc<Remembered>>) -> Verdict<'static> {
    let untaken = untaken(failures);
    if untaken.is_empty() || std::thread::panicking() { Ok(()) } else { Failure::Earlier(untaken).into_err() }
}

/// Fails with what these doubles remember.
pub(crate) fn no_earlier_failure(doubles: &[Arc<Double>]) -> Verdict<'static> {
    note_activity();
    let mut failures = Vec::new();
    for double in doubles.iter().filter(|double| double.has_failed()) {
        failures.extend_from_slice(&double.lock().failures);
    }
    none_untaken(failures)
}

impl Double {
    pub(crate) fn no_earlier_failure(self: &Arc<Self>) -> Verdict<'static> {
        no_earlier_failure(std::slice::from_ref(self))
    }

    /// Notes a query, and fails on an instance that was never built.
    fn may_be_asked(self: &Arc<Self>) -> Verdict<'static> {
        self.notice();
        if self.membership().is_some_and(|member| member.built.is_none()) {
            let built = self.class().map_or(0, |class| class.built());
            return Failure::Misuse(Misuse::NeverBuilt { instance: Arc::clone(self), built }).into_err();
        }
        Ok(())
    }

    /// Fails if a spy or class was stubbed, and then neither called nor asked.
    pub(crate) fn guard_was_used(self: &Arc<Self>, installed: &'static Location<'static>) -> Verdict<'static> {
        let all = with_instances(std::slice::from_ref(self));
        let is_described = !self.lock().instances.every.is_empty();
        let is_stubbed = is_described || slots_of(&all).iter().any(|slot| slot.with_table(|table| table.is_stubbed()));
        if !is_stubbed || self.is_lenient() || all.iter().any(|double| double.lock().noticed) {
            return Ok(());
        }
        let guarded =
            if self.role == Role::Class { Guarded::Class(self.name()) } else { Guarded::Spy(self.name_of(0)) };
        Failure::Misuse(Misuse::UnusedGuard(guarded, installed)).into_err()
    }

    /// The methods that a count excuses from [`guard_was_used`](Self::guard_was_used), if the guard had no call at all.
    pub(crate) fn idle_counted_answers(self: &Arc<Self>) -> Vec<usize> {
        let slots = slots_of(std::slice::from_ref(self));
        if self.is_lenient() || slots.iter().any(|slot| slot.with_table(|table| table.begun > 0)) {
            return Vec::new();
        }
        let is_idle = |counted: &Ranked<CountedStub>| {
            counted.item.count().is_met() && counted.item.has_answered.load(Ordering::Relaxed)
        };
        let idle = slots.iter().filter(|slot| slot.with_table(|table| table.counted.in_order().any(is_idle)));
        idle.map(|slot| slot.method).collect()
    }
}

impl Slot {
    /// Fails if a paused log missed calls, since a count of it would be a guess.
    pub(crate) fn log_is_complete(&self) -> Verdict<'static> {
        match self.unlogged() {
            0 => Ok(()),
            unlogged => Failure::Misuse(Misuse::Unlogged(self.name(), unlogged)).into_err(),
        }
    }
}

impl<'m> Query<'_, 'm> {
    /// Fails where the answer would say nothing about the code under test.
    pub(crate) fn may_be_asked(self) -> Verdict<'m> {
        let Self { slot, .. } = self;
        slot.double.may_be_asked()?;
        let has_copy = || slot.double.membership().is_some() || slot.with_table(|table| table.begun > 0);
        if slot.is_construction_copy() && has_copy() { Ok(()) } else { slot.is_reachable() }
    }

    /// What comes before any assertion on a recorder.
    fn may_be_asserted(self) -> Verdict<'m> {
        self.slot.double.no_earlier_failure()?;
        self.slot.log_is_complete()?;
        self.may_be_asked()
    }

    /// The matching call with this index.
    pub(crate) fn call(self, index: usize) -> Verdict<'m, Entry> {
        if let Some(entry) = self.nth(index)? {
            return Ok(entry);
        }
        self.slot.double.no_earlier_failure()?;
        self.miscounted(Miscount::NoSuchCall(index))
    }

    pub(crate) fn assert_times(self, times: Times) -> Verdict<'m> {
        self.may_be_asserted()?;
        if self.narrowing.is_everything() {
            let logged = self.slot.logged();
            if times.contains(logged) {
                self.slot.with_table(|table| table.log.mark_asserted_before(logged));
                return Ok(());
            }
        } else {
            let mut matching = Vec::new();
            self.for_each(|entry| matching.push(entry.index))?;
            if times.contains(matching.len()) {
                self.slot.with_table(|table| table.log.mark_asserted(&matching));
                return Ok(());
            }
        }
        self.miscounted(Miscount::Asserted(times))
    }

    /// Fails unless each matching call passes the narrowing at its position, and there are as many of both.
    pub(crate) fn assert_calls(self, expected: Vec<Narrowing<'m>>) -> Verdict<'m> {
        self.may_be_asserted()?;
        let mut actual = Vec::new();
        self.for_each(|entry| actual.push(entry))?;
        let mut are_equal = expected.len() == actual.len();
        for (wanted, entry) in expected.iter().zip(&actual) {
            let verdict = wanted.accepts(&Subject::recorded(&entry.arguments, entry.origin));
            are_equal &= verdict.or_else(|why| Failure::Unmatchable(self.selection(), why).into_err())?;
        }
        if !are_equal {
            return Failure::CallList(self.selection(), expected, actual).into_err();
        }
        let rows: Vec<_> = actual.iter().map(|entry| entry.index).collect();
        self.slot.with_table(|table| table.log.mark_asserted(&rows));
        Ok(())
    }

    /// Fails if an `expect_times` guard counted too few calls. One too many failed at its call.
    pub(crate) fn expectation_is_met(self, Expected { times, location, counted, .. }: &Expected) -> Verdict<'m> {
        let count = counted.load(Ordering::Relaxed);
        if times.contains(count) || (count > 0 && times.is_exceeded_by(count)) {
            return Ok(());
        }
        self.miscounted(Miscount::Expected { times: *times, location, count })
    }
}

/// Takes the earliest call that fits each step, which leaves the most room for the rest.
pub(crate) fn in_order<'m>(steps: &[Query<'_, 'm>]) -> Verdict<'m> {
    steps.iter().try_for_each(|step| step.may_be_asserted())?;
    let mut found: Vec<Entry> = Vec::new();
    for step in steps {
        let after = found.last().map(|entry| entry.seq);
        let Some(entry) = step.find(|entry| Some(entry.seq) > after)? else {
            let doubles = distinct(steps.iter().map(|step| Arc::clone(&step.slot.double)).collect());
            let disorder = Disorder {
                steps: steps.iter().map(|step| step.selection()).collect(),
                found: found.iter().map(|entry| entry.seq).collect(),
                is_absent: step.count()? == 0,
                timeline: timeline::all(&doubles),
            };
            return Failure::Order(disorder).into_err();
        };
        found.push(entry);
    }
    for (step, entry) in steps.iter().zip(&found) {
        step.slot.with_table(|table| table.log.mark_asserted(&[entry.index]));
    }
    Ok(())
}

/// What comes before any assertion on whole doubles. Gives them with their instances.
fn to_assert_on(doubles: &[Arc<Double>]) -> Verdict<'static, Vec<Arc<Double>>> {
    no_earlier_failure(doubles)?;
    doubles.iter().try_for_each(|double| double.may_be_asked())?;
    Ok(with_instances(doubles))
}

pub(crate) fn no_other_calls(doubles: &[Arc<Double>]) -> Verdict<'static> {
    let doubles = to_assert_on(doubles)?;
    // An assertion on an instance's copy of its constructor's call covers the class's too.
    let mut uncovered = HashSet::new();
    let mut covered_copies = HashSet::new();
    for slot in slots_of(&doubles) {
        slot.log_is_complete()?;
        let is_copy = slot.is_construction_copy();
        let ticks = if is_copy { &mut covered_copies } else { &mut uncovered };
        slot.with_table(|table| {
            let log = &table.log;
            ticks.extend((0..log.len()).filter(|&row| log.is_asserted(row) == is_copy).map(|row| log.seq(row)));
        });
    }
    uncovered.retain(|seq| !covered_copies.contains(seq));
    if uncovered.is_empty() {
        return Ok(());
    }
    let mut events = timeline::all(&doubles);
    events.retain(|event| uncovered.contains(&event.entry.seq));
    Failure::Uncovered(events).into_err()
}

pub(crate) fn stubs_are_used(doubles: &[Arc<Double>]) -> Verdict<'static> {
    let doubles = to_assert_on(doubles)?;
    let mut idle = Vec::new();
    let mut used_places = HashSet::new();
    for slot in slots_of(&doubles) {
        let stubs: Vec<_> = slot.with_table(|table| {
            used_places.extend(table.spent_inherited.iter().copied());
            let own = table.stubs.in_order().filter(|ranked| ranked.rank.tier != Tier::Property);
            let mut stubs: Vec<_> = own.map(|ranked| &ranked.item).chain(table.nth_stubs()).cloned().collect();
            for counted in table.counted.in_order() {
                stubs.extend(lock(&counted.item.answers).in_order().map(|ranked| Arc::clone(&ranked.item)));
            }
            stubs
        });
        for stub in stubs {
            if !stub.is_used() {
                idle.push((slot.clone(), stub));
            } else if stub.inherited {
                used_places.insert(stub.source.location);
            }
        }
    }
    // What `class.every` wrote is used if any instance used it.
    idle.retain(|(_, stub)| !(stub.inherited && used_places.contains(&stub.source.location)));
    let mut unused: Vec<_> =
        idle.iter().map(|(slot, stub)| UnusedStub::Stub(slot.selection(&stub.narrowing), stub.source)).collect();
    for class in doubles.iter().filter(|double| double.built() == 0) {
        let every = class.lock().instances.every.clone();
        unused.extend(every.iter().map(|description| UnusedStub::Description(Arc::clone(class), description.location)));
    }
    if unused.is_empty() { Ok(()) } else { Failure::UnusedStubs(unused).into_err() }
}

/// Fails if a counted stub of these doubles, or of their instances, lacks its minimum.
pub(crate) fn minimums_are_met(doubles: &[Arc<Double>], occasion: Occasion) -> Verdict<'static> {
    let mut with_displaced = doubles.to_vec();
    for double in doubles {
        with_displaced.extend_from_slice(&double.lock().instances.displaced);
    }
    let mut doubles = with_instances(&with_displaced);
    doubles.retain(|double| double.is_counting.load(Ordering::Acquire));
    slots_have_minimums(&slots_of(&doubles), occasion)
}

pub(crate) fn slots_have_minimums(slots: &[Slot], occasion: Occasion) -> Verdict<'static> {
    const EXPLAINED: usize = 3;
    let mut unmet = Vec::new();
    for slot in slots {
        slot.with_table(|table| {
            let counted = table.counted.in_order().filter(|counted| counted.item.is_to_report(occasion));
            unmet.extend(counted.map(|counted| (slot.clone(), Arc::clone(&counted.item.progress))));
        });
    }
    if unmet.is_empty() {
        return Ok(());
    }
    let tallies = unmet.iter().map(|(slot, progress)| slot.tally(progress)).collect();
    Failure::Unmet(tallies, unmet.iter().take(EXPLAINED).map(|(slot, progress)| slot.calls_near(progress)).collect())
        .into_err()
}
