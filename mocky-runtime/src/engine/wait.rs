//! Waiting until calls have begun.

use std::ops::ControlFlow;
use std::sync::PoisonError;
use std::task::{Poll, Waker};
use std::time::{Duration, Instant};

use super::failure::{Miscount, Verdict};
use super::latch::enlist;
use super::query::{Cursor, Query};

/// A count of matching calls that is brought up to date without reading any call twice.
#[derive(Default)]
pub(crate) struct Tally {
    cursor: Cursor,
    count: usize,
    cleared_at: usize,
}

impl Tally {
    /// Gives the number of calls ever begun as of this count, so that a waiter can tell whether more came.
    fn update<'m>(&mut self, query: Query<'_, 'm>) -> Verdict<'m, usize> {
        let (begun, cleared_at) = query.slot.with_table(|table| (table.begun, table.cleared_at));
        if cleared_at != self.cleared_at {
            *self = Self { cleared_at, ..Self::default() };
        }
        if query.narrowing.is_everything() {
            self.count = begun - cleared_at;
        } else {
            query.scan(&mut self.cursor, &mut |_| {
                self.count += 1;
                ControlFlow::Continue(())
            })?;
        }
        Ok(begun)
    }
}

impl<'m> Query<'_, 'm> {
    pub(crate) fn wait_for(self, wanted: usize, timeout: Duration) -> Verdict<'m> {
        let (double, start, mut tally) = (&self.slot.double, Instant::now(), Tally::default());
        double.notice();
        loop {
            let begun = tally.update(self)?;
            if tally.count >= wanted {
                return Ok(());
            }
            let Some(left) = timeout.checked_sub(start.elapsed()) else {
                double.no_earlier_failure()?;
                return self.miscounted(Miscount::TimedOut { wanted, timeout, count: tally.count });
            };
            let mut state = double.lock();
            if state.table(self.slot.method).begun == begun {
                state.blocked_waiters += 1;
                (state, _) = double.call_began.wait_timeout(state, left).unwrap_or_else(PoisonError::into_inner);
                state.blocked_waiters -= 1;
            }
        }
    }

    pub(crate) fn poll_for(self, wanted: usize, tally: &mut Tally, waker: &Waker) -> Verdict<'m, Poll<()>> {
        loop {
            let begun = tally.update(self)?;
            if tally.count >= wanted {
                return Ok(Poll::Ready(()));
            }
            let mut state = self.slot.double.lock();
            if state.table(self.slot.method).begun == begun {
                enlist(&mut state.wakers, waker);
                return Ok(Poll::Pending);
            }
        }
    }
}
