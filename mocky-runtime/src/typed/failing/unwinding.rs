//! Whether a panic from here would abort the process.
//!
//! This decides only whether a failure is raised at once. Its ledger has it either way.

use std::backtrace::Backtrace;

/// Whether a panic from here would abort the process, and with it every other test.
pub(crate) fn would_abort() -> bool {
    std::thread::panicking() || is_destroying_thread_locals()
}

/// Rust has no way to ask, so this reads a backtrace. That is slow, and happens only when something has already failed.
fn is_destroying_thread_locals() -> bool {
    const FRAMES: [&str; 4] =
        ["thread_local::destructors::", "thread_local::guard::", "thread_local::os::destroy", "__call_tls_dtors"];
    let trace = Backtrace::force_capture().to_string();
    FRAMES.iter().any(|frame| trace.contains(frame))
}
