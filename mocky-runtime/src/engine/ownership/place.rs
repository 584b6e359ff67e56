//! Where code runs, as far as that decides what becomes of its panic.

use crate::value::sync::Thread;

/// Whether a panic from here unwinds through the test on `thread`, and so fails it unless the test's code catches it.
pub(crate) fn is_in_test_on(thread: Thread) -> bool {
    thread == Thread::current() && !is_in_task()
}

/// Whether this is a spawned task, whose panic its executor keeps for a `JoinHandle` that nobody may read.
///
/// A task of `#[tokio::test]` shares the test's thread, and only tokio can tell the two apart.
pub(crate) fn is_in_task() -> bool {
    /// A tokio before 1.41 has no function of this name, so the import below leaves this one in force.
    #[allow(dead_code)]
    fn try_id() -> Option<()> {
        None
    }

    {
        #[cfg(not(target_family = "wasm"))]
        #[allow(unused_imports)]
        use tokio::task::*;
        try_id().is_some()
    }
}
