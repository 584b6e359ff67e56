//! Starting a recorder afresh.

use super::Recorder;

impl<S> Recorder<S> {
    /// Drops the stubs, the `cx.state` and the log, and logs again if paused. Gates and expectations stay with their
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
        self.__slot.with_table(|table| table.paused = !on);
    }
}
