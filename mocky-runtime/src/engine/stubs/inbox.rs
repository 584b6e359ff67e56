//! Where calls leave their arguments for `capture` and `intercept`, and how a reply gets back.

use std::any::Any;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::task::Waker;

use crate::engine::history::log::Entry;
use crate::engine::ownership::ledger::Ledger;
use crate::engine::time::alarm::Alarm;
use crate::value::store::Store;
use crate::value::stubbed::supply::Supplied;
use crate::value::sync::{Thread, lock};

/// The arguments that a test can own, by position.
pub type Moved = Vec<Option<Box<dyn Any>>>;

/// Stores them as their auto traits allow. It fails with the position of one that is missing.
pub(crate) type Pack = fn(Moved) -> Result<Store, usize>;

/// The calls that one guard has received, and that the test has yet to take.
pub(crate) struct Inbox {
    pub(crate) pack: Pack,
    /// The test also gives the answers.
    pub(crate) intercepts: bool,
    thread: Thread,
    is_read_elsewhere: AtomicBool,
    /// It is `None` once the guard has dropped.
    parcels: Mutex<Option<VecDeque<Parcel>>>,
}

/// One call in an inbox.
pub(crate) struct Parcel {
    /// The recorder had this many calls before it.
    pub(crate) number: usize,
    pub(crate) entry: Entry,
    pub(crate) moved: Store,
    pub(crate) reply: Option<ReplySender>,
}

impl Inbox {
    pub(crate) fn new(pack: Pack, intercepts: bool) -> Self {
        let parcels = Mutex::new(Some(VecDeque::new()));
        Self { pack, intercepts, thread: Thread::current(), is_read_elsewhere: AtomicBool::new(false), parcels }
    }

    /// Racing calls are kept in the order of the log. A parcel that comes too late drops after the lock.
    pub(crate) fn deliver(&self, parcel: Parcel) {
        if let Some(parcels) = &mut *lock(&self.parcels) {
            parcels.insert(parcels.partition_point(|other| other.number < parcel.number), parcel);
        }
    }

    /// The oldest call, if its number is below `limit`.
    pub(crate) fn take_before(&self, limit: usize) -> Option<Parcel> {
        self.is_read_elsewhere.fetch_or(self.thread != Thread::current(), Ordering::Relaxed);
        let mut parcels = lock(&self.parcels);
        let parcels = parcels.as_mut().filter(|parcels| parcels.front().is_some_and(|first| first.number < limit))?;
        parcels.pop_front()
    }

    pub(crate) fn is_empty(&self) -> bool {
        lock(&self.parcels).as_ref().is_none_or(VecDeque::is_empty)
    }

    pub(crate) fn close(&self) {
        let untaken = lock(&self.parcels).take();
        drop(untaken);
    }

    /// Whether this thread made the guard, and no other has used it.
    pub(crate) fn is_read_only_here(&self) -> bool {
        self.thread == Thread::current() && !self.is_read_elsewhere.load(Ordering::Relaxed)
    }
}

/// The reply to one intercepted call.
pub(crate) struct ReplyCell {
    state: Mutex<Replied>,
    pub(crate) alarm: Alarm,
}

#[derive(Clone)]
pub(crate) enum Replied {
    NotYet,
    Sent(Supplied),
    Never,
}

/// The test's end of a [`ReplyCell`].
pub(crate) struct ReplySender(Arc<ReplyCell>);

impl ReplyCell {
    pub(crate) fn new(ledger: Arc<Ledger>) -> (ReplySender, Arc<Self>) {
        let cell = Arc::new(Self { state: Mutex::new(Replied::NotYet), alarm: Alarm::new(ledger) });
        (ReplySender(Arc::clone(&cell)), cell)
    }

    pub(crate) fn state(&self) -> Replied {
        lock(&self.state).clone()
    }

    /// How it stands, and whether the test has failed. `waker` hears of a change to either.
    pub(crate) fn poll(&self, waker: &Waker) -> (Replied, bool) {
        let has_failed = self.alarm.check(waker).is_err();
        (self.state(), has_failed)
    }
}

impl ReplySender {
    pub(crate) fn send(self, value: Supplied) {
        *lock(&self.0.state) = Replied::Sent(value);
    }
}

impl Drop for ReplySender {
    fn drop(&mut self) {
        if let state @ Replied::NotYet = &mut *lock(&self.0.state) {
            *state = Replied::Never;
        }
        self.0.alarm.wake();
    }
}
