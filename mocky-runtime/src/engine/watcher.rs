//! What looks at every call as it begins, whichever stub then answers.

use std::panic::Location;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::latch::Latch;
use super::narrowing::{Narrowing, Window};
use super::stub::Stub;
use super::times::Times;
use crate::value::Value;
use crate::value::kept::Unreadable;

pub(crate) struct Watcher {
    pub(crate) narrowing: Narrowing<'static>,
    pub(crate) action: Action,
    /// Calls that passed the filters.
    pub(crate) seen: AtomicUsize,
}

/// What a watcher does with a call that passes its filters and falls in its window.
pub(crate) enum Action {
    /// An `nth` stub answers it.
    Answer(Nth),
    /// A gate holds it.
    Hold(Arc<Latch>),
    /// An expectation counts it.
    Count(Expected),
    /// A property takes its argument.
    Assign(Box<Assign>),
}

pub(crate) type Assign = dyn Fn(&Value<'static>) -> Result<(), Unreadable> + Send + Sync;

pub(crate) struct Nth {
    pub(crate) stub: Arc<Stub>,
    /// With no filter the call's own number decides, so that racing threads agree with the log.
    pub(crate) number: Option<usize>,
}

/// The state of an `expect_times` guard.
pub(crate) struct Expected {
    pub(crate) times: Times,
    pub(crate) location: &'static Location<'static>,
    pub(crate) counted: AtomicUsize,
}

impl Watcher {
    /// Counts a call that passed the filters, and gives its position if it falls in the window.
    pub(crate) fn count(&self, call_number: usize) -> Option<usize> {
        let position = self.seen.fetch_add(1, Ordering::Relaxed);
        match (&self.action, self.narrowing.window) {
            (Action::Answer(Nth { number: Some(number), .. }), _) => (*number == call_number).then_some(0),
            (_, Window::All) => Some(position),
            (_, Window::Nth(index)) => (position == index).then_some(0),
            (_, Window::Next { count, .. }) => (position < count).then_some(position),
        }
    }

    /// Its stub, if it stands for an `nth` one.
    pub(crate) fn stub(&self) -> Option<&Arc<Stub>> {
        match &self.action {
            Action::Answer(nth) => Some(&nth.stub),
            _ => None,
        }
    }
}
