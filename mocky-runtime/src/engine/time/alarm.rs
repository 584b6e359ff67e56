//! How anything that waits learns that its test has failed, and so that what it waits for may never come.

use std::sync::Arc;
use std::task::Waker;

use super::waiters::Waiters;
use crate::engine::ownership::ledger::{Ledger, Remembered};

/// Wakes those who check it when their test fails, whichever mock and thread the failure came from.
pub(crate) struct Alarm {
    ledger: Arc<Ledger>,
    waiters: Arc<Waiters>,
}

impl Alarm {
    pub(crate) fn new(ledger: Arc<Ledger>) -> Self {
        let waiters = Arc::default();
        ledger.wake_on_failure(&waiters);
        Self { ledger, waiters }
    }

    /// Fails with the test's open failures if it has failed. There are none if it has failed by an assertion.
    ///
    /// Check this before looking for what is awaited, so that no wake-up can fall between the two.
    pub(crate) fn check(&self, waker: &Waker) -> Result<(), Vec<Arc<Remembered>>> {
        self.waiters.enlist(waker);
        self.ledger.has_not_failed()
    }

    /// Wakes the same waiters because what they wait for has come.
    pub(crate) fn wake(&self) {
        self.waiters.wake();
    }
}
