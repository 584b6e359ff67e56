//! Turning a failure into a panic, and remembering those that the code under test could swallow.

use crate::engine::double::Double;
use crate::engine::failure::{Failure, Verdict};
use crate::report;

/// Fails the test, unless a panic is already doing so: a second one would abort every test in the process.
#[track_caller]
fn raise(message: &str) {
    if std::thread::panicking() {
        eprintln!("mocky, while the thread was already panicking: {message}");
    } else {
        panic!("{message}");
    }
}

/// Fails where there is no value to go on with.
#[track_caller]
pub(crate) fn abandon(message: &str) -> ! {
    panic!("{}", report::bounded(message))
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
                raise(&report::message(&failure));
                T::default()
            }
        }
    }

    fn or_abandon(self) -> T {
        match self {
            Ok(value) => value,
            Err(failure) => abandon(&report::message(&failure)),
        }
    }
}

impl Double {
    /// Remembers a call's failure and raises it, unless the thread is unwinding and the call can go on.
    #[track_caller]
    pub(crate) fn complain(&self, failure: &Failure<'_>) {
        let message = report::message(failure);
        self.remember(message.clone());
        raise(&message);
    }

    /// Remembers the failure of a call that cannot go on, and raises it.
    #[track_caller]
    pub(crate) fn abandon_call(&self, message: &str) -> ! {
        self.remember(report::bounded(message));
        abandon(message)
    }

    /// Raises what a guard finds as it drops. On another thread than the test's, the panic may be lost.
    pub(crate) fn judge_at_drop<'m>(&self, check: impl FnOnce() -> Verdict<'m>) {
        if std::thread::panicking() {
            return;
        }
        let Err(failure) = check() else { return };
        let message = report::message(&failure);
        if !self.is_on_own_thread() {
            self.remember(message.clone());
        }
        abandon(&message);
    }
}
