//! Waiting until calls have begun.
//!
//! A wait ends only once those calls are also judged. Otherwise the test could go on, and pass, a moment before one of
//! them failed for want of an answer.

use std::ops::ControlFlow;
use std::sync::PoisonError;
use std::task::{Poll, Waker};
use std::time::{Duration, Instant};

use super::latch::enlist;
use crate::engine::checks::assertions::no_earlier_failure;
use crate::engine::checks::failure::{Miscount, Verdict};
use crate::engine::history::query::{Cursor, Query};
use crate::engine::state::table::Table;

/// A count of matching calls that is brought up to date without reading any call twice.
#[derive(Default)]
pub(crate) struct Wait {
    wanted: usize,
    cursor: Cursor,
    count: usize,
    cleared_at: usize,
    /// How many calls had ever begun as of this count.
    begun: usize,
}

impl Wait {
    pub(crate) fn new(wanted: usize) -> Self {
        Self { wanted, ..Self::default() }
    }

    fn has_calls(&self) -> bool {
        self.count >= self.wanted
    }

    fn update<'m>(&mut self, query: Query<'_, 'm>) -> Verdict<'m> {
        if self.has_calls() {
            return Ok(());
        }
        let (begun, cleared_at) = query.slot.with_table(|table| (table.begun, table.cleared_at));
        if cleared_at != self.cleared_at {
            *self = Self { cleared_at, ..Self::new(self.wanted) };
        }
        self.begun = begun;
        if query.narrowing.is_everything() {
            self.count = begun - cleared_at;
            return Ok(());
        }
        query.scan(&mut self.cursor, &mut |_| {
            self.count += 1;
            ControlFlow::Continue(())
        })?;
        if self.has_calls() {
            // The scan may have seen calls that began after it did.
            self.begun = query.slot.with_table(|table| table.begun);
        }
        Ok(())
    }

    fn is_over(&self, table: &Table) -> bool {
        self.has_calls() && table.unjudged.first().is_none_or(|&oldest| oldest >= self.begun)
    }

    /// Whether there is nothing to look at until the waiters are woken.
    fn may_sleep(&self, table: &Table) -> bool {
        self.has_calls() || table.begun == self.begun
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

impl<'m> Query<'_, 'm> {
    pub(crate) fn wait_for(self, wanted: usize, timeout: Duration) -> Verdict<'m> {
        let double = &self.slot.double;
        let mut wait = Wait::new(wanted);
        double.notice();
        if !can_block() {
            wait.update(self)?;
            if wait.has_calls() {
                return Ok(());
            }
            double.no_earlier_failure()?;
            return self.miscounted(Miscount::CannotWait { wanted, count: wait.count });
        }
        let start = Instant::now();
        loop {
            wait.update(self)?;
            let mut state = double.lock();
            let table = state.table(self.slot.method);
            let left = timeout.checked_sub(start.elapsed());
            if wait.is_over(table) || (wait.has_calls() && left.is_none()) {
                return Ok(());
            }
            let Some(left) = left else {
                drop(state);
                double.no_earlier_failure()?;
                return self.miscounted(Miscount::TimedOut { wanted, timeout, count: wait.count });
            };
            if wait.may_sleep(table) {
                state.blocked_waiters += 1;
                (state, _) = double.call_judged.wait_timeout(state, left).unwrap_or_else(PoisonError::into_inner);
                state.blocked_waiters -= 1;
            }
        }
    }

    /// With no timeout to end it, this fails as soon as the double has: the calls may now never come.
    pub(crate) fn poll_for(self, wait: &mut Wait, waker: &Waker) -> Verdict<'m, Poll<()>> {
        let double = &self.slot.double;
        loop {
            wait.update(self)?;
            let mut state = double.lock();
            let table = state.table(self.slot.method);
            if wait.is_over(table) {
                return Ok(Poll::Ready(()));
            }
            if wait.may_sleep(table) {
                enlist(&mut state.wakers, waker);
                break;
            }
        }
        if !wait.has_calls() {
            no_earlier_failure(&[double.clone()].into_iter().chain(double.class()).collect::<Vec<_>>())?;
        }
        Ok(Poll::Pending)
    }
}
