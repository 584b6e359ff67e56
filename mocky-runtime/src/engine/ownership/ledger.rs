//! The record of one test's failures and counts, which alone decides whether the test lost one.
//!
//! An entry is **open** until the test takes it, or until it is raised in the test's own code. What is open when the
//! process exits is **lost**, unless the test ended in a panic: then it has failed, or was meant to.

use std::any::Any;
use std::collections::HashSet;
use std::io::Write;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, Weak};

use super::place::is_in_test_on;
use crate::engine::time::waiters::Waiters;
use crate::value::sync::{Thread, lock};

/// A failure whose panic may be swallowed. Its ledger and the doubles that can raise it again all hold the same one.
pub(crate) struct Remembered {
    pub(crate) message: String,
    /// It happened on this thread.
    pub(crate) thread: Thread,
    /// A call failed, and not a check.
    pub(crate) is_call: bool,
    /// Its test runs on this thread.
    test: Thread,
    standing: Mutex<Standing>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Standing {
    Open,
    /// It cannot be lost any more. Drops, assertions and `checked` still raise it, in case that panic was caught.
    Delivered,
    Taken,
}

impl Remembered {
    /// Gives how it stood before.
    fn advance(&self, to: Standing) -> Standing {
        let mut standing = lock(&self.standing);
        let before = *standing;
        if before < to {
            *standing = to;
        }
        before
    }

    /// The message, unless it was taken before.
    pub(crate) fn take(&self) -> Option<String> {
        (self.advance(Standing::Taken) != Standing::Taken).then(|| self.message.clone())
    }

    /// Notes that a panic from here carries it. That delivers it only if this is its test's own code.
    pub(crate) fn note_raised(&self) {
        if is_in_test_on(self.test) {
            self.advance(Standing::Delivered);
        }
    }

    pub(crate) fn is_open(&self) -> bool {
        *lock(&self.standing) == Standing::Open
    }

    fn is_taken(&self) -> bool {
        *lock(&self.standing) == Standing::Taken
    }
}

/// Those of `failures` that nobody took, each once.
pub(crate) fn untaken(mut failures: Vec<Arc<Remembered>>) -> Vec<Arc<Remembered>> {
    let mut seen = HashSet::new();
    failures.retain(|failure| !failure.is_taken() && seen.insert(Arc::as_ptr(failure)));
    failures
}

/// Who began a panic in a test's own code.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Panic {
    Mocky,
    Other,
}

/// It outlives the test's doubles, and the test.
pub(crate) struct Ledger {
    /// This is the name of the test's thread, which the standard harness names after the test.
    pub(crate) name: Option<String>,
    thread: Thread,
    /// A checked test is running that may return an error, which a panic from a drop would replace.
    pub(crate) defers_drops: AtomicBool,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    failures: Vec<Arc<Remembered>>,
    /// These doubles have had a count or a call. Their type is built on this one, and so is erased here.
    doubles: Vec<Weak<dyn Any + Send + Sync>>,
    waiters: Vec<Weak<Waiters>>,
    /// The test has panicked, and has shown no sign of life since.
    panic: Option<Panic>,
    has_ended: bool,
}

/// Adds to a list that would otherwise keep growing with what is gone, in constant time on average.
fn push_pruning<T>(list: &mut Vec<T>, item: T, is_live: impl FnMut(&T) -> bool) {
    if list.len() == list.capacity() {
        list.retain(is_live);
        list.reserve(list.len());
    }
    list.push(item);
}

impl Ledger {
    pub(super) fn new(name: Option<String>, thread: Thread) -> Self {
        Self { name, thread, defers_drops: AtomicBool::new(false), state: Mutex::default() }
    }

    /// Whether a panic from here unwinds through its test.
    pub(crate) fn is_in_test(&self) -> bool {
        is_in_test_on(self.thread) && !self.has_ended()
    }

    /// A failure of this test, to be [entered](Self::enter) once its doubles have it.
    pub(crate) fn failure(&self, message: String, is_call: bool) -> Arc<Remembered> {
        let standing = Mutex::new(Standing::Open);
        Arc::new(Remembered { message, thread: Thread::current(), is_call, test: self.thread, standing })
    }

    /// A call that fails after its test has ended is only printed, since whether it comes at all is a race.
    pub(crate) fn enter(&self, failure: &Arc<Remembered>) {
        let mut state = lock(&self.state);
        let is_late = state.has_ended && failure.is_call;
        push_pruning(&mut state.failures, Arc::clone(failure), |failure| !failure.is_taken());
        drop(state);
        if is_late {
            self.warn_of(failure);
        }
        self.wake();
    }

    pub(crate) fn failures(&self) -> Vec<Arc<Remembered>> {
        lock(&self.state).failures.clone()
    }

    pub(crate) fn open_failures(&self) -> Vec<Arc<Remembered>> {
        lock(&self.state).failures.iter().filter(|failure| failure.is_open()).cloned().collect()
    }

    /// For a harness that runs one test after another on a thread.
    pub(crate) fn forget_delivered(&self) {
        lock(&self.state).failures.retain(|failure| failure.is_open());
    }

    pub(crate) fn enter_double(&self, double: Weak<dyn Any + Send + Sync>) {
        push_pruning(&mut lock(&self.state).doubles, double, |double| double.strong_count() > 0);
    }

    /// Those of its doubles that are still alive.
    pub(crate) fn doubles<Double: Any + Send + Sync>(&self) -> Vec<Arc<Double>> {
        let doubles = lock(&self.state).doubles.clone();
        doubles.iter().filter_map(|double| double.upgrade()?.downcast().ok()).collect()
    }

    pub(crate) fn wake_on_failure(&self, waiters: &Arc<Waiters>) {
        push_pruning(&mut lock(&self.state).waiters, Arc::downgrade(waiters), |waiters| waiters.strong_count() > 0);
    }

    fn wake(&self) {
        let all = lock(&self.state).waiters.clone();
        all.iter().filter_map(Weak::upgrade).for_each(|waiters| waiters.wake());
    }

    /// Fails, with the open failures, if there are any or if mocky's panic is unwinding the test.
    pub(crate) fn has_not_failed(&self) -> Result<(), Vec<Arc<Remembered>>> {
        let open = self.open_failures();
        if open.is_empty() && self.panic() != Some(Panic::Mocky) { Ok(()) } else { Err(open) }
    }

    /// The panic that is unwinding the test, or that ended it. One that the test caught last of all looks the same.
    pub(crate) fn panic(&self) -> Option<Panic> {
        lock(&self.state).panic
    }

    pub(super) fn note_panic(&self, panic: Panic) {
        match panic {
            // Our own panics pass through the hook too.
            Panic::Other => _ = lock(&self.state).panic.get_or_insert(panic),
            Panic::Mocky => {
                lock(&self.state).panic = Some(panic);
                self.wake();
            }
        }
    }

    pub(super) fn note_recovery(&self) {
        lock(&self.state).panic = None;
    }

    pub(crate) fn has_ended(&self) -> bool {
        lock(&self.state).has_ended
    }

    pub(super) fn end(&self) {
        lock(&self.state).has_ended = true;
    }

    /// Prints an open failure that will not fail the run.
    pub(crate) fn warn_of(&self, failure: &Remembered) {
        if failure.advance(Standing::Delivered) == Standing::Open {
            self.warn(&failure.message);
        }
    }

    /// Writes past the harness, which shows what it captures only for a test that fails.
    pub(crate) fn warn(&self, message: &str) {
        let warning =
            format!("mocky: {} ended, and no handle was left to raise this failure:\n{message}\n\n", self.title());
        let _ = std::io::stderr().write_all(warning.as_bytes());
    }

    pub(crate) fn title(&self) -> String {
        self.name.as_ref().map_or("an unnamed thread".to_owned(), |name| format!("`{name}`"))
    }
}
