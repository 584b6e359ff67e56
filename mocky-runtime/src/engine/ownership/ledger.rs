//! Remembering failures that the code under test could swallow.

use std::collections::HashSet;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};

use crate::value::sync::{Thread, lock};

/// A failure whose panic may be lost. The mock, its class and its test's ledger all hold the same one.
pub(crate) struct Remembered {
    pub(crate) message: String,
    pub(crate) thread: Thread,
    /// Whether a call failed, and not a check at a drop.
    pub(crate) is_call: bool,
    is_taken: AtomicBool,
    /// Whether it has reached the test's own thread as a panic, as far as we can tell.
    has_surfaced: AtomicBool,
}

impl Remembered {
    pub(crate) fn new(message: String, is_call: bool) -> Arc<Self> {
        let (is_taken, has_surfaced) = (AtomicBool::new(false), AtomicBool::new(false));
        Arc::new(Self { message, thread: Thread::current(), is_call, is_taken, has_surfaced })
    }

    /// The message, unless it was taken before.
    pub(crate) fn take(&self) -> Option<String> {
        (!self.is_taken.swap(true, Ordering::AcqRel)).then(|| self.message.clone())
    }

    pub(crate) fn mark_surfaced(&self) {
        self.has_surfaced.store(true, Ordering::Release);
    }

    /// Whether the test has neither taken it nor failed by it.
    pub(crate) fn is_unseen(&self) -> bool {
        !self.is_taken.load(Ordering::Acquire) && !self.has_surfaced.load(Ordering::Acquire)
    }
}

/// Those of `failures` that nobody took, each once.
pub(crate) fn untaken(mut failures: Vec<Arc<Remembered>>) -> Vec<Arc<Remembered>> {
    let mut seen = HashSet::new();
    failures.retain(|failure| !failure.is_taken.load(Ordering::Acquire) && seen.insert(Arc::as_ptr(failure)));
    failures
}

/// What one test's doubles, of type `D`, have left open. It outlives them, and is read when the test ends.
pub(crate) struct Ledger<D> {
    /// The name of the test's thread, which the standard harness names after the test.
    test: Option<String>,
    /// Set while a checked test runs that may return an error, which a panic from a drop would replace.
    pub(crate) defers_drops: AtomicBool,
    entries: Mutex<Entries<D>>,
}

struct Entries<D> {
    failures: Vec<Arc<Remembered>>,
    /// The doubles that have counted stubs.
    counting: Vec<Weak<D>>,
    /// Whether the test's thread has exited.
    is_closed: bool,
}

impl<D> Ledger<D> {
    pub(crate) fn new(test: Option<String>) -> Arc<Self> {
        let entries = Mutex::new(Entries { failures: Vec::new(), counting: Vec::new(), is_closed: false });
        Arc::new(Self { test, defers_drops: AtomicBool::new(false), entries })
    }

    pub(crate) fn note(&self, failure: &Arc<Remembered>) {
        let mut entries = lock(&self.entries);
        if entries.is_closed {
            drop(entries);
            self.warn(&failure.message);
        } else {
            entries.failures.push(Arc::clone(failure));
        }
    }

    pub(crate) fn failures(&self) -> Vec<Arc<Remembered>> {
        lock(&self.entries).failures.clone()
    }

    /// For a harness that runs one test after another on a thread.
    pub(crate) fn forget_seen(&self) {
        lock(&self.entries).failures.retain(|failure| failure.is_unseen());
    }

    pub(crate) fn note_counting(&self, double: &Arc<D>) {
        let counting = &mut lock(&self.entries).counting;
        if counting.len() == counting.capacity() {
            counting.retain(|double| double.strong_count() > 0);
            counting.reserve(counting.len());
        }
        counting.push(Arc::downgrade(double));
    }

    pub(crate) fn counting(&self) -> Vec<Arc<D>> {
        lock(&self.entries).counting.iter().filter_map(Weak::upgrade).collect()
    }

    /// Prints the failures that the test never saw. Any later one is printed as it comes.
    pub(crate) fn close(&self) {
        let failures = {
            let mut entries = lock(&self.entries);
            entries.is_closed = true;
            std::mem::take(&mut entries.failures)
        };
        const SHOWN: usize = 3;
        failures
            .iter()
            .filter(|failure| failure.is_unseen())
            .take(SHOWN)
            .for_each(|failure| self.warn(&failure.message));
    }

    /// Writes past the harness, which shows what it captures only for a test that fails.
    pub(crate) fn warn(&self, message: &str) {
        let test = self.test.as_ref().map_or("a test".to_owned(), |name| format!("`{name}`"));
        let warning = format!(
            "mocky: {test} ended, and no handle was left to raise this failure. If the test passed, put \
             `#[mocky::checked]` on it, and let its threads and tasks finish first:\n{message}\n\n"
        );
        let _ = std::io::stderr().write_all(warning.as_bytes());
    }
}

/// The test that a double, of type `D`, belongs to.
pub(crate) struct Owner<D> {
    pub(crate) thread: Thread,
    pub(crate) ledger: Arc<Ledger<D>>,
    /// The double in whose answer it was made, if any.
    pub(crate) parent: Weak<D>,
}

impl<D> Clone for Owner<D> {
    fn clone(&self) -> Self {
        Self { thread: self.thread, ledger: Arc::clone(&self.ledger), parent: Weak::clone(&self.parent) }
    }
}
