//! Where a panic from here would end up.
//!
//! Rust has no way to ask, so this reads a backtrace. That is slow, and happens only when something has already failed.

use std::backtrace::Backtrace;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Destination {
    /// The standard harness, unless code of the user's catches it first.
    Test,
    /// The top of some other thread, with the same proviso.
    Thread,
    /// An executor, which keeps a task's panic for a `JoinHandle` that nobody may read.
    Executor,
    /// Nowhere: the thread is destroying its thread-locals, and the process would abort.
    Abort,
}

impl Destination {
    /// Whether the panic ends the thread that it starts on.
    pub(crate) fn ends_thread(self) -> bool {
        matches!(self, Self::Test | Self::Thread)
    }
}

/// Whether a panic from here would abort the process, and with it every other test.
pub(crate) fn would_abort() -> bool {
    std::thread::panicking() || destination() == Destination::Abort
}

pub(crate) fn destination() -> Destination {
    let trace = Backtrace::force_capture().to_string();
    let has_frame = |marks: &[&str]| trace.lines().any(|line| marks.iter().any(|mark| line.contains(mark)));
    if has_frame(&[
        "thread_local::destructors::",
        "thread_local::guard::",
        "thread_local::os::destroy",
        "__call_tls_dtors",
    ]) {
        Destination::Abort
    } else if has_frame(&["tokio::runtime::task::harness", "async_task::raw"]) {
        Destination::Executor
    } else if has_frame(&["test::run_test"]) {
        Destination::Test
    } else {
        Destination::Thread
    }
}
