//! Copying out of the tables what a failure will show.

use super::failure::{Evidence, Failure, Miscount, Sample, Unanswered, Verdict};
use super::log::Entry;
use super::narrowing::Subject;
use super::query::Query;
use super::slot::Slot;
use super::timeline::{self, Event};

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
        let misses = self.nearest_misses();
        let recent = self.slot.recent_calls(if matches.total + misses.total == 0 { MATCHES_SHOWN } else { 0 }, None);
        Failure::Count(miscount, Evidence { selection: self.selection(), matches, misses, recent }).into_err()
    }

    /// The calls that fail the fewest filters, newest first among equals.
    fn nearest_misses(self) -> Sample {
        let (mut total, mut nearest) = (0, Vec::<(usize, Entry)>::new());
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
    pub(super) fn recent_calls(&self, count: usize, except: Option<u64>) -> Vec<Event> {
        timeline::latest(std::slice::from_ref(&self.double), count, except)
    }

    pub(super) fn unanswered(&self) -> Unanswered {
        let is_lenient = self.double.is_lenient();
        self.with_table(|table| Unanswered {
            is_lenient,
            spent: table.spent.clone(),
            stubs: table.all_stubs().take(STUBS_SHOWN).cloned().collect(),
            total: table.spent.len() + table.all_stubs().count(),
        })
    }
}
