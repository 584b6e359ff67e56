//! Copying out of the tables what a failure will show.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::counted::{CountedStub, Place};
use super::failure::{Evidence, Failure, Miscount, OutOfTurn, Sample, Tally, Unanswered, Verdict};
use super::progress::Progress;
use super::sequence::{Obstacle, Step};
use crate::engine::history::log::Entry;
use crate::engine::history::query::Query;
use crate::engine::history::timeline::{self, Event};
use crate::engine::state::double::{Double, Strictness, distinct};
use crate::engine::state::slot::Slot;
use crate::engine::stubs::narrowing::Subject;

const MATCHES_SHOWN: usize = 8;
const MISSES_SHOWN: usize = 3;
const STUBS_SHOWN: usize = 20;

impl<'m> Query<'_, 'm> {
    /// Fails with `miscount` and the calls that explain it.
    pub(crate) fn miscounted<T>(self, miscount: Miscount) -> Verdict<'m, T> {
        let mut matches = Sample::default();
        self.for_each(|entry| {
            matches.total += 1;
            if matches.total <= MATCHES_SHOWN {
                matches.entries.push(entry);
            }
        })?;
        Failure::Count(miscount, self.evidence(matches, self.nearest_misses())).into_err()
    }

    fn evidence(self, matches: Sample, misses: Sample) -> Evidence<'m> {
        let recent = self.slot.recent_calls(if matches.total + misses.total == 0 { MATCHES_SHOWN } else { 0 }, None);
        let unpolled = self.slot.with_table(|table| table.unpolled);
        let elsewhere = if matches.total == 0 { self.matches_elsewhere() } else { Vec::new() };
        Evidence { selection: self.selection(), matches, misses, recent, unpolled, elsewhere }
    }

    /// The first matching call on each of a few other doubles of the same type in the test.
    fn matches_elsewhere(self) -> Vec<Event> {
        let Slot { double: own, method } = self.slot;
        let is_sibling = |other: &Arc<Double>| !Arc::ptr_eq(other, own) && other.info.is_same_type(own.info);
        let first_match = |double| {
            let slot = Slot { double, method: *method };
            let query = Query { slot: &slot, narrowing: self.narrowing };
            // A matcher that cannot take the other mock's arguments must not replace the failure at hand.
            let entry = catch_unwind(AssertUnwindSafe(|| query.nth(0))).ok()?.ok()??;
            Some(Event { name: Arc::new(slot.name()), entry })
        };
        // The log cannot say which calls passed a predicate, and a constructor's call is in its instance's log too.
        let limit = if self.narrowing.has_predicate() || self.slot.method().is_static { 0 } else { MISSES_SHOWN };
        own.ledger().doubles().into_iter().filter(is_sibling).filter_map(first_match).take(limit).collect()
    }

    /// The calls that fail the fewest filters, newest first among equals.
    fn nearest_misses(self) -> Sample {
        let mut total = 0;
        let mut nearest = Vec::<(usize, Entry)>::new();
        let rows = if self.narrowing.filters.is_empty() { 0 } else { self.slot.logged() };
        for entry in (0..rows).map_while(|index| self.slot.entry(index)) {
            let distance = self.narrowing.distance(&Subject::recorded(&entry.arguments, entry.origin));
            if distance > 0 {
                total += 1;
                nearest.insert(nearest.partition_point(|(other, _)| *other < distance), (distance, entry));
                nearest.truncate(MISSES_SHOWN);
            }
        }
        Sample { entries: nearest.into_iter().map(|(_, entry)| entry).collect(), total }
    }
}

impl Slot {
    /// The double's last `count` calls, but for the one whose tick is `except`.
    pub(crate) fn recent_calls(&self, count: usize, except: Option<u64>) -> Vec<Event> {
        timeline::latest(std::slice::from_ref(&self.double), count, except)
    }

    pub(crate) fn unanswered(&self) -> Unanswered {
        let own = self.double.lock().strictness;
        let strictness = if self.double.is_lenient() { Strictness::Lenient } else { own };
        let counted = self.tallies(None);
        self.with_table(|table| Unanswered {
            strictness,
            counted,
            spent: table.spent.clone(),
            stubs: table.all_stubs().take(STUBS_SHOWN).cloned().collect(),
            total: table.counted.in_order().count() + table.spent.len() + table.all_stubs().count(),
        })
    }

    pub(crate) fn tally(&self, progress: &Progress) -> Tally {
        let Progress { narrowing, location, count } = progress;
        Tally { selection: self.selection(narrowing), times: count.times, location, calls: count.calls() }
    }

    /// The first few counted stubs, but for `except`.
    pub(crate) fn tallies(&self, except: Option<&Arc<CountedStub>>) -> Vec<Tally> {
        let counted: Vec<_> = self.with_table(|table| {
            let all = table.counted.in_order().map(|ranked| &ranked.item);
            all.filter(|own| except.is_none_or(|except| !Arc::ptr_eq(own, except))).take(STUBS_SHOWN).cloned().collect()
        });
        counted.iter().map(|counted| self.tally(&counted.progress)).collect()
    }

    /// The calls that a counted stub might have taken. The log cannot say which of them passed a predicate, so
    /// they count as misses if the stub took none.
    pub(crate) fn calls_near(&self, progress: &Progress) -> Evidence<'static> {
        let narrowing = &progress.narrowing;
        let query = Query { slot: self, narrowing };
        let rows = (0..self.logged()).map_while(|index| self.entry(index));
        let mut fitting =
            rows.filter(|entry| narrowing.distance(&Subject::recorded(&entry.arguments, entry.origin)) == 0);
        let entries: Vec<_> = fitting.by_ref().take(MATCHES_SHOWN).collect();
        let mut matches = Sample { total: entries.len() + fitting.count(), entries };
        let mut misses = query.nearest_misses();
        if narrowing.has_predicate() && progress.count.calls() == 0 {
            misses.total += std::mem::take(&mut matches.total);
            misses.entries.splice(..0, matches.entries.drain(..).take(MISSES_SHOWN));
        }
        query.evidence(matches, misses)
    }
}

/// The sequence as it stands for the call whose tick is `seq`.
pub(crate) fn out_of_turn(Place { steps, index }: Place, obstacle: Obstacle, seq: u64) -> OutOfTurn {
    const CALLS_SHOWN: usize = 20;
    let double_of = |step: &Step| step.double.upgrade()?.downcast::<Double>().ok();
    let tally =
        |step: &Step| Some(Slot { double: double_of(step)?, method: step.method }.tally(&*step.progress.upgrade()?));
    let steps = steps.all();
    let doubles = distinct(steps.iter().filter_map(double_of).collect());
    OutOfTurn {
        index,
        obstacle,
        steps: steps.iter().map(|step| (step.location, tally(step))).collect(),
        timeline: timeline::latest(&doubles, CALLS_SHOWN, Some(seq)),
    }
}
