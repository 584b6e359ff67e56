//! The part of a generated mock that is not a recorder.

use std::any::Any;
use std::fmt;
use std::sync::{Arc, Mutex};

use super::owner::new_double;
use super::raise::{OrFail, abandon};
use crate::engine::double::{Copier, Double, Role};
use crate::engine::info::Info;
use crate::engine::slot::Slot;
use crate::engine::stub::Stub;
use crate::value::mute::Muted;

/// Values lent mutably through one handle, by the stub that lent them.
pub(crate) type Borrowed = Vec<(Arc<Stub>, Box<dyn Any + Send>)>;

/// One owner of a double. Dropping it raises what failed inside calls.
pub struct Handle {
    pub(crate) double: Arc<Double>,
    /// Only ever reached through `&mut self`; the mutex is there to keep the mock `Sync`.
    pub(crate) borrowed: Option<Box<Mutex<Borrowed>>>,
    pub(crate) purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// The mock itself, or a clone.
    Value,
    /// What a class gives the test to describe and ask with.
    Inspector,
    /// Made and dropped by the runtime, out of the test's sight.
    Internal,
}

impl std::panic::UnwindSafe for Handle {}
impl std::panic::RefUnwindSafe for Handle {}

impl Handle {
    /// A fresh mock.
    pub fn new(info: &'static Info) -> Self {
        Self::of(Arc::new(new_double(info, Role::Mock)), Purpose::Value)
    }

    /// A fresh generic mock that can record values of its type parameters.
    pub fn with_copiers(info: &'static Info, copiers: Box<[Copier]>) -> Self {
        let mut double = new_double(info, Role::Mock);
        double.copiers = copiers;
        Self::of(Arc::new(double), Purpose::Value)
    }

    pub(crate) fn of(double: Arc<Double>, purpose: Purpose) -> Self {
        Self { double, borrowed: None, purpose }
    }

    pub(crate) fn slot(&self, method: usize) -> Slot {
        Slot { double: Arc::clone(&self.double), method }
    }

    /// Whether dropping this handle stands for dropping the mocked value.
    pub fn is_owner(&self) -> bool {
        self.purpose == Purpose::Value
    }

    /// The mock's `Debug` output. It leaves the log out, because recorded values may hold the mock itself.
    pub fn print(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.double.given_name() {
            Some(name) => f.debug_tuple(self.double.info.name).field(&name).finish(),
            None => f.write_str(self.double.info.name),
        }
    }
}

impl Clone for Handle {
    fn clone(&self) -> Self {
        Self::of(Arc::clone(&self.double), if Muted::is_copying() { Purpose::Internal } else { Purpose::Value })
    }
}

/// Fails a call to a method that has no recorder, remembering that on the mock if there is a receiver.
#[track_caller]
pub fn refuse<R>(mock: Option<&Handle>, message: &str) -> R {
    match mock {
        Some(mock) => mock.double.abandon_call(message),
        None => abandon(message),
    }
}

/// Unwraps a wrapper's exclusive access to a real object that it keeps in an `Arc` or `Rc`.
#[track_caller]
pub fn unshared<T>(real: Option<T>) -> T {
    match real {
        Some(real) => real,
        None => abandon(
            "this call needs the wrapped object to itself, but a clone of the wrapper or an earlier `Arc<Self>` or \
             `Rc<Self>` call still shares it: drop those first, or stub the method",
        ),
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        if self.double.has_failed() && self.purpose != Purpose::Internal && self.double.is_on_own_thread() {
            self.double.no_earlier_failure().or_raise();
        }
    }
}
