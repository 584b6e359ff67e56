//! Raising failures from a `Drop`, where a panic may be lost, may replace the test's own error, or may abort.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::raise::abandon;
use super::unwinding::would_abort;
use crate::engine::checks::assertions::minimums_are_met;
use crate::engine::checks::counted::Occasion;
use crate::engine::checks::failure::{Failure, Verdict};
use crate::engine::ownership::ledger::{Panic, Remembered, untaken};
use crate::engine::ownership::thread::note_activity;
use crate::engine::state::double::Double;
use crate::report;

impl Double {
    /// Raises again the failures that it remembers, as one of its handles drops.
    pub(crate) fn raise_remembered(&self) {
        note_activity();
        if self.has_failed() && self.is_on_own_thread() {
            let failures = self.lock().failures.clone();
            self.raise_again(failures);
        }
    }

    /// Raises those of `failures` that nobody took.
    pub(crate) fn raise_again(&self, failures: Vec<Arc<Remembered>>) {
        let failures = untaken(failures);
        let ledger = self.ledger();
        if self.is_on_own_thread() && ledger.has_ended() && ledger.panic().is_some() {
            // The mock was in a thread-local, so nothing shows whether the test's last panic ended it or was caught.
            failures.iter().for_each(|failure| ledger.warn_of(failure));
        } else if !failures.is_empty() {
            self.raise_at_drop(&failures, &report::message(&Failure::Earlier(failures.clone())));
        }
    }

    /// Raises what a guard finds as it drops. The double's handles raise it again only if this panic will not do.
    pub(crate) fn judge_guard<'m>(self: &Arc<Self>, check: impl FnOnce() -> Verdict<'m>) {
        note_activity();
        let Err(failure) = check() else { return };
        let message = report::message(&failure);
        let ledger = self.ledger();
        let failure = if ledger.is_in_test() && (self.is_failing_already() || self.may_panic_at_drop()) {
            let failure = ledger.failure(message, false);
            ledger.enter(&failure);
            failure
        } else {
            self.remember(message, false)
        };
        self.raise_at_drop(std::slice::from_ref(&failure), &failure.message);
    }

    /// Checks the minimums of its counted stubs, as its last handle or its guard drops.
    pub(crate) fn judge_counts(self: &Arc<Self>) {
        note_activity();
        let Err(failure) = minimums_are_met(std::slice::from_ref(self), Occasion::End) else { return };
        let failure = self.remember(report::message(&failure), false);
        self.raise_at_drop(std::slice::from_ref(&failure), &failure.message);
    }

    /// Panics with `message` if it can. If not, `failures` wait in the ledger.
    fn raise_at_drop(&self, failures: &[Arc<Remembered>], message: &str) {
        let panics = self.may_panic_at_drop();
        if panics || self.is_failing_already() {
            failures.iter().for_each(|failure| failure.note_raised());
        }
        if panics {
            abandon(message);
        }
    }

    /// A checked test may want to return first, and raise what its ledger holds afterwards.
    fn may_panic_at_drop(&self) -> bool {
        let is_deferred = self.is_on_own_thread() && self.ledger().defers_drops.load(Ordering::Relaxed);
        !is_deferred && !would_abort()
    }

    /// Whether mocky's own panic is unwinding the test. It speaks for whatever drops on its way.
    fn is_failing_already(&self) -> bool {
        std::thread::panicking() && self.ledger().panic() == Some(Panic::Mocky)
    }
}
