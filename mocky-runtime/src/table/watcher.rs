//! What looks at every call as it begins, whichever stub then answers.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use super::narrowing::{Narrowing, Window};
use super::stub::Stub;
use crate::expectation::Limit;
use crate::gate::Latch;
use crate::value::Value;
use crate::value::kept::Unreadable;

pub(crate) struct Watcher {
    pub(crate) narrowing: Narrowing<'static>,
    pub(crate) duty: Duty,
    /// Calls that passed the filters.
    pub(crate) seen: AtomicUsize,
}

pub(crate) enum Duty {
    Nth(Nth),
    Hold(Arc<Latch>),
    Expect(Limit),
    /// A property's setter.
    Assign(Box<Assign>),
}

pub(crate) type Assign = dyn Fn(&Value<'static>) -> Result<(), Unreadable> + Send + Sync;

pub(crate) struct Nth {
    pub(crate) stub: Arc<Stub>,
    /// Written by `class.every`, and so outranked by the instance's own.
    pub(crate) inherited: bool,
    /// With no filter the call's own number decides, so that racing threads agree with the log.
    pub(crate) number: Option<usize>,
    pub(crate) used: AtomicBool,
}

impl Watcher {
    /// Counts a call that passed the filters, and gives its position if it falls in the window.
    pub(crate) fn count(&self, call_number: usize) -> Option<usize> {
        let position = self.seen.fetch_add(1, Ordering::Relaxed);
        match (&self.duty, self.narrowing.window) {
            (Duty::Nth(Nth { number: Some(number), .. }), _) => (*number == call_number).then_some(0),
            (_, Window::All) => Some(position),
            (_, Window::Nth(index)) => (position == index).then_some(0),
            (_, Window::Next { count, .. }) => (position < count).then_some(position),
        }
    }
}
