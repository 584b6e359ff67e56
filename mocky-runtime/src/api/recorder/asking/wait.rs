//! Control over time: holding calls, and waiting for them.

use std::future::poll_fn;
use std::sync::Arc;
use std::time::Duration;

use super::asks::Asks;
use crate::api::guards::gate::Gate;
use crate::api::recorder::Recorder;
use crate::api::recorder::mode::Mode;
use crate::engine::history::query::Query;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::narrowing::Narrowing;
use crate::engine::stubs::watcher::Action;
use crate::engine::time::latch::Latch;
use crate::engine::time::wait::Wait;
use crate::typed::failing::raise::OrFail;

impl<S, M> Recorder<S, M> {
    /// Makes matching calls wait, or block if they are sync, until the [`Gate`] is released or dropped. They are
    /// logged at once, and answered as usual afterwards. Once mocky has failed the test, the gate holds nothing.
    #[track_caller]
    pub fn hold(&self) -> Gate
    where
        M: Mode<'static>,
    {
        let latch = Arc::new(Latch::new(self.__slot.double.ledger()));
        let watcher = self.__slot.watch(self.mode.narrowing().clone(), Action::Gate(Arc::clone(&latch))).or_abandon();
        Gate { slot: self.__slot.clone(), watcher, latch }
    }

    /// Blocks until `count` matching calls have begun. It fails after `timeout`, or as soon as mocky has failed the test.
    ///
    /// ```
    /// let tick = mocky::function!(fn());
    /// std::thread::spawn(tick.as_fn());
    /// tick.wait_for(1, std::time::Duration::from_secs(60));
    /// ```
    #[track_caller]
    pub fn wait_for(&self, count: usize, timeout: Duration)
    where
        M: Asks<S>,
    {
        self.__query().wait_for(count, timeout).or_raise();
    }

    /// Finishes once `count` matching calls have begun. It works on any runtime, whose own timeout can bound it.
    /// It fails as soon as any mock of the test has, since the task that it waits for may have ended there.
    ///
    /// ```
    /// let tick = mocky::function!(fn());
    /// std::thread::spawn(tick.as_fn());
    /// pollster::block_on(tick.wait_for_async(1));
    /// ```
    pub fn wait_for_async<'m>(&self, count: usize) -> impl Future<Output = ()> + Send + use<'m, S, M>
    where
        M: Asks<S> + Mode<'m>,
    {
        self.mode.query();
        wait_for_async(self.__slot.clone(), self.mode.narrowing().clone(), count)
    }
}

fn wait_for_async(slot: Slot, narrowing: Narrowing<'_>, count: usize) -> impl Future<Output = ()> + Send {
    let mut wait = Wait::new(&slot.double, count);
    poll_fn(move |cx| {
        Query { slot: &slot, narrowing: &narrowing }.poll_for(&mut wait, cx.waker()).map(OrFail::or_raise)
    })
}
