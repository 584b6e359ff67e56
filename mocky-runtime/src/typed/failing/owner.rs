//! Which test a new double belongs to.

use std::cell::RefCell;
use std::sync::Arc;

use super::exit;
use crate::engine::ownership::owner::current_ledger;
use crate::engine::state::double::{Double, Owner, Role};
use crate::engine::state::info::Info;
use crate::engine::state::slot::Slot;
use crate::value::sync::Thread;

thread_local!(static ANSWERING: RefCell<Option<Slot>> = const { RefCell::new(None) });

/// A double for the test that made the double which is answering, or else for the one on this thread.
pub(crate) fn new_double(info: &'static Info, role: Role) -> Double {
    let owner = match Answering::current() {
        Some(Slot { double, .. }) => Owner { parent: Arc::downgrade(&double), ..double.owner().clone() },
        None => Owner { thread: Thread::current(), ledger: current_ledger().into(), parent: Default::default() },
    };
    exit::report_at_exit();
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
