//! Reading a log for a query: which rows could match, a batch at a time.

use std::collections::HashMap;
use std::ops::Range;

use super::index::{Index, Key};
use super::log::{Log, Origin};
use super::narrowing::{Positions, Subject};
use crate::value::Value;

/// Rows that are copied out under one lock. A log of no more needs no index.
pub(super) const BATCH: usize = 64;
/// Building an index costs about as much as this many queries without one.
const INDEXED_FROM: usize = 4;

/// A log's rows by key, for each set of positions that queries keep asking about.
#[derive(Default)]
pub(crate) struct Search(HashMap<Positions, Rows>);

#[derive(Default)]
struct Rows {
    /// How often it was wanted.
    batches: usize,
    index: Index<usize>,
    indexed: usize,
}

/// The arguments of some rows, for matchers to look at with no lock held.
#[derive(Default)]
pub(super) struct Batch {
    rows: Vec<(usize, Option<Origin>)>,
    arguments: Vec<Value<'static>>,
}

impl Batch {
    pub(super) fn subjects(&self) -> impl Iterator<Item = (usize, Subject<'_>)> {
        let arity = self.arguments.len() / self.rows.len().max(1);
        let arguments = move |at: usize| &self.arguments[at * arity..(at + 1) * arity];
        self.rows.iter().enumerate().map(move |(at, (row, origin))| (*row, Subject::recorded(arguments(at), *origin)))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    fn of(log: &Log, rows: impl Iterator<Item = usize>) -> Self {
        let mut batch = Self::default();
        for row in rows.take(BATCH) {
            batch.rows.push((row, log.origin(row)));
            log.copy_arguments(row, &mut batch.arguments);
        }
        batch
    }
}

impl Search {
    /// The first of `rows` that a narrowing with this key could match.
    pub(super) fn batch(&mut self, log: &Log, rows: Range<usize>, key: Option<Key>) -> Batch {
        let rows = rows.start..rows.end.min(log.len());
        let Some(key) = key else { return Batch::of(log, rows) };
        let own = self.0.entry(key.positions).or_default();
        own.batches += 1;
        if own.indexed == 0 && own.batches * BATCH < INDEXED_FROM * log.len() {
            return Batch::of(log, rows);
        }
        // Only copies of the log's values drop here, so none of the user's code runs.
        let mut arguments = Vec::new();
        for row in std::mem::replace(&mut own.indexed, log.len())..log.len() {
            arguments.clear();
            log.copy_arguments(row, &mut arguments);
            own.index.insert(Key::of_call(key.positions, &arguments), row);
        }
        let next = |last: Option<usize>| own.index.after(last, &[key]).filter(|row| rows.contains(row));
        Batch::of(log, std::iter::successors(next(rows.start.checked_sub(1)), |row| next(Some(*row))))
    }
}
