//! Which test a new double belongs to.

use std::cell::RefCell;
use std::sync::Arc;

use super::exit;
use crate::engine::checks::failure::{Failure, Misuse};
use crate::engine::ownership::owner::current_ledger;
use crate::engine::ownership::scope::{self, Key};
use crate::engine::state::double::{Double, Owner, Role};
use crate::engine::state::info::Info;
use crate::engine::state::slot::Slot;
use crate::value::bookkeeping::Bookkeeping;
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

/// Fails a call that no guard covers, if one that had an answer for it dropped too early.
#[track_caller]
pub(crate) fn refuse_if_lapsed(key: Key, info: &'static Info, method: usize) {
    if !Bookkeeping::is_on()
        && let Some(installed) = scope::take_lapsed(key, method)
    {
        let double = Arc::new(new_double(info, Role::Unguarded));
        double.complain(&Failure::Misuse(Misuse::LapsedGuard(double.name_of(method), installed)));
    }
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
