//! What the guards of `capture` and `intercept` share, without their types.

use std::fmt;
use std::future::poll_fn;
use std::sync::Arc;
use std::task::Poll;

use crate::engine::checks::failure::Verdict;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::inbox::{Inbox, Pack, Parcel, ReplySender};
use crate::engine::stubs::narrowing::Narrowing;
use crate::engine::stubs::watcher::{Action, Watcher};
use crate::engine::time::alarm::Alarm;
use crate::typed::failing::raise::{OrFail, abandon};
use crate::typed::signatures::logged_call::Call;
use crate::typed::signatures::taking::Capturable;

/// Receives calls until it drops.
pub(super) struct Taker {
    slot: Slot,
    watcher: Arc<Watcher>,
    inbox: Arc<Inbox>,
}

impl std::panic::UnwindSafe for Taker {}
impl std::panic::RefUnwindSafe for Taker {}

impl Taker {
    #[track_caller]
    pub(super) fn new(slot: &Slot, narrowing: &Narrowing<'static>, pack: Pack, intercepts: bool) -> Self {
        let inbox = Arc::new(Inbox::new(pack, intercepts));
        let watcher = slot.watch(narrowing.clone(), Action::Capture(Arc::clone(&inbox))).or_abandon();
        slot.double.notice();
        Self { slot: slot.clone(), watcher, inbox }
    }

    #[track_caller]
    pub(super) fn take(&self) -> Parcel {
        self.slot.take(&self.watcher, &self.inbox).or_abandon()
    }

    #[track_caller]
    pub(super) fn take_all(&self) -> Vec<Parcel> {
        self.slot.double.no_earlier_failure().or_raise();
        std::iter::from_fn(|| self.inbox.take_before(usize::MAX)).collect()
    }

    pub(super) fn take_async(&self) -> impl Future<Output = Parcel> + Send {
        let alarm = Alarm::new(self.slot.double.ledger());
        poll_fn(move |cx| -> Poll<Parcel> {
            self.slot.poll_take(&self.watcher, &self.inbox, &alarm, cx.waker()).map(Verdict::or_abandon)
        })
    }

    /// The call as its type, and the way to reply to it if it is intercepted.
    #[track_caller]
    pub(super) fn open<S: Capturable>(&self, parcel: Parcel) -> (S::Taken, Option<ReplySender>) {
        let Parcel { entry, moved, reply, .. } = parcel;
        let Ok(mut lease) = moved.lease() else {
            abandon(&format!(
                "{} was called on another thread, with an argument that is not `Send`: take the call on that thread",
                self.slot.name()
            ))
        };
        (S::__taken(lease.take(), Call::new(self.slot.clone(), self.slot.updated(entry))), reply)
    }
}

impl Drop for Taker {
    fn drop(&mut self) {
        self.slot.with_table(|table| table.unwatch(&self.watcher));
        self.inbox.close();
    }
}

impl fmt::Debug for Taker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = if self.inbox.intercepts { "intercept" } else { "capture" };
        write!(f, "{}{}.{verb}()", self.slot.name(), self.watcher.narrowing)
    }
}
