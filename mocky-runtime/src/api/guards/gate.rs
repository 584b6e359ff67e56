//! Holding calls back.

use std::fmt;
use std::sync::Arc;

use crate::engine::state::slot::Slot;
use crate::engine::stubs::watcher::Watcher;
use crate::engine::time::latch::Latch;

/// Holds matching calls until it is released or dropped. See [`hold`](crate::Recorder::hold).
///
/// ```
/// let work = mocky::function!(fn());
/// let gate = work.hold();
/// let worker = std::thread::spawn(work.as_fn());
///
/// work.wait_for(1, std::time::Duration::from_secs(60));
/// assert_eq!(work.call(0).outcome(), mocky::Outcome::Running);
/// gate.release();
/// worker.join().unwrap();
/// ```
#[must_use = "a gate opens as soon as it drops; bind it with `let gate = ..`"]
pub struct Gate {
    pub(crate) slot: Slot,
    pub(crate) watcher: Arc<Watcher>,
    pub(crate) latch: Arc<Latch>,
}

impl Gate {
    /// Lets the held calls go on, and holds no more.
    pub fn release(&self) {
        self.slot.with_table(|table| table.unwatch(&self.watcher));
        self.latch.open();
    }
}

impl Drop for Gate {
    fn drop(&mut self) {
        self.release();
    }
}

impl std::panic::UnwindSafe for Gate {}
impl std::panic::RefUnwindSafe for Gate {}

impl fmt::Debug for Gate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}.hold()", self.slot.name(), self.watcher.narrowing)
    }
}
