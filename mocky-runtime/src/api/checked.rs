//! `#[mocky::checked]`: raising, at a test's end, failures whose handles all went elsewhere.

use std::sync::Arc;

use crate::engine::assertions::none_untaken;
use crate::engine::ledger::Ledger;
use crate::engine::scope::{self, Registry};
use crate::typed::raise::OrFail;
use crate::value::sync::lock;

/// Puts a scope's ledger back as it was, however the test ends.
struct Restore {
    registry: Arc<Registry>,
    outer: Option<Arc<Ledger>>,
}

impl Drop for Restore {
    fn drop(&mut self) {
        *lock(&self.registry.ledger) = self.outer.take();
    }
}

/// Runs a test's body, then raises what failed in it.
#[track_caller]
pub fn checked<R>(test: fn() -> R) -> R {
    let registry = scope::current();
    // Under both `checked` and `isolated`, other threads may already have the outer ledger.
    let outer = lock(&registry.ledger).clone();
    let ledger = Arc::clone(lock(&registry.ledger).get_or_insert_default());
    let _restore = Restore { registry, outer };

    let result = test();
    none_untaken(ledger.failures()).or_raise();
    result
}
