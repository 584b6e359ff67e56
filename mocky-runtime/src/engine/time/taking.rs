//! Taking a call out of an inbox, and knowing when none can come.

use std::sync::atomic::Ordering;
use std::task::{Poll, Waker};

use super::alarm::Alarm;
use crate::engine::checks::failure::{Failure, NoCall, Verdict};
use crate::engine::history::log::Entry;
use crate::engine::state::double::Role;
use crate::engine::state::slot::Slot;
use crate::engine::stubs::inbox::{Inbox, Parcel};
use crate::engine::stubs::narrowing::Window;
use crate::engine::stubs::watcher::Watcher;

impl Slot {
    /// The oldest call, which must be there already.
    pub(crate) fn take(&self, watcher: &Watcher, inbox: &Inbox) -> Verdict<'static, Parcel> {
        self.double.no_earlier_failure()?;
        inbox.take_before(usize::MAX).map_or_else(|| self.no_call(watcher, NoCall::NotYet), Ok)
    }

    /// The oldest call, once it can no longer fail for want of an answer. Otherwise the test could end a moment before.
    pub(crate) fn poll_take(
        &self,
        watcher: &Watcher,
        inbox: &Inbox,
        alarm: &Alarm,
        waker: &Waker,
    ) -> Poll<Verdict<'static, Parcel>> {
        // The inbox is read last, so that a call which comes meanwhile is not missed.
        let earlier = self.double.no_earlier_failure().and(alarm.verdict(waker));
        self.double.waiters().enlist(waker);
        let end = self.end_of_calls(watcher);
        let judged = self.with_table(|table| table.unjudged.first().copied().unwrap_or(table.begun));
        if let Some(parcel) = inbox.take_before(judged) {
            return Poll::Ready(Ok(parcel));
        }
        earlier?;
        match end.filter(|_| inbox.is_empty()) {
            Some(why) => Poll::Ready(self.no_call(watcher, why)),
            None => Poll::Pending,
        }
    }

    /// Why no more calls can reach the watcher, if that is known.
    fn end_of_calls(&self, watcher: &Watcher) -> Option<NoCall> {
        let seen = watcher.seen.load(Ordering::Acquire);
        let is_past = match watcher.narrowing.window {
            Window::All => false,
            Window::Nth { index, .. } => seen > index,
            Window::Next { count, .. } => seen >= count,
        };
        let double = &self.double;
        let is_dropped =
            double.role == Role::Mock && double.values.load(Ordering::Acquire) == 0 && double.membership().is_none();
        let is_quiet = self.with_table(|table| table.unjudged.is_empty() && table.unpolled == 0);
        is_quiet
            .then_some(if is_past { NoCall::WindowIsPast } else { NoCall::MockIsGone })
            .filter(|_| is_past || is_dropped)
    }

    fn no_call<T>(&self, watcher: &Watcher, why: NoCall) -> Verdict<'static, T> {
        const CALLS_SHOWN: usize = 5;
        Failure::NothingToTake(self.selection(&watcher.narrowing), why, self.recent_calls(CALLS_SHOWN, None)).into_err()
    }

    /// A call as it was delivered, with how it has ended since if the log knows.
    pub(crate) fn updated(&self, delivered: Entry) -> Entry {
        match self.entry(delivered.index).filter(|logged| logged.seq == delivered.seq) {
            Some(logged) => Entry { arguments: delivered.arguments, ..logged },
            None => delivered,
        }
    }
}
