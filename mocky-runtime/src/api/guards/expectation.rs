//! A count over later calls.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::engine::history::query::Query;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::watcher::Watcher;
use crate::value::sync::{Thread, lock};

/// Fails the call that exceeds its count, and fails when it drops short of it. See
/// [`expect_times`](crate::Recorder::expect_times).
///
/// ```should_panic
/// let flush = mocky::function!(fn());
/// let twice = flush.expect_times(2);
/// flush.as_fn()();
/// drop(twice);
/// ```
#[must_use = "an expectation is checked when it drops; bind it with `let _expected = ..`, since `let _ = ..` drops it at once"]
pub struct Expectation {
    pub(crate) slot: Slot,
    pub(crate) watcher: Arc<Watcher>,
}

impl Drop for Expectation {
    fn drop(&mut self) {
        self.slot.with_table(|table| table.unwatch(&self.watcher));
        let Some(expected) = self.watcher.expected() else { return };
        let double = &self.slot.double;
        // A call that was too many on this thread has panicked here, and a handle will raise it again.
        let has_handle = double.values.load(Ordering::Acquire) > 0;
        let mut excess = lock(&expected.excess).clone();
        excess.retain(|failure| !has_handle || failure.thread != Thread::current());
        double.raise_again(excess);
        double.judge_guard(|| {
            Query { slot: &self.slot, narrowing: &self.watcher.narrowing }.expectation_is_met(expected)
        });
    }
}

impl std::panic::UnwindSafe for Expectation {}
impl std::panic::RefUnwindSafe for Expectation {}

impl fmt::Debug for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}.expect_times(..)", self.slot.name(), self.watcher.narrowing)
    }
}
