//! `#[mocky::checked]`: raising, at a test's end, failures whose handles all went elsewhere.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::Scope;
use crate::failure::{self, Failure};
use crate::sync::lock;

/// The failures of every double made in a checked test's scope.
#[derive(Default)]
pub(crate) struct Watch(Mutex<Vec<Arc<Failure>>>);

/// While none runs, making a mock need not look for its scope.
static CHECKED_TESTS: AtomicUsize = AtomicUsize::new(0);

impl Watch {
    pub(crate) fn current() -> Option<Arc<Self>> {
        if CHECKED_TESTS.load(Ordering::Relaxed) == 0 {
            return None;
        }
        lock(&super::existing()?.0).watch.clone()
    }

    pub(crate) fn note(&self, failure: &Arc<Failure>) {
        lock(&self.0).push(Arc::clone(failure));
    }
}

struct Watching {
    scope: Scope,
    outer: Option<Arc<Watch>>,
}

impl Drop for Watching {
    fn drop(&mut self) {
        lock(&self.scope.0).watch = self.outer.take();
        CHECKED_TESTS.fetch_sub(1, Ordering::Relaxed);
    }
}

/// Runs a test's body, then raises what failed in it.
#[track_caller]
pub fn checked<R>(test: fn() -> R) -> R {
    let scope = Scope::current();
    // Under both `checked` and `isolated`, other threads may already have the outer watch.
    let outer = lock(&scope.0).watch.clone();
    let watch = outer.clone().unwrap_or_default();
    lock(&scope.0).watch = Some(Arc::clone(&watch));
    CHECKED_TESTS.fetch_add(1, Ordering::Relaxed);
    let _watching = Watching { scope, outer };

    let result = test();
    let failures = lock(&watch.0).clone();
    failure::raise_again(&failures);
    result
}
