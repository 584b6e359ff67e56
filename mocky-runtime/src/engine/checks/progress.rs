//! How far a counted stub has got.

use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::times::Times;
use crate::engine::stubs::narrowing::Narrowing;

/// What a counted stub asks for and has had.
pub(crate) struct Progress {
    pub(crate) narrowing: Narrowing<'static>,
    pub(crate) location: &'static Location<'static>,
    pub(crate) count: Arc<Count>,
}

/// The numbers alone. They own nothing of the user's, so a sequence can keep them and read them under any lock.
pub(crate) struct Count {
    pub(crate) times: Times,
    calls: AtomicUsize,
    /// This many futures have chosen the stub, and have been neither polled nor dropped.
    bookings: AtomicUsize,
    is_withdrawn: AtomicBool,
}

impl Progress {
    pub(crate) fn new(narrowing: Narrowing<'static>, times: Times, location: &'static Location<'static>) -> Self {
        let count = Count { times, calls: 0.into(), bookings: 0.into(), is_withdrawn: false.into() };
        Self { narrowing, location, count: Arc::new(count) }
    }
}

/// A stub that was reset, or that was judged when its mock dropped, holds up no sequence.
impl Drop for Progress {
    fn drop(&mut self) {
        self.count.withdraw();
    }
}

impl Count {
    pub(crate) fn calls(&self) -> usize {
        self.calls.load(Ordering::Acquire)
    }

    pub(crate) fn note_call(&self) {
        self.calls.fetch_add(1, Ordering::AcqRel);
    }

    pub(crate) fn book(&self) {
        self.bookings.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn cancel_booking(&self) {
        self.bookings.fetch_sub(1, Ordering::Relaxed);
    }

    pub(crate) fn withdraw(&self) {
        self.is_withdrawn.store(true, Ordering::Release);
    }

    pub(crate) fn is_met(&self) -> bool {
        self.calls() >= self.times.least || self.is_withdrawn.load(Ordering::Acquire)
    }

    pub(crate) fn has_room(&self) -> bool {
        !self.times.is_exceeded_by(self.calls() + 1)
    }

    /// Whether it would have no room if every future that has chosen it were polled.
    pub(crate) fn is_booked_up(&self) -> bool {
        self.times.is_exceeded_by(self.calls() + self.bookings.load(Ordering::Relaxed) + 1)
    }
}
