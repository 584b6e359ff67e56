//! A count over later calls.

use std::fmt;
use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::double::Slot;
use crate::failure;
use crate::query::Query;
use crate::report;
use crate::table::watcher::{Duty, Watcher};
use crate::times::Times;

/// Fails the call that exceeds its count, and fails when it drops short of it. See
/// [`expect_times`](crate::Recorder::expect_times).
///
/// ```should_panic
/// let flush = mocky::function!(fn());
/// let twice = flush.expect_times(2);
/// flush.as_fn()();
/// drop(twice);
/// ```
#[must_use = "an expectation is checked when it drops; bind it with `let _expected = ..`"]
pub struct Expectation {
    pub(crate) slot: Slot,
    pub(crate) watcher: Arc<Watcher>,
}

pub(crate) struct Limit {
    pub(crate) times: Times,
    pub(crate) location: &'static Location<'static>,
    pub(crate) counted: AtomicUsize,
}

impl Drop for Expectation {
    fn drop(&mut self) {
        self.slot.with_table(|table| table.unwatch(&self.watcher));
        let Duty::Expect(limit) = &self.watcher.duty else { return };
        let count = limit.counted.load(Ordering::Relaxed);
        // An excess already failed at its call.
        if std::thread::panicking() || limit.times.contains(count) || (count > 0 && limit.times.is_exceeded_by(count)) {
            return;
        }
        let query = Query { slot: &self.slot, narrowing: &self.watcher.narrowing };
        let message = report::count::too_few(query, limit, count);
        if self.slot.double.maker != crate::sync::Thread::current() {
            self.slot.double.remember(&message);
        }
        failure::abandon(&message);
    }
}

impl std::panic::UnwindSafe for Expectation {}
impl std::panic::RefUnwindSafe for Expectation {}

impl fmt::Debug for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}.expect_times(..)", self.slot.label(), self.watcher.narrowing)
    }
}
