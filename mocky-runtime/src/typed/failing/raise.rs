//! Turning a failure into a panic, and remembering those that the code under test could swallow.

use std::any::Any;
use std::cell::Cell;
use std::sync::Arc;

use super::owner::Answering;
use super::unwinding::would_abort;
use crate::engine::checks::failure::{Failure, Problem, Verdict};
use crate::engine::ownership::ledger::{Panic, Remembered};
use crate::engine::ownership::thread::note_panic;
use crate::engine::state::double::{Double, Role};
use crate::engine::state::slot::Slot;
use crate::report;
use crate::value::bookkeeping::{self, Bookkeeping};
use crate::value::sync::lock;

thread_local!(static CALLS_FAILED: Cell<usize> = const { Cell::new(0) });

/// If this has grown while a panic began, the panic is a failure and no scripted crash.
pub(crate) fn calls_failed_on_thread() -> usize {
    CALLS_FAILED.get()
}

/// Fails the test, unless a panic is already doing so: a second one would abort every test in the process.
#[track_caller]
fn raise(message: &str) {
    if std::thread::panicking() {
        print_unraised(message);
    } else {
        abandon(message);
    }
}

pub(crate) fn print_unraised(message: &str) {
    eprintln!("mocky, while the thread was already panicking: {message}");
}

/// Fails where there is no value to go on with.
#[track_caller]
pub(crate) fn abandon(message: &str) -> ! {
    note_panic(Panic::Mocky);
    panic!("{}", report::bounded(message))
}

/// The message of an assertion or query that is about to panic. It is remembered unless it is in the test's own code.
fn announce(failure: &Failure<'_>) -> String {
    let message = report::message(failure);
    if let Some(slot) = Answering::current() {
        slot.remember_assertion(&message);
    } else if let Failure::Earlier(failures) = failure {
        failures.iter().for_each(|failure| failure.note_raised());
    } else if let Some(double) = failure.double().filter(|double| !double.ledger().is_in_test()) {
        double.remember(message.clone(), false);
    }
    message
}

/// Ways to fail the test on a bad verdict.
pub(crate) trait OrFail<T> {
    /// A thread that is already panicking goes on with the default.
    #[track_caller]
    fn or_raise(self) -> T
    where
        T: Default;

    /// For a value that has no default.
    #[track_caller]
    fn or_abandon(self) -> T;
}

impl<T> OrFail<T> for Verdict<'_, T> {
    fn or_raise(self) -> T
    where
        T: Default,
    {
        match self {
            Ok(value) => value,
            Err(failure) => {
                raise(&announce(&failure));
                T::default()
            }
        }
    }

    fn or_abandon(self) -> T {
        match self {
            Ok(value) => value,
            Err(failure) => abandon(&announce(&failure)),
        }
    }
}

/// The user's `Clone` or `Debug` has called a mock on our behalf, and that must not fail the test.
pub(crate) fn leave_phantom_call() {
    if Bookkeeping::is_logging() {
        bookkeeping::spoil();
        bookkeeping::give_up();
    }
}

impl Double {
    pub(crate) fn remember_call(self: &Arc<Self>, message: &str) -> Arc<Remembered> {
        CALLS_FAILED.set(CALLS_FAILED.get() + 1);
        let failure = self.remember(report::bounded(message), true);
        // No handle will come across this one, so only its own panic can deliver it.
        if self.role == Role::Unguarded && !would_abort() {
            let ledger = self.ledger();
            if ledger.is_in_test() && ledger.name.is_none() {
                // No harness runs a test on this thread, and nothing tells whether a test will join it.
                ledger.warn_of(&failure);
            }
            failure.note_raised();
        }
        failure
    }

    /// Remembers a call's failure and raises it, unless that would abort and the call can go on.
    #[track_caller]
    pub(crate) fn complain(self: &Arc<Self>, failure: &Failure<'_>) {
        leave_phantom_call();
        let remembered = self.remember_call(&report::message(failure));
        if let Failure::Call(_, Problem::TooMany(watcher, _)) = failure
            && let Some(expected) = watcher.expected()
        {
            lock(&expected.excess).push(Arc::clone(&remembered));
        }
        // From a thread-local's destructor, the ledger will print it.
        if std::thread::panicking() || !would_abort() {
            raise(&remembered.message);
        }
    }

    /// Remembers the failure of a call that cannot go on, and raises it.
    #[track_caller]
    pub(crate) fn abandon_call(self: &Arc<Self>, message: &str) -> ! {
        leave_phantom_call();
        self.remember_call(message);
        abandon(message)
    }
}

pub(crate) fn panic_text(payload: &(dyn Any + Send)) -> &str {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    text.unwrap_or("a panic whose payload is not text")
}

impl Slot {
    pub(super) fn remember_assertion(&self, text: &str) {
        self.double.remember_call(&report::message(&Failure::AssertionInAnswer(self.name(), text.to_owned())));
    }
}
