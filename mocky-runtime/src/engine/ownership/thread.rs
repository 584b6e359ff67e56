//! The test on this thread, and how its ledger learns the way it ends.
//!
//! No harness tells us. So a panic hook notes each panic in the test's own code, and any later use of mocky on its
//! thread shows that the panic was caught.

use std::cell::{Cell, OnceCell};
use std::sync::{Arc, Mutex, Once};

use super::ledger::{Ledger, Panic};
use super::place::is_in_task;
use crate::value::sync::{Thread, lock};

/// The ledgers that may have something open when the process exits, oldest first.
static UNSETTLED: Mutex<Vec<Arc<Ledger>>> = Mutex::new(Vec::new());

/// A thread's ledger. The test ends when this drops.
#[derive(Clone)]
struct Test(Arc<Ledger>);

impl Test {
    fn begin(name: Option<String>) -> Self {
        let test = Self(Arc::new(Ledger::new(name, Thread::current())));
        lock(&UNSETTLED).push(Arc::clone(&test.0));
        test
    }
}

impl Drop for Test {
    fn drop(&mut self) {
        self.0.end();
        // Beside this and the list, only a double that could still fail holds the ledger.
        let is_settled = Arc::strong_count(&self.0) == 2 && self.0.open_failures().is_empty();
        if is_settled || self.0.panic().is_some() {
            let mut unsettled = lock(&UNSETTLED);
            // A test that is ending is among the newest.
            if let Some(position) = unsettled.iter().rposition(|ledger| Arc::ptr_eq(ledger, &self.0)) {
                unsettled.remove(position);
            }
        }
    }
}

thread_local! {
    static TEST: OnceCell<Test> = const { OnceCell::new() };
    /// Thread-locals drop newest first, so this ends a test that has panicked before the user's can seem to revive it.
    static PANICKED_TEST: OnceCell<Test> = const { OnceCell::new() };
    static HAS_PANICKED: Cell<bool> = const { Cell::new(false) };
}

/// This thread's ledger. If the thread is exiting, that is one whose test has ended.
pub(crate) fn own_ledger() -> Arc<Ledger> {
    watch_panics();
    let begin = || Test::begin(std::thread::current().name().map(str::to_owned));
    TEST.try_with(|test| Arc::clone(&test.get_or_init(begin).0)).unwrap_or_else(|_| Arc::clone(&Test::begin(None).0))
}

#[allow(dead_code, reason = "a target with no exit hook never asks")]
pub(crate) fn take_unsettled() -> Vec<Arc<Ledger>> {
    std::mem::take(&mut *lock(&UNSETTLED))
}

fn watch_panics() {
    static HOOKED: Once = Once::new();
    // The hook cannot be changed during a panic.
    if !std::thread::panicking() {
        HOOKED.call_once(|| {
            let previous = std::panic::take_hook();
            std::panic::set_hook(Box::new(move |info| {
                note_panic(Panic::Other);
                previous(info);
            }));
        });
    }
}

fn with_running_test(work: impl FnOnce(&Test)) -> Option<()> {
    TEST.try_with(|test| test.get().filter(|test| !test.0.has_ended()).map(work)).ok()?
}

/// Whether this thread has used mocky for a test that has not ended.
pub(crate) fn is_running_test() -> bool {
    with_running_test(|_| ()).is_some()
}

/// Notes a panic that begins here, or is passing through.
pub(crate) fn note_panic(panic: Panic) {
    if !is_in_task() {
        with_running_test(|test| {
            let _exiting = PANICKED_TEST.try_with(|panicked| _ = panicked.get_or_init(|| test.clone()));
            HAS_PANICKED.set(true);
            test.0.note_panic(panic);
        });
    }
}

/// Notes a use of mocky, which shows whether this thread is unwinding. The hook alone would miss a `resume_unwind`,
/// and the user may replace it.
pub(crate) fn note_activity() {
    if std::thread::panicking() {
        note_panic(Panic::Other);
    } else if HAS_PANICKED.replace(false) {
        with_running_test(|test| test.0.note_recovery());
    }
}
