//! The test that a double belongs to, and the doubles that hear of its failures.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::ledger::{Ledger, Remembered};
use super::scope;
use super::thread::{is_running_test, note_activity, own_ledger};
use crate::engine::state::double::Double;
use crate::value::sync::{Thread, lock};

/// The ledger of the checked test whose scope this thread is in, or else the thread's own.
pub(crate) fn current_ledger() -> Arc<Ledger> {
    note_activity();
    scope::existing().and_then(|registry| lock(&registry.ledger).clone()).unwrap_or_else(own_ledger)
}

impl Double {
    pub(crate) fn is_on_own_thread(&self) -> bool {
        self.owner().thread == Thread::current()
    }

    pub(crate) fn ledger(&self) -> Arc<Ledger> {
        Arc::clone(&lock(&self.owner().ledger))
    }

    /// A double that outlives its test, as a static one does, belongs to the next test that stubs it or fails on it.
    pub(crate) fn join_current_test(self: &Arc<Self>) {
        note_activity();
        if self.ledger().has_ended() {
            let current = current_ledger();
            *lock(&self.owner().ledger) = current;
            self.is_in_ledger.store(false, Ordering::Relaxed);
            self.join_ledger();
        }
    }

    /// Lets its ledger find it, to judge its counts and to search its calls.
    pub(crate) fn join_ledger(self: &Arc<Self>) {
        if !self.is_in_ledger.swap(true, Ordering::Relaxed) {
            self.ledger().enter_double(Arc::<Self>::downgrade(self));
        }
    }

    /// Enters a failure in the ledger. This double can raise it again, and so can its class and the doubles whose
    /// answers made it.
    pub(crate) fn remember(self: &Arc<Self>, message: String, is_call: bool) -> Arc<Remembered> {
        if is_call && is_running_test() {
            self.join_current_test();
        }
        let ledger = self.ledger();
        let failure = ledger.failure(message, is_call);
        self.keep_failure(&failure);
        let parents = std::iter::successors(self.owner().parent.upgrade(), |parent| parent.owner().parent.upgrade());
        self.class().into_iter().chain(parents).for_each(|double| double.keep_failure(&failure));
        ledger.enter(&failure);
        failure
    }
}
