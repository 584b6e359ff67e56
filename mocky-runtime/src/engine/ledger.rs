//! Remembering failures that the code under test could swallow.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::value::sync::{Thread, lock};

/// A failure inside a call. The mock, its class and a checked test all hold the same one.
pub(crate) struct Remembered {
    pub(crate) message: String,
    taken: AtomicBool,
}

impl Remembered {
    pub(crate) fn new(message: String) -> Arc<Self> {
        Arc::new(Self { message, taken: AtomicBool::new(false) })
    }

    /// The message, unless it was taken before.
    pub(crate) fn take(&self) -> Option<String> {
        (!self.taken.swap(true, Ordering::AcqRel)).then(|| self.message.clone())
    }
}

/// Those of `failures` that nobody took, each once.
pub(crate) fn untaken(mut failures: Vec<Arc<Remembered>>) -> Vec<Arc<Remembered>> {
    let mut seen = HashSet::new();
    failures.retain(|failure| !failure.taken.load(Ordering::Acquire) && seen.insert(Arc::as_ptr(failure)));
    failures
}

/// The failures of every double that belongs to a checked test.
#[derive(Default)]
pub(crate) struct Ledger(Mutex<Vec<Arc<Remembered>>>);

impl Ledger {
    pub(crate) fn note(&self, failure: &Arc<Remembered>) {
        lock(&self.0).push(Arc::clone(failure));
    }

    pub(crate) fn failures(&self) -> Vec<Arc<Remembered>> {
        lock(&self.0).clone()
    }
}

/// The test that a double belongs to.
#[derive(Clone)]
pub(crate) struct Owner {
    pub(crate) thread: Thread,
    pub(crate) ledger: Option<Arc<Ledger>>,
}
