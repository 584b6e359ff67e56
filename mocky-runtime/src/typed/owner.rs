//! Which test a new double belongs to.

use crate::engine::double::{Double, Role};
use crate::engine::info::Info;
use crate::engine::ledger::Owner;
use crate::engine::scope;
use crate::value::sync::{Thread, lock};

/// A double for the test that is running on this thread.
pub(crate) fn new_double(info: &'static Info, role: Role) -> Double {
    let ledger = scope::existing().and_then(|registry| lock(&registry.ledger).clone());
    Double::new(info, role, Owner { thread: Thread::current(), ledger })
}
