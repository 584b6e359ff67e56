//! `#[mocky::checked]`: raising, at a test's end, failures whose handles all went elsewhere.

use std::any::type_name;
use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::engine::checks::assertions::{minimums_are_met, none_untaken};
use crate::engine::checks::counted::Occasion;
use crate::engine::ownership::ledger::Ledger;
use crate::engine::ownership::owner::current_ledger;
use crate::engine::ownership::scope::{self, Registry};
use crate::engine::ownership::thread::note_activity;
use crate::report;
use crate::typed::failing::raise::abandon;
use crate::value::probes::ladder::ladder;
use crate::value::sync::lock;

/// While this lives, the doubles of every thread in the test's scope write to one ledger.
struct Checking {
    registry: Arc<Registry>,
    ledger: Arc<Ledger>,
    /// This is how things stood before. Under both `checked` and `isolated`, one check runs inside the other.
    outer: Option<Arc<Ledger>>,
    outer_defers: bool,
}

impl Checking {
    fn begin(defers_drops: bool) -> Self {
        let registry = scope::current();
        let ledger = current_ledger();
        let outer = lock(&registry.ledger).replace(Arc::clone(&ledger));
        if outer.is_none() {
            ledger.forget_delivered();
        }
        let outer_defers = ledger.defers_drops.fetch_or(defers_drops, Ordering::Relaxed);
        Self { registry, ledger, outer, outer_defers }
    }

    #[track_caller]
    fn conclude(&self, error: &dyn Fn() -> Option<String>) {
        let earlier = none_untaken(self.ledger.failures());
        let unmet = minimums_are_met(&self.ledger.doubles(), Occasion::End);
        let Err(failure) = earlier.and(unmet) else { return };
        let message = report::message(&failure);
        match error() {
            Some(error) => {
                abandon(&format!("the test returned an error: {error}\n\nthis may follow from it: {message}"))
            }
            None => abandon(&message),
        }
    }
}

impl Drop for Checking {
    fn drop(&mut self) {
        *lock(&self.registry.ledger) = self.outer.take();
        self.ledger.defers_drops.store(self.outer_defers, Ordering::Relaxed);
        note_activity();
        if std::thread::panicking() {
            // The test has failed, so nothing of it is lost, even if the harness runs another on this thread.
            self.ledger.failures().iter().for_each(|failure| failure.note_raised());
            let _unmet = minimums_are_met(&self.ledger.doubles(), Occasion::End);
        }
    }
}

/// Runs a test's body, then raises what failed in it. `error_of` gives the text of a result that is an `Err`.
///
/// A guard that panics as `?` leaves the body would destroy that error. So in a test that returns a value, what
/// drops find is only remembered, and raised here.
#[track_caller]
pub fn checked<R>(test: fn() -> R, error_of: fn(&R) -> Option<String>) -> R {
    let checking = Checking::begin(type_name::<R>() != type_name::<()>());
    let result = test();
    checking.conclude(&|| error_of(&result));
    result
}

ladder!(<R> DebugError NoDebugError);

/// Starts the probe behind `error_of`, taking the type from a value because it may be an `impl Trait`.
pub fn test_result<R>(_: &R) -> DebugError<R> {
    DebugError::IT
}

impl<T, E: Debug> DebugError<Result<T, E>> {
    /// The error, as the harness would print it.
    pub fn error(&self, result: &Result<T, E>) -> Option<String> {
        result.as_ref().err().map(|error| format!("{error:?}"))
    }
}

impl<R> NoDebugError<R> {
    /// Any other result has no error to show.
    pub fn error(&self, _: &R) -> Option<String> {
        None
    }
}
