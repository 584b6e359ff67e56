//! Reading a log for a query: which rows could match, a batch at a time.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::log::{Log, Origin};
use crate::engine::stubs::index::{Index, Key};
use crate::engine::stubs::narrowing::{Positions, Subject};
use crate::value::Value;

/// Rows that are copied out under one lock. A log of no more needs no index.
pub(crate) const BATCH: usize = 64;
/// Building an index costs about as much as this many queries without one.
const INDEXED_FROM: usize = 4;

/// What spares a log's later queries the work of its earlier ones.
#[derive(Default)]
pub(crate) struct Search {
    /// The rows by key, for each set of positions that queries keep asking about.
    keyed: HashMap<Positions, Rows>,
    /// The log's first batches, each of them full, once queries with no key keep reading it.
    copied: Vec<Arc<Batch>>,
    /// How many full batches those have wanted.
    unkeyed: usize,
}

#[derive(Default)]
struct Rows {
    /// How often it was wanted.
    batches: usize,
    index: Index<usize>,
    indexed: usize,
}

/// The arguments of some rows, for matchers to look at with no lock held.
#[derive(Default)]
pub(crate) struct Batch {
    rows: Vec<Row>,
    arguments: Vec<Value<'static>>,
}

pub(crate) struct Row {
    pub(crate) index: usize,
    origin: Option<Origin>,
    /// Where the batch has them.
    arguments: Range<usize>,
}

impl Batch {
    pub(crate) fn rows(&self) -> &[Row] {
        &self.rows
    }

    #[inline(always)]
    pub(crate) fn subject(&self, row: &Row) -> Subject<'_> {
        Subject::recorded(&self.arguments.as_slice()[row.arguments.start..row.arguments.end], row.origin)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    fn of(log: &Log, rows: impl Iterator<Item = usize>) -> Arc<Self> {
        let mut batch = Self::default();
        for index in rows.take(BATCH) {
            let start = batch.arguments.len();
            log.copy_arguments(index, &mut batch.arguments);
            batch.rows.push(Row { index, origin: log.origin(index), arguments: start..batch.arguments.len() });
        }
        Arc::new(batch)
    }
}

impl Search {
    /// The first of `rows` that a narrowing with this key could match.
    pub(crate) fn batch(&mut self, log: &Log, rows: Range<usize>, key: Option<Key>) -> Arc<Batch> {
        let rows = rows.start..rows.end.min(log.len());
        let Some(key) = key else { return self.unkeyed_batch(log, rows) };
        let own = self.keyed.entry(key.positions).or_default();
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

    /// The first of `rows`. A row's arguments never change, so a full batch can serve every later query.
    fn unkeyed_batch(&mut self, log: &Log, rows: Range<usize>) -> Arc<Batch> {
        let number = rows.start / BATCH;
        let full = number * BATCH..(number + 1) * BATCH;
        if rows.start > full.start || rows.end < full.end {
            return Batch::of(log, rows.start..rows.end.min(full.end));
        }
        self.unkeyed += 1;
        if number == self.copied.len() && self.unkeyed * BATCH >= INDEXED_FROM * log.len() {
            self.copied.push(Batch::of(log, full.clone()));
        }
        self.copied.get(number).cloned().unwrap_or_else(|| Batch::of(log, full))
    }
}
