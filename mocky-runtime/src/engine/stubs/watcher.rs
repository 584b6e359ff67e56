//! What looks at every call as it begins, whichever stub then answers.

use std::panic::Location;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::inbox::Inbox;
use super::narrowing::Narrowing;
use super::stub::Stub;
use crate::engine::checks::times::Times;
use crate::engine::ownership::ledger::Remembered;
use crate::engine::time::latch::Latch;
use crate::value::Value;
use crate::value::log::snapshot::Unreadable;

pub(crate) struct Watcher {
    pub(crate) narrowing: Narrowing<'static>,
    pub(crate) action: Action,
    /// This many calls have passed the filters.
    pub(crate) seen: AtomicUsize,
}

/// What a watcher does with a call that passes its filters and falls in its window.
pub(crate) enum Action {
    /// An `nth` stub that has filters answers it.
    Answer(Arc<Stub>),
    /// A gate holds it.
    Gate(Arc<Latch>),
    /// An expectation counts it.
    Count(Expected),
    /// The test takes its arguments.
    Capture(Arc<Inbox>),
    /// A property takes its argument.
    Assign(Box<Assign>),
}

pub(crate) type Assign = dyn Fn(&Value<'static>) -> Result<(), Unreadable> + Send + Sync;

/// The state of an `expect_times` guard.
pub(crate) struct Expected {
    pub(crate) times: Times,
    pub(crate) location: &'static Location<'static>,
    pub(crate) counted: AtomicUsize,
    /// The failures of the calls that were too many.
    pub(crate) excess: Mutex<Vec<Arc<Remembered>>>,
}

impl Expected {
    pub(crate) fn new(times: Times, location: &'static Location<'static>) -> Self {
        Self { times, location, counted: AtomicUsize::new(0), excess: Mutex::default() }
    }
}

impl Watcher {
    /// Counts a call that passed the filters, and gives its position if it falls in the window.
    pub(crate) fn count(&self) -> Option<usize> {
        self.narrowing.window.position_of(self.seen.fetch_add(1, Ordering::Relaxed))
    }

    pub(crate) fn expected(&self) -> Option<&Expected> {
        match &self.action {
            Action::Count(expected) => Some(expected),
            _ => None,
        }
    }

    pub(crate) fn inbox(&self) -> Option<&Arc<Inbox>> {
        match &self.action {
            Action::Capture(inbox) => Some(inbox),
            _ => None,
        }
    }

    /// Its stub, if it stands for an `nth` one.
    pub(crate) fn stub(&self) -> Option<&Arc<Stub>> {
        match &self.action {
            Action::Answer(stub) => Some(stub),
            _ => None,
        }
    }
}
