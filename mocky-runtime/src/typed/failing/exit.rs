//! Failing the run for what the ledgers still hold when the process exits.

use crate::engine::checks::assertions::minimums_are_met;
use crate::engine::checks::counted::Occasion;
use crate::engine::ownership::ledger::Ledger;
use crate::report;

pub(crate) use self::hook::report_at_exit;

/// Prints what a test has lost, and tells whether there is anything.
fn report_lost(ledger: &Ledger) -> bool {
    const SHOWN: usize = 3;
    if ledger.panic().is_some() {
        return false;
    }
    let open = ledger.open_failures();
    open.iter().take(SHOWN).for_each(|failure| ledger.warn(&failure.message));
    let unmet = minimums_are_met(&ledger.doubles(), Occasion::Exit).err();
    unmet.iter().for_each(|failure| ledger.warn(&report::message(failure)));
    !open.is_empty() || unmet.is_some()
}

#[cfg(all(any(unix, windows), not(target_family = "wasm"), not(miri)))]
#[allow(unsafe_code, reason = "std can neither run code at exit nor change the status from there")]
mod hook {
    use std::ffi::c_int;
    use std::io::{self, Write};
    use std::sync::OnceLock;

    use super::report_lost;
    use crate::engine::ownership::thread::take_unsettled;

    /// The standard harness exits with this when a test has failed.
    const FAILED: c_int = 101;

    // SAFETY: these are the C library's signatures, and neither function has a precondition.
    unsafe extern "C" {
        safe fn atexit(callback: extern "C" fn()) -> c_int;
        safe fn _exit(status: c_int) -> !;
    }

    /// A forked child inherits the hook and the ledgers, which are not its own.
    static PROCESS: OnceLock<u32> = OnceLock::new();

    pub(crate) fn report_at_exit() {
        PROCESS.get_or_init(|| {
            atexit(judge_run);
            std::process::id()
        });
    }

    extern "C" fn judge_run() {
        if PROCESS.get() != Some(&std::process::id()) {
            return;
        }
        let ledgers = take_unsettled();
        let lost: Vec<_> = ledgers.iter().filter(|ledger| report_lost(ledger)).map(|ledger| ledger.title()).collect();
        if lost.is_empty() || std::env::var_os("MOCKY_LOST").is_some_and(|mode| mode == "warn") {
            return;
        }
        let _ = writeln!(
            io::stderr(),
            "error: mocky fails this run, because a failure was lost in {}.\nTo have the harness fail the test itself, \
             put `#[mocky::checked]` on it.\nIf the test means the failure, call `mocky::take_failures`.",
            lost.join(", ")
        );
        // A second `exit` from inside the first is undefined, so this leaves by the back door.
        _exit(FAILED)
    }
}

/// Where there is no hook, each thread prints what its test has lost as it exits.
#[cfg(not(all(any(unix, windows), not(target_family = "wasm"), not(miri))))]
mod hook {
    use std::sync::Arc;

    use super::{Ledger, report_lost};
    use crate::engine::ownership::thread::own_ledger;

    struct Reporter(Arc<Ledger>);

    impl Drop for Reporter {
        fn drop(&mut self) {
            report_lost(&self.0);
        }
    }

    pub(crate) fn report_at_exit() {
        thread_local!(static REPORTER: Reporter = Reporter(own_ledger()));
        let _exiting = REPORTER.try_with(|_| ());
    }
}
