//! What holds calls at a gate.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::{Poll, Waker};

use super::alarm::Alarm;
use super::waiters::block_on;
use crate::engine::ownership::ledger::Ledger;

/// It opens once. It also lets calls through while its test has failed, since the test may never get to open it.
pub(crate) struct Latch {
    is_open: AtomicBool,
    alarm: Alarm,
}

impl Latch {
    pub(crate) fn new(ledger: Arc<Ledger>) -> Self {
        Self { is_open: AtomicBool::new(false), alarm: Alarm::new(ledger) }
    }

    pub(crate) fn open(&self) {
        self.is_open.store(true, Ordering::Release);
        self.alarm.wake();
    }

    pub(crate) fn block(&self) {
        let _ready = block_on(None, |waker| if self.poll_open(waker) { Poll::Ready(()) } else { Poll::Pending });
    }

    pub(crate) fn poll_open(&self, waker: &Waker) -> bool {
        self.alarm.check(waker).is_err() || self.is_open.load(Ordering::Acquire)
    }
}
