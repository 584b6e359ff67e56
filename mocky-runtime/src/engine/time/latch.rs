//! Waiting, for threads and tasks alike.

use std::sync::{Condvar, Mutex, PoisonError};
use std::task::Waker;

use crate::value::sync::lock;

/// What holds calls at a gate. It opens once.
pub(crate) struct Latch {
    /// `None` once open.
    waiting: Mutex<Option<Vec<Waker>>>,
    opened: Condvar,
}

impl Latch {
    pub(crate) fn new() -> Self {
        Self { waiting: Mutex::new(Some(Vec::new())), opened: Condvar::new() }
    }

    pub(crate) fn open(&self) {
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
