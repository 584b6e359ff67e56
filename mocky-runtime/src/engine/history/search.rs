//! Reading a log for a query: which rows could match, a batch at a time.

use std::collections::HashMap;
use std::ops::Range;

use super::log::{Entry, Log};
use crate::engine::stubs::index::{Index, Key};
use crate::engine::stubs::narrowing::Positions;

/// Rows that are copied out under one lock. A log of no more needs no index.
pub(crate) const BATCH: usize = 64;
/// Building an index costs about as much as this many queries without one.
const INDEXED_FROM: usize = 4;

/// A log's rows by key, for each set of positions that queries keep asking about.
#[derive(Default)]
pub(crate) struct Search(HashMap<Positions, Rows>);

#[derive(Default)]
struct Rows {
    /// Queries have asked for this many batches.
    batches: usize,
    index: Index<usize>,
    /// The index has the rows before this one.
    indexed: usize,
}

impl Search {
    /// The first of `rows` that a narrowing with this key could match.
    pub(crate) fn batch(&mut self, log: &Log, rows: Range<usize>, key: Option<Key>) -> Vec<Entry> {
        let Some(key) = key else { return entries(log, rows) };
        let own = self.0.entry(key.positions).or_default();
        own.batches += 1;
        if own.indexed == 0 && own.batches * BATCH < INDEXED_FROM * log.len() {
            return entries(log, rows);
        }
        // Only copies of the log's values drop here, so none of the user's code runs.
        for row in std::mem::replace(&mut own.indexed, log.len())..log.len() {
            own.index.insert(Key::of_call(key.positions, &log.arguments(row).collect::<Vec<_>>()), row);
        }
        let next = |last: Option<usize>| own.index.after(last, &[key]).filter(|row| rows.contains(row));
        entries(log, std::iter::successors(next(rows.start.checked_sub(1)), |row| next(Some(*row))))
    }
}

fn entries(log: &Log, rows: impl Iterator<Item = usize>) -> Vec<Entry> {
    rows.take(BATCH).map_while(|row| log.entry(row)).collect()
}
