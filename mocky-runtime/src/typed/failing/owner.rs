//! Which test a new double belongs to, and what is said when that test's thread exits.

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use crate::engine::checks::assertions::minimums_are_met;
use crate::engine::checks::counted::Occasion;
use crate::engine::ownership::ledger::{Ledger, Owner};
use crate::engine::ownership::scope;
use crate::engine::state::double::{Double, Role};
use crate::engine::state::info::Info;
use crate::engine::state::slot::Slot;
use crate::report;
use crate::value::sync::{Thread, lock};

/// The ledger of the test on this thread. When it drops, nothing can fail that test any more.
struct ThreadLedger(Arc<Ledger<Double>>);

impl Drop for ThreadLedger {
    fn drop(&mut self) {
        self.0.close();
        if let Err(failure) = minimums_are_met(&self.0.counting(), Occasion::ThreadExit) {
            self.0.warn(&report::message(&failure));
        }
    }
}

thread_local! {
    static LEDGER: ThreadLedger = ThreadLedger(Ledger::new(std::thread::current().name().map(str::to_owned)));
    static ANSWERING: RefCell<Option<Slot>> = const { RefCell::new(None) };
}

/// The ledger of the checked test whose scope this thread is in, or else the thread's own.
pub(crate) fn current_ledger() -> Arc<Ledger<Double>> {
    let checked = scope::existing().and_then(|registry| lock(&registry.ledger).clone());
    checked.or_else(|| LEDGER.try_with(|own| Arc::clone(&own.0)).ok()).unwrap_or_else(|| {
        let ledger = Ledger::new(None);
        ledger.close();
        ledger
    })
}

/// A double for the test that made the double which is answering, or else for the one on this thread.
pub(crate) fn new_double(info: &'static Info, role: Role) -> Double {
    let owner = match Answering::current() {
        Some(Slot { double, .. }) => Owner { parent: Arc::downgrade(&double), ..double.owner().clone() },
        None => Owner { thread: Thread::current(), ledger: current_ledger(), parent: Weak::new() },
    };
    Double::new(info, role, owner)
}

/// While this lives, the thread is in an answer of one recorder.
pub(crate) struct Answering(Option<Slot>);

impl Answering {
    pub(crate) fn begin(slot: &Slot) -> Self {
        Self(ANSWERING.try_with(|current| current.replace(Some(slot.clone()))).ok().flatten())
    }

    pub(crate) fn current() -> Option<Slot> {
        ANSWERING.try_with(|current| current.borrow().clone()).ok().flatten()
    }
}

impl Drop for Answering {
    fn drop(&mut self) {
        let _ = ANSWERING.try_with(|current| current.replace(self.0.take()));
    }
}
