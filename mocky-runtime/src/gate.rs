//! Holding calls back.

use std::fmt;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::task::Waker;

use crate::double::Slot;
use crate::sync::lock;
use crate::table::watcher::Watcher;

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
        write!(f, "{}{}.hold()", self.slot.label(), self.watcher.narrowing)
    }
}

/// Opens once, for threads and tasks alike.
pub(crate) struct Latch {
    /// `None` once open.
    waiting: Mutex<Option<Vec<Waker>>>,
    opened: Condvar,
}

impl Latch {
    pub(crate) fn new() -> Self {
        Self { waiting: Mutex::new(Some(Vec::new())), opened: Condvar::new() }
    }

    fn open(&self) {
        let wakers = lock(&self.waiting).take();
        self.opened.notify_all();
        wake(&wakers.unwrap_or_default());
    }

    pub(crate) fn block(&self) {
        drop(
            self.opened
                .wait_while(lock(&self.waiting), |waiting| waiting.is_some())
                .unwrap_or_else(PoisonError::into_inner),
        );
    }

    pub(crate) fn poll_open(&self, waker: &Waker) -> bool {
        let mut waiting = lock(&self.waiting);
        let Some(wakers) = &mut *waiting else { return true };
        enlist(wakers, waker);
        false
    }
}

/// Skips a task that polls again at once, without searching a list that may hold thousands.
pub(crate) fn enlist(wakers: &mut Vec<Waker>, waker: &Waker) {
    if !wakers.last().is_some_and(|last| last.will_wake(waker)) {
        wakers.push(waker.clone());
    }
}

pub(crate) fn wake(wakers: &[Waker]) {
    for waker in wakers {
        waker.wake_by_ref();
    }
}
