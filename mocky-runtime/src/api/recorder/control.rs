//! Starting a recorder afresh, and choosing what it logs.

use super::Recorder;
use crate::engine::checks::assertions::slots_have_minimums;
use crate::engine::checks::counted::Occasion;
use crate::typed::failing::raise::OrFail;

impl<S> Recorder<S> {
    /// Drops the stubs, counted ones unchecked, the `cx.state` and the log, and logs again if paused.
    /// Gates and expectations stay with their
    /// guards, and remembered failures stay remembered.
    ///
    /// ```
    /// let level = mocky::function!(fn() -> u8);
    /// level.returns_once(1);
    /// level.reset();
    /// level.returns(2);
    /// assert_eq!(level.as_fn()(), 2);
    /// ```
    pub fn reset(&self) {
        self.__slot.reset();
    }

    /// Empties the log, and keeps the stubs.
    ///
    /// ```
    /// let ping = mocky::function!(fn());
    /// ping.as_fn()();
    /// ping.clear_calls();
    /// ping.assert_never();
    /// ```
    pub fn clear_calls(&self) {
        self.__slot.clear_calls();
    }

    /// Pauses or resumes logging. Stubs still answer, and memory stays flat. After an unlogged call, assertions fail
    /// until the log is cleared.
    ///
    /// ```
    /// let ping = mocky::function!(fn());
    /// ping.record(false);
    /// ping.as_fn()();
    /// assert_eq!(ping.count(), 0);
    /// ```
    pub fn record(&self, on: bool) {
        self.__slot.record(on);
    }

    /// With `false`, logs each call and its outcome, but none of its values. No `Clone`, `Debug` or `Display` of an
    /// argument or result runs, and the log keeps no channel open and no `Arc` shared.
    ///
    /// Stubs still match on the live arguments. Reading a value, or a query that needs one, fails and says why. A
    /// reset keeps this setting.
    ///
    /// ```
    /// use std::sync::Arc;
    ///
    /// let share = mocky::function!(fn(data: Arc<u8>));
    /// share.record_values(false).with(Arc::new(7)).times(1);
    ///
    /// let data = Arc::new(7);
    /// share.as_fn()(Arc::clone(&data));
    /// assert_eq!(Arc::strong_count(&data), 1);
    /// ```
    pub fn record_values(&self, on: bool) -> &Self {
        self.__slot.record_values(on);
        self
    }

    /// As [`mocky::verify`](crate::verify), but checks the counted stubs of this recorder alone.
    ///
    /// ```should_panic
    /// let flush = mocky::function!(fn());
    /// flush.times(1);
    /// flush.verify();
    /// ```
    #[track_caller]
    pub fn verify(&self) {
        self.__slot.double.no_earlier_failure().or_raise();
        slots_have_minimums(std::slice::from_ref(&self.__slot), Occasion::Verify).or_raise();
    }
}
