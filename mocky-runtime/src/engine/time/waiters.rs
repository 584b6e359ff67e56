//! Waiting, for threads and tasks alike.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::task::{Poll, Wake, Waker};
use std::time::{Duration, Instant};

use crate::value::sync::lock;

/// Those who wait for one thing to happen.
#[derive(Default)]
pub(crate) struct Waiters(Mutex<Vec<Waker>>);

impl Waiters {
    /// Skips a task that polls again at once, without searching a list that may hold thousands.
    pub(crate) fn enlist(&self, waker: &Waker) {
        let mut wakers = lock(&self.0);
        if !wakers.last().is_some_and(|last| last.will_wake(waker)) {
            wakers.push(waker.clone());
        }
    }

    /// A waker is the user's code, so no other lock may be held.
    pub(crate) fn wake(&self) {
        let wakers = std::mem::take(&mut *lock(&self.0));
        wakers.iter().for_each(Waker::wake_by_ref);
    }
}

/// Wakes a blocked thread. Parking it instead could use up a token that the code under test is counting on.
#[derive(Default)]
struct Sleeper {
    is_woken: Mutex<bool>,
    changed: Condvar,
}

impl Wake for Sleeper {
    fn wake(self: Arc<Self>) {
        *lock(&self.is_woken) = true;
        self.changed.notify_one();
    }
}

/// Blocks until `poll` is ready. It gives `Pending` only once `timeout` has passed.
pub(crate) fn block_on<T>(timeout: Option<Duration>, mut poll: impl FnMut(&Waker) -> Poll<T>) -> Poll<T> {
    let sleeper = Arc::new(Sleeper::default());
    let waker = Waker::from(Arc::clone(&sleeper));
    let limit = timeout.map(|timeout| (Instant::now(), timeout));
    loop {
        let is_last = limit.is_some_and(|(start, timeout)| start.elapsed() >= timeout);
        let polled = poll(&waker);
        if polled.is_ready() || is_last {
            return polled;
        }
        let is_woken = lock(&sleeper.is_woken);
        let sleeps = |is_woken: &mut bool| !std::mem::take(is_woken);
        match limit {
            Some((start, timeout)) => {
                let left = timeout.saturating_sub(start.elapsed());
                drop(sleeper.changed.wait_timeout_while(is_woken, left, sleeps));
            }
            None => drop(sleeper.changed.wait_while(is_woken, sleeps).unwrap_or_else(PoisonError::into_inner)),
        }
    }
}

/// Whether this target has a clock, and a second thread that could end a wait.
///
/// Bare WebAssembly has no clock. Stable Rust has no `cfg` for whether the other WebAssembly targets have threads.
pub(crate) fn can_block() -> bool {
    if !cfg!(target_family = "wasm") {
        return true;
    }
    !cfg!(target_os = "unknown") && std::thread::Builder::new().spawn(|| ()).is_ok()
}
