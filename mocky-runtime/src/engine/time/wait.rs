//! Waiting until calls have begun.
//!
//! A wait ends only once those calls are also judged. Otherwise the test could go on, and pass, a moment before one of
//! them failed for want of an answer.

use std::ops::ControlFlow;
use std::task::{Poll, Waker};
use std::time::Duration;

use super::alarm::Alarm;
use super::waiters::{block_on, can_block};
use crate::engine::checks::failure::{Failure, Miscount, Verdict};
use crate::engine::history::query::{Cursor, Query};
use crate::engine::state::double::Double;
use crate::engine::state::table::Table;

impl Alarm {
    /// As [`check`](Self::check), with the failure that a wait then ends in.
    pub(crate) fn verdict(&self, waker: &Waker) -> Verdict<'static> {
        self.check(waker)
            .or_else(|open| if open.is_empty() { Failure::TestFailed } else { Failure::Earlier(open) }.into_err())
    }
}

/// One `wait_for` or `wait_for_async`.
pub(crate) struct Wait {
    alarm: Alarm,
    arrivals: Arrivals,
}

impl Wait {
    pub(crate) fn new(double: &Double, wanted: usize) -> Self {
        double.notice();
        Self { alarm: Alarm::new(double.ledger()), arrivals: Arrivals { wanted, ..Arrivals::default() } }
    }
}

/// A count of matching calls that is brought up to date without reading any call twice.
#[derive(Default)]
struct Arrivals {
    wanted: usize,
    cursor: Cursor,
    count: usize,
    cleared_at: usize,
    /// This many calls had ever begun as of this count.
    begun: usize,
}

impl Arrivals {
    fn has_calls(&self) -> bool {
        self.count >= self.wanted
    }

    fn update<'m>(&mut self, query: Query<'_, 'm>) -> Verdict<'m> {
        if self.has_calls() {
            return Ok(());
        }
        let (begun, cleared_at) = query.slot.with_table(|table| (table.begun, table.cleared_at));
        if cleared_at != self.cleared_at {
            *self = Self { cleared_at, wanted: self.wanted, ..Self::default() };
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
        } else if query.slot.with_table(|table| table.paused) {
            // The call that it waits for may be among those that were left out.
            query.slot.log_is_complete()?;
        }
        Ok(())
    }

    fn is_over(&self, table: &Table) -> bool {
        self.has_calls() && table.unjudged.first().is_none_or(|&oldest| oldest >= self.begun)
    }
}

impl<'m> Query<'_, 'm> {
    pub(crate) fn wait_for(self, wanted: usize, timeout: Duration) -> Verdict<'m> {
        let mut wait = Wait::new(&self.slot.double, wanted);
        let mut poll = |waker: &Waker| self.poll_for(&mut wait, waker);
        let can_block = can_block();
        let polled = if can_block { block_on(Some(timeout), poll) } else { poll(Waker::noop()) };
        let count = wait.arrivals.count;
        match polled {
            Poll::Ready(verdict) => verdict,
            Poll::Pending if wait.arrivals.has_calls() => Ok(()),
            Poll::Pending if can_block => self.miscounted(Miscount::TimedOut { wanted, timeout, count }),
            Poll::Pending => self.miscounted(Miscount::CannotWait { wanted, count }),
        }
    }

    /// Unless the calls have begun, this fails as soon as the test has: they may now never come.
    pub(crate) fn poll_for(self, Wait { alarm, arrivals }: &mut Wait, waker: &Waker) -> Poll<Verdict<'m>> {
        let double = &self.slot.double;
        // The calls are counted last, so that one which fails meanwhile is counted before it is blamed.
        let earlier = double.no_earlier_failure().and(alarm.verdict(waker));
        double.waiters().enlist(waker);
        arrivals.update(self)?;
        if !arrivals.has_calls() {
            earlier?;
        }
        if self.slot.with_table(|table| arrivals.is_over(table)) { Poll::Ready(Ok(())) } else { Poll::Pending }
    }
}
