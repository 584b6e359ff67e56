//! The steps of a call whose arguments the test takes, with `capture` or `intercept`.

use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use super::typed_call::{BoxedCall, Custody, TypedCall};
use crate::engine::call::route::Route;
use crate::engine::checks::failure::{Problem, Untaken};
use crate::engine::stubs::inbox::{Moved, Parcel, Replied, ReplyCell};
use crate::engine::time::waiters::{block_on, can_block};
use crate::value::stubbed::supply::Supplied;

/// A call that blocks the thread which made the guard waits this long for a sign that another thread has the guard now.
const GRACE: Duration = Duration::from_secs(3);

impl TypedCall {
    /// Whether the call must stop here until its arguments are handed over.
    pub(super) fn is_wanted_by_test(&self) -> bool {
        matches!(self.custody, Custody::Live) && self.invocation.inbox().is_some()
    }

    pub(super) fn is_intercepted(&self) -> bool {
        self.invocation.inbox().is_some_and(|inbox| inbox.intercepts)
    }

    /// Whether the guard was made through `of`, and so takes arguments of the method's real type arguments.
    pub fn is_captured_instantiated(&self) -> bool {
        self.invocation.capturing().is_some_and(|watcher| watcher.narrowing.has_instantiation())
    }

    #[track_caller]
    pub(super) fn pack(&mut self, moved: Moved) {
        self.custody = match self.invocation.inbox().map(|inbox| (inbox.pack)(moved)) {
            Some(Ok(store)) => Custody::Packed(store),
            Some(Err(position)) => self.untaken(Untaken::Borrows(position)),
            None => Custody::Dropped,
        };
    }

    /// Puts packed arguments in the inbox.
    #[track_caller]
    pub(super) fn deliver(&mut self) {
        if matches!(self.custody, Custody::Dropped) && self.invocation.inbox().is_some() {
            self.untaken(Untaken::TooLate);
        }
        let (Custody::Packed(_), Some(inbox)) = (&self.custody, self.invocation.inbox()) else { return };
        let (reply, cell) = inbox.intercepts.then(|| ReplyCell::new(self.slot().double.ledger())).unzip();
        if let Custody::Packed(moved) =
            std::mem::replace(&mut self.custody, cell.map_or(Custody::Captured, Custody::Intercepted))
        {
            inbox.deliver(Parcel { number: self.invocation.number, entry: self.invocation.as_entry(), moved, reply });
        }
    }

    /// The value that the test has replied with.
    pub(super) fn replied(&self) -> Option<Supplied> {
        let Custody::Intercepted(cell) = &self.custody else { return None };
        if let Replied::Sent(value) = cell.state() { Some(value) } else { None }
    }

    /// Returns once there is a reply, and fails if there can be none.
    pub(super) fn block_for_reply(&self) {
        let (Custody::Intercepted(cell), Some(inbox)) = (&self.custody, self.invocation.inbox()) else {
            self.mistyped()
        };
        let poll = |waker: &_| match cell.poll(waker) {
            (Replied::Sent(_), _) => Poll::Ready(Ok(())),
            (_, true) => Poll::Ready(Err(Untaken::TestFailed)),
            (Replied::Never, _) => Poll::Ready(Err(Untaken::ReplyDropped)),
            (Replied::NotYet, _) => Poll::Pending,
        };
        let mut ending = poll(std::task::Waker::noop());
        if ending.is_pending() && can_block() {
            ending = block_on(inbox.is_read_only_here().then_some(GRACE), poll);
            if ending.is_pending() && !inbox.is_read_only_here() {
                ending = block_on(None, poll);
            }
        }
        match ending {
            Poll::Ready(Ok(())) => {}
            Poll::Ready(Err(why)) => self.untaken(why),
            Poll::Pending => self.untaken(Untaken::BlocksItsTaker),
        }
    }

    #[track_caller]
    fn untaken(&self, why: Untaken) -> ! {
        self.abandon(&self.invocation.failure(Problem::Untaken(why)))
    }
}

impl BoxedCall {
    /// Ready once [`block_for_reply`](TypedCall::block_for_reply) would not block, and at once for a call that needs no
    /// reply. With `pending()`, or if the reply is dropped, it never is.
    pub(super) fn reply(&self) -> Reply {
        match &self.custody {
            _ if self.route() != Route::Later => Reply::Needless,
            Custody::Intercepted(cell) => Reply::From(cell.clone()),
            _ => Reply::Never,
        }
    }
}

/// See [`BoxedCall::reply`].
pub(super) enum Reply {
    Needless,
    From(Arc<dyn AwaitsReply>),
    Never,
}

/// A trait object, for the same reason as a [`BoxedCall`].
pub(super) trait AwaitsReply: Send + Sync {
    fn is_ready(&self, cx: &mut Context<'_>) -> bool;
}

impl AwaitsReply for ReplyCell {
    fn is_ready(&self, cx: &mut Context<'_>) -> bool {
        matches!(self.poll(cx.waker()), (Replied::Sent(_), _) | (Replied::NotYet, true))
    }
}

impl Future for Reply {
    type Output = ();

    fn poll(self: std::pin::Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        match &*self {
            Self::Needless => Poll::Ready(()),
            Self::From(cell) if cell.is_ready(cx) => Poll::Ready(()),
            Self::From(_) | Self::Never => Poll::Pending,
        }
    }
}
