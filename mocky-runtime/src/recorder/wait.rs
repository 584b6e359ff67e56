//! Control over time: holding calls, and waiting for them.

use std::future::poll_fn;
use std::ops::ControlFlow;
use std::sync::{Arc, PoisonError};
use std::task::Poll;
use std::time::{Duration, Instant};

use super::{Mode, Queryable, Recorder};
use crate::double::Slot;
use crate::failure;
use crate::gate::{Gate, Latch, enlist};
use crate::query::{Cursor, Query};
use crate::report;
use crate::table::narrowing::Narrowing;
use crate::table::watcher::Duty;

impl<S, M> Recorder<S, M> {
    /// Makes matching calls wait, or block if they are sync, until the [`Gate`] is released or dropped. They are
    /// logged at once, and answered as usual afterwards.
    #[track_caller]
    pub fn hold(&self) -> Gate
    where
        M: Mode<'static>,
    {
        let latch = Arc::new(Latch::new());
        let watcher = self.__slot.watch(self.mode.narrowing().clone(), Duty::Hold(Arc::clone(&latch)));
        Gate { slot: self.__slot.clone(), watcher, latch }
    }

    /// Blocks until `count` matching calls have begun, and fails after `timeout`.
    ///
    /// ```
    /// let tick = mocky::function!(fn());
    /// std::thread::spawn(tick.as_fn());
    /// tick.wait_for(1, std::time::Duration::from_secs(60));
    /// ```
    #[track_caller]
    pub fn wait_for(&self, count: usize, timeout: Duration)
    where
        M: Queryable,
    {
        self.__query().wait_for(count, timeout);
    }

    /// Finishes once `count` matching calls have begun. It works on any runtime, whose own timeout can bound it.
    ///
    /// ```
    /// let tick = mocky::function!(fn());
    /// std::thread::spawn(tick.as_fn());
    /// pollster::block_on(tick.wait_for_async(1));
    /// ```
    pub fn wait_for_async<'m>(&self, count: usize) -> impl Future<Output = ()> + Send + use<'m, S, M>
    where
        M: Queryable + Mode<'m>,
    {
        wait_for_async(self.__slot.clone(), self.mode.narrowing().clone(), count)
    }
}

/// A count of matching calls that is brought up to date without reading any call twice.
#[derive(Default)]
struct Tally {
    cursor: Cursor,
    count: usize,
    cleared_at: usize,
}

impl Tally {
    /// Gives the number of calls ever begun as of this count, so that a waiter can tell whether more came.
    #[track_caller]
    fn update(&mut self, query: Query<'_>) -> usize {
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
            });
        }
        begun
    }
}

impl Query<'_> {
    #[track_caller]
    fn wait_for(self, count: usize, timeout: Duration) {
        let double = &self.slot.double;
        double.notice();
        let start = Instant::now();
        let mut tally = Tally::default();
        loop {
            let begun = tally.update(self);
            if tally.count >= count {
                return;
            }
            let Some(left) = timeout.checked_sub(start.elapsed()) else {
                double.raise_remembered();
                return failure::raise(&report::count::timed_out(self, count, timeout, tally.count));
            };
            let mut state = double.lock();
            if state.table(self.slot.method).begun == begun {
                state.rare().blocked_waiters += 1;
                (state, _) = double.call_began.wait_timeout(state, left).unwrap_or_else(PoisonError::into_inner);
                state.rare().blocked_waiters -= 1;
            }
        }
    }
}

fn wait_for_async(slot: Slot, narrowing: Narrowing<'_>, count: usize) -> impl Future<Output = ()> + Send {
    slot.double.notice();
    let mut tally = Tally::default();
    poll_fn(move |cx| {
        loop {
            let begun = tally.update(Query { slot: &slot, narrowing: &narrowing });
            if tally.count >= count {
                return Poll::Ready(());
            }
            let mut state = slot.double.lock();
            if state.table(slot.method).begun == begun {
                enlist(&mut state.rare().wakers, cx.waker());
                return Poll::Pending;
            }
        }
    })
}
