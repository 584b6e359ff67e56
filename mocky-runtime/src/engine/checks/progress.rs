//! How far a counted stub has got.

use std::panic::Location;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::times::Times;
use crate::engine::stubs::narrowing::Narrowing;

/// What a counted stub asks for and has had. Its sequences share it.
pub(crate) struct Progress {
    pub(crate) narrowing: Narrowing<'static>,
    pub(crate) times: Times,
    pub(crate) location: &'static Location<'static>,
    calls: AtomicUsize,
    is_withdrawn: AtomicBool,
}

impl Progress {
    pub(crate) fn new(narrowing: Narrowing<'static>, times: Times, location: &'static Location<'static>) -> Self {
        Self { narrowing, times, location, calls: AtomicUsize::new(0), is_withdrawn: AtomicBool::new(false) }
    }

    pub(crate) fn calls(&self) -> usize {
        self.calls.load(Ordering::Acquire)
    }

    pub(crate) fn note_call(&self) {
        self.calls.fetch_add(1, Ordering::AcqRel);
    }

    /// After a reset, no sequence waits for it.
    pub(crate) fn withdraw(&self) {
        self.is_withdrawn.store(true, Ordering::Release);
    }

    pub(crate) fn is_met(&self) -> bool {
        self.calls() >= self.times.least || self.is_withdrawn.load(Ordering::Acquire)
    }
}
