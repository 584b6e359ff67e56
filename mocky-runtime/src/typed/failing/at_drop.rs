//! Raising failures from a `Drop`, where a panic may be lost, may replace the test's own error, or may abort.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::raise::abandon;
use super::unwinding::{Destination, destination};
use crate::engine::checks::assertions::minimums_are_met;
use crate::engine::checks::counted::Occasion;
use crate::engine::checks::failure::{Failure, Verdict};
use crate::engine::ownership::ledger::{Remembered, untaken};
use crate::engine::state::double::Double;
use crate::report;

impl Double {
    /// Whether a checked test wants to return first, and raise what its ledger holds afterwards.
    fn defers_drops(&self) -> bool {
        self.is_on_own_thread() && self.owner().ledger.defers_drops.load(Ordering::Relaxed)
    }

    /// Raises again those of its `failures` that nobody took.
    pub(crate) fn raise_at_drop(&self, failures: Vec<Arc<Remembered>>) {
        let failures = untaken(failures);
        let is_panicking = std::thread::panicking();
        if failures.is_empty() || self.defers_drops() || (is_panicking && !failures.iter().any(|own| own.is_unseen())) {
            return;
        }
        let destination = destination();
        if destination.ends_thread() && self.is_on_own_thread() {
            failures.iter().for_each(|failure| failure.mark_surfaced());
        }
        if !is_panicking && destination != Destination::Abort {
            abandon(&report::message(&Failure::Earlier(failures)));
        }
    }

    /// Raises what a guard finds as it drops. It is remembered only if the panic may not reach the test, since the
    /// double's other handles would raise it again.
    pub(crate) fn judge_guard<'m>(&self, check: impl FnOnce() -> Verdict<'m>) {
        if !std::thread::panicking()
            && let Err(failure) = check()
        {
            self.fail_at_drop(&failure, false);
        }
    }

    /// Checks the minimums of its counted stubs, as its last handle or its guard drops.
    pub(crate) fn judge_counts(self: &Arc<Self>) {
        let Err(failure) = minimums_are_met(std::slice::from_ref(self), Occasion::End) else { return };
        if !std::thread::panicking() {
            self.fail_at_drop(&failure, true);
        } else if !self.is_on_own_thread() {
            // The panic that is ending this thread need not fail the test.
            self.remember(&Remembered::new(report::message(&failure), false));
        }
    }

    fn fail_at_drop(&self, failure: &Failure<'_>, always_remember: bool) {
        let failure = Remembered::new(report::message(failure), false);
        let destination = (!self.defers_drops()).then(destination);
        let reaches_test = destination.is_some_and(Destination::ends_thread) && self.is_on_own_thread();
        if reaches_test {
            failure.mark_surfaced();
        }
        if always_remember || !reaches_test {
            self.remember(&failure);
        }
        if destination.is_some_and(|destination| destination != Destination::Abort) {
            abandon(&failure.message);
        }
    }
}
