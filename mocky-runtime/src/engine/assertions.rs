//! What each assertion checks.

use std::collections::HashSet;
use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::double::{Double, Role, distinct, with_instances};
use super::failure::{Disorder, Failure, Guarded, Miscount, Misuse, Verdict};
use super::ledger::{Remembered, untaken};
use super::log::Entry;
use super::query::Query;
use super::ranking::Tier;
use super::slot::{Slot, slots_of};
use super::timeline;
use super::times::Times;
use super::watcher::Expected;

/// Fails with those of `failures` that nobody took. A thread that is unwinding has failed already.
pub(crate) fn none_untaken(failures: Vec<Arc<Remembered>>) -> Verdict<'static> {
    let untaken = untaken(failures);
    if untaken.is_empty() || std::thread::panicking() { Ok(()) } else { Failure::Earlier(untaken).into_err() }
}

/// Fails with what these doubles remember.
pub(crate) fn no_earlier_failure(doubles: &[Arc<Double>]) -> Verdict<'static> {
    let failed = doubles.iter().filter(|double| double.has_failed());
    none_untaken(failed.flat_map(|double| double.lock().failures.clone()).collect())
}

impl Double {
    pub(crate) fn no_earlier_failure(self: &Arc<Self>) -> Verdict<'static> {
        if self.has_failed() { no_earlier_failure(std::slice::from_ref(self)) } else { Ok(()) }
    }

    /// Notes a query, and fails on an instance that was never built.
    fn may_be_asked(&self) -> Verdict<'static> {
        self.notice();
        if self.membership().is_some_and(|member| member.built.is_none()) {
            let built = self.class().map_or(0, |class| class.built());
            return Failure::Misuse(Misuse::NeverBuilt { instance: self.name(), built }).into_err();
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
}

impl Slot {
    /// Fails if a paused log missed calls, since a count of it would be a guess.
    fn log_is_complete(&self) -> Verdict<'static> {
        match self.with_table(|table| table.since_clear() - table.log.len()) {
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
        let mut matching = Vec::new();
        if self.narrowing.is_everything() {
            matching.extend(0..self.slot.logged());
        } else {
            self.for_each(|entry| matching.push(entry.index))?;
        }
        if !times.contains(matching.len()) {
            return self.miscounted(Miscount::Asserted(times));
        }
        self.slot.with_table(|table| table.log.mark_asserted(&matching));
        Ok(())
    }

    /// Fails if an `expect_times` guard counted too few calls. One too many failed at its call.
    pub(crate) fn expectation_is_met(self, Expected { times, location, counted }: &Expected) -> Verdict<'m> {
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
    let (mut uncovered, mut covered_copies) = (HashSet::new(), HashSet::new());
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
    let (mut idle, mut used_places) = (Vec::new(), HashSet::new());
    for slot in slots_of(&to_assert_on(doubles)?) {
        slot.with_table(|table| {
            let own = table.stubs.in_order().iter().filter(|ranked| ranked.rank.tier != Tier::Property);
            for stub in own.map(|ranked| &ranked.stub).chain(table.watchers.iter().filter_map(|nth| nth.stub())) {
                if !stub.is_used() {
                    idle.push((slot.clone(), Arc::clone(stub)));
                } else if stub.inherited {
                    used_places.insert(stub.source.location);
                }
            }
            used_places.extend(table.spent.iter().map(|source| source.location));
        });
    }
    // What `class.every` wrote is used if any instance used it.
    idle.retain(|(_, stub)| !(stub.inherited && used_places.contains(&stub.source.location)));
    if idle.is_empty() {
        return Ok(());
    }
    Failure::UnusedStubs(idle.iter().map(|(slot, stub)| (slot.selection(&stub.narrowing), stub.source)).collect())
        .into_err()
}
